"""What a look makes of the counts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class Verdicts:
    """What each pair of counts means at one look."""

    control: int
    treatment: int
    rejects: Flags
    futile: Flags
    compelling: Flags | None = None
