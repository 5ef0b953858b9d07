"""What the summary of an amended trial says of its history."""

from collections.abc import Iterator

from ...adaptation.amendments_made import amendments_made
from ...common.figures import figure
from ...common.wording import listed
from ...result import Result, figures_of, steps_of, trial_of
from ...trial.kinds import response_sizes
from ..words import phrases
from ..words.amendments import in_brief, story

_WITHOUT_OUTCOMES = "The error rates hold only if the outcomes played no part in an amendment."


def changes(result: Result) -> list[str]:
    *earlier, last = amendments_made(result)
    return [*map(in_brief, earlier), in_brief(last, is_past=bool(result.spec.actual.final))]


def stories(result: Result) -> Iterator[str]:
    for made in amendments_made(result):
        yield from story(made, is_past=True)


def former_trial(result: Result) -> Iterator[str]:
    """The sentences on the trial just before its last amendment, and on what the figures take for granted."""
    before = steps_of(result)[-1].before
    figures = figures_of(before)
    overall = "overall " if result.given else ""
    clauses = []
    if response_sizes(trial_of(before)) and figures["freq_type1"] is not None:
        clauses.append(f"the {overall}type-I error was {figure('type1', figures['freq_type1'])}")
        if figures["freq_power"] is not None:
            point = None if before.endpoints else phrases.point_alternative(before.spec)
            where = f" at {point}" if point else ""
            clauses.append(f"the {overall}power{where} was {figure('power', figures['freq_power'])}")
    if before.toxicity:
        false_stop = figure("false_stop", figures["false_stop"])
        clauses.append(f"the probability of a false stop for toxicity was {false_stop}")
    which = "this amendment" if len(result.amendments) == 1 else "the last amendment"
    if clauses:
        rates = "at fixed rates, " if result.spec.design_priors else ""
        yield f"Before {which}, {rates}{listed(clauses)}."
    if not result.given:
        yield _WITHOUT_OUTCOMES
    elif len(result.amendments) > 1:
        yield _WITHOUT_OUTCOMES.replace("an amendment", "an earlier amendment")
