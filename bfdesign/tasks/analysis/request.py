"""The data and flags of an analysis, as people write them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

from ...common.wording import listed
from ...errors import InputError
from ...exact.intervals import METHOD_NAMES, Confidence
from ...exact.lattice import Size
from ...spec.models import Spec
from ...spec.values import scalars
from .course import Course, Tally
from .observed import Observed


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

    `look` says whether the data are an interim or the final analysis, and `earlier` has the sizes before it.
    Unless it `has_null`, a single arm is only summarised, and not tested against a rate.
    """

    control: Sequence[str] = ()
    treatment: Sequence[str] = ()
    responders: Sequence[str] = ()
    toxicities: Sequence[str] = ()
    look: str | None = None
    earlier: object = None
    level: object = None
    interval: str | None = None
    # The level and method of the limits, where the flags are silent.
    usual: Confidence = field(default_factory=Confidence)
    has_null: bool = True
    # Whether to show the tables of the sensitivity analysis too.
    full: bool = False
    # Whether the trial has ended at a stop, so that its document is the results and not the committee's.
    has_ended: bool = False
    # From a patient list, in place of the counts: the course of each group.
    courses: Sequence[Course] = ()
    # The outcomes in a reference arm, for each endpoint.
    reference: Sequence[Tally] = ()

    @property
    def places_the_data(self) -> bool:
        """Whether the flags say which look the data are."""
        return bool(self.look) or self.earlier is not None

    @property
    def confidence(self) -> Confidence:
        level, method = self.usual
        if self.level is not None:
            level = scalars.flag_value("--level", scalars.probability, self.level)
        if self.interval is not None:
            method = scalars.flag_value(
                "--interval", partial(scalars.choice, options=METHOD_NAMES), self.interval
            )
        return Confidence(level, method)

    @cached_property
    def toxic(self) -> Observed | None:
        """One group's known toxicities."""
        if self.courses:
            return self.courses[0].known_toxicities
        if (text := once("--toxicities", self.toxicities)) is None:
            return None
        count, patients = scalars.flag_value("--toxicities", scalars.counts_of, text)
        return Observed(Size(0, patients), (0, count))

    @cached_property
    def observed(self) -> Observed | None:
        """One group's known responders. They may be left out where toxicities are given."""
        if self.courses:
            return self.courses[0].known_responders
        counts = (
            once("--control", self.control),
            once("--treatment", self.treatment),
            once("--responders", self.responders),
        )
        return None if self.toxic and set(counts) == {None} else read_observed(*counts)


def read_observed(control: str | None, treatment: str | None, responders: str | None) -> Observed:
    if responders is not None and control is None and treatment is None:
        count, patients = scalars.flag_value("--responders", scalars.counts_of, responders)
        return Observed(Size(0, patients), (0, count))
    if responders is not None or control is None or treatment is None:
        raise InputError(
            "Give the data as --control 38/60 --treatment 48/59, or for a single arm --responders 4/17."
        )
    in_control, controls = scalars.flag_value("--control", scalars.counts_of, control)
    in_treatment, treated = scalars.flag_value("--treatment", scalars.counts_of, treatment)
    return Observed(Size(controls, treated), (in_control, in_treatment))


def per_group(spec: Spec, request: Request) -> list[Request]:
    """A request for each group, from flags that are given once per group."""
    if request.courses:
        return [replace(request, courses=[course]) for course in request.courses]
    given = {
        "treatment": request.treatment,
        "responders": request.responders,
        "toxicities": request.toxicities,
    }
    flag = "treatment" if spec.two_arms else "responders"
    for name, texts in given.items():
        if len(texts) != spec.groups and (texts or (name == flag and not request.toxicities)):
            raise InputError(
                f"--{name}: give it once for each of the {spec.groups} groups, in order: "
                f"{listed(spec.group_names)}."
            )
    if len(request.control) not in (0, 1, spec.groups):
        raise InputError(
            "--control: give it once, or once for each treatment as it stood at that treatment's last look."
        )
    return [
        replace(
            request,
            control=request.control[group : group + 1] if len(request.control) > 1 else request.control,
            treatment=request.treatment[group : group + 1],
            responders=request.responders[group : group + 1],
            toxicities=request.toxicities[group : group + 1],
        )
        for group in range(spec.groups)
    ]


def read_role(look: str) -> str:
    return scalars.flag_value("--look", partial(scalars.choice, options=("interim", "final")), look)
