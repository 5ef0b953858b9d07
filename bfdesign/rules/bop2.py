"""The BOP2 rule (Zhou, Lee and Yuan 2017): thresholds on the posterior that tighten as the trial grows."""

from ..exact.lattice import Floats
from ..exact.rule import Look
from ..exact.ties import at_least

Parameter = float | Floats


def bop2_look(
    posterior: Floats, final: int, lambda_: Parameter, gamma: Parameter, eta: Parameter | None
) -> Look:
    """The look whose outcomes have these values of P(p > p0 | data). Columns of parameters give a batch."""
    fraction = min((posterior.size - 1) / final, 1)
    futility = ~at_least(posterior, lambda_ * fraction**gamma)
    if eta is None:
        return Look.single_arm(futility, ~futility & (fraction == 1))
    return Look.single_arm(futility, at_least(posterior, 1 - (1 - lambda_) * fraction**eta) & ~futility)
