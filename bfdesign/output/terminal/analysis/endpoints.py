"""What the terminal says about the data of a trial with two efficacy endpoints."""

from collections.abc import Callable, Iterator, Sequence

from ....common.blocks import Block, Paragraph, Table
from ....common.wording import counted, percent, shortened
from ....exact.endpoints import PairLook
from ....exact.intervals import METHOD_NAMES
from ....result import Result
from ....tasks.analysis.course import PENDING, TOXICITY_STOP, Course, Tally
from ....tasks.analysis.findings import Analysis
from ....trial.kinds import TwoEndpoints
from ....trial.stages import GOES_ON
from ...words import pairs
from ...words.departure import beside_the_plan
from .one_arm import estimate_cells
from .toxicity import toxicities_in_words


def title(found: Analysis) -> str:
    arms = (arm.arms.get("treatment") for arm in found.by_endpoint.values())
    seen = [
        f"{counts['responders']}/{counts['patients']} {name}"
        for name, counts in zip(shortened(list(found.by_endpoint), 30), arms, strict=True)
        if counts
    ]
    return (
        ", ".join([*seen, *([toxicities_in_words(found.toxicity)] if found.toxicity else [])])
        or "no outcome is known yet"
    )


def still_needed(
    trial: TwoEndpoints, found: Analysis, course: Course | None, analysis: Callable[[int], str]
) -> Iterator[str]:
    """What the next look that is open needs, and the final one."""
    if found.decision not in (None, GOES_ON, PENDING) or not found.endpoints:
        return
    whole = [
        Tally(
            each["data"].get("treatment", {}).get("patients", 0),
            each["data"].get("treatment", {}).get("responders", 0),
            0,
        )
        for each in found.endpoints
    ]
    ahead = []
    for place, look in enumerate(trial.looks, 1):
        tallies = (
            [each.first(look.total) for each in (course.treatment, course.second) if each]
            if course
            else whole
        )
        if min(each.known for each in tallies) < look.total and (
            need := _needed(trial, look, tallies, look is trial.looks[-1])
        ):
            aim = "For success at" if look is trial.looks[-1] else "To continue past"
            ahead.append(
                f"{aim} {analysis(place)} ({counted(look.total, 'patient')}), the trial needs {need}."
            )
    yield from dict.fromkeys(ahead[:1] + ahead[-1:])


def findings(result: Result, trial: TwoEndpoints, found: Analysis, course: Course | None) -> Iterator[Block]:
    last = len(trial.looks)
    if found.look and found.decision != TOXICITY_STOP:
        look = trial.looks[found.look - 1]
        stops = ["efficacy"] if found.look == last else pairs.stops_of(look)
        if said := [f"{name} if {pairs.condition(result.spec, look, name)}" for name in stops]:
            yield Paragraph(f"The rule at {look.total} patients is {'; and '.join(said)}.")
    if needs := list(
        still_needed(
            trial, found, course, lambda place: "the final look" if place == last else f"look {place}"
        )
    ):
        yield Paragraph("\n".join(needs))
    if found.error_rates:
        yield from beside_the_plan(result, found.error_rates)
    names = shortened(trial.names, 30)
    if rows := [
        [name, *estimate_cells(arm.observed)]
        for name, arm in zip(names, found.by_endpoint.values(), strict=False)
    ]:
        caption = (
            "Estimates from all known outcomes, not adjusted for the design "
            f"({METHOD_NAMES[found.confidence.of_a_rate]}):"
        )
        yield Table(caption, ["Endpoint", "Rate", f"{percent(found.level)}% confidence interval"], rows)


def _needed(trial: TwoEndpoints, look: PairLook, tallies: Sequence[Tally], is_final: bool) -> str:
    """What a look needs beyond the outcomes known so far, to follow "needs". It may be empty."""
    if not (
        least := look.efficacy if is_final else look.futility and (look.futility[0] + 1, look.futility[1] + 1)
    ):
        return ""
    lacking = [
        (fewest - tally.count, look.total - tally.known) for fewest, tally in zip(least, tallies, strict=True)
    ]
    if any(more <= 0 for more, _ in lacking):
        return ""
    return ", or ".join(
        f"{pairs.outcome_name(name)} in {more} more of the {counted(unknown, 'patient')} for whom it is "
        "not yet known"
        for name, (more, unknown) in zip(trial.names, lacking, strict=True)
        if more <= unknown
    )
