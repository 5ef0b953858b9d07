"""The plan and the trial as it ran, side by side."""

from collections.abc import Iterator

from ...common.blocks import Block, Paragraph, Table
from ...common.wording import figure, listed, probability
from ...designs.registry import family_of
from ...output.content import phrases
from ...result import LookResult, Result, figures_of, occurring, plan_of
from ...search.targets import TYPE1_ERRORS, missed, only
from .adaptation import UNRELATED, stands_for
from .error_rates import ErrorRates

_MOST_LOOKS = 24
TOXICITY_IN_ADVANCE = (
    "The counts that stop for toxicity are never revised. "
    "An assessment that is added keeps the probability of a false stop within its bound."
)


def _size(look: LookResult) -> str:
    return f"{look.total} ({look.control}, {look.treatment})" if look.control else str(look.total)


def _what_happened(result: Result, look: LookResult, planned: LookResult | None) -> str:
    assert result.planned
    if planned is None:
        return "no stops"
    if look == planned:
        return "as planned"
    if look.total in result.planned.narrowed:
        return "narrowed"
    return "kept" if family_of(result.spec.design).thresholds_of(result.spec) else "moved"


def looks(result: Result) -> Table:
    """Each look beside the planned one that it stands for, and the planned looks that did not take place."""
    spec, planned = result.spec, plan_of(result).looks
    names = [] if spec.two_arms else occurring([*planned, *result.looks])

    def cells(look: LookResult | None) -> list[str]:
        if look is None:
            return ["–", *[""] * len(names)]
        return [_size(look), *(phrases.count_cell(getattr(look, name), look.total) for name in names)]

    sizes = [look.size for look in planned]
    places = [*(stands_for(look.total, sizes) for look in result.looks[:-1]), len(planned) - 1]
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
    conclusions = [spec.term(name).capitalize() for name in names]
    verdicts = {line[-1] for line in lines}
    caption = "The looks as planned and as they ran."
    if verdicts & {"kept", "narrowed"}:
        caption += " The thresholds are kept"
        caption += (
            ", and where the type-I error needs it efficacy is narrowed." if "narrowed" in verdicts else "."
        )
    if missed(figures_of(plan_of(result)), only(spec.targets.listed, TYPE1_ERRORS)):
        caption += " The plan itself exceeds its type-I target, but the new cut-offs are bound by it."
    header = ["Planned", *conclusions, "As it ran", *conclusions, "Cut-offs"]
    return Table(spec.in_terms(caption), header, lines, left=(0, len(names) + 1, len(header) - 1))


def cost(result: Result) -> str:
    """What the departure did to the error rates."""
    spec, now, then = result.spec, figures_of(result), figures_of(plan_of(result))
    if not spec.has_response_rule:
        false, true = (probability(now[name]) for name in ("false_stop", "true_stop"))
        return (
            f"As the trial ran, it stops with probability {false} at the acceptable rate, "
            f"and {true} at the other. {UNRELATED}"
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
        f"the frequentist type-I error ({spec.hypotheses.sides}){phrases.control_range(spec)} "
        f"is {figure('type1', now['freq_type1'])}"
    )
    return f"As the trial ran, {listed([error, *changes])}. {UNRELATED}"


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
    yield Table(caption, ["", "Planned", "As it ran"], rows)
    yield from map(Paragraph, planned_cutoffs(result, rates))


def planned_cutoffs(result: Result, rates: ErrorRates | None) -> Iterator[str]:
    """What keeping the planned cut-offs would have given, where that holds the type-I target."""
    if not (rates and (kept := rates.planned_cutoffs)):
        return
    power = "freq_power" if kept["freq_power"] is not None else "power"
    yield (
        f"Keeping the planned {'cut-offs' if result.spec.two_arms else 'counts'} at these sizes would also "
        f"hold the type-I error ({result.spec.hypotheses.sides}), at {figure('type1', kept['freq_type1'])}, "
        f"with a power of {figure(power, kept[power])}. That rule is valid only if it was chosen before "
        "the outcomes were seen."
    )


def in_advance(result: Result) -> str:
    """What a protocol says of other sizes, before there are any."""
    spec = result.spec
    how = "the cut-offs are derived anew, with the widest region of success"
    if family_of(spec.design).thresholds_of(spec):
        how = "the thresholds are kept, and the region of success is narrowed if need be, to the widest"
    bound = "its target" if only(spec.targets.listed, TYPE1_ERRORS) else "its planned value"
    text = (
        "If an analysis takes place at another size, for reasons unrelated to the outcomes, "
        f"{how} that keeps "
        f"the exact type-I error within {bound}."
    )
    if {"efficacy", "harm"} & set(occurring(result.looks[:-1])):
        text += (
            " Up to an interim, the probability of a false success may not exceed the plan's at that size, "
            "read along straight lines between the planned analyses."
        )
    return f"{text} {TOXICITY_IN_ADVANCE}" if result.toxicity else text
