"""A trial that ran at other sample sizes, beside its plan: the looks, and what it did to the error rates."""

from collections.abc import Iterator, Sequence

from ...adaptation.departure import UNRELATED, Departure, assumed_in_words
from ...adaptation.error_rates import ErrorRates
from ...adaptation.sizes import corresponding_interim
from ...common.blocks import Block, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, probability, sentence_case
from ...designs.registry import family_of, terms_of
from ...result import LookResult, Result, figures_of, intended, occurring, trial_of
from ...search.targets import TYPE1_ERRORS, holds, missed, only
from ...spec.models import Spec
from ...trial.kinds import response_sizes
from . import names, phrases
from .amendments import conditional_on
from .hypotheses import at_its_highest, type1_error
from .numbers import StatedFigures, rate

_MOST_LOOKS = 24
HOLD_IF_UNRELATED = (
    "The error rates hold only if the sample sizes changed for reasons unrelated to the outcomes."
)


def _what_happened(departure: Departure, look: LookResult, planned: LookResult | None) -> str:
    if planned is None:
        return "no stops"
    if look == planned:
        return "assumed" if look in departure.assumed_interims else "as planned"
    if look.total in departure.narrowed:
        threshold = departure.narrowed[look.total]
        return f"stricter: {threshold}" if threshold else "stricter"
    return "kept" if family_of(departure.spec.design).thresholds_of(departure.spec) else "adapted"


