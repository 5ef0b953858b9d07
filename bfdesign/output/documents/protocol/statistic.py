"""The formula of the statistic by which a Bayesian design decides."""

from collections.abc import Iterator

from ....adaptation.thresholds import scale_at
from ....designs.registry import terms_of
from ....result import Result, plan_of, trial_of
from ....spec.models import Spec
from ....trial.kinds import toxicity_alone


def formula(result: Result) -> str:
    """It is empty for a basket, whose model stands in the text."""
    plan = plan_of(result)
    spec, trial = plan.spec, trial_of(plan)
    if toxicity_alone(trial):
        return (
            "With y toxicities among n patients, the likelihood of the rate p is L = p^y·(1 − p)^(n − y). "
            "With the prior density π, the posterior probability of a rate above the acceptable one is ∫ L·π "
            "over those rates, divided by ∫ L·π over all rates."
        )
    if not trial.response:
        return ""
    scales = filter(None, (scale_at(plan, index) for index in range(len(plan.looks))))
    return " ".join([_likelihood(spec), *_statistics(spec, {scale.name for scale in scales})])


def _likelihood(spec: Spec) -> str:
    counts = f"y {terms_of(spec).counted} among n patients"
    if spec.two_arms:
        return (
            f"An arm with the rate p and {counts} has the likelihood p^y·(1 − p)^(n − y), and L is the "
            "product of those of the two arms."
        )
    return f"With {counts}, the likelihood of the rate p is L = p^y·(1 − p)^(n − y)."


def _statistics(spec: Spec, names: set[str]) -> Iterator[str]:
    if "BF01" in names:
        yield (
            "BF01 = m0/m1, where m = ∫ L·π / ∫ π for each hypothesis. Both integrals are over the rates that "
            "satisfy it, and π is the density of its analysis prior."
        )
        if not spec.analysis_priors[0]:
            yield "H0 is a single rate, so m0 is L at that rate."
        elif spec.two_arms and not spec.hypotheses.is_directional:
            yield "Under H0 the arms have one common rate."
        return
    prior = "the density π of the analysis prior"
    if spec.standard:
        prior = "the product π of the prior densities of the rate and of the historical standard"
    yield f"With {prior}, the posterior density is L·π / ∫ L·π."
    yield "The posterior probability of a statement is its integral over the rates that satisfy it."
    if "the predictive probability" in names:
        yield (
            "The predictive probability is Σ P(x | data), over the outcomes x of the patients still to come "
            "with which the final analysis would succeed. P(x | data) is the binomial probability of x, "
            "averaged over the posterior."
        )
