"""The decision rules of the Bayes factor designs at any sample sizes."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ...exact.figures import Figures
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Counts, Floats, Region, Size, exp_in_place, widened
from ...exact.rule import Look
from ...search.ladder import Ladder, LadderRules
from ...search.targets import ERRORS, POWERS, meets, only
from ...search.widest import Regions, Widest
from ...spec import limits
from ...spec.fields import plain
from ...spec.models import Parameters, Spec
from ...spec.scenarios import borrows_controls, models
from ...spec.values.compounds import PerLook, at_look, each_look
from ..family import Scale
from .spec import BayesFactorSpec, compelling_by_default
from .statistic import BayesFactorTest, Criteria, bf01_at_posterior, posterior_at_bf01

_MOST_REMEMBERED = 400_000


def bayes_factor_test(spec: Spec) -> BayesFactorTest:
    hypotheses = spec.hypotheses
    better = hypotheses.better * hypotheses.is_two_sided
    return BayesFactorTest(*models(hypotheses, spec.analysis_priors), better, hypotheses.p0)


def _from_posterior(spec: BayesFactorSpec, probabilities: PerLook | None) -> PerLook | None:
    return each_look(probabilities, lambda each: each and bf01_at_posterior(each, spec.log_prior_odds))


def _in_force(threshold: PerLook | None) -> PerLook | None:
    return None if threshold == "none" else threshold


class BayesFactorRules(LadderRules):
    spec: BayesFactorSpec

    def __init__(self, spec: BayesFactorSpec) -> None:
        super().__init__(spec)
        self.test = bayes_factor_test(spec)
        efficacy = spec.k or spec.posterior.efficacy
        self.k = None if efficacy == "auto" else efficacy
        self.k = _in_force(_from_posterior(spec, self.k) if spec.by_posterior else self.k)
        self.k_f = (
            None
            if spec.k_f == "auto"
            else _in_force(spec.k_f or _from_posterior(spec, spec.posterior.futility))
        )
        self.holds_type1 = spec.searches_k
        default = spec.posterior.futility and each_look(self.k_f, compelling_by_default)
        self.k_ce = _in_force(spec.k_ce or default)
        self._packed: dict[Size, list[NDArray[np.uint8]]] = {}
        self._found_k: dict[tuple[Size, ...], float] = {}
        self._widest = Widest(spec.targets.listed)
        # By maximum sample size, the looks at which k: auto reached its cap of 1 and could have been larger.
        self._capped: dict[int, Sequence[Size]] = {}

    def _thresholds(self, index: int, final: bool, k: PerLook | None) -> Criteria:
        efficacy = at_look(k, index) if final or self.spec.stop_for_efficacy else None
        return Criteria(efficacy, at_look(self.k_f, index), at_look(self.k_ce, index))

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        if self.spec.look_count != 2 or size.outcomes > _MOST_REMEMBERED:
            return self.test.look(size, self._thresholds(index, final, self.k))
        # A two-stage search needs each sample size as a single analysis, an interim and a final one.
        if size not in self._packed:
            look = self.test.look(size, self._thresholds(0, True, self.k))
            regions = (look.futility, look.efficacy, look.harm, look.compelling)
            self._packed[size] = [np.packbits(region) for region in regions if region is not None]
        futility, efficacy, harm, *compelling = (
            np.unpackbits(bits, count=size.outcomes).view(bool).reshape(size.shape)
            for bits in self._packed[size]
        )
        if not final:
            efficacy = harm = np.zeros(size.shape, dtype=bool)
        return Look(size, futility, efficacy, harm, *compelling)

    def at(self, sizes: Sequence[Size]) -> Figures:
        return self._with_widest_k(sizes)[0] if self.spec.searches_k else super().at(sizes)

    def _regions(self, sizes: Sequence[Size]) -> tuple[Regions, Callable[[], Regions]]:
        """The rules by k up to its cap of 1, and a function that gives those beyond the cap."""
        logs = [self.test.log_bf01(size) for size in sizes]
        deciding = logs if self.spec.stop_for_efficacy else logs[-1:]

        def figures(k: float) -> Figures:
            thresholds = (self._thresholds(index, size == sizes[-1], k) for index, size in enumerate(sizes))
            return self.figures(*map(self.test.look, sizes, thresholds, logs))

        values = exp_in_place(np.concatenate([each[each < 0] for each in deciding]))
        within = Regions(gaps(values, limits.THRESHOLDS[0], 1), figures)

        def beyond() -> Regions:
            values = np.exp(np.concatenate([each[(each > -1) & (each < 50)] for each in deciding]))
            return Regions(gaps(values, within.gaps[-1].mean(), 1e22)[1:], figures)

        return within, beyond

    def has_power(self, sizes: Sequence[Size], name: str, target: float) -> bool | None:
        if not self.spec.searches_k:
            return None
        within, beyond = self._regions(sizes)
        if within.figures(-1).reaches(name, target):
            return self._widest.has_power(within, name, target)
        if len((larger := beyond()).gaps) and self._widest.has_power(larger, name, target) is not False:
            self._capped[sizes[-1].total] = sizes
        return False

    def _with_widest_k(self, sizes: Sequence[Size]) -> tuple[Figures, float]:
        within, beyond = self._regions(sizes)
        if k := self._found_k.get(tuple(sizes)):
            return within.figures_at(k), k
        found, gap = self._widest.find(within)
        k = self._found_k[tuple(sizes)] = self._short_k(gap)
        larger = beyond() if k > within.gaps[-1, 0] else None
        if larger and len(larger.gaps) and meets(larger.figures(0), only(self.spec.targets.listed, ERRORS)):
            self._capped[sizes[-1].total] = sizes
        return found, k

    def _uncapped(self, total: int) -> Figures:
        return self._widest.find(self._regions(self._capped[total])[1]())[0]

    def _short_k(self, gap: Floats) -> float:
        """A threshold in a gap of BF01 that is a short decimal on the scale that the spec uses."""
        odds = self.spec.log_prior_odds if self.spec.by_posterior else None
        if odds is not None:
            low, high = (min(posterior_at_bf01(end, odds), 1 - 1e-12) for end in gap[::-1].tolist())
            if high - low > 1e-12:
                return bf01_at_posterior(short_decimal(np.array([low, high])), odds)
        return short_decimal(gap)

    def reach(self, first: Size, last: Size) -> Region | None:
        """A superset of the outcomes at `last` that can follow a rejection at any size from `first` on.

        BF01 is a weighted mean of its later values, so some continuation of a rejection is a rejection too.
        Every other continuation differs from that one by at most the number of patients added.
        """
        if self.spec.searches_k or self.spec.search.fractions:
            return None
        rejects = self.look(last, final=True).rejects
        return widened(rejects, last.control - first.control, last.treatment - first.treatment)

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        k = self._with_widest_k(sizes)[1] if sizes and self.spec.searches_k else self.k
        return {"k": plain(k), "k_f": plain(self.k_f), "k_ce": plain(self.k_ce)}

    def _bounded_log_bf01(self, size: Size) -> Floats:
        return np.clip(self.test.log_bf01(size), *np.log(limits.THRESHOLDS) * 0.99)

    def futility(self, size: Size) -> Ladder:
        if self.spec.k_f == "auto":
            return Ladder.along(self._bounded_log_bf01(size), above=0)
        return Ladder.given(self.look(size, final=False).futility)

    def efficacy(self, size: Size) -> Ladder:
        if self.spec.searches_k:
            return Ladder.along(-self._bounded_log_bf01(size), above=0)
        return Ladder.given(self.look(size, final=True).rejects)

    def with_cutoffs(self, futility: Floats, efficacy: Floats) -> "BayesFactorRules":
        spec, found = self.spec, {}
        if spec.searches_k:
            found[spec.efficacy_key] = spec.efficacy_value(self._short_k(np.exp(-efficacy[::-1])))
        if spec.k_f == "auto":
            found["k_f"] = short_decimal(np.exp(futility))
        return BayesFactorRules(spec.with_keys(found))

    def warnings(self, sizes: Sequence[Size]) -> list[str]:
        """A warning if the cap of k: auto costs power, or keeps a smaller design from meeting the targets."""
        final = sizes[-1].total if sizes else None
        targets = only(self.spec.targets.listed, (*POWERS, *ERRORS))
        smaller = (total for total in sorted(self._capped) if final is None or total < final)
        if total := next((each for each in smaller if meets(self._uncapped(each), targets)), None):
            gain = f"would meet the error targets with {total} patients"
        elif final in self._capped:
            gain = "would also control the type-I error, with more power"
        else:
            return []
        other = "two-arm-exact" if self.spec.two_arms else "single-stage"
        return [
            f"{self.spec.efficacy_key}: auto stopped where BF01 reaches 1, since a larger BF01 is not "
            f"evidence for H1. A larger rejection region {gain}; "
            f"design: {other} has no such cap."
        ]

    def remedy(self, target: str) -> str:
        spec = self.spec
        if target == "ce_h0" and spec.k_ce != spec.k_f:
            return "Raise search.n_max or lower k_ce."
        if target == "ce_h0":
            return f"Raise search.n_max or {'lower k_f' if spec.k_f else 'raise posterior.futility'}."
        if target == "freq_type1" and borrows_controls(spec) and not spec.hypotheses.control_range:
            return (
                "The type-I error is highest where the true control rate conflicts most with its prior. "
                "Add hypotheses.control_range."
            )
        if target.endswith("type1") and spec.k and spec.look_count == 1:
            return "Lower k, or let k: auto find its value."
        if target.endswith("type1"):
            stricter = "Lower k" if spec.k else "Raise posterior.efficacy"
            return f"{stricter}. If power then falls short, raise search.n_max or relax a target."
        if spec.searches_k:
            return "Raise search.n_max or lower the target."
        return (
            f"Raise search.n_max, {'raise k' if spec.k else 'lower posterior.efficacy'} or lower the target."
        )


def look_at(spec: BayesFactorSpec, size: Size, final: bool, index: int) -> Look:
    return BayesFactorRules(spec).look(size, final, index)


def score(spec: BayesFactorSpec, size: Size, final: bool) -> Floats:
    return -bayes_factor_test(spec).log_bf01(size)


def scale(spec: BayesFactorSpec, size: Size, final: bool, index: int) -> Scale:
    given = spec.posterior.efficacy if spec.by_posterior else spec.k
    may_reject = final or spec.stop_for_efficacy
    planned = at_look(given, index) if may_reject and given != "auto" else None
    futility = at_look(spec.posterior.futility, index)
    if spec.by_posterior:
        return Scale(
            "P(H1 | data)",
            "≥",
            planned,
            lambda: special.expit(spec.log_prior_odds + score(spec, size, final)),
            futility,
        )
    futility = None if spec.k_f == "auto" else at_look(spec.k_f, index)
    return Scale("BF01", "≤", planned, lambda: np.exp(np.minimum(-score(spec, size, final), 700)), futility)


def bayes_factors(spec: BayesFactorSpec, size: Size) -> Floats | None:
    return None if spec.by_posterior else scale(spec, size, final=True, index=0).values()


def statistics(spec: BayesFactorSpec, size: Size, counts: Counts) -> dict[str, float]:
    if not spec.by_posterior:
        return {}
    log_odds = spec.log_prior_odds - bayes_factor_test(spec).log_bf01_at(size, counts)
    return {"posterior_h1": math.exp(-np.logaddexp(0, -log_odds))}
