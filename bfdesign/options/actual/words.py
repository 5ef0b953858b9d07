"""What is said about other sample sizes than planned: in advance, and once they have occurred."""

from collections.abc import Iterator
from dataclasses import replace

from ...adaptation.departure import UNRELATED, assumed_in_words, departure_of
from ...adaptation.error_rates import ErrorRates, error_rates
from ...adaptation.sizes import corresponding_interim
from ...adaptation.thresholds import threshold_at
from ...common.blocks import Block, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, probability
from ...designs.family import Wording
from ...designs.registry import family_of, terms_of
from ...output.content import phrases
from ...output.content.description import describe
from ...output.content.plan import Voice, plan, thresholds_behind
from ...output.content.protocol import DEVIATIONS, verdicts
from ...result.looks import LookResult, occurring
from ...result.model import Result, figures_of, has_departed, plan_of
from ...search.implied_targets import with_implied_targets
from ...search.targets import TYPE1_ERRORS, missed, only
from ..parts import Words

_MOST_LOOKS = 24


def _size(look: LookResult) -> str:
    return f"{look.total} ({look.control}, {look.treatment})" if look.control else str(look.total)


def _what_happened(result: Result, look: LookResult, planned: LookResult | None) -> str:
    assert result.planned
    if planned is None:
        return "no stops"
    departure = departure_of(result)
    assert departure
    if look == planned:
        return "assumed" if look in departure.assumed_interims else "as planned"
    if look.total in result.planned.narrowed:
        threshold = threshold_at(result, result.looks.index(look))
        return f"stricter: {threshold}" if threshold else "stricter"
    return "kept" if family_of(result.spec.design).thresholds_of(result.spec) else "adapted"


