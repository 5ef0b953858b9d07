"""For a given design that misses its type-I target, the final cut-off that would hold it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..common.figures import figure
from ..designs.registry import family_of, terms_of
from ..exact.figures import Figures
from ..exact.rule import Look, Rule
from ..search.implied_targets import with_implied_targets
from ..search.targets import ERRORS, meets, missed, only
from ..spec.models import Parameters, Spec
from ..trial.basket.figures import FALSE_SUCCESSES, BasketFigures, basket_targets
from ..trial.kinds import Basket
from ..trial.scenarios import scenarios
from .adapter import Adapter
from .thresholds import threshold_of_region

# With more outcomes than this, finding the cut-off would take much longer than evaluating the design.
_MOST_OUTCOMES = 1_000_000


def _in_counts(spec: Spec, look: Look) -> str:
    """A single arm's rejection region, with the key that would give it."""
    total, rejecting = look.size.total, int(look.efficacy.sum())
    if not spec.hypotheses.is_one_sided:
        return f"rejecting H0 only at the {int(look.rejects.sum())} most extreme counts"
    counts = f"{total + 1 - rejecting} or more" if spec.hypotheses.better > 0 else f"{rejecting - 1} or fewer"
    key = f" (r: {total - rejecting})" if "r" in spec.counts_keys else ""
    return f"success with {counts} {terms_of(spec).counted} of {total}{key}"


def threshold_that_holds(spec: Spec, trial: Basket, attained: Mapping[str, float]) -> Iterator[str]:
    if missed(attained, bounds := only(basket_targets(spec), FALSE_SUCCESSES)):
        least = BasketFigures(trial.cohorts, trial.model, spec.binding).least_threshold(bounds)
        if least:
            yield f"The targets on false successes would be met by posterior.efficacy: {least}."


def cutoff_that_holds(
    spec: Spec, rule: Rule, parameters: Parameters, attained: Mapping[str, float]
) -> Iterator[str]:
    if not missed(attained, only(spec.all_targets, ERRORS)):
        return
    if sum(look.size.outcomes for look in rule.looks) > _MOST_OUTCOMES:
        return
    fixed = with_implied_targets(spec.fixing([look.size for look in rule.looks], parameters))
    *interims, final = rule.looks
    two_outcomes = Rule((*interims, replace(final, futility=~final.rejects)))
    stricter = Adapter(fixed, two_outcomes, only(fixed.shown_targets, ERRORS)).settle(
        interims, final.size, final=True
    )
    figures = Figures(Rule((*interims, stricter)), scenarios(fixed))
    if not (stricter.efficacy.any() and meets(figures, only(fixed.shown_targets, ERRORS))):
        return
    scale, criteria = family_of(spec.design).scale, []
    if scale:
        threshold = threshold_of_region(scale(fixed, final.size, True, len(interims)), stricter.rejects)
        criteria.append(str(threshold))
    if not scale or (spec.hypotheses.is_one_sided and not spec.two_arms):
        criteria.append(_in_counts(spec, stricter))
    name = "power" if figures.get("freq_power") is None or "power" in fixed.shown_targets else "freq_power"
    power = "" if figures.get(name) is None else f", with a power of {figure(name, figures[name])}"
    yield f"The type-I target would be met by {', that is, '.join(criteria)} at the final analysis{power}."
