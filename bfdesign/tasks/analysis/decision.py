"""The decision of a rule for response on observed counts, and the estimates after it."""

from dataclasses import replace

from ...adaptation.thresholds import threshold_at
from ...common.strict_json import rounded
from ...common.wording import number, probability
from ...designs.registry import family_of
from ...exact.estimate import Ending
from ...exact.intervals import Confidence
from ...exact.lattice import Size
from ...exact.rule import Decision, Rule
from ...exact.ties import at_most
from ...result import Result, trial_of
from ...search.implied_targets import with_implied_targets
from ...spec.models import Spec
from ...spec.scenarios import observed_in_h0
from ...trial.stages import ELIGIBLE
from ..fixed_spec import pinned
from . import estimates, forecasts, sensitivity
from .evidence import evidence_by_design
from .findings import Analysis
from .observed import Observed


def efficacy_threshold(result: Result, index: int) -> float | None:
    return threshold.value if (threshold := threshold_at(result, index)) else None


def decide_response(result: Result, data: Observed, confidence: Confidence) -> Analysis:
    """The evidence in the responders, and what the design makes of them."""
    found, trial = evidence_by_design(result, data, confidence), trial_of(result)
    if trial.response:
        found = found.with_forecasts(forecasts.after_counts(result, trial.response, data.size, data.counts))
        _add_decision(found, result, trial.response, data)
    elif data.size == trial.sizes[-1]:
        found.look, found.decision = 1, ELIGIBLE
        found.estimate = replace(
            estimates.without_design(result.spec, data.size, data.counts, found.level), p_value=None
        )
    return rounded(found, negligible=0)


def _add_decision(found: Analysis, result: Result, rule: Rule, data: Observed) -> None:
    size, fixed = data.size, pinned(result)
    index = next((index for index, look in enumerate(rule.looks) if look.size == size), None)
    if index is None:
        found.sensitivity = sensitivity.without_a_decision(result.spec, data)
        found.decision_by_thresholds = _by_thresholds(with_implied_targets(fixed), data)
        found.warnings.append(
            f"The design has no planned look at {_said(size)} patients. For a decision, say what this "
            "analysis is: --look interim or --look final."
        )
        return
    found.look = index + 1
    found.decision = rule.looks[index].decide(data.counts, final=rule.looks[index] is rule.final)
    found.threshold = efficacy_threshold(result, index)
    found.sensitivity = sensitivity.at_look(result, rule, index, data)
    ending = Ending(rule, index, data.counts)
    if found.decision != "continue" and (estimate := estimates.after(fixed, ending, found.level)):
        found.estimate = estimate
        found.warnings += _fails_despite_p_value(fixed, found, data)
    elif found.decision != "continue" or (fixed.binding and not ending.can_happen):
        found.warnings.append(
            "A trial that followed the design would have stopped before this count, so there is no estimate."
        )


def _fails_despite_p_value(spec: Spec, found: Analysis, data: Observed) -> list[str]:
    """Why a trial does not reject H0 although its p-value is within the type-I target."""
    p_value = found.statistics.get("p_value", found.estimate.p_value)
    level = spec.shown_targets.get("freq_type1")
    if found.decision in ("efficacy", "harm") or p_value is None or not (level and at_most(p_value, level)):
        return []
    reason = "The decision follows the design's cut-off, which is stricter than that level."
    if observed_in_h0(spec.hypotheses, data.size)[data.counts]:
        reason = (
            "Success needs an observed effect in H1, and this one lies in H0. The p-value is small only "
            "because few trials under H0 pass the interim analysis."
        )
    return [
        f"H0 is not rejected, although the p-value of {probability(p_value)} is within the type-I target "
        f"of {number(level)}. {reason}"
    ]


def _said(size: Size) -> str:
    return f"{size.control} control and {size.treatment} treatment" if size.control else str(size.total)


def _by_thresholds(fixed: Spec, data: Observed) -> Decision | None:
    """What the thresholds of the nearest planned look would give, with no regard to the error rates."""
    thresholds, totals, total = family_of(fixed.design).thresholds_of(fixed), fixed.totals, data.size.total
    if not thresholds:
        return None
    index = min(range(len(totals)), key=lambda each: abs(totals[each] - total))
    final = total >= totals[-1] if thresholds.aim_at_the_end else index == len(totals) - 1
    return thresholds.look_at(fixed, data.size, final, index).decide(data.counts, final)
