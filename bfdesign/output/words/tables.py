"""The tables of one design."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import assert_never

import numpy as np

from ...common.blocks import Table
from ...common.wording import listed, number, probability
from ...designs.registry import family_of, terms_of
from ...result import LookResult, Result, occurring, trial_of
from ...spec.models import Parameters, Spec
from ...tasks.true_rates import bias, by_control, control_rate, curves, landmarks
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from . import endpoints, phrases
from .toxicity import decision_cells


def _shown_conclusions(looks: Sequence[LookResult]) -> list[str]:
    return occurring(looks) or ["futility"]


def decisions(result: Result) -> Iterator[Table]:
    """The trial's rules in counts. A basket's rule is not one."""
    match trial := trial_of(result):
        case TwoEndpoints():
            yield endpoints.decisions(result)
        case Arm() | Several() | Safety() | Estimation() | Basket():
            pass
        case _:
            assert_never(trial)
    if trial.response and result.spec.two_arms:
        yield from _two_arm_decisions(result)
    elif trial.response or trial.toxicity:
        yield _single_arm_decisions(result, trial)


def _two_arm_decisions(result: Result) -> Iterator[Table]:
    spec, what, looks = result.spec, terms_of(result.spec).counted, result.looks
    for look in looks:
        names = _shown_conclusions([look])
        rows = [
            [str(count), *(phrases.count_cell(look.rows(name)[count], look.size.treatment) for name in names)]
            for count in range(look.size.control + 1)
        ]
        otherwise = terms_of(spec).inconclusive if look is looks[-1] else "continue"
        rest = f' Any other count means "{otherwise}".'
        caption = (
            f"Boundaries after {phrases.patients(look.size)}: the number of {what} on treatment "
            "that leads to each decision, by the number on control (– if none "
            f"does).{rest * look.leaves_open}"
        )
        yield Table(
            caption,
            ["Control", *(terms_of(spec).heading(name, final=look is looks[-1]) for name in names)],
            rows,
            left=(),
            folds=True,
        )


def _single_arm_decisions(result: Result, trial: Trial) -> Table:
    """One table for the rule for response and that for toxicity."""
    spec, looks = result.spec, {look.total: look for look in result.looks if trial.response}
    names = _shown_conclusions(result.looks) if looks else []
    toxicity = decision_cells(trial, trial.toxicity) if trial.toxicity else {}
    spans = {total: str(total) for total in looks} | {total: span for total, (span, _) in toxicity.items()}
    rows = []
    for total, span in sorted(spans.items()):
        cells = [
            phrases.count_cell(getattr(looks[total], name), total) if total in looks else "" for name in names
        ]
        if toxicity:
            cells.append(toxicity[total][1] if total in toxicity else "")
        rows.append([span, *cells])
    otherwise = ['"continue"'] if len(spans) > 1 else []
    if looks and result.looks[-1].leaves_open:
        otherwise.append(f'"{terms_of(spec).inconclusive}" at the final analysis')
    counted = [terms_of(spec).counted] * bool(looks) + ["toxicities"] * bool(toxicity)
    caption = f"Decision table, in cumulative numbers of {listed(counted)}."
    caption += f" Any other count means {', or '.join(otherwise)}." if otherwise else ""
    terms = terms_of(spec)
    if "futility" in names and terms.futility != terms.final_futility:
        caption += f" In the last row, {terms.futility} means {terms.final_futility}."
    header = ["Patients", *(terms_of(spec).heading(name) for name in names), *["Toxicity"] * bool(toxicity)]
    return Table(caption, header, rows, left=(), folds=True)


def assumptions(spec: Spec, parameters: Parameters | None) -> Table:
    """What the figures rest on, and which of it was left to its default. An analysis has no parameters."""
    family = family_of(spec.design)
    test = [("Test", text)] if (text := family.test(spec)) else []
    return Table("", (), [*test, *family.assumptions(spec, parameters)], left=(0, 1))


def _rates_to_show(spec: Spec) -> list[float]:
    """The planned rates, steps of 0.05 around them, and steps of 0.1 further out."""
    marks = landmarks(spec).values()
    low, high = min(marks, default=0.5), max(marks, default=0.5)

    def is_shown(twentieths: int) -> bool:
        distance = max(low - twentieths / 20, twentieths / 20 - high)
        return distance < (0.11 if twentieths % 2 else 0.41)

    return sorted({*marks, *(twentieths / 20 for twentieths in filter(is_shown, range(1, 20)))})


def across_true_rates(result: Result) -> Table:
    spec, stops = result.spec, len(result.looks) > 1
    rates = _rates_to_show(spec)
    found = curves(result, np.array(rates))
    columns: dict[str, Iterable[str]] = {}
    for name, values in found.conclusions.items():
        # Where another conclusion is possible, a sum of 1 is only rounding.
        is_open = np.isin(rates, (0, 1), invert=True) & (len(found.conclusions) > 1)
        columns[terms_of(spec).heading(name, final=True)] = map(
            probability, np.minimum(values, 1 - 1e-12 * is_open)
        )
    for name, values in found.early_stops.items():
        columns[f"Early {terms_of(spec).of(name)}"] = map(probability, values)
    if stops:
        columns["Expected size"] = map("{:.1f}".format, found.expected_size)
    if stops and not spec.two_arms:
        columns["Bias"] = (f"{round(value, 4) + 0:+.4f}" for value in bias(result, np.array(rates)))
    caption = f"The probability of each conclusion by true {terms_of(spec).rate_name}"
    if found.control is not None:
        caption += f" under treatment, at a control rate of {number(found.control)}"
    caption += f", for {phrases.one_unit(spec)}" * (spec.groups > 1) + phrases.without_toxicity_stops(result)
    if not spec.two_arms:
        caption += (
            ". Bias is the expected observed rate at the end, minus the true rate"
            if stops
            else ". With one analysis, the observed rate has no bias"
        )
    rows = list(zip(map(number, rates), *columns.values(), strict=True))
    return Table(f"{caption}.", ["True rate", *columns], rows)


def across_control_rates(result: Result) -> Table:
    spec = result.spec
    marks = [control_rate(spec) or 0, *(spec.hypotheses.control_range or ())]
    controls = sorted({*marks, 0.05, 0.95, *(tenths / 10 for tenths in range(1, 10))})
    found = by_control(result, np.array(controls))
    rows = [
        [
            number(control),
            *("–" if math.isnan(value) else probability(min(value, 1 - 1e-12)) for value in values),
        ]
        for control, *values in zip(controls, found.type1, found.power, strict=True)
    ]
    caption = (
        "Type-I error and power by true control rate. The type-I error is on the boundary between H0 and H1, "
        f"and the power is at pT − pC = {number(found.difference)}."
    )
    return Table(caption, ["Control rate", phrases.label(spec, "type1"), "Power"], rows)
