"""The decisions of one look, for every outcome."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Verdicts:
    """For each pair of counts at one look, whether it rejects H0, is futile or is compelling for H0."""

    control: int
    treatment: int
    rejects: Flags
    futile: Flags
    compelling: Flags | None = None
