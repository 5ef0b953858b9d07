"""From the data and flags of an analysis, as people write them, to its findings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from ..errors import InputError
from ..options import registry as options
from ..result.model import Result
from ..spec.models import Spec
from ..spec.values import scalars
from .analysis import Analysis, Observed, analyze, read_observed, without_test
from .audit import corrections
from .course import Course


def once(flag: str, texts: Sequence[str]) -> str | None:
    """The value of a flag that is given once per group, in a trial with one group."""
    if len(texts) > 1:
        raise InputError(
            f"{flag}: is given {len(texts)} times. Give it once, or give a spec with that many treatments."
        )
    return texts[0] if texts else None


@dataclass(frozen=True)
class Request:
    """What `analyze` is asked. Counts are text like 38/60, one per group.

    `flags` has the flags of the options by name.
    Unless it `has_null`, a single arm is only summarised, and not tested against a rate.
    """

    control: Sequence[str] = ()
    treatment: Sequence[str] = ()
    responders: Sequence[str] = ()
    level: object = "95%"
    flags: Mapping[str, Any] = field(default_factory=dict)
    has_null: bool = True
    # From a patient list, in place of the counts: the course of each group.
    courses: Sequence[Course] = ()

    @property
    def places_the_data(self) -> bool:
        """Whether the flags say which look the data are."""
        return bool(self.flags.get("look")) or self.flags.get("earlier") is not None

    @property
    def confidence(self) -> float:
        return scalars.flag_value("--level", scalars.probability, self.level)

    @cached_property
    def other_endpoint(self) -> Observed | None:
        return next(filter(None, (option.counts(self) for option in options.analysing())), None)

    @cached_property
    def observed(self) -> Observed | None:
        """The responders. They may be left out where the counts of another endpoint are given."""
        counts = (
            once("--control", self.control),
            once("--treatment", self.treatment),
            once("--responders", self.responders),
        )
        return None if self.other_endpoint and set(counts) == {None} else read_observed(*counts)


def answered(spec: Spec, result: Result | None, request: Request) -> tuple[Result | None, Analysis]:
    """The design as it applies to these data, and the findings."""
    for option in options.analysing(spec) if result else ():
        if result and (found := option.answer(result, request)):
            found.warnings += corrections(result)
            return result, found
    return for_one_group(spec, result, request)


def for_one_group(spec: Spec, result: Result | None, request: Request) -> tuple[Result | None, Analysis]:
    if not request.courses:
        return _of_counts(spec, result, request)
    from .monitoring import monitored

    result, found = monitored(result, request, partial(_of_counts, spec, result))
    stored = corrections(result) if result else []
    found.warnings = list(dict.fromkeys(found.warnings + stored))
    return result, found


def _of_counts(spec: Spec, result: Result | None, request: Request) -> tuple[Result | None, Analysis]:
    data, parts = request.observed, options.analysing()
    level = request.confidence
    for option in parts:
        option.check(result, request)
    if data and spec.two_arms != bool(data.size.control):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")
    if not result:
        assert data
        found = analyze(spec, None, data, level)
        return None, found if request.has_null else without_test(found)
    stored, seen = corrections(result), data or request.other_endpoint
    assert seen
    for option in parts:
        result = option.prepare(result, request, seen.size)
    found = analyze(spec, result, data, level) if data else Analysis.empty(level)
    for option in parts:
        found = option.amend(found, result, request)
    found.warnings += stored
    return result, found
