"""The spec's plan of analysis: what a request takes from it, and where its flags depart from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...errors import InputError
from ...spec.models import Spec
from ...trial.kinds import Trial
from ...trial.stages import stages
from .overrun import has_overrun
from .request import Outcomes, Request
from .standing import Overridden


def as_planned(spec: Spec, request: Request, has_a_list: bool) -> tuple[Request, list[str]]:
    """The request with the plan's strata, and a warning if counts cannot give them."""
    planned = spec.analysis.strata
    if request.strata and not has_a_list:
        raise InputError("--strata: names columns of a patient list. Give the list with --data.")
    if request.strata or not planned:
        return request, []
    if has_a_list:
        return replace(request, strata=planned), []
    return request, ["The plan's stratified analysis needs the patient list. Give it with --data."]


def overridden(
    spec: Spec, trial: Trial | None, request: Request, data: Sequence[Outcomes]
) -> Iterator[Overridden]:
    """The keys of the plan that the request sets aside, but for those on reading a list."""
    plan, used = spec.analysis, request.confidence(spec.confidence)
    if plan.level and used.level != plan.level:
        yield Overridden("level", plan.level, used.level)
    if plan.interval and used.of_a_rate != spec.confidence.of_a_rate:
        yield Overridden("interval", plan.interval, used.method)
    if plan.strata and request.strata and _names(request.strata) != _names(plan.strata):
        yield Overridden("strata", list(plan.strata), list(request.strata))
    is_final = request.placement and request.placement.role == "final"
    if trial and plan.overrun == "planned" and is_final:
        planned = (stages(trial, group)[-1].size for group in range(len(data)))
        if any(map(has_overrun, planned, data)):
            yield Overridden("overrun", "planned", "adapt")


def _names(columns: Sequence[str]) -> set[str]:
    return {name.casefold() for name in columns}


def warning(each: Overridden) -> str:
    section = "data" if each.key.partition(".")[0] in ("responses", "where", "columns") else "analysis"
    return (
        f"This is not the planned analysis, since a flag overrides {section}.{each.key} in the spec. Drop "
        "the flag to follow the plan."
    )
