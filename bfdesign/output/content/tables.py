"""The tables of one design."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...blocks import Table
from ...designs.registry import family_of
from ...result import LookResult, Result, figures_of, occurring, plan_of
from ...search.table import thinned
from ...search.targets import holds
from ...spec.models import Parameters, Spec
from ...tasks.true_rates import by_control, control_rate, curves, landmarks
from ...wording import LABELS, bound, figure, listed, number, probability
from . import phrases, toxicity

_LOOKS_DOWN_THE_PAGE = 8


def labels(result: Result) -> dict[str, str]:
    """The figures worth showing, with their labels. Those of a stop that cannot happen are left out."""
    early = occurring(result.looks[:-1])
    has = {
        "early_futility": "futility" in early,
        "early_efficacy": "efficacy" in early or "harm" in early,
        "inconclusive": result.looks[-1].leaves_open or bool(result.spec.targets.inconclusive),
        "en": len(result.looks) > 1,
        "sd_n": len(result.looks) > 1,
    }
    shown = {name: label for name, label in LABELS.items() if has.get(name[:-3], True)}
    if not (result.spec.binding and "futility" in early):
        ignoring = shown.pop("type1_nonbinding")
        shown["type1"] = ignoring if "futility" in early else shown["type1"]
    return {
        name: result.spec.in_terms(label.replace("efficacy", phrases.rejection(result.spec)))
        for name, label in shown.items()
    }


def figure_groups(result: Result) -> Iterator[tuple[str, dict[str, str]]]:
    """The same under the heading that says how they are taken."""
    spec, shown = result.spec, labels(result)
    if not spec.has_response_rule:
        sizes = {
            f"freq_en_h{index}": f"Expected size at a rate of {number(rate)}"
            for index, rate in enumerate(spec.toxicity.rates.values())
        }
        yield "The rule for toxicity", toxicity.labels(result) | sizes
        return
    null, alternative = phrases.null_point(result), phrases.point_alternative(spec)
    points = [f"{name}: {point}" for name, point in (("H0", null), ("H1", alternative)) if point]
    twins = {f"freq_{name}": label for name, label in shown.items()}
    if spec.design_priors:
        yield "Averaged over the design priors", shown
    worst = ", worst in H0" if spec.two_arms or (spec.design_priors and spec.design_priors[0]) else ""
    twins["freq_type1"] += phrases.control_range(spec, short=True) or worst
    if "freq_type1_nonbinding" in twins:
        twins["freq_type1_nonbinding"] += phrases.control_range(spec, short=True)
    yield "At fixed true rates" + (f" ({'; '.join(points)})" if points else ""), twins
    if result.toxicity:
        yield "Toxicity", toxicity.labels(result)


def characteristics(result: Result) -> Table:
    spec, figures = result.spec, figures_of(result)
    targets = spec.shown_targets | {
        name: value for name, value in spec.all_targets.items() if name not in spec.targets.listed
    }
    if "inconclusive" in targets:
        targets |= dict.fromkeys(("freq_inconclusive_h0", "freq_inconclusive_h1"), targets["inconclusive"])
    heading, beside = "One-stage", result.search.get("one_stage")
    if result.planned:
        plan = plan_of(result)
        heading, beside = "Planned", {"total": plan.looks[-1].total, "characteristics": figures_of(plan)}

    def row(label: str, value: str, target: str, verdict: str, other: str) -> list[str]:
        return [label, value, *([target, verdict] if targets else []), *([other] if beside else [])]

    rows: list[Sequence[str]] = []
    if beside:
        rows.append(row("Patients at most", str(result.looks[-1].total), "", "", str(beside["total"])))
    for group, named in figure_groups(result):
        rows.append([group])
        for name, label in named.items():
            if (value := figures[name]) is not None:
                target = targets.get(name)
                verdict = "" if target is None else "met" if holds(name, value, target) else "MISSED"
                other = figure(name, beside["characteristics"].get(name)) if beside else ""
                aim = bound(name, target) if target else ""
                rows.append(row(label, figure(name, value, target), aim, verdict, other))
    return Table("", row("", "Value", "Target", "", heading), rows, left=(0, 2, 3) if targets else (0,))


def _shown_conclusions(looks: Sequence[LookResult]) -> list[str]:
    return occurring(looks) or ["futility"]


def decisions(result: Result, most_columns: int | None = None) -> Iterator[Table]:
    """With `most_columns`, a long table shows evenly spaced counts only."""
    what, looks = phrases.noun(result.spec), result.looks
    if not result.spec.two_arms:
        yield _single_arm_decisions(result, what)
        return
    for look in looks:
        counts = range(look.size.control + 1)
        shown = thinned(counts, most_columns or len(counts))
        rows = [
            [
                result.spec.term(name).capitalize(),
                *(phrases.count_cell(look.rows(name)[count], look.size.treatment) for count in shown),
            ]
            for name in _shown_conclusions([look])
        ]
        rest = " Any other count " + (
            result.spec.in_terms("is inconclusive.") if look is looks[-1] else "goes on."
        )
        caption = (
            f"At {phrases.patients(look.size)}: the numbers of treatment {what} that decide, "
            f"for each number of control {what} (– is none).{rest * look.leaves_open}"
        )
        if len(shown) < len(counts):
            caption += " Only some control counts are shown; decisions.csv has them all."
        yield Table(caption, ["Control", *map(str, shown)], rows, folds=True)


def _single_arm_decisions(result: Result, what: str) -> Table:
    """One table for both endpoints. Looks in a row with the same toxicity count share a line."""
    spec, looks = result.spec, {look.total: look for look in result.looks if result.spec.has_response_rule}
    names = _shown_conclusions(result.looks) if looks else []
    spans = {total: [str(total)] for total in looks}
    for totals, count in toxicity.runs(result.toxicity, looks) if result.toxicity else ():
        span = "–".join(map(str, dict.fromkeys((totals[0], totals[-1]))))
        spans[totals[0]] = [span, f"≥{count}" if count else "–"]
    lines = [
        ["Patients", *(spec.term(name).capitalize() for name in names), *["Toxicity"] * bool(result.toxicity)]
    ]
    for total, (span, *toxic) in sorted(spans.items()):
        cells = [
            phrases.count_cell(getattr(looks[total], name), total) if total in looks else "" for name in names
        ]
        lines.append([span, *cells, *(toxic or [""] * bool(result.toxicity))])
    others = ["goes on"] if len(spans) > 1 else []
    if looks and result.looks[-1].leaves_open:
        others.append(spec.in_terms("is inconclusive at the end"))
    counted = [what] * bool(looks) + ["toxicities"] * bool(result.toxicity)
    caption = f"The numbers of {listed(counted)} that decide."
    caption += f" Any other count {', or '.join(others)}." if others else ""
    if len(spans) <= _LOOKS_DOWN_THE_PAGE:
        return Table(caption, lines[0], lines[1:], left=())
    header, *rows = zip(*lines, strict=True)
    return Table(caption, header, rows, folds=True)


def assumptions(spec: Spec, parameters: Parameters) -> Table:
    """What the figures rest on, and which of it was left to its default."""
    h0, h1 = phrases.hypotheses(spec)
    name = f"{spec.hypotheses.test}: " if spec.hypotheses.test else ""
    test = "Test", f"{name}H0 is {h0}, H1 is {h1}; {phrases.symbols(spec)}"
    if not spec.has_response_rule:
        test = "Rule", spec.toxicity.rule or "given in counts"
    return Table("", (), [test, *family_of(spec.design).assumptions(spec, parameters)], left=(0, 1))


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
    columns = {}
    for name, values in found.conclusions.items():
        # Where another conclusion is possible, a sum of 1 is only rounding.
        is_open = np.isin(rates, (0, 1), invert=True) & (len(found.conclusions) > 1)
        columns[spec.term(name).capitalize()] = map(probability, np.minimum(values, 1 - 1e-12 * is_open))
    for name, values in found.early_stops.items():
        columns[f"Early {spec.term(name)}"] = map(probability, values)
    if stops:
        columns["Expected size"] = map("{:.1f}".format, found.expected_size)
    caption = f"The probability of each conclusion by true {phrases.rate_name(spec)}"
    if found.control is not None:
        caption += f" under treatment, at a control rate of {number(found.control)}"
    caption += ", by the rule for response alone" if result.toxicity and spec.has_response_rule else ""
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
        "By true control rate: the type-I error at the edge of H0, "
        f"and the power where pT − pC = {number(found.difference)}."
    )
    return Table(caption, ["Control rate", "Type-I error", "Power"], rows)
