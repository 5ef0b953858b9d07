"""The figures of a trial with two efficacy endpoints."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..exact.beta import worth_one_patient
from ..exact.endpoints import JointRates, PairEndings, PairLook, cutoffs_of, pair_endings, without_futility
from ..exact.joint import cells_with
from ..exact.lattice import Floats
from ..exact.supremum import maximise
from ..spec.models import Spec
from .toxicity.endings import Boundary, independent_endings


def joint_rates(spec: Spec) -> JointRates:
    """Those of a spec that is known to have two endpoints."""
    assert spec.joint_rates
    return spec.joint_rates


def endings_by_scenario(looks: Sequence[PairLook], rates: JointRates) -> dict[str, PairEndings]:
    both = pair_endings([look.total for look in looks], cutoffs_of(looks), rates.cells(rates.scenarios))
    return {name: PairEndings(*own) for name, *own in zip(rates.scenarios, *both, strict=True)}


def type1_errors(looks: Sequence[PairLook], null_cells: Floats, binding: bool) -> Floats:
    cutoffs = cutoffs_of(looks) if binding else without_futility(cutoffs_of(looks))
    return pair_endings([look.total for look in looks], cutoffs, null_cells).success


def type1_error(looks: Sequence[PairLook], rates: JointRates, binding: bool) -> float:
    return float(type1_errors(looks, rates.cells(["neither"]), binding)[0])


def type1_any_association(looks: Sequence[PairLook], rates: JointRates, binding: bool) -> float:
    """The maximum over the probability of having both outcomes, within the bounds that the rates allow."""
    if not rates.odds_ratio:
        return type1_error(looks, rates, binding)
    first, second = np.array(rates.null)

    def errors(both: Floats) -> Floats:
        return type1_errors(looks, cells_with(first, second, both), binding)

    highest, _ = maximise(errors, max(first + second - 1, 0), min(first, second), min(looks[-1].total, 40))
    return max(highest, type1_error(looks, rates, binding))


def weaker_scenario(endings: Mapping[str, PairEndings]) -> str | None:
    """Of the two in which just one endpoint works, that with the lower chance of success."""
    single = [name for name in ("first", "second") if name in endings]
    return min(single, key=lambda name: round(float(endings[name].success), 12), default=None)


def with_toxicity(
    looks: Sequence[PairLook], alone: PairEndings, boundary: Boundary, rate: float
) -> dict[str, float]:
    """How the trial ends under both rules. Toxicity is independent of both endpoints."""
    totals = np.array([look.total for look in looks], dtype=float)
    ends = independent_endings(totals, alone._asdict(), boundary, np.array([rate]))
    names = ("efficacy", "futility", "toxicity", "inconclusive")
    return {name: float(ends.total(name)[0]) for name in names} | {"en": float(ends.expected_size[0])}


def posteriors(rates: JointRates, patients: int) -> list[Floats]:
    """For each endpoint and count, the posterior probability of a rate above that under H0."""
    return [worth_one_patient(p0).posterior_above(patients, p0) for p0 in rates.null]
