"""The statistic and the p-value of observed counts."""

import numpy as np

from ...exact.lattice import Counts, Size
from ...exact.rule import Rule
from ...exact.supremum import type1_supremum
from ...exact.ties import TIE
from ...spec.scenarios import null_set, rejecting
from .rules import score, values
from .spec import ExactSpec
from .statistic import lattice


def own_p_value(spec: ExactSpec, size: Size, counts: Counts) -> float | None:
    """The p-value of a one-stage test, with the test's own sides.

    That of an unconditional test is the maximum over H0 of the probability of an outcome at least as extreme.
    """
    if spec.stages > 1:
        return None
    if spec.test.runs_at_its_level:
        return float(values(spec, size)[counts])
    scores = score(spec, size)
    as_extreme = rejecting(spec.hypotheses, size, scores >= scores[counts] - TIE)
    return min(type1_supremum(Rule((as_extreme,)), null_set(spec.hypotheses)).value, 1.0)


def statistics(spec: ExactSpec, size: Size, counts: Counts) -> dict[str, float]:
    test, better = spec.test, spec.hypotheses.better
    if test.signed:
        value = lattice(test.signed, size, spec.hypotheses.margin)[::better, ::better][counts]
    else:
        value = values(spec, size)[counts]
    found = {test.key: float(value)} if np.isfinite(value) else {}
    if (p_value := own_p_value(spec, size, counts)) is not None:
        return found | {"p_value": p_value}
    return found | ({"nominal_p": float(values(spec, size)[counts])} if test.is_large_sample else {})
