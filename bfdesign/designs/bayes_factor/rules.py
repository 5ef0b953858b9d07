"""What all Bayes factor designs share: from sizes to a rule, and the design with given looks."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...exact.evaluate import Endings
from ...exact.figures import Figures
from ...exact.lattice import Counts, Floats, Size, exp_in_place
from ...exact.mass import RateGrid, Rates
from ...exact.rule import Look, Rule
from ...rules.bayes_factor import Thresholds, bf01_at_posterior
from ...rules.thresholds import gaps, short_decimal
from ...spec import limits
from ...spec.fields import plain
from ...spec.models import BayesFactorSpec
from ...spec.scenarios import bayes_factor_test, log_prior_odds, scenarios
from ...spec.sections import PerLook
from ..family import Design
from ..targets import TYPE1_ERRORS, holds, meets, only


def at_look(value: Any, index: int) -> Any:
    """A threshold that is one value for all looks, or a list with one for each."""
    return value[index] if isinstance(value, tuple | list) else value


def _from_posterior(spec: BayesFactorSpec, probability: PerLook | None) -> PerLook | None:
    if isinstance(probability, tuple):
        return tuple(bf01_at_posterior(each, log_prior_odds(spec)) for each in probability)
    return None if probability is None else bf01_at_posterior(probability, log_prior_odds(spec))


class Rules:
    """The rules that a spec's test and thresholds give, at any sizes."""

    def __init__(self, spec: BayesFactorSpec) -> None:
        self.spec, self.test, self.scenarios = spec, bayes_factor_test(spec), scenarios(spec)
        self.k = None if spec.k == "auto" else spec.k or _from_posterior(spec, spec.posterior.efficacy)
        self.k_f = spec.k_f or _from_posterior(spec, spec.posterior.futility)
        self.k_ce = spec.k_ce or self.k_f
        self._worst: Rates | None = None

    def thresholds(self, index: int, final: bool, k: PerLook | None = None) -> Thresholds:
        efficacy = at_look(k or self.k, index) if final or self.spec.stop_for_efficacy else None
        return Thresholds(efficacy, at_look(self.k_f, index), at_look(self.k_ce, index))

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        return self.test.look(size, self.thresholds(index, final))

    def figures(self, *looks: Look) -> Figures:
        return Figures(Rule(looks), self.scenarios)

    def at(self, sizes: Sequence[Size]) -> tuple[Figures, PerLook]:
        """The rule at these sizes, and its k."""
        if self.k is None:
            return self._widest(sizes)
        looks = (self.look(size, size == sizes[-1], index) for index, size in enumerate(sizes))
        return self.figures(*looks), self.k

    def _widest(self, sizes: Sequence[Size]) -> tuple[Figures, float]:
        """The widest efficacy region that keeps the type-I targets. Errors only grow with k, so bisect."""
        logs = [self.test.log_bf01(size) for size in sizes]
        deciding = logs if self.spec.stop_for_efficacy else logs[-1:]
        values = exp_in_place(np.concatenate([each[each < 0] for each in deciding]))
        choices = gaps(values, limits.THRESHOLDS[0], 1)
        bounds = only(self.spec.targets.listed, TYPE1_ERRORS)

        def figures(k: float) -> Figures:
            thresholds = (self.thresholds(index, size == sizes[-1], k) for index, size in enumerate(sizes))
            return self.figures(*map(self.test.look, sizes, thresholds, logs))

        def fails(gap: Floats) -> bool:
            tried = figures(gap.mean())
            if worst := self._worst:
                at_worst = Endings(tried.rule, RateGrid(np.array([worst.treatment]), worst.control))
                if not holds("freq_type1", at_worst.rejection[0], bounds["freq_type1"]):
                    return True
            return not meets(tried, only(bounds, ["type1"]))

        # A supremum is dear, so bisect at the rates where the last try was worst, and then confirm.
        too_wide = len(choices) + 1
        while True:
            too_wide = bisect_left(choices, True, hi=too_wide - 1, key=fails)
            k = short_decimal(choices[max(too_wide - 1, 0)])
            if meets(widest := figures(k), bounds) or too_wide <= 1:
                return widest, k
            self._worst = widest.supremum.at if "freq_type1" in bounds else None

    def parameters(self, k: PerLook | None = None) -> dict[str, Any]:
        return {"k": plain(k or self.k), "k_f": plain(self.k_f), "k_ce": plain(self.k_ce)}

    def design(self, sizes: Sequence[Size]) -> Design:
        figures, k = self.at(sizes)
        return Design(figures.rule, self.parameters(k))


def look_at(spec: BayesFactorSpec, size: Size) -> tuple[Look, bool]:
    """The thresholds of the nearest planned look at another size, and whether that look is the last."""
    planned = spec.sizes
    index = min(range(len(planned)), key=lambda each: abs(planned[each].total - size.total))
    final = index == len(planned) - 1
    return Rules(spec).look(size, final, index), final


def statistics(spec: BayesFactorSpec, size: Size, counts: Counts) -> dict[str, float]:
    if spec.posterior.efficacy is None:
        return {}
    log_odds = log_prior_odds(spec) - bayes_factor_test(spec).log_bf01_at(size, counts)
    return {"posterior_h1": math.exp(-np.logaddexp(0, -log_odds))}
