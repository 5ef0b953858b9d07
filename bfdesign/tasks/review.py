"""A reviewer's questions on the priors: what they believe, and their effect on decisions and estimates."""

import math
from dataclasses import dataclass, field, replace

from scipy import special

from ..adaptation.thresholds import threshold_at
from ..common.strict_json import rounded
from ..exact.mass import Rates
from ..exact.mixture import size_by_moments
from ..exact.posterior_accuracy import Accuracy, accuracy
from ..exact.rule import Rule
from ..exact.truncated import OneRate, TwoRates
from ..result import Result, figures_of, trial_of
from ..spec.models import Spec
from ..spec.scenarios import arm_priors, borrows_controls, models
from ..spec.values.prior_words import is_flat
from ..trial.kinds import tested_rule
from .dilution import Diluted, by_weight
from .true_rates import fixed_scenarios

_CHANCES_OF_H1 = (0.25, 0.5, 0.75)


@dataclass(frozen=True)
class RightDecisions:
    """If H1 has this probability beforehand: that of a success, and how often each outcome is right."""

    prior_h1: float
    success: float
    h1_given_success: float | None
    h0_given_no_success: float | None


@dataclass(frozen=True)
class Review:
    """The `review` key of a report. A figure that does not apply is None."""

    prior_h1: float | None = None
    posterior_at_k: float | None = None
    decisions: list[RightDecisions] | None = None
    estimation: dict[str, Accuracy | None] | None = None
    by_weight: list[Diluted] | None = None
    ess_moments: dict[str, float | None] | None = None
    # With a borrowed control: `estimation` by true control rate, for the report's table.
    by_control: dict[str, dict[float, Accuracy]] = field(default_factory=dict, repr=False)


def review_of(result: Result) -> Review:
    """A basket's priors are not Betas, and it has none of these figures."""
    if not (rule := tested_rule(trial_of(result))):
        return Review()
    spec, planned, log_odds = result.spec, fixed_scenarios(result), _log_prior_odds(result.spec)
    beliefs = Review(
        prior_h1=None if log_odds is None else float(special.expit(log_odds)),
        posterior_at_k=None if log_odds is None else _posterior_at_k(result, log_odds),
        ess_moments=_ess_moments(spec),
    )
    if result.given:  # The other figures would average over outcomes that are known not to have happened.
        return rounded(beliefs)
    points = {"h0": planned.freq_h0, "h1": planned.freq_h1}
    found = {name: _by_control(spec, rule, point) for name, point in points.items() if point}
    review = replace(
        beliefs,
        decisions=[_right_decisions(result, each) for each in _CHANCES_OF_H1] if spec.design_priors else None,
        estimation={name: found[name][point.control] if point else None for name, point in points.items()},
        by_weight=by_weight(result),
        by_control=found if borrows_controls(spec) else {},
    )
    return rounded(review)


def _ess_moments(spec: Spec) -> dict[str, float | None] | None:
    """Of each arm's analysis prior. Where those of the hypotheses differ, it is that under H1."""
    if all(map(is_flat, spec.analysis_priors)):
        return None
    priors = arm_priors(spec)
    return {
        "control": size_by_moments(priors.control) if spec.two_arms else None,
        "treatment": size_by_moments(priors.treatment),
    }


def _log_prior_odds(spec: Spec) -> float | None:
    """The log odds of H1 under the analysis prior, if one prior serves both hypotheses."""
    null, alternative = spec.analysis_priors
    if null != alternative or not spec.hypotheses.is_directional:
        return None
    h0, h1 = models(spec.tested_hypotheses, spec.analysis_priors)
    assert isinstance(h0, OneRate | TwoRates)
    return h1.log_kept - h0.log_kept


def _posterior_at_k(result: Result, log_odds: float) -> float | None:
    threshold = threshold_at(result, len(result.looks) - 1) if result.spec.design_priors else None
    if not threshold:
        return None
    is_bayes_factor = threshold.scale.sign == "≤"
    return float(special.expit(log_odds - math.log(threshold.value))) if is_bayes_factor else threshold.value


def _right_decisions(result: Result, chance: float) -> RightDecisions:
    figures = figures_of(result)
    rightly, wrongly = chance * figures["power"], (1 - chance) * figures["type1"]
    success = rightly + wrongly
    return RightDecisions(
        chance,
        success,
        rightly / success if success else None,
        (1 - chance - wrongly) / (1 - success) if success < 1 else None,
    )


def _by_control(spec: Spec, rule: Rule, point: Rates) -> dict[float, Accuracy]:
    """At the planned rates and, with a borrowed control, at the same difference from other control rates."""
    effect, controls = round(point.treatment - point.control, 12), {point.control}
    if borrows_controls(spec):
        controls |= {tenths / 10 for tenths in range(1, 10) if 0 <= round(tenths / 10 + effect, 12) <= 1}
    return dict(
        zip(sorted(controls), accuracy(rule, arm_priors(spec), effect, sorted(controls)), strict=True)
    )
