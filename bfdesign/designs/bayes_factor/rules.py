"""What all Bayes factor designs share: from sizes to a rule, and the design with given looks."""

import math
from collections.abc import Sequence

import numpy as np

from ...exact.figures import Figures
from ...exact.lattice import Counts, Size, exp_in_place
from ...exact.rule import Look
from ...search.rules import Rules
from ...search.widest import Widest, gaps
from ...spec import limits
from ...spec.fields import plain
from ...spec.models import Spec
from ...spec.scenarios import models, truncated
from ...spec.sections import PerLook
from ...spec.values.compounds import FLAT
from ..family import Design
from .spec import BayesFactorSpec
from .statistic import BayesFactorTest, Thresholds, bf01_at_posterior


def at_look(value: float | Sequence[float] | None, index: int) -> float | None:
    """A threshold that is one value for all looks, or a list with one for each."""
    return value[index] if isinstance(value, Sequence) else value


def bayes_factor_test(spec: Spec) -> BayesFactorTest:
    hypotheses = spec.hypotheses
    better = hypotheses.better * hypotheses.is_two_sided
    return BayesFactorTest(*models(hypotheses, spec.analysis_priors), better, hypotheses.p0)


def log_prior_odds(spec: BayesFactorSpec) -> float:
    """Of H1 against H0, under the untruncated analysis prior of a directional test."""
    prior, better, edge = spec.priors.analysis.h1 or FLAT, spec.hypotheses.better, spec.hypotheses.edge
    return truncated(prior, better, edge).log_kept - truncated(prior, -better, edge).log_kept


def _from_posterior(spec: BayesFactorSpec, probability: PerLook | None) -> PerLook | None:
    if isinstance(probability, tuple):
        return tuple(bf01_at_posterior(each, log_prior_odds(spec)) for each in probability)
    return None if probability is None else bf01_at_posterior(probability, log_prior_odds(spec))


class BayesFactorRules(Rules):
    spec: BayesFactorSpec

    def __init__(self, spec: BayesFactorSpec) -> None:
        super().__init__(spec)
        self.test = bayes_factor_test(spec)
        self.k = None if spec.k == "auto" else spec.k or _from_posterior(spec, spec.posterior.efficacy)
        self.k_f = spec.k_f or _from_posterior(spec, spec.posterior.futility)
        self.k_ce = spec.k_ce or self.k_f
        self._widest = Widest(spec.targets.listed)

    def _thresholds(self, index: int, final: bool, k: PerLook | None) -> Thresholds:
        efficacy = at_look(k, index) if final or self.spec.stop_for_efficacy else None
        return Thresholds(efficacy, at_look(self.k_f, index), at_look(self.k_ce, index))

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        return self.test.look(size, self._thresholds(index, final, self.k))

    def at(self, sizes: Sequence[Size]) -> Figures:
        return super().at(sizes) if self.k else self._with_widest_k(sizes)[0]

    def _with_widest_k(self, sizes: Sequence[Size]) -> tuple[Figures, float]:
        logs = [self.test.log_bf01(size) for size in sizes]
        deciding = logs if self.spec.stop_for_efficacy else logs[-1:]
        values = exp_in_place(np.concatenate([each[each < 0] for each in deciding]))

        def figures(k: float) -> Figures:
            thresholds = (self._thresholds(index, size == sizes[-1], k) for index, size in enumerate(sizes))
            return self.figures(*map(self.test.look, sizes, thresholds, logs))

        return self._widest.find(gaps(values, limits.THRESHOLDS[0], 1), figures)

    def design(self, sizes: Sequence[Size] = ()) -> Design:
        """With no sizes there is no rule, and only the thresholds."""
        rule, k = None, self.k
        if sizes:
            figures, k = (self.at(sizes), k) if k else self._with_widest_k(sizes)
            rule = figures.rule
        return Design(rule, {"k": plain(k), "k_f": plain(self.k_f), "k_ce": plain(self.k_ce)})

    def remedy(self, target: str) -> str:
        spec = self.spec
        if target == "ce_h0" and spec.k_ce != spec.k_f:
            return "Raise search.n_max or lower k_ce."
        if target == "ce_h0":
            return f"Raise search.n_max or {'lower k_f' if spec.k_f else 'raise posterior.futility'}."
        if target.endswith("type1") and spec.k and spec.look_count == 1:
            return "Lower k, or let k: auto find its value."
        if target.endswith("type1"):
            stricter = "Lower k" if spec.k else "Raise posterior.efficacy"
            return f"{stricter}. If power then falls short, raise search.n_max or ease a target."
        if spec.k == "auto":
            return "Raise search.n_max or lower the target."
        return (
            f"Raise search.n_max, {'raise k' if spec.k else 'lower posterior.efficacy'} or lower the target."
        )


def look_at(spec: BayesFactorSpec, size: Size) -> tuple[Look, bool]:
    """The thresholds of the nearest planned look at another size, and whether that look is the last."""
    planned = spec.sizes
    index = min(range(len(planned)), key=lambda each: abs(planned[each].total - size.total))
    final = index == len(planned) - 1
    return BayesFactorRules(spec).look(size, final, index), final


def statistics(spec: BayesFactorSpec, size: Size, counts: Counts) -> dict[str, float]:
    if not spec.by_posterior:
        return {}
    log_odds = log_prior_odds(spec) - bayes_factor_test(spec).log_bf01_at(size, counts)
    return {"posterior_h1": math.exp(-np.logaddexp(0, -log_odds))}
