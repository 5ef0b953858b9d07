"""The efficacy threshold of a look on the design's own scale, also where it was adapted."""

from dataclasses import dataclass, replace

import numpy as np

from ..common.wording import number, threshold
from ..designs.family import Scale
from ..designs.registry import family_of
from ..exact.gaps import short_decimal
from ..exact.lattice import Region
from ..exact.ties import TIE
from ..result import Result, has_left_its_design, plan_of
from ..search.implied_targets import with_implied_targets
from .sizes import corresponding_interim


@dataclass(frozen=True)
class Threshold:
    scale: Scale
    value: float

    def __str__(self) -> str:
        value = threshold(self.value) if self.scale.name == "BF01" else number(float(f"{self.value:.10g}"))
        return f"{self.scale.name} {self.scale.sign} {value}"


def threshold_of_region(scale: Scale, rejects: Region) -> Threshold | None:
    """A short decimal between the weakest evidence that rejects H0 and the next weaker."""
    if not rejects.any():
        return None
    side = -1 if scale.sign == "≤" else 1
    evidence = side * scale.values()
    weakest = float(evidence[rejects].min())
    weaker = evidence[evidence < weakest - 3 * TIE * abs(weakest)]
    if not weaker.size:
        return Threshold(scale, side * weakest)
    gap = np.array([weaker.max(), weakest])
    gap += np.abs(gap) * [TIE, -TIE]
    return Threshold(scale, short_decimal(np.sort(side * gap)))


def _planned_place(result: Result, index: int) -> int | None:
    """The index of the planned look that one of the result's looks corresponds to."""
    sizes = [each.size for each in plan_of(result).looks]
    if index == len(result.looks) - 1:
        return len(sizes) - 1
    return corresponding_interim(result.looks[index].total, sizes)


def scale_at(result: Result, index: int) -> Scale | None:
    """The statistic of one of the result's looks, with its planned thresholds. A rule of counts has none."""
    scale, plan, place = family_of(result.spec.design).scale, plan_of(result), _planned_place(result, index)
    if not scale or place is None:
        return None
    fixed = with_implied_targets(plan.spec.fixing([each.size for each in plan.looks], plan.parameters))
    return scale(fixed, result.looks[index].size, index == len(result.looks) - 1, place)


def threshold_at(result: Result, index: int) -> Threshold | None:
    """The efficacy threshold of one of the result's looks. None is a rule of counts, or no such stop."""
    scale, place = scale_at(result, index), _planned_place(result, index)
    if not scale or place is None:
        return None
    family, plan, look = family_of(result.spec.design), plan_of(result), result.looks[index]
    is_final, rejects = index == len(result.looks) - 1, look.region("efficacy") | look.region("harm")
    is_narrowed = result.planned is not None and look.total in result.planned.narrowed
    if look != plan.looks[place] and (is_narrowed or not family.thresholds_of(result.spec)):
        return threshold_of_region(scale, rejects)
    # A planned threshold on the Bayes factor stands even where no count reaches it: other priors may.
    stands = is_final or rejects.any() or (result.spec.design_priors and look == plan.looks[place])
    return Threshold(scale, scale.planned) if scale.planned is not None and stands else None


@dataclass(frozen=True)
class Criterion:
    """What decides at one look in the design's statistic, such as "BF01 ≥ 3". A rule of counts has none.

    `threshold` is the value for efficacy, and `needs` says it with its statistic.
    """

    futility: str = ""
    efficacy: str = ""
    threshold: float | None = None
    needs: str = ""


def criterion_at(result: Result, index: int) -> Criterion:
    """After a departure the planned criteria may no longer apply, so a single arm has only its counts."""
    threshold = threshold_at(result, index)
    found = Criterion(threshold=threshold.value, needs=str(threshold)) if threshold else Criterion()
    plan = plan_of(result)
    is_kept = bool(result.amendments) and result.looks[: index + 1] == plan.looks[:-1][: index + 1]
    if has_left_its_design(result) and not is_kept:
        return replace(found, efficacy=found.needs if result.spec.two_arms else "")
    wording = family_of(plan.spec.design).describe(plan.spec, plan)
    futility, efficacy = (each[index] if each else "" for each in (wording.futility, wording.efficacy))
    return replace(found, futility=futility, efficacy=efficacy)
