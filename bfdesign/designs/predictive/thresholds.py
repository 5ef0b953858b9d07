"""The predictive rules at one schedule of looks, and the best thresholds among them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...common.progress import track
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Floats, Region
from ...exact.rule import Rule
from ...exact.ties import at_least
from ...search.design import RuleDesign
from ...search.single_arm import BATCH_OUTCOMES, Setting
from ...search.targets import meets
from ...spec.models import Parameters
from ...spec.values.priors import FLAT
from .evidence_value import evidence_values
from .reference import Reference
from .spec import PredictiveSpec
from .statistic import predictive_probabilities, predictive_rule, succeeds

# The final counts that reject H0, and at each interim the predictive probability of reaching one.
Forecast = tuple[Region, list[Floats]]


class ThresholdPair(NamedTuple):
    """A final rejection region, with its best thresholds and their operating characteristics."""

    total: int
    cutoff: int
    theta_t: float
    theta_l: float
    power: float
    type1: float
    en_h0: float
    en_h1: float


@dataclass(frozen=True)
class PredictiveRules:
    setting: Setting
    totals: tuple[int, ...]
    nu: float = 0.0
    reference: Reference = FLAT
    theta_u: float = 1.0

    @classmethod
    def of(cls, spec: PredictiveSpec, totals: tuple[int, ...]) -> "PredictiveRules":
        setting, reference = Setting.of(spec), spec.reference_prior
        return cls(
            setting, totals, spec.nu, reference.mirrored() if setting.is_mirrored else reference, spec.theta_u
        )

    @cached_property
    def evidence(self) -> Floats:
        return evidence_values(self.setting.prior, self.totals[-1], self.setting.p0, self.reference, self.nu)

    def forecast(self, theta_t: float | Floats) -> Forecast:
        """The final rejection region and its predictive probabilities; a batch for a column of thresholds."""
        success = succeeds(self.evidence, theta_t)
        return success, predictive_probabilities(success, self.setting.prior, self.totals[:-1])

    def rule(self, theta_t: float, theta_l: float) -> Rule:
        return predictive_rule(*self.forecast(theta_t), theta_l, self.theta_u)

    def design(self, theta_t: float | None, theta_l: float | None) -> RuleDesign:
        """The design with those thresholds, which has no rule unless both are given."""
        parameters: Parameters = {
            "theta_t": theta_t,
            "theta_l": theta_l,
            "theta_u": self.theta_u,
            "nu": self.nu,
        }
        if theta_t is None or theta_l is None:
            return RuleDesign(None, parameters)
        return RuleDesign(self.setting.as_counted(self.rule(theta_t, theta_l)), parameters)

    def boldest_theta_l(self, batch: Forecast, ceiling: float) -> list[float]:
        """For each theta_t, the highest theta_l up to the ceiling that keeps the power, or else 0.

        Power, type-I error and expected size all fall as theta_l rises. So that one is the best, and
        bisection finds it, for all theta_t at once.
        """
        success, probabilities = batch
        if not probabilities or not ceiling:
            return [0.0] * len(success)
        choices = [gaps(row, 0, ceiling) for row in np.concatenate(probabilities, axis=1)]
        kept, too_bold = np.full(len(success), -1), np.array([len(each) for each in choices])
        while (too_bold - kept > 1).any():
            middle = np.maximum((kept + too_bold) // 2, 0)
            theta_l = np.array([[each[index].mean()] for each, index in zip(choices, middle, strict=True)])
            powers = self.setting.powers(predictive_rule(success, probabilities, theta_l, self.theta_u))
            holds = at_least(powers, self.setting.power)
            kept, too_bold = np.where(holds, middle, kept), np.where(holds, too_bold, middle)
        return [short_decimal(each[i]) if i >= 0 else 0.0 for each, i in zip(choices, kept, strict=True)]

    def final_thresholds(self, given: float | None) -> list[float]:
        """The given theta_t, or else one for each final rejection region, the largest region first."""
        return [short_decimal(gap) for gap in gaps(self.evidence, 0, 1)] if given is None else [given]

    def candidates(self, theta_t: float | None, theta_l: float | None) -> list[ThresholdPair]:
        """The best rule for each final rejection region. A threshold that is given is kept."""
        tried = self.final_thresholds(theta_t)
        if self.theta_u == 1:
            # Interim stops then only lower the power, so regions well beyond the last with enough power are
            # skipped.
            alone = predictive_rule(succeeds(self.evidence, np.array(tried)[:, None]), [], 0, 1)
            tried = tried[: int(at_least(self.setting.powers(alone), self.setting.power).sum()) + 2]
        batch, rows = max(1, BATCH_OUTCOMES // sum(self.totals)), []
        for start in track(range(0, len(tried), batch), "Thresholds"):
            rows += self._rows(np.array(tried[start : start + batch]), theta_l)
        return rows

    def _rows(self, theta_t: Floats, given: float | None) -> list[ThresholdPair]:
        success, probabilities = batch = self.forecast(theta_t[:, None])
        theta_l = self.boldest_theta_l(batch, self.theta_u) if given is None else [given] * theta_t.size
        rules = predictive_rule(success, probabilities, np.array(theta_l)[:, None], self.theta_u)
        cutoffs = np.where(success.any(axis=1), success.argmax(axis=1) - 1, self.totals[-1])
        columns = (cutoffs, theta_t, np.array(theta_l), *self.setting.batch_figures(rules))
        rows = zip(*(column.tolist() for column in columns), strict=True)
        return [ThresholdPair(self.totals[-1], *row) for row in rows]

    def best(self, rows: list[ThresholdPair]) -> ThresholdPair | None:
        """The feasible candidate with the smallest expected sample size. Ties go to the most powerful."""
        setting = self.setting
        hopeful = [
            row for row in rows if row.type1 <= setting.type1 + 1e-9 and row.power >= setting.power - 1e-9
        ]
        for row in sorted(
            hopeful, key=lambda row: (round(getattr(row, setting.objective), 9), -round(row.power, 12))
        ):
            if meets(setting.figures(self.rule(row.theta_t, row.theta_l)), setting.targets):
                return row
        return None
