"""From the data and options of an analysis, as people write them, to its findings."""

from dataclasses import dataclass
from functools import cached_property

from ..errors import InputError
from ..options.actual.analysis import at_this_look
from ..options.toxicity.analysis import read_toxicities, with_toxicities
from ..result import Result
from ..spec.models import Spec
from ..spec.values import scalars
from .analysis import Analysis, Observed, analyze, read_observed, without_test
from .audit import corrections


@dataclass(frozen=True)
class Request:
    """Counts are text like 38/60. `earlier` is as `actual.interims` takes it.

    A single arm that `has_null` False is only summarised, and not tested against a rate.
    """

    control: str | None = None
    treatment: str | None = None
    responders: str | None = None
    toxicities: str | None = None
    look: str | None = None
    earlier: object = None
    level: object = "95%"
    has_null: bool = True

    @cached_property
    def observed(self) -> Observed | None:
        """The responders. They may be left out where toxicities are given."""
        if self.toxicities is not None and (self.control, self.treatment, self.responders) == (
            None,
            None,
            None,
        ):
            return None
        return read_observed(self.control, self.treatment, self.responders)


def answered(spec: Spec, result: Result | None, request: Request) -> tuple[Result | None, Analysis]:
    """The design as carried over to this look, and the findings."""
    data, toxicities = request.observed, read_toxicities(request.toxicities)
    level = scalars.flag_value("--level", scalars.probability, request.level)
    if not result and (request.look or request.earlier is not None):
        raise InputError("--look and --earlier place the data in a design. Give its spec or result too.")
    if toxicities and not (result and result.toxicity):
        raise InputError("--toxicities: there is no rule to judge them. Give a spec with a toxicity section.")
    if data and not (spec.has_response_rule and spec.two_arms == bool(data.size.control)):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        form = form if spec.has_response_rule else "--toxicities 4/12"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")
    stored = corrections(result) if result else []
    if result and (seen := data or toxicities):
        result = at_this_look(result, seen.size, request.look, request.earlier)
    found = analyze(spec, result, data, level) if data else None
    if result:
        found = with_toxicities(found, result, toxicities, level)
    assert found
    found.warnings += stored
    return result, found if request.has_null else without_test(found)
