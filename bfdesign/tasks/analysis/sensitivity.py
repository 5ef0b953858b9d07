"""How firm a decision is: against other counts, against less weight on the priors, and against scepticism."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ...adaptation.thresholds import scale_at, threshold_at
from ...exact.rule import Rule
from ...result import Result, has_left_its_design
from ...spec.models import Spec
from ...spec.scenarios import observed_better
from .changed_priors import SCEPTICS, Bar, ChangedPriors, Weighed
from .observed import Observed


@dataclass(frozen=True)
class Sensitivity:
    """The `sensitivity` key of an analysis. A tipping point that does not exist is None."""

    tipping_responders: int | None = None
    by_weight: list[dict[str, Any]] | None = None
    tipping_weight: float | None = None
    by_scepticism: list[dict[str, Any]] | None = None
    tipping_patients: int | None = None
    # The rest serves the words and the plot, and is not in the JSON.
    responders: int = field(default=0, repr=False)
    other_decision: str | None = field(default=None, repr=False)
    changed: ChangedPriors | None = field(default=None, repr=False, compare=False)
    is_of_a_look: bool = field(default=False, repr=False)


def without_a_decision(spec: Spec, data: Observed) -> Sensitivity:
    """Only a Bayes factor design, or an analysis with no design, then has anything to show."""
    return _by_the_priors(ChangedPriors(spec, data, None), None) if spec.design_priors else Sensitivity()


def at_look(result: Result, rule: Rule, index: int, data: Observed) -> Sensitivity:
    look, (control, responders) = rule.looks[index], data.counts

    def decide(count: int) -> str:
        return look.decide((control, count), final=look is rule.final)

    found = Sensitivity()
    decision = decide(responders)
    if result.spec.design_priors:
        found = _by_the_priors(ChangedPriors(result.spec, data, _bar(result, rule, index, data)), decision)
    possible = range(look.size.treatment + 1)
    if (given := result.spec.known_outcomes) and given.patients < look.size.total:
        # Other outcomes of the first patients would have given another boundary.
        possible = range(given.responders, given.responders + look.size.total - given.patients + 1)
    others = (count for count in possible if decide(count) != decision)
    nearest = min(others, key=lambda count: (abs(count - responders), count), default=None)
    other = None if nearest is None else decide(nearest)
    return replace(
        found, tipping_responders=nearest, responders=responders, other_decision=other, is_of_a_look=True
    )


def _bar(result: Result, rule: Rule, index: int, data: Observed) -> Bar:
    """The thresholds as they were at this look."""
    hypotheses, look = result.spec.hypotheses, rule.looks[index]
    scale, threshold = scale_at(result, index), threshold_at(result, index)
    # An interim that was adapted has no futility stop where its planned one had none.
    lacks_futility = has_left_its_design(result) and look is not rule.final and not look.futility.any()
    is_harm = hypotheses.is_two_sided and not observed_better(hypotheses, data.size)[data.counts]
    return Bar(
        by_posterior=scale is not None and scale.sign == "≥",
        efficacy=threshold.value if threshold else None,
        futility=scale.futility if scale and not lacks_futility else None,
        rejection="harm" if is_harm else "efficacy",
        otherwise="inconclusive" if look is rule.final else "continue",
    )


def _by_the_priors(changed: ChangedPriors, decision: str | None) -> Sensitivity:
    bar = changed.bar

    def row(evidence: Weighed) -> dict[str, Any]:
        bf01 = math.exp(evidence.log_bf01) if abs(evidence.log_bf01) < 708 else None
        return {"bf01": bf01, "decision": bar.decide(evidence) if bar else None}

    by_weight = tipping_weight = by_scepticism = tipping_patients = None
    if not changed.are_flat:
        by_weight = [{"weight": step / 10} | row(changed.with_weight(step / 10)) for step in range(11)]
    if bar and not changed.are_flat:
        weights = (step / 100 for step in range(99, -1, -1))
        tipping_weight = next(
            (each for each in weights if bar.decide(changed.with_weight(each)) != decision), None
        )
    if changed.takes_sceptics:
        by_scepticism = [{"patients": each} | row(changed.with_sceptics(each)) for each in SCEPTICS]
    if changed.takes_sceptics and bar and bar.efficacy and decision == "efficacy":
        tipping_patients = changed.least_sceptics_that_lose(bar, bar.efficacy)
    return Sensitivity(None, by_weight, tipping_weight, by_scepticism, tipping_patients, changed=changed)
