"""The flags --look and --earlier of `analyze`, which adapt a design to the sample sizes of the data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...adaptation.departure import ADAPTED, Departure, assumed_in_words, far_from_the_plan, lost_power
from ...adaptation.sizes import corresponding_interim
from ...calibration import calibrate
from ...errors import InputError
from ...exact.lattice import Size
from ...loading.spec import build
from ...result import Result, plan_of, trial_of
from ...spec.values import compounds, scalars
from ...spec.values.compounds import Schedule
from ..fixed_spec import pinned, written_size
from .course import Course
from .observed import Observed
from .overrun import stop_not_analysed
from .patient_list import planned_analyses
from .request import Request, read_role


@dataclass(frozen=True)
class Placed:
    """One group's data, in the design as it ran for that group. Any course follows that design's looks.

    `warnings` are on the flags that placed it.
    """

    result: Result
    request: Request
    warnings: Sequence[str] = ()

    @property
    def course(self) -> Course | None:
        return self.request.courses[0] if self.request.courses else None


def following(result: Result, request: Request) -> Request:
    """The request with its course through this design's looks."""
    trial = trial_of(result)
    courses = [
        replace(each, stages=planned_analyses(trial, 0, each.toxicities is not None))
        for each in request.courses
    ]
    return replace(request, courses=courses)


def placed(plan: Result, request: Request, size: Size | None) -> Placed:
    """The data of this size as the analysis that the flags say they are, if they say so."""
    if not (size and request.places_the_data):
        return Placed(plan, request)
    result = at_this_look(plan, size, request.look, request.earlier)
    as_run = following(result, request)
    courses = zip(request.courses, as_run.courses, strict=True)
    return Placed(result, as_run, [text for both in courses for text in stop_not_analysed(plan.spec, *both)])


def at_this_look(result: Result, size: Size, look: str | None, earlier: object) -> Result:
    """The adapted design. `look` is interim or final, and `earlier` is as `actual.interims` takes it."""
    if look is None and earlier is None:
        return result
    if "actual" in result.spec.unused:
        raise InputError(
            f"--look: {result.spec.design} cannot be adapted to other sample sizes. "
            "Analyse at its planned looks."
        )
    if look is None:
        look = _role(result, size)
    final = read_role(look) == "final"
    if earlier is None:
        before = _as_planned(result, size, final)
    else:
        read = scalars.flag_value("--earlier", compounds.interims, earlier)
        if isinstance(read, Schedule) and not read.last:
            raise InputError("--earlier: lacks last. Add the size of the last look before this one.")
        looks = read.totals(read.last or 0) if isinstance(read, Schedule) else read
        share = result.spec.final_control_share
        before = [each if isinstance(each, Size) else Size.split(each, share) for each in looks]
    written = [written_size(each) for each in (*before, size)]
    actual = {"interims": written[:-1], "final": written[-1]} if final else {"interims": written}
    if final and earlier is None and result.spec.actual.interims is None:
        del actual["interims"]  # They are only assumed, and the output says so.
    flags = {"actual": "--look" if earlier is None else "--earlier"}
    return calibrate(build(pinned(result).source.changed({"actual": actual}, flags)))


def final_at_a_planned_stop(result: Result, data: Observed, look: str | None) -> Iterator[str]:
    """A warning where --look final would adapt a trial that has only followed its plan."""
    rule = trial_of(result).response
    if not (rule and look and read_role(look) == "final"):
        return
    if any(each.size == data.size and not each.goes_on[data.counts] for each in rule.looks[:-1]):
        yield (
            "The plan itself stops the trial at these counts. If it ended for that reason, nothing needs "
            "adapting: give --ended in place of --look final."
        )


def _role(result: Result, size: Size) -> str:
    if all(look.size != size for look in result.looks):
        raise InputError("--earlier: this size is no planned look. Add --look interim or --look final.")
    return "final" if size == result.looks[-1].size else "interim"


def _as_planned(result: Result, size: Size, final: bool) -> list[Size]:
    """The design's interims below a size, except the planned one that an interim there replaces."""
    below = [look.size for look in result.looks[:-1] if look.total < size.total]
    planned = [look.size for look in plan_of(result).looks]
    happened, own = (
        result.spec.sizes_of(result.spec.actual.interims),
        corresponding_interim(size.total, planned),
    )
    return [
        each
        for each in below
        if final or each in happened or corresponding_interim(each.total, planned) != own
    ]


def _assumed(departure: Departure, look: int, request: Request) -> Iterator[str]:
    """A warning for the planned looks before this one, unless they are known to have taken place."""
    is_silent = request.look == "interim" and request.earlier is None
    earlier = [each for each in departure.actual[: look - 1] if each in departure.planned]
    if assumed := earlier if is_silent or departure.assumed_interims else []:
        yield f"{assumed_in_words(assumed)} Otherwise give --earlier with the sizes, or none."


def about_the_departure(departure: Departure, look: int, request: Request) -> list[str]:
    return [
        ADAPTED,
        *_assumed(departure, look, request),
        *far_from_the_plan(departure),
        *lost_power(departure),
    ]
