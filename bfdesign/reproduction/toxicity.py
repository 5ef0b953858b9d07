"""The parts of the script for toxicity: its boundary, its stops, and the trial under both rules."""

from collections.abc import Iterator
from typing import Any

from ..exact.figures import Figures
from ..exact.mixture import Mixture, RatePrior
from ..result import Result, rule_of
from ..result.figures import ToxicityResult
from ..trial.scenarios import scenarios
from .one_rule import stored_figures
from .part import Part

UNDER_BOTH_RULES = ("toxicity.R", "two_outcomes.R", "both_rules.R")


def _at_the_threshold(result: Result, stored: ToxicityResult) -> set[int]:
    """The looks whose counts follow from the threshold. One that was added later may be stricter."""
    if not stored.threshold:
        return set()
    planned = result.planned.toxicity if result.planned else stored
    assert planned
    # A look that one amendment dropped may come back with another count.
    shortest = min((each.total for each in result.amendments if each.total), default=stored.totals[-1])
    return {total for total in stored.totals if total in planned.totals and total <= shortest}


def _prior(prior: RatePrior) -> dict[str, list[float]]:
    parts = prior.parts if isinstance(prior, Mixture) else ((1.0, prior),)
    return {
        "weight": [weight for weight, _ in parts],
        "a": [beta.a for _, beta in parts],
        "b": [beta.b for _, beta in parts],
    }


def _response_rates(result: Result) -> dict[str, float]:
    cases = scenarios(result.spec)
    null = Figures(rule_of(result), cases).null_rates if cases.other_edge else cases.freq_h0
    points = {"h0": null, "h1": cases.freq_h1}
    return {name: point.treatment for name, point in points.items() if point}


def _boundary(result: Result, stored: ToxicityResult) -> Part:
    given = result.spec.toxicity
    counts = {total: count or total + 1 for total, count in zip(stored.totals, stored.boundary, strict=True)}
    derived = _at_the_threshold(result, stored)
    taken = {total: count for total, count in counts.items() if total not in derived}
    plan: dict[str, Any] = given.rates | {"looks": stored.totals}
    claimed: dict[str, Any] = {"false_stop": stored.false_stop, "true_stop": stored.true_stop}
    if derived:
        plan["threshold"] = stored.threshold
        claimed["toxicity_boundary"] = list(counts.values())
    if derived and given.prior:
        plan["prior"] = _prior(given.prior)
    if taken:
        plan["given"] = {"looks": list(taken), "counts": list(taken.values())}
    if stored.scenarios and not result.endpoints:
        plan |= {"odds_ratio": given.association, "response": _response_rates(result)}
    added = "how the boundaries for toxicity at added looks were set (they are taken as counts)"
    unchecked = (added,) if taken and stored.threshold else ()
    legend = (
        "The rule for toxicity by itself: its probability of a stop at the acceptable rate (false) and at "
        "the unacceptable one (true). In its boundary, more toxicities than patients means no stop."
    )
    return Part({"toxicity": plan}, ("toxicity.R",), claimed, unchecked, legend=legend)


def parts_of(result: Result) -> Iterator[Part]:
    stored = result.toxicity
    assert stored
    yield _boundary(result, stored)
    claimed = {
        f"{scenario}_{name}": figures[name]
        for scenario, figures in (stored.scenarios or {}).items()
        if figures
        for name in ("efficacy", "futility", "toxicity", "en")
    }
    if claimed:
        files = ("endpoints_toxicity.R",) if result.endpoints else UNDER_BOTH_RULES
        legend = "Under both rules, by the rate of response (h0, h1) and of toxicity. en is the mean size."
        yield Part(files=files, claimed=claimed, legend=legend)
    if result.spec.design == "bryant-day":
        errors = stored_figures(result, ("type1", "power", "pet_h0", "pet_h1"))
        yield Part(files=("bryant_day.R",), claimed=errors)
