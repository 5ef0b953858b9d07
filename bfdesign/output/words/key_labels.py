"""What to call a key of the spec before a reader who has never seen one."""

from collections.abc import Sequence

from ...common.wording import percent, sentence_case
from ...designs.registry import terms_of
from ...spec.models import Spec

# The keys whose values are said as percentages. {rate} is the design's name for its rate.
_SHARES = {
    "hypotheses.p0": "reference {rate}",
    "hypotheses.p1": "assumed {rate}",
    "hypotheses.rates.control": "control {rate}",
    "hypotheses.rates.treatment": "treatment {rate}",
    "hypotheses.lrv": "lower reference value",
    "hypotheses.tv": "target value",
    "hypotheses.margin": "margin",
    "endpoints.first.p0": "reference rate of the first endpoint",
    "endpoints.first.p1": "assumed rate of the first endpoint",
    "endpoints.second.p0": "reference rate of the second endpoint",
    "endpoints.second.p1": "assumed rate of the second endpoint",
    "targets.alpha": "significance level",
    "targets.power": "target power",
    "targets.type1": "type-I error allowed",
    "targets.freq_power": "target power at the assumed rates",
    "targets.freq_type1": "maximum type-I error allowed",
    "targets.familywise": "family-wise error allowed",
    "targets.ce_h0": "target chance of compelling evidence for H0",
    "targets.selection": "target chance of correct selection",
    "targets.joint_power": "target power with the toxicity stops",
    "targets.power_alone": "target power of a cohort that alone works",
    "targets.type1_among_working": "type-I error allowed among working cohorts",
    "targets.type1_toxicity": "chance of success allowed if too toxic",
    "targets.inconclusive": "chance of “consider” allowed",
    "targets.half_width": "target half-width",
    "targets.probability": "target chance of that half-width",
    "targets.confidence": "confidence level",
    "toxicity.acceptable": "acceptable toxicity rate",
    "toxicity.unacceptable": "unacceptable toxicity rate",
    "toxicity.false_stop": "chance of a false toxicity stop allowed",
    "toxicity.threshold": "posterior probability for a toxicity stop",
    "posterior.efficacy": "posterior probability for success",
    "posterior.futility": "posterior probability for futility",
    "theta_t": "posterior probability for success",
    "theta_l": "predictive probability for futility",
    "theta_u": "predictive probability for early success",
    "go.lrv": "go: probability of passing the lower reference",
    "go.tv": "go: probability of passing the target",
    "no_go.lrv": "no-go: probability of passing the lower reference",
    "no_go.tv": "no-go: probability of passing the target",
    "borrowing.exchangeable": "prior chance that a cohort is like the others",
    "dropout": "dropout",
}
_OTHERS = {
    "hypotheses.rates": "assumed {rate}s",
    "hypotheses.control_range": "range of control rates",
    "hypotheses.test": "test",
    "k": "Bayes factor for success",
    "k_f": "Bayes factor for futility",
    "k_ce": "Bayes factor for compelling evidence",
    "looks_given": "patients at the analyses",
    "amendments.at": "patients at the amendment",
    "amendments.final": "amended final size",
    "amendments.responders": "{counted} at the amendment",
    "stages": "number of analyses",
    "treatments": "number of treatments",
    "lead": "lead for a clear selection",
    "prefer": "treatment preferred in a close call",
    "toxicity.cost": "{counted} that a toxicity is worth",
    "binding": "futility is binding",
    "statistic": "test statistic",
    "spending": "alpha spending",
    "odds_ratio": "odds ratio of the endpoints",
    "toxicity.odds_ratio": "odds ratio of response and toxicity",
    "timeline.accrual": "patients a month",
    "timeline.follow_up": "months to an outcome",
    "timeline.pause": "pause at an interim analysis",
    "allocation.control": "allocation to control",
    "allocation.treatment": "allocation to treatment",
    "search.n_max": "most patients allowed",
    "search.n_min": "fewest patients allowed",
    "search.interim_min": "earliest interim analysis",
    "search.interim_max": "latest interim analysis",
    "search.fractions": "timing of the analyses",
    "search.objective": "what is minimised",
    "borrowing.heterogeneity": "heterogeneity of the cohorts",
}
_PARTS_OF_A_PRIOR = {"h0": "under H0", "h1": "under H1", "control": "of control", "treatment": "of treatment"}
_VALUES_OF_A_PRIOR = {"ess": "worth in patients", "robust": "weight of the vague part"}


def _label(key: str) -> str:
    section, *parts = key.split(".")
    if section != "priors" or not parts:
        return _SHARES.get(key) or _OTHERS.get(key) or key.replace(".", ": ").replace("_", " ")
    whose = [_PARTS_OF_A_PRIOR[part] for part in reversed(parts) if part in _PARTS_OF_A_PRIOR]
    what = [_VALUES_OF_A_PRIOR.get(part, part) for part in parts[1:] if part not in _PARTS_OF_A_PRIOR]
    prior = " ".join([parts[0], "prior", *whose])
    return f"{prior}: {' '.join(what)}" if what else prior


def key_labels(spec: Spec, keys: Sequence[str]) -> dict[str, str]:
    """A key may hold a study's name, which is the user's text."""
    terms = terms_of(spec)
    labels = {key: _label(key).replace("{rate}", terms.rate_name) for key in keys}
    return {key: sentence_case(label.replace("{counted}", terms.counted)) for key, label in labels.items()}


def is_share(key: str) -> bool:
    return key in _SHARES


def value_in_words(spec: Spec, key: str, value: float | str) -> str:
    return f"{percent(value)}%" if is_share(key) and not isinstance(value, str) else spec.said(key, value)
