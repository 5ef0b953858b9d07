"""What a protocol says about other sample sizes than planned: in advance, and once they have occurred."""

from collections.abc import Iterator
from dataclasses import replace

from ...adaptation.departure import assumed_in_words, departure_of
from ...designs.registry import family_of, terms_of
from ...result import Result, occurring, trial_of
from ...search.implied_targets import with_implied_targets
from ...search.targets import TYPE1_ERRORS, only
from . import phrases, plan
from .description import describe
from .response_rule import thresholds_behind
from .verdicts import verdicts
from .voice import PROTOCOL


def in_advance(result: Result) -> Iterator[str]:
    """What a protocol says about other sample sizes, before there are any."""
    spec = with_implied_targets(result.spec)
    boundary = f"{terms_of(spec).efficacy} boundary"
    bound = "its target" if only(spec.targets.listed, TYPE1_ERRORS) else "its planned value"
    start = "If an analysis takes place at an unplanned sample size, for reasons unrelated to the outcomes,"
    if spec.is_nominal and not only(spec.targets.listed, TYPE1_ERRORS):
        yield (
            f"{start} the test is run at the same nominal level, and its exact error rates are recalculated."
        )
        return
    if spec.share_spent(1):
        yield f"{start} its boundary is recalculated from the spending function."
        yield "The information fraction is the actual sample size over the planned maximum."
        yield "The final analysis spends all the type-I error that remains."
        return
    if family_of(spec.design).thresholds_of(spec):
        yield f"{start} the same thresholds apply."
        yield f"If the exact type-I error would then exceed {bound}, the {boundary} is made stricter."
    else:
        yield f"{start} the boundaries are recalculated for that size."
        yield f"The least strict {boundary} that keeps the exact type-I error within {bound} is used."
    if {"efficacy", "harm"} & set(occurring(result.looks[:-1])):
        yield (
            "The type-I error spent by an interim analysis may not exceed the plan's at that sample size, "
            "interpolated linearly between the planned analyses."
        )


def original_plan(planned: Result) -> Iterator[str]:
    """The design before the deviation: how it was chosen, its rule, and its verdict."""
    wording, at_most = describe(planned), "at most " if len(planned.looks) > 1 else ""
    yield f"The original plan had {at_most}{phrases.whole_trial(trial_of(planned), planned.looks[-1].size)}."
    yield from filter(None, [wording.method, wording.definition])
    yield "Its rule was as follows."
    yield from plan.rules(planned, replace(PROTOCOL, table="the planned decision table"))
    yield from thresholds_behind(planned)
    yield from verdicts(planned, "The original plan")


def what_took_place(result: Result) -> Iterator[str]:
    if (departure := departure_of(result)) and (assumed := departure.assumed_interims):
        yield f"The trial deviated from the plan, and ended with {phrases.patients(result.looks[-1].size)}."
        yield assumed_in_words(assumed)
    else:
        sizes = phrases.schedule([look.total for look in result.looks])
        analyses = "analyses" if len(result.looks) > 1 else "only analysis"
        happened = "took place" if result.spec.actual.final else "so far and still to come are"
        yield f"The trial deviated from the plan: its {analyses} {happened} at {sizes} patients."
    yield "The design was adapted as stated above, and the other sections describe the adapted design."
