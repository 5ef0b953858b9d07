"""What the single-arm designs that are planned at fixed rates p0 and p1 share."""

import math
from dataclasses import dataclass

import numpy as np

from ..common.figures import figure
from ..common.wording import counted, listed
from ..exact.beta import binomial
from ..exact.evaluate import Endings
from ..exact.figures import Figures, Scenarios
from ..exact.lattice import Floats
from ..exact.mass import Rates
from ..exact.mixture import RatePrior
from ..exact.rule import Look, Rule
from ..exact.supremum import Null
from ..spec.fixed_rates import PointSpec
from .power_bound import most_power

# Rules are evaluated in batches of about this many outcomes in all.
BATCH_OUTCOMES = 2_000_000


@dataclass(frozen=True)
class Setting:
    """A single-arm trial restated so that higher rates are better, which is all that the searches handle.

    Where lower rates are better it is mirrored, and counts the patients without an event.
    """

    p0: float
    # The rate under H1, which a rule that is given in full may lack.
    alternative: float | None
    prior: RatePrior
    power: float
    type1: float
    is_mirrored: bool
    binding: bool = True
    # The expected sample size that the search minimises: en_h0, en_h1 or en_mean.
    objective: str = "en_h0"
    success_needs_effect: bool = True

    @classmethod
    def of(cls, spec: PointSpec) -> "Setting":
        hypotheses, targets = spec.hypotheses, spec.targets.at_points
        p0, p1, prior = hypotheses.p0, hypotheses.p1, spec.prior
        if hypotheses.lower_is_better:
            p0 = round(1 - p0, 15)
            p1 = None if p1 is None else round(1 - p1, 15)
            prior = prior.mirrored()
        return cls(
            p0,
            p1,
            prior,
            power=targets.get("freq_power", 0.0),
            type1=targets.get("freq_type1", 1.0),
            is_mirrored=hypotheses.lower_is_better,
            binding=spec.binding,
            objective=spec.search.expected_size.removeprefix("freq_"),
            success_needs_effect=spec.success_needs_effect,
        )

    @property
    def p1(self) -> float:
        assert self.alternative is not None
        return self.alternative

    @property
    def targets(self) -> dict[str, float]:
        return {"type1": self.type1, "power": self.power}

    def least_cutoff(self, patients: int) -> int:
        """The lowest count above which a search may declare success: the observed rate must exceed p0."""
        return math.floor(patients * (self.p0 + 1e-12)) if self.success_needs_effect else 0

    def figures(self, rule: Rule) -> Figures:
        h0, h1 = Rates(self.p0), None if self.alternative is None else Rates(self.alternative)
        return Figures(rule, Scenarios(h0, h1, h0, h1, Null(self.p0, -1), self.binding))

    def row(self, rule: Rule) -> dict[str, float]:
        """A rule's figures, as the search table has them."""
        return self.row_of(self.figures(rule))

    def row_of(self, figures: Figures) -> dict[str, float]:
        sizes = ("en_h0",) if self.objective == "en_h0" else ("en_h0", "en_h1")
        return {name: figures[name] for name in ("power", "type1", "pet_h0", *sizes)}

    def powers(self, rules: Rule) -> Floats:
        return Endings(rules, Rates(self.p1)).rejection

    def batch_figures(self, rules: Rule) -> Floats:
        """For a batch of rules, rows of the power, the type-I error at p0, and both expected sizes."""
        null, hoped = Endings(rules, Rates(self.p0)), Endings(rules, Rates(self.p1))
        type1 = (null if self.binding else Endings(rules.unbound, Rates(self.p0))).rejection
        return np.stack(np.broadcast_arrays(hoped.rejection, type1, null.expected_size, hoped.expected_size))

    def most_power(self, patients: int) -> float:
        """The power of the most powerful randomised test of that size, which no sequential design exceeds."""
        return most_power(binomial(patients, self.p0), binomial(patients, self.p1), self.type1)

    def nearest(self, rule: Rule | None, at_given_looks: bool = True) -> str:
        """A sentence on the most powerful rule that controls the type-I error, or that there is none.

        Among searched looks its interim is of no use, so only its power is told.
        """
        if rule is None:
            return "None that can reject H0 controls the type-I error."
        power = figure("power", self.figures(rule)["power"], self.power)
        if not at_given_looks:
            return f"Among those that control the type-I error, the highest power is {power}."
        most_futile = [(int(look.futility.sum()) - 1, look.size.total) for look in rule.looks]
        stops = [f"{self.good(most, total)} of {total}" for most, total in most_futile[:-1] if most >= 0]
        most, total = most_futile[-1]
        stop = (
            f"stops at {listed(stops)}"
            if 0 < len(stops) < 5
            else f"has {counted(len(stops), 'futility stop')}"
        )
        cutoffs = [f"{self.good(most, total)} of {total}"]
        if len(rule.looks) == 2 and (early := int(rule.looks[0].efficacy.sum())):
            interim = rule.looks[0].size.total
            cutoffs.insert(0, f"{self.good(interim - early, interim)} of {interim}")
        success = f"{'below' if self.is_mirrored else 'above'} {' or '.join(cutoffs)}"
        return f"The closest {stop}, rejects H0 {success}, and has power {power}."

    def as_counted(self, rule: Rule) -> Rule:
        """The rule in the counts that the trial records: events, if lower rates are better."""
        return rule.mirrored() if self.is_mirrored else rule

    def look_as_counted(self, look: Look) -> Look:
        return look.mirrored() if self.is_mirrored else look

    def good(self, count: int, patients: int) -> int:
        return patients - count if self.is_mirrored else count
