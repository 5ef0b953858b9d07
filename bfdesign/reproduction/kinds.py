"""What the script needs beyond one rule in counts."""

from dataclasses import replace

from ..result import Result
from . import basket, endpoints, toxicity, treatments
from .one_rule import stored_figures
from .part import Part

_OF_TREATMENTS = (
    "The whole trial. familywise is the probability of any false positive: at its maximum, or in a scenario "
    "of design$several. In each scenario, efficacy is the probability that each treatment succeeds, selected "
    "that it is selected, and clear that it is so by the lead alone. any and all are the probabilities that "
    "any and all succeed, and en is the expected number of patients."
)


def _precision(result: Result) -> Part:
    spec, stored = result.spec, result.precision
    assert stored
    rates = spec.hypotheses.rates
    plan = {
        "interval": spec.confidence.method,
        "confidence": spec.confidence.level,
        "control_rate": rates.control if rates else 0,
        "treatment_rate": rates.treatment if rates else spec.hypotheses.p1,
    }
    if target := spec.all_targets.get("half_width"):
        plan["target"] = target
    limits = ("rate_limits.R", "difference_limits.R") if spec.two_arms else ("rate_limits.R",)
    claimed = {name: value for name, value in stored.figures().items() if value is not None}
    return Part({"precision": plan}, (*limits, "precision.R"), claimed)


def whole_trial_of(result: Result) -> Part | None:
    """None where the trial follows one rule in counts."""
    if result.groups and result.groups.cohorts:
        return basket.simulated(result)
    if result.endpoints:
        return endpoints.of_pairs(result)
    if result.precision:
        return _precision(result)
    if result.spec.design == "safety":
        claimed = stored_figures(result, ("pet_h0", "pet_h1", "en_h0", "en_h1"))
        return Part(files=("toxicity.R", "safety.R"), claimed=claimed)
    if result.spec.design == "selection" and result.parameters.get("r") is None and not result.planned:
        return Part(files=("no_test.R",))
    return None


def additions_of(result: Result) -> list[Part]:
    """The parts for a rule for toxicity and for several treatments, as far as the trial has them."""
    parts: list[Part] = []
    if result.toxicity:
        parts.extend(toxicity.parts_of(result))
    if result.groups and result.groups.scenarios and not result.groups.cohorts:
        parts.append(replace(treatments.side_by_side(result), legend=_OF_TREATMENTS))
    return parts
