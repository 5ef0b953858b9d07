"""The parts of the script for one rule in counts: its boundaries, and its sums at fixed rates."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..exact.figures import Figures
from ..exact.mass import Rates
from ..exact.supremum import Null
from ..result import CONCLUSIONS, Result, occurring, rule_of, steps_of
from ..tasks.true_rates import curves, few_rates
from ..trial.scenarios import scenarios
from .part import Part

_OF_INTERIMS = ("pet", "en", "sd_n", "early_futility", "early_efficacy")


def _written(ranges: list[list[int]]) -> str:
    return ", ".join(f"{first}-{last}" for first, last in ranges)


def _boundaries(result: Result) -> dict[str, list[str]]:
    """Named like futility_1. Each has the ranges of responders, for each number of control responders."""
    return {
        f"{conclusion}_{number}": list(map(_written, look.rows(conclusion)))
        for number, look in enumerate(result.looks, 1)
        for conclusion in occurring(result.looks)
    }


def _counts(result: Result) -> dict[str, list[list[range]]]:
    return {
        f"{conclusion}_{number}": [[range(first, last + 1) for first, last in row] for row in rows]
        for number, look in enumerate(result.looks, 1)
        for conclusion in CONCLUSIONS
        if any(rows := look.rows(conclusion))
    }


def sizes(result: Result) -> dict[str, list[int]]:
    return {
        "control": [look.size.control for look in result.looks],
        "treatment": [look.size.treatment for look in result.looks],
    }


def counts_as_given(result: Result) -> Part:
    return Part({"counts": _counts(result)}, ("counts.R",))


def claimed_boundaries(result: Result) -> Part:
    legend = 'The decision tables, by look. "0-3" is 0 to 3 responders on treatment, and "" is no count.'
    if result.spec.two_arms:
        legend += " The entries are for 0, 1, ... responders on control."
    legend += " At the last look, futility is the conclusion for H0."
    return Part(files=("boundaries.R",), claimed=_boundaries(result), legend=legend)


def stored_figures(result: Result, names: Iterable[str]) -> dict[str, Any]:
    """Those of the named characteristics that apply to this design."""
    stored = dict(result.characteristics or ())
    return {name: stored[name] for name in names if stored[name] is not None}


def under_hypotheses(result: Result, kind: str) -> dict[str, Any]:
    """How the trial ends under H0 and H1. The `kind` is "freq_" at fixed rates, and "" over the priors."""
    names = [*_OF_INTERIMS] if len(result.looks) > 1 else []
    if result.looks[-1].leaves_open:
        names.append("inconclusive")
    claimed = stored_figures(result, (f"{kind}{name}_{under}" for under in ("h0", "h1") for name in names))
    for under in ("h0", "h1"):
        if stopping := (result.stopping or {}).get(kind + under):
            by_look = dict(stopping)
            claimed |= {f"{kind}{name}_by_look_{under}": by_look[name] for name in occurring(result.looks)}
    return claimed


def error_names(result: Result, name: str) -> list[str]:
    """A type-I error, and the same without the stops for futility if there are any."""
    return [name, f"{name}_nonbinding"] if "futility" in occurring(result.looks[:-1]) else [name]


def _point(rates: Rates) -> dict[str, float]:
    return {"control": rates.control, "treatment": rates.treatment}


def _effects(null: Null, two_arms: bool) -> list[float]:
    lowest = -1 if two_arms else 0
    return [lowest if null.side < 0 else null.edge, 1 if null.side > 0 else null.edge]


def paths(result: Result) -> Part:
    if not result.given:
        return Part(files=("paths.R", "rejection.R"))
    given = {"responders": result.given.responders, "patients": result.given.patients}
    return Part({"given": given}, ("paths_given.R", "rejection.R"))


def at_fixed_rates(result: Result) -> Part:
    cases = scenarios(result.spec)
    null_rates = Figures(rule_of(result), cases).null_rates if cases.other_edge else cases.freq_h0
    points = {"h0": null_rates, "h1": cases.freq_h1}
    rates = {name: _point(point) for name, point in points.items() if point}
    claimed = stored_figures(result, ["freq_power"]) | under_hypotheses(result, "freq_")
    legend = (
        "At the true rates of H0 and H1 in design$rates. en and sd_n are the mean and SD of the number of "
        "patients, pet is the probability of any early stop, and by_look that of ending so at each look."
    )
    return Part({"rates": rates}, ("sums.R", "fixed_rates.R"), claimed, legend=legend)


def across_true_rates(result: Result) -> Part:
    rates = few_rates(result.spec)
    found = curves(result, np.array(rates))
    columns = dict(found.conclusions)
    if "futility" in found.early_stops:
        columns["early_futility"] = found.early_stops["futility"]
    if rejections := [chances for name, chances in found.early_stops.items() if name != "futility"]:
        columns["early_efficacy"] = np.sum(rejections, axis=0)
    columns["en"] = found.expected_size
    claimed = {f"table_{name}": column.round(10).tolist() for name, column in columns.items()}
    table = {"control": found.control if result.spec.two_arms else 0, "treatment": rates}
    legend = "The probability of each outcome, and the expected patients, at each true rate in design$table."
    return Part({"table": table}, ("sums.R", "fixed_rates.R"), claimed, legend=legend)


def over_h0(result: Result) -> Part:
    spec, null = result.spec, scenarios(result.spec).null
    claimed = stored_figures(result, error_names(result, "freq_type1"))
    if not claimed:
        return Part()
    design: dict[str, Any] = {"h0": [_effects(half, spec.two_arms) for half in (null, null.other) if half]}
    if spec.two_arms:
        design["control_range"] = null.controls
    design["binding"] = spec.binding
    effect = "the effect (treatment - control)" if spec.two_arms else "the rate"
    notes = {
        "h0": f"The ranges of {effect} that make up H0.",
        "control_range": "The control rates over which the type-I error is maximised.",
        "binding": "Whether the type-I error counts on the stops for futility.",
    }
    files = ("type1.R", "type1_two_arms.R" if spec.two_arms else "type1_one_arm.R")
    legend = "The frequentist type-I error at its maximum over H0. nonbinding ignores the stops for futility."
    return Part(design, files, claimed, notes=notes, legend=legend)


def before_amendment(result: Result) -> Part:
    """The errors of the trial as it stood, where the amendment was made on known outcomes."""
    if not result.given:
        return Part()
    stood = steps_of(result)[-1].before
    claimed = {
        "conditional_error": result.amendments[-1].conditional_error,
        "freq_type1_before_amendment": result.given.freq_type1,
    }
    return Part(
        {"before_amendment": sizes(stood) | {"counts": _counts(stood)}}, ("conditional_error.R",), claimed
    )
