"""The reference density of an evidence value: a Beta, a mixture, or a piecewise linear function."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from ...common.wording import listed, number
from ...exact.lattice import Floats
from ...exact.mixture import RatePrior
from ...spec.values import compounds, scalars
from ...spec.values.prior_words import prior_in_words
from ...spec.values.priors import rate_prior
from ...spec.values.scalars import Invalid, shown

_LIKE = "{points: [[0, 1], [0.2, 1], [1, 5]]}"


@dataclass(frozen=True)
class Lines:
    """A piecewise linear reference function.

    Pairs of a rate and a height, from the rate 0 to 1. A rate that is repeated makes a jump.
    """

    points: tuple[tuple[float, float], ...]

    def mirrored(self) -> "Lines":
        return Lines(tuple((round(1 - rate, 15), height) for rate, height in reversed(self.points)))

    def log_logit_density(self, logits: Floats) -> Floats:
        """The log density of the logit, not normalised. A height of 0 gives −1e300 in place of −∞."""
        heights = np.interp(special.expit(logits), *np.array(self.points).T)
        logs: Floats = special.log_expit(logits) + special.log_expit(-logits)
        return logs + np.where(heights > 0, np.log(np.maximum(heights, 1e-300)), -1e300)


Reference = RatePrior | Lines


def _point(value: object) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise Invalid(f"{shown(value)} is not [rate, height]. Write the points like {_LIKE}.")
    return scalars.share(value[0]), scalars.non_negative(value[1])


def read_reference(value: object) -> Reference | str:
    if isinstance(value, str) and "(" not in value:
        return scalars.choice(value, ("flat", "prior"), {"uniform": "flat"})
    if not (isinstance(value, dict) and any(scalars.nearest(key, ["points"]) for key in list(value)[:20])):
        return rate_prior(value)
    points = compounds.mapping(value, {"points": partial(compounds.items, read=_point)}, _LIKE)["points"]
    rates = [rate for rate, _ in points]
    if rates != sorted(rates) or (rates[0], rates[-1]) != (0, 1):
        raise Invalid(f"the rates of the points must rise from 0 to 1. Write them like {_LIKE}.")
    if any(first == third for first, third in zip(rates, rates[2:], strict=False)):
        raise Invalid("a rate appears three times. Give it twice for a jump, and drop the third.")
    return Lines(points)


def reference_in_words(reference: Reference) -> str:
    if isinstance(reference, Lines):
        points = listed(f"({number(rate)}, {number(height)})" for rate, height in reference.points)
        return f"the piecewise linear function through {points}"
    return f"the density of {prior_in_words(reference)}"
