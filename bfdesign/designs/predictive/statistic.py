"""The predictive rule: stop when final success has become unlikely, or all but certain."""

from collections.abc import Sequence

import numpy as np

from ...exact.forecast import expect
from ...exact.lattice import Floats, Region
from ...exact.mixture import RatePrior
from ...exact.rule import Look, Rule
from ...exact.ties import at_least, at_most


def succeeds(evidence: Floats, theta_t: float | Floats) -> Region:
    """The final outcomes whose evidence value exceeds the threshold."""
    return ~at_most(evidence, theta_t)


def predictive_probabilities(success: Region, prior: RatePrior, interims: Sequence[int]) -> list[Floats]:
    """At each interim and count, the probability that the final count will be a success."""
    values, later = success.astype(float), success.shape[-1] - 1
    found = []
    for patients in reversed(interims):
        values, later = expect(values, prior, patients, later), patients
        found.append(values)
    return found[::-1]


def predictive_rule(
    success: Region, probabilities: Sequence[Floats], theta_l: float | Floats, theta_u: float
) -> Rule:
    """The rule, or with rows of `success` and a column of `theta_l` a batch of rules."""
    interims = [Look.single_arm(~at_least(pp, theta_l), ~at_most(pp, theta_u)) for pp in probabilities]
    return Rule((*interims, Look.single_arm(np.logical_not(success), success)))