def looks(departure: Departure, has_room: bool = False) -> Table:
    """Each look beside the corresponding planned one, and the planned looks that did not take place.

    A page `has_room` for whole headings, and the terminal has not.
    """
    spec, planned, actual = departure.spec, departure.planned, departure.actual
    terms = terms_of(spec)
    shown = [] if spec.two_arms else occurring([*planned, *actual])

    def cells(look: LookResult | None) -> list[str]:
        if look is None:
            return ["–", *[""] * len(shown)]
        return [
            phrases.short_size(look),
            *(phrases.count_cell(getattr(look, name), look.total) for name in shown),
        ]

    sizes = [look.size for look in planned]
    places = [*(corresponding_interim(look.total, sizes) for look in actual[:-1]), len(planned) - 1]
    rows = []
    for place, look in zip(places, actual, strict=True):
        own = None if place is None else planned[place]
        rows.append(
            (
                -1 if place is None else place,
                [*cells(own), *cells(look), _what_happened(departure, look, own)],
            )
        )
    skipped = (place for place in range(len(planned)) if place not in places)
    rows += [(place, [*cells(planned[place]), *cells(None), "skipped"]) for place in skipped]
    lines = [line for _, line in sorted(rows, key=lambda row: row[0])]
    if len(lines) > _MOST_LOOKS:
        lines[_MOST_LOOKS // 2 : -_MOST_LOOKS // 2] = [["…"] * len(lines[0])]
    caption = "Planned and actual sample sizes at each analysis."
    if spec.amendments:
        caption += " The plan is that of the amended trial."
    if departure.narrowed:
        caption += f" The {terms.efficacy} boundary was made stricter where the type-I error required it."
    elif any(line[-1] == "kept" for line in lines):
        caption += " The thresholds are unchanged."
    if missed(departure.planned_figures, only(spec.targets.listed, TYPE1_ERRORS)):
        caption += " The plan itself exceeds its type-I target, but the new cut-offs meet it."
    conclusions = [terms.heading(name) for name in shown]
    header = ["Planned", *conclusions, "Actual", *conclusions, "Cut-offs"]
    if has_room:
        parts = ["size", *map(str.lower, conclusions)]
        header = [*(f"{when} {part}" for when in ("Planned", "Actual") for part in parts), "Cut-offs"]
    if has_room and shown:
        caption += f" The boundaries are numbers of {terms.counted}."
    return Table(caption, header, lines, left=(0, len(shown) + 1, len(header) - 1))


def the_plan(spec: Spec, planned: Sequence[LookResult], name: str = "the plan") -> str:
    analyses = "analyses" if len(planned) > 1 else "one analysis"
    return f"{sentence_case(name)} had {analyses} after {names.sizes(spec, planned)}."


def what_took_place(departure: Departure) -> str:
    spec, actual = departure.spec, departure.actual
    planned = the_plan(spec, departure.planned, names.plan(spec))
    if assumed := departure.assumed_interims:
        final = f"The final analysis came after {names.sizes(spec, actual[-1:])}."
        return f"{planned} {final} {assumed_in_words(assumed)}"
    happened = "took place" if spec.actual.final else "so far and still to come are"
    analyses = "analyses" if len(actual) > 1 else "only analysis"
    return f"{planned} The {analyses} {happened} after {names.sizes(spec, actual)}."


def error_rates_beside_the_plan(departure: Departure) -> str:
    spec = departure.spec
    now, then = (StatedFigures(spec, each) for each in (departure.actual_figures, departure.planned_figures))
    plan = names.plan(spec)
    if terms_of(spec).counted == "toxicities":
        return (
            f"The probability of a stop at the acceptable rate is {now['false_stop']}, where {plan} had "
            f"{then['false_stop']}."
        )
    if spec.only_monitors:
        return ""
    power = "freq_power" if now.has("freq_power") else "power"
    start = "For each treatment, the" if now.has("familywise") else "The"
    kind = "conditional " if spec.known_outcomes else ""
    if spec.known_outcomes:
        start = f"{sentence_case(conditional_on(spec))}, the conditional"
    text = f"{start} {type1_error(spec)}{at_its_highest(spec)} is {now['freq_type1']}"
    if not now.has(power):
        return f"{text}, where {plan} had {then['freq_type1']}."
    text += f" and the {kind}power is {now[power]}, where {plan} had {then['freq_type1']} and {then[power]}."
    target = now.targets.get(power)
    if target and not holds(power, now.values[power], target):
        text += f" The {kind}power is thus below its target of {rate(target)}."
    if now.has("familywise"):
        text += f" The family-wise error is {now['familywise']}, where {plan} had {then['familywise']}."
    return text


def cost(result: Result) -> str:
    """What the departure did to the error rates."""
    spec = result.spec
    now, then = figures_of(result), figures_of(intended(result))
    if not response_sizes(trial_of(result)):
        false, true = (probability(now[name]) for name in ("freq_type1", "freq_power"))
        return (
            f"At the actual sample sizes, the trial stops with probability {false} at the acceptable rate, "
            f"and {true} at the unacceptable rate. {UNRELATED}"
        )
    powers = ["power", "freq_power"] if spec.design_priors else ["power"]
    where = {"power": "", "freq_power": f" at {phrases.point_alternative(spec)}"}
    kind = "conditional " if spec.known_outcomes else ""
    given = f", and {conditional_on(spec)}" if spec.known_outcomes else ""
    changes = [
        f"the {kind}power{where[name]} is {figure(name, now[name])} "
        f"({now[name] - then[name]:+.4f} against {names.plan(spec)})"
        for name in powers
        if now[name] is not None
    ]
    error = (
        f"the maximum {kind}type-I error ({spec.hypotheses.sides}){phrases.control_range(spec)} "
        f"is {figure('type1', now['freq_type1'])}"
    )
    return f"At the actual sample sizes{given}, {listed([error, *changes])}. {UNRELATED}"


def beside_the_plan(spec: Spec, rates: ErrorRates) -> Iterator[Block]:
    """The error rates at the actual sizes beside the plan's."""
    rows = []
    kinds = {"": ", design priors", "freq_": ", fixed rates"} if spec.design_priors else {"freq_": ""}
    for prefix, kind in kinds.items():
        for name in ("type1", "power"):
            if rates.planned[prefix + name] is not None:
                values = (figure(name, each[prefix + name]) for each in (rates.planned, rates.actual))
                rows.append([phrases.label(spec, name) + kind, *values])
    caption = "" if spec.actual.final else "With the later analyses as planned:"
    if spec.known_outcomes:
        caption = f"Conditional figures, {conditional_on(spec)}. {caption}".strip()
    yield Table(caption, ["", "Amended" if spec.amendments else "Planned", "Actual"], rows)
    yield from map(Paragraph, planned_cutoffs(spec, rates))


def planned_cutoffs(spec: Spec, rates: ErrorRates | None) -> Iterator[str]:
    """What keeping the planned cut-offs would have given, where that meets the type-I target."""
    if not (rates and (kept := rates.planned_cutoffs)):
        return
    power = "freq_power" if kept["freq_power"] is not None else "power"
    yield (
        f"Keeping the planned {'cut-offs' if spec.two_arms else 'counts'} at these sizes would also "
        f"control the type-I error ({spec.hypotheses.sides}), at "
        f"{figure('type1', kept['freq_type1'])}, with a power of {figure(power, kept[power])}. That rule is "
        "valid only if it was chosen before the outcomes were seen."
    )
