"""The rule in plain counts: a futility boundary."""

from collections.abc import Sequence

import numpy as np

from ..exact.rule import Look, Rule


def boundary_rule(sizes: Sequence[int], boundary: Sequence[int]) -> Rule:
    """Stop at each look with that many responders or fewer (−1 never stops); succeed above the last."""
    looks = []
    for patients, most in zip(sizes, boundary, strict=True):
        futility = np.arange(patients + 1) <= most
        looks.append(Look.single_arm(futility, ~futility & (patients == sizes[-1])))
    return Rule(tuple(looks))
