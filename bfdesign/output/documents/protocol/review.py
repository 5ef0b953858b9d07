"""The tables that reviewers ask of a Bayesian or adaptive design."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import astuple

import numpy as np

from ....common.blocks import Table
from ....common.wording import from_log, number, probability
from ....designs.registry import family_of, terms_of
from ....result import Result, trial_of
from ....spec.models import Spec
from ....tasks.analysis.evidence import log_bayes_factor
from ....tasks.example_trials import example_trials
from ....tasks.fixed_spec import pinned
from ....tasks.sceptical import sceptical_powers
from ....tasks.true_rates import bias, by_control, control_rate, curves, landmarks, open_interims
from ....trial.kinds import safeguard
from ...words import phrases
from ...words.amendments import conditional_on
from ...words.description import describe

_MOST_STEPS = 3


def examples(result: Result) -> Iterator[Table]:
    spec = result.spec
    rows = []
    statistics, names = family_of(spec.design).statistics, describe(result).statistics
    fixed = pinned(result)
    header = {}
    for letter, steps in zip("ABC", example_trials(result), strict=False):
        shown = steps if len(steps) <= _MOST_STEPS else [steps[0], steps[len(steps) // 2], steps[-1]]
        for size, counts, decision in shown:
            values = statistics(fixed, size, counts) if statistics else {}
            # A p-value is shown in place of its statistic, which may be infinite.
            values = {name: values[name] for name in ("p_value", "nominal_p") if name in values} or values
            header = {names[name]: probability(value) for name, value in values.items()}
            if spec.design_priors and not values:
                header = {"BF01": from_log(log_bayes_factor(spec, size, counts))}
            arms = [f"{count} of {n}" for count, n in zip(counts, astuple(size), strict=True) if n]
            heading = terms_of(spec).heading(decision, final=size == result.looks[-1].size)
            rows.append([letter if size == steps[0].size else "", *arms, *header.values(), heading])
    arms = ["Control", "Treatment"] if spec.two_arms else [terms_of(spec).counted.capitalize()]
    caption = (
        f"Examples of how {phrases.one_unit(spec)} can run, with the decision at each analysis. The numbers "
        f"of {terms_of(spec).counted} are illustrative."
    )
    if len(result.looks) > _MOST_STEPS:
        caption += " Only some analyses are shown."
    if safeguard(trial_of(result)):
        caption += " They leave out the stops for toxicity."
    if header:  # With no statistic to show, they would only repeat the decision table.
        yield Table(caption, ["Example", *arms, *header, "Decision"], rows, left=(0, len(rows[0]) - 1))


def sceptical(result: Result) -> Iterator[Table]:
    two_arms = result.spec.two_arms
    found = list(sceptical_powers(result))
    if not found:
        return
    rows = [
        [str(patients) if patients else "None, as planned", f"{round(effect, 3) + 0:.3f}", probability(power)]
        for patients, effect, power, _ in found
    ]
    rates = found[0].imagined
    per_arm = " per arm" if two_arms else ""
    imagined = f"a rate of {rates.treatment:.1%}"
    if two_arms:
        imagined = f"rates of {rates.control:.1%} on control and {rates.treatment:.1%} on treatment"
    caption = (
        "Power under more sceptical design priors. In each row, the design prior of H1 is updated with "
        f"that many hypothetical patients{per_arm}, with {imagined}, so that the patients lie "
        "on the boundary between H0 and H1."
    )
    if two_arms:
        caption += " The control rate is its mean under the design prior of H1."
    header = ["Hypothetical patients", "Prior mean of pT − pC" if two_arms else "Prior mean rate", "Power"]
    if len({mean for _, mean, _ in rows}) == 1:  # The mean of a symmetric prior says nothing.
        header, rows = header[::2], [row[::2] for row in rows]
    yield Table(caption, header, rows)


def _rates_to_show(spec: Spec) -> list[float]:
    """The planned rates, steps of 0.05 around them, and steps of 0.1 further out."""
    marks = landmarks(spec).values()
    low, high = min(marks, default=0.5), max(marks, default=0.5)

    def is_shown(twentieths: int) -> bool:
        distance = max(low - twentieths / 20, twentieths / 20 - high)
        return distance < (0.11 if twentieths % 2 else 0.41)

    return sorted({*marks, *(twentieths / 20 for twentieths in filter(is_shown, range(1, 20)))})


def bias_by_true_rate(result: Result) -> Iterator[Table]:
    """What early stops do to a single arm's observed rate."""
    spec = result.spec
    if spec.two_arms or result.given or not open_interims(result):
        return
    rates = _rates_to_show(spec)
    values = (f"{round(value, 4) + 0:+.4f}" for value in bias(result, np.array(rates)))
    caption = (
        f"The bias of the observed {terms_of(spec).rate_name}, which is its expected value at the end minus "
        f"the true rate{phrases.without_toxicity_stops(result)}."
    )
    yield Table(caption, ["True rate", "Bias"], list(zip(map(number, rates), values, strict=True)))


def across_true_rates(result: Result) -> Table:
    spec = result.spec
    stops = bool(open_interims(result))
    has_bias = stops and not (spec.two_arms or result.given)
    rates = _rates_to_show(spec)
    found = curves(result, np.array(rates))
    columns: dict[str, Iterable[str]] = {}
    for name, values in found.conclusions.items():
        # Where another conclusion is possible, a sum of 1 is only rounding.
        is_open = np.isin(rates, (0, 1), invert=True) & (len(found.conclusions) > 1)
        heading = terms_of(spec).heading(name, final=True)
        columns[heading] = map(probability, np.minimum(values, np.where(is_open, 1 - 1e-12, 1)))
    for name, values in found.early_stops.items():
        columns[f"Early {terms_of(spec).of(name)}"] = map(probability, values)
    if stops:
        columns["Expected size"] = map("{:.1f}".format, found.expected_size)
    if has_bias:
        columns["Bias"] = (f"{round(value, 4) + 0:+.4f}" for value in bias(result, np.array(rates)))
    caption = f"The probability of each conclusion by true {terms_of(spec).rate_name}"
    if result.given:
        caption = (
            f"The conditional probability of each conclusion, {conditional_on(spec)}, by true "
            f"{terms_of(spec).rate_name}"
        )
    if found.control is not None:
        caption += f" under treatment, at a control rate of {number(found.control)}"
    if spec.groups > 1:
        caption += f", for {phrases.one_unit(spec)}"
    caption += phrases.without_toxicity_stops(result)
    if has_bias:
        caption += ". Bias is the expected observed rate at the end, minus the true rate"
    elif not (spec.two_arms or result.given):
        caption += ". With one analysis, the observed rate has no bias"
    rows = list(zip(map(number, rates), *columns.values(), strict=True))
    return Table(f"{caption}.", ["True rate", *columns], rows)


def across_control_rates(result: Result) -> Table:
    spec = result.spec
    planned = control_rate(spec)
    assert planned is not None
    marks = [planned, *(spec.hypotheses.control_range or ())]
    controls = sorted({*marks, 0.05, 0.95, *(tenths / 10 for tenths in range(1, 10))})
    found = by_control(result, np.array(controls))
    rows = []
    for control, *values in zip(controls, found.type1, found.power, strict=True):
        cells = ("–" if math.isnan(value) else probability(min(value, 1 - 1e-12)) for value in values)
        rows.append([number(control), *cells])
    caption = (
        "Type-I error and power by true control rate. The type-I error is on the boundary between H0 and H1, "
        f"and the power is at pT − pC = {number(found.difference)}."
    )
    return Table(caption, ["Control rate", phrases.label(spec, "type1"), "Power"], rows)
