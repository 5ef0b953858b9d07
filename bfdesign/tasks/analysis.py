"""The evidence in observed data, and what a design makes of it."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..designs.calibration import family_of
from ..exact import estimate
from ..exact.beta import Beta
from ..exact.forecast import success_probability
from ..exact.lattice import Counts, Size
from ..exact.mass import difference_above
from ..exact.rule import Rule
from ..exact.ties import TIE
from ..result import LookResult, Result, rule_of
from ..spec import limits
from ..spec.models import Spec
from ..spec.scenarios import arm_priors, bayes_factor_test
from ..spec.values import scalars
from ..strict_json import rounded
from .fixed_spec import pinned, written_size

Data = dict[str, Any]

_GRADES = ((100, "extreme"), (30, "very strong"), (10, "strong"), (3, "moderate"), (1, "weak"))


@dataclass(frozen=True)
class Observed:
    size: Size
    counts: Counts


def read_arm(text: str) -> tuple[int, int]:
    """Responders and patients, from 38/60."""
    parts = re.split(r"[/⁄]|\bof\b", text)
    if len(parts) != 2:
        raise scalars.Invalid(f"{scalars.shown(text)} is not responders/patients. Write it like 38/60.")
    responders, patients = scalars.count(parts[0]), scalars.whole(parts[1], most=limits.ARM_SIZE)
    if responders > patients:
        raise scalars.Invalid(f"{text} has more responders than patients. Write {patients}/{responders}?")
    return responders, patients


def posteriors(spec: Spec, data: Observed) -> dict[str, Beta]:
    """Each arm's posterior under the untruncated analysis prior."""
    prior = arm_priors(spec)
    treatment = prior.treatment.updated(data.counts[1], data.size.treatment)
    if not spec.two_arms:
        return {"treatment": treatment}
    return {"control": prior.control.updated(data.counts[0], data.size.control), "treatment": treatment}


def analyze(spec: Spec, result: Result | None, data: Observed, level: float) -> Data:
    """With a result, also the design's decision."""
    log_bf01 = bayes_factor_test(spec).log_bf01_at(data.size, data.counts)
    arms = {
        "control": (data.counts[0], data.size.control),
        "treatment": (data.counts[1], data.size.treatment),
    }
    found: Data = {
        "data": {arm: {"responders": y, "patients": n} for arm, (y, n) in arms.items() if n},
        "bf01": _exp(log_bf01),
        "bf10": _exp(-log_bf01),
        "log_bf01": log_bf01,
        "grade": _grade(log_bf01),
        "level": level,
        "posterior": _summaries(posteriors(spec, data), level),
        "look": None,
        "decision": None,
        "decision_by_thresholds": None,
        "statistics": {},
        "predictive_probability": None,
        "predictive_probability_with_stops": None,
        "estimate": {"unbiased": None, "p_value": None, "confidence_limits": None},
        "warnings": [],
    }
    if result:
        found |= _under_design(result, data, level)
    return dict(rounded(found, negligible=0))


def _exp(log_value: float) -> float | None:
    return math.exp(log_value) if abs(log_value) < 708 else None


def _grade(log_bf01: float) -> str:
    if abs(log_bf01) <= TIE:
        return "no evidence either way"
    strength = next(word for least, word in _GRADES if abs(log_bf01) >= math.log(least) - TIE)
    return f"{strength} evidence for {'H0' if log_bf01 > 0 else 'H1'}"


def _summaries(arms: dict[str, Beta], level: float) -> Data:
    tails = (1 - level) / 2, (1 + level) / 2
    found = {
        arm: {"mean": beta.mean, "interval": list(map(beta.quantile, tails))} for arm, beta in arms.items()
    }
    if "control" in arms:
        interval = [_difference_quantile(arms["control"], arms["treatment"], tail) for tail in tails]
        found["difference"] = {"mean": arms["treatment"].mean - arms["control"].mean, "interval": interval}
    return found


def _difference_quantile(control: Beta, treatment: Beta, probability: float) -> float:
    low, high = -1.0, 1.0
    for _ in range(34):
        middle = (low + high) / 2
        if 1 - difference_above(control, treatment, middle) < probability:
            low = middle
        else:
            high = middle
    return round((low + high) / 2, 9)


def _under_design(result: Result, data: Observed, level: float) -> Data:
    rule, family, size = rule_of(result), family_of(result.spec), data.size
    found: Data = {"warnings": []}
    if family.statistics:
        found["statistics"] = family.statistics(pinned(result), size, data.counts)
    if size != rule.final.size and size.within(rule.final.size):
        for key, ahead in (("", Rule((rule.final,))), ("_with_stops", rule)):
            forecast = success_probability(ahead, arm_priors(result.spec), size)
            found[f"predictive_probability{key}"] = forecast[data.counts]
    index = next((index for index, look in enumerate(rule.looks) if look.size == size), None)
    if index is None:
        return found | _unplanned(result, data)
    decision = rule.looks[index].decide(data.counts, final=rule.looks[index] is rule.final)
    found |= {"look": index + 1, "decision": decision}
    if not size.control and not estimate.can_happen(rule, index, data.counts[1]):
        found["warnings"] = [
            "A trial that kept to the design would have stopped before this count, so there is no estimate."
        ]
    elif not size.control and decision != "continue":
        found["estimate"] = _estimate(result.spec, rule, index, data.counts[1], level)
        if result.spec.hypotheses.is_two_sided and len(rule.looks) > 1:
            found["warnings"] = [
                "The stage-wise order ranks a futility stop below every later outcome, a harmful one too. "
                "In a two-sided design the p-value and confidence limits can thus mislead; use the posterior."
            ]
    return found


def _unplanned(result: Result, data: Observed) -> Data:
    def said(size: Size) -> str:
        return f"{size.control} control and {size.treatment} treatment" if size.control else str(size.total)

    nearest = min(result.looks, key=lambda look: abs(look.total - data.size.total))
    warning = f"{said(data.size)} patients is no planned look (the nearest is {said(nearest.size)})"
    look_at = family_of(result.spec).look_at
    if not look_at:
        return {"warnings": [f"{warning}, and a rule in counts gives no decision there."]}
    look, final = look_at(pinned(result), data.size)
    caveat = f"The planned error rates do not cover it; {_power_command(result, nearest, data.size)}"
    return {"decision_by_thresholds": look.decide(data.counts, final), "warnings": [f"{warning}. {caveat}."]}


def _power_command(result: Result, planned: LookResult, size: Size) -> str:
    """The command for the schedule in which this size takes the planned look's place."""
    sizes = [size if look is planned else look.size for look in result.looks]
    if len(sizes) > 5 or not all(a.within(b) for a, b in pairwise(sizes)):
        return "bfdesign power gives them for other sizes"
    looks = ", ".join(scalars.shown(written_size(each)) for each in sizes)
    return f'for them, run bfdesign power on the design with --looks "[{looks}]"'


def _estimate(spec: Spec, rule: Rule, index: int, responders: int, level: float) -> Data:
    mirrored, null_rate = spec.hypotheses.better < 0, spec.hypotheses.edge
    if mirrored:
        responders = rule.looks[index].size.total - responders
        rule, null_rate = rule.mirrored(), 1 - null_rate
    unbiased = estimate.unbiased_rate(rule, index, responders)
    interval = estimate.confidence_limits(rule, index, responders, level)
    return {
        "unbiased": 1 - unbiased if mirrored else unbiased,
        "p_value": estimate.p_value(rule, index, responders, null_rate),
        "confidence_limits": interval and sorted(round(1 - end if mirrored else end, 10) for end in interval),
    }
