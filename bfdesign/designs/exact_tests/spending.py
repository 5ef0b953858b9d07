"""Alpha-spending functions, and the key that names one."""

import math
from dataclasses import dataclass

from scipy import special

from ...spec.values import compounds, scalars
from ...spec.values.scalars import Invalid, shown

NAMED = ("obrien-fleming", "pocock")
_OTHER_NAMES = dict.fromkeys(("o'brien-fleming", "o’brien-fleming", "obf"), NAMED[0])


@dataclass(frozen=True)
class Gamma:
    """The family of Hwang, Shih and DeCani (1990)."""

    gamma: float


Spending = str | Gamma


def _gamma(value: object) -> float:
    if (gamma := scalars.real(value)) not in compounds.GAMMA:
        raise Invalid(
            f"{shown(value)} is not from -40 to 40. Usual are -4, like O'Brien–Fleming, and 1, like Pocock."
        )
    return gamma


def read_spending(value: object) -> Spending:
    if isinstance(value, dict):
        return Gamma(**compounds.mapping(value, {"gamma": _gamma}, "{gamma: -4}"))
    try:
        return scalars.choice(value, NAMED, _OTHER_NAMES)
    except Invalid:
        raise Invalid(
            f"{shown(value)} is no spending function. Write obrien-fleming, pocock or {{gamma: -4}}."
        ) from None


def share_spent(spending: Spending, fraction: float, level_per_side: float) -> float:
    """The share of the level that may be spent by this fraction of the patients."""
    if fraction >= 1:
        return 1.0
    if isinstance(spending, Gamma):
        gamma = spending.gamma
        return math.expm1(-gamma * fraction) / math.expm1(-gamma) if gamma else fraction
    if spending == "pocock":
        return math.log1p((math.e - 1) * fraction)
    return float(2 * special.ndtr(special.ndtri(level_per_side / 2) / math.sqrt(fraction))) / level_per_side
