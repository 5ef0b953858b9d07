"""Each group's data in the design as it ran: the plan, or that adapted to the sizes that the flags give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...adaptation.departure import ADAPTED, Departure, assumed_in_words, far_from_the_plan, lost_power
from ...adaptation.sizes import corresponding_interim
from ...calibration import calibrate
from ...errors import InputError
from ...exact.lattice import Size
from ...loading.spec import build
from ...result import CONCLUSIONS, Result, intended, trial_of
from ...spec.values import compounds, scalars
from ...spec.values.compounds import Schedule
from ...trial.kinds import Trial
from ...trial.stages import stages, without_toxicity
from ..fixed_spec import pinned, written_size
from .observed import Observed
from .overrun import decides_on_all, may_be_overruled, stop_not_analysed
from .request import AS_THE_FINAL, Outcomes, Placement
from .toxicity import judged


@dataclass(frozen=True)
class Placed:
    """One group's outcomes, with any course through the stages of the design as it ran for that group.

    With a `placement`, all the outcomes are that one analysis. `warnings` are on the flags that gave it.
    """

    result: Result
    outcomes: Outcomes
    placement: Placement | None = None
    warnings: Sequence[str] = ()


def _following(result: Result, outcomes: Outcomes) -> Outcomes:
    if not (course := outcomes.course):
        return outcomes
    own = stages(trial_of(result))
    return replace(
        outcomes, course=replace(course, stages=own if course.toxicities else without_toxicity(own))
    )


def _unflagged(plan: Result, outcomes: Outcomes) -> Placed:
    """The plan may give the final analysis all the patients, and that then waits for any who are pending."""
    trial, course = trial_of(plan), outcomes.course
    if not decides_on_all(plan.spec, trial.sizes[-1], outcomes):
        return Placed(plan, outcomes)
    only_selects = plan.spec.groups > 1 and not trial.response
    if not course or course.is_complete:
        return Placed(plan, outcomes, AS_THE_FINAL) if only_selects else placed(plan, outcomes, AS_THE_FINAL)
    if only_selects:
        return Placed(plan, replace(outcomes, course=course.ending_with_all()))
    result = _adapted(plan, course.size, AS_THE_FINAL)
    return Placed(result, _following(result, outcomes), warnings=[ADAPTED])


def placed(plan: Result, outcomes: Outcomes, placement: Placement | None) -> Placed:
    if not (outcomes.size and placement):
        return _unflagged(plan, outcomes)
    result = _adapted(plan, outcomes.size, placement)
    as_run = _following(result, outcomes)
    warnings = list(_final_at_a_planned_stop(plan, outcomes.responders, placement))
    if outcomes.course and as_run.course:
        warnings += stop_not_analysed(plan.spec, outcomes.course, as_run.course)
    return Placed(result, as_run, placement, warnings)


def stopping_interim(trial: Trial, data: Observed | None) -> int | None:
    """The index of the interim at which a treatment with these counts seems to have stopped, if it has."""
    for index, look in enumerate(trial.response.looks[:-1] if trial.response else ()):
        if data and look.size.treatment == data.size.treatment:
            if look.size.control == data.size.control:
                return index if look.decide(data.counts, final=False) in CONCLUSIONS else None
            # The control is nearer to its next look, so it has gone on without this treatment.
            if trial.sizes[index + 1].control / 2 + look.size.control / 2 < data.size.control:
                return index
    return None


def _left_earlier(result: Result, outcomes: Outcomes) -> bool:
    """Whether this treatment stopped before the design's final analysis, or seems to have."""
    trial = trial_of(result)
    if course := _following(result, outcomes).course:
        stop = course.deciding
        if not stop or not stop.stops or stop.at.is_final:
            return False
        return not (may_be_overruled(result.spec, stop) and course.treated_after(stop))
    if trial.toxicity and (toxic := outcomes.toxicities):
        is_early = toxic.patients < trial.sizes[-1].total
        if is_early and judged(trial.toxicity, toxic).stops:
            return True
    return stopping_interim(trial, outcomes.responders) is not None


