"""A trial that ran at other sample sizes, beside its plan: the looks, and what it did to the error rates."""

from collections.abc import Iterator

from ...adaptation.departure import UNRELATED, departure_of
from ...adaptation.error_rates import ErrorRates
from ...adaptation.sizes import corresponding_interim
from ...adaptation.thresholds import threshold_at
from ...common.blocks import Block, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, probability
from ...designs.registry import family_of, terms_of
from ...result import LookResult, Result, figures_of, occurring, plan_of, trial_of
from ...search.targets import TYPE1_ERRORS, missed, only
from ...trial.kinds import response_sizes
from . import phrases

_MOST_LOOKS = 24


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


def looks(result: Result, has_room: bool = False) -> Table:
    """Each look beside the corresponding planned one, and the planned looks that did not take place.

    A page `has_room` for whole headings, and the terminal has not.
    """
    assert result.planned
    spec, planned = result.spec, result.planned.looks
    names = [] if spec.two_arms else occurring([*planned, *result.looks])

    def cells(look: LookResult | None) -> list[str]:
        if look is None:
            return ["–", *[""] * len(names)]
        return [
            phrases.short_size(look),
            *(phrases.count_cell(getattr(look, name), look.total) for name in names),
        ]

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
    conclusions = [terms_of(spec).heading(name) for name in names]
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
    if has_room:
        parts = ["size", *map(str.lower, conclusions)]
        header = [*(f"{when} {part}" for when in ("Planned", "Actual") for part in parts), "Cut-offs"]
        caption += f" The boundaries are numbers of {terms_of(spec).counted}." * bool(names)
    return Table(caption, header, lines, left=(0, len(names) + 1, len(header) - 1))


def cost(result: Result) -> str:
    """What the departure did to the error rates."""
    spec, now, then = result.spec, figures_of(result), figures_of(plan_of(result))
    if not response_sizes(trial_of(result)):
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
        f"control the type-I error ({result.spec.hypotheses.sides}), at "
        f"{figure('type1', kept['freq_type1'])}, with a power of {figure(power, kept[power])}. That rule is "
        "valid only if it was chosen before the outcomes were seen."
    )