def looks(result: Result) -> Table:
    """Each look beside the corresponding planned one, and the planned looks that did not take place."""
    assert result.planned
    spec, planned = result.spec, result.planned.looks
    names = [] if spec.two_arms else occurring([*planned, *result.looks])

    def cells(look: LookResult | None) -> list[str]:
        if look is None:
            return ["–", *[""] * len(names)]
        return [_size(look), *(phrases.count_cell(getattr(look, name), look.total) for name in names)]

    sizes = [look.size for look in planned]
    places = [*(corresponding_interim(look.total, sizes) for look in result.looks[:-1]), len(planned) - 1]
    rows = []
    for place, look in zip(places, result.looks, strict=True):
        own = None if place is None else planned[place]
        rows.append((place or 0, [*cells(own), *cells(look), _what_happened(result, look, own)]))
    rows += [
        (place, [*cells(look), *cells(None), "skipped"])
        for place, look in enumerate(planned)
        if place not in places
    ]
    lines = [line for _, line in sorted(rows, key=lambda row: row[0])]
    if len(lines) > _MOST_LOOKS:
        lines[_MOST_LOOKS // 2 : -_MOST_LOOKS // 2] = [["…"] * len(lines[0])]
    conclusions = [terms_of(spec).of(name).capitalize() for name in names]
    changes = {line[-1] for line in lines}
    caption = "Planned and actual sample sizes at each analysis."
    if any(look.total in result.planned.narrowed for look in result.looks):
        caption += (
            f" The {terms_of(spec).efficacy} boundary was made stricter where the type-I error required it."
        )
    elif "kept" in changes:
        caption += " The thresholds are unchanged."
    if missed(figures_of(plan_of(result)), only(spec.targets.listed, TYPE1_ERRORS)):
        caption += " The plan itself exceeds its type-I target, but the new cut-offs meet it."
    header = ["Planned", *conclusions, "Actual", *conclusions, "Cut-offs"]
    return Table(caption, header, lines, left=(0, len(names) + 1, len(header) - 1))


def cost(result: Result) -> str:
    """What the departure did to the error rates."""
    spec, now, then = result.spec, figures_of(result), figures_of(plan_of(result))
    if not spec.has_response_rule:
        false, true = (probability(now[name]) for name in ("freq_type1", "freq_power"))
        return (
            f"At the actual sample sizes, the trial stops with probability {false} at the acceptable rate, "
            f"and {true} at the unacceptable rate. {UNRELATED}"
        )
    powers = ["power", "freq_power"] if spec.design_priors else ["power"]
    where = {"power": "", "freq_power": f" at {phrases.point_alternative(spec)}"}
    changes = [
        f"the power{where[name]} is {figure(name, now[name])} "
        f"({now[name] - then[name]:+.4f} against the plan)"
        for name in powers
        if now[name] is not None
    ]
    error = (
        f"the maximum type-I error ({spec.hypotheses.sides}){phrases.control_range(spec)} "
        f"is {figure('type1', now['freq_type1'])}"
    )
    return f"At the actual sample sizes, {listed([error, *changes])}. {UNRELATED}"


def beside_the_plan(result: Result, rates: ErrorRates) -> Iterator[Block]:
    """The error rates at the actual sizes beside the plan's."""
    spec, rows = result.spec, []
    kinds = {"": ", design priors", "freq_": ", fixed rates"} if spec.design_priors else {"freq_": ""}
    for prefix, kind in kinds.items():
        for name in ("type1", "power"):
            if rates.planned[prefix + name] is not None:
                values = (figure(name, each[prefix + name]) for each in (rates.planned, rates.actual))
                rows.append([phrases.label(spec, name) + kind, *values])
    caption = "" if spec.actual.final else "With the later analyses as planned:"
    yield Table(caption, ["", "Planned", "Actual"], rows)
    yield from map(Paragraph, planned_cutoffs(result, rates))


def planned_cutoffs(result: Result, rates: ErrorRates | None) -> Iterator[str]:
    """What keeping the planned cut-offs would have given, where that meets the type-I target."""
    if not (rates and (kept := rates.planned_cutoffs)):
        return
    power = "freq_power" if kept["freq_power"] is not None else "power"
    yield (
        f"Keeping the planned {'cut-offs' if result.spec.two_arms else 'counts'} at these sizes would also "
        f"control the type-I error ({result.spec.hypotheses.sides}), "
        f"at {figure('type1', kept['freq_type1'])}, "
        f"with a power of {figure(power, kept[power])}. That rule is valid only if it was chosen before "
        "the outcomes were seen."
    )


def _in_advance(result: Result) -> Iterator[str]:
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


def _the_plan(planned: Result, voice: Voice) -> Iterator[str]:
    """The design before the deviation: how it was chosen, its rule, and its verdict."""
    wording, at_most = describe(planned), "at most " if len(planned.looks) > 1 else ""
    yield f"The original plan had {at_most}{phrases.whole_trial(planned, planned.looks[-1].size)}."
    yield from filter(None, [wording.method, wording.definition])
    yield "Its rule was as follows."
    yield from filter(None, plan(planned, replace(voice, table="the planned decision table")))
    yield from thresholds_behind(planned)
    yield from verdicts(planned, "The original plan")


def _what_took_place(result: Result) -> Iterator[str]:
    if (departure := departure_of(result)) and (assumed := departure.assumed_interims):
        yield f"The trial deviated from the plan, and ended with {phrases.patients(result.looks[-1].size)}."
        yield assumed_in_words(assumed)
    else:
        sizes = phrases.schedule([look.total for look in result.looks])
        analyses = "analyses" if len(result.looks) > 1 else "only analysis"
        happened = "took place" if result.spec.actual.final else "so far and still to come are"
        yield f"The trial deviated from the plan: its {analyses} {happened} at {sizes} patients."
    yield "The design was adapted as stated above, and the other sections describe the adapted design."


class _Words(Words):
    def amend(self, result: Result, wording: Wording) -> Wording:
        """After a deviation the planned criteria may no longer apply, so only the counts are given."""
        if not has_departed(result):
            return wording
        return replace(wording, futility=(), efficacy=(), findings=(), method="", definition="")

    def after_the_rule(self, result: Result) -> Iterator[Block]:
        if has_departed(result):
            yield from self.decision_tables(result)
            yield Paragraph(" ".join([cost(result), *planned_cutoffs(result, error_rates(result))]))

    def decision_tables(self, result: Result) -> list[Table]:
        return [looks(result)] if has_departed(result) and result.spec.has_response_rule else []

    def protocol(self, result: Result, voice: Voice) -> Iterator[tuple[str, str]]:
        if result.spec.has_response_rule and result.spec.has_test:
            yield DEVIATIONS, " ".join(_in_advance(plan_of(result)))
        if not has_departed(result):
            return
        yield DEVIATIONS, " ".join(_the_plan(plan_of(result), voice))
        yield DEVIATIONS, " ".join([*_what_took_place(result), cost(result)])


PART = _Words()