def _patients(outcomes: Outcomes) -> int:
    return outcomes.size.treatment if outcomes.size else 0


def placed_treatments(plan: Result, arms: Sequence[Outcomes], placement: Placement | None) -> list[Placed]:
    """The flags describe the treatments that went on. One that left follows the largest one's looks."""
    trial = trial_of(plan)
    if not placement:
        return [_unflagged(plan, each) for each in arms]
    if not trial.response:  # Without a test, there is no boundary to adapt.
        return [Placed(plan, each, None if _left_earlier(plan, each) else placement) for each in arms]
    largest = max(arms, key=_patients)
    is_at_an_interim = _patients(largest) in (size.treatment for size in trial.sizes[:-1])
    if placement.earlier is None and is_at_an_interim and all(_left_earlier(plan, each) for each in arms):
        return [Placed(plan, each) for each in arms]
    shared = placed(plan, largest, placement).result
    sizes = [size.treatment for size in trial_of(shared).sizes]
    last_earlier = max((size for size in sizes if size < _patients(largest)), default=0)

    def of(own: Outcomes) -> Placed:
        is_at_an_earlier_look = placement.earlier is not None and _patients(own) <= last_earlier
        is_this_analysis = _patients(own) == _patients(largest) and not own.course
        if not is_this_analysis and (is_at_an_earlier_look or _left_earlier(shared, own)):
            return Placed(shared, _following(shared, own))
        return placed(plan, own, placement)

    return list(map(of, arms))


def _adapted(result: Result, size: Size, placement: Placement) -> Result:
    """The design in which an analysis of this size is what the flags say."""
    earlier = placement.earlier
    if "actual" in result.spec.unused:
        raise InputError(
            f"--look: {result.spec.design} cannot be adapted to other sample sizes. "
            "Analyse at its planned looks."
        )
    final = (placement.role or _role(result, size)) == "final"
    if earlier is None:
        before = _as_planned(result, size, final)
    else:
        read = scalars.flag_value("--earlier", compounds.interims, earlier)
        if not isinstance(read, Schedule):
            looks: Sequence[int | Size] = read
        elif read.last:
            looks = read.totals(read.last)
        else:
            raise InputError("--earlier: lacks last. Add the size of the last look before this one.")
        share = result.spec.final_control_share
        before = [each if isinstance(each, Size) else Size.split(each, share) for each in looks]
    written = [written_size(each) for each in (*before, size)]
    actual = {"interims": written[:-1], "final": written[-1]} if final else {"interims": written}
    if final and earlier is None and result.spec.actual.interims is None:
        del actual["interims"]  # They are only assumed, and the output says so.
    flags = {"actual": "--look" if earlier is None else "--earlier"}
    return calibrate(build(pinned(result).source.changed({"actual": actual}, flags)))


def _final_at_a_planned_stop(result: Result, data: Observed | None, placement: Placement) -> Iterator[str]:
    """A warning where --look final would adapt a trial that has only followed its plan."""
    rule = trial_of(result).response
    if not (rule and data and placement.role == "final"):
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
    planned = [look.size for look in intended(result).looks]
    happened = result.spec.sizes_of(result.spec.actual.interims)
    own = corresponding_interim(size.total, planned)
    return [
        each
        for each in below
        if final or each in happened or corresponding_interim(each.total, planned) != own
    ]


def about_the_departure(departure: Departure, look: int, placement: Placement | None) -> Iterator[str]:
    """The warnings, with one for the earlier planned looks unless they are known to have been held."""
    yield ADAPTED
    earlier = [each for each in departure.actual[: look - 1] if each in departure.planned]
    if earlier and (placement == ("interim", None) or departure.assumed_interims):
        yield f"{assumed_in_words(earlier)} Otherwise give --earlier with the sizes, or none."
    yield from far_from_the_plan(departure)
    yield from lost_power(departure)
