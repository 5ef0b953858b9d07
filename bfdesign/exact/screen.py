"""One final analysis against many interims at once: the fast path of the joint two-stage search.

The mass of a final region is carried back one interim at a time, as a window that leaves out the outcomes
whose mass is negligible. This only screens: every design that passes is then evaluated exactly.
"""

from collections.abc import Sequence

import numpy as np

from .lattice import Floats, Region, Size
from .paths import hypergeometric

# What a screened probability may be off by. Each trim drops at most 4e-14.
SLACK = 1e-9
_NEGLIGIBLE = 1e-14
_WORTH_TRIMMING = 2_500


def going_on(mass: Floats, final: Size, interims: Sequence[tuple[Size, Region]]) -> Floats:
    """For each interim, in increasing order, the part of a final mass whose paths continue there."""
    window, rows, columns, later = mass, range(final.control + 1), range(final.treatment + 1), final
    passed = np.empty(len(interims))
    for steps, (size, goes_on) in enumerate(reversed(interims)):
        if window.size > _WORTH_TRIMMING and (steps < 2 or steps % 8 == 0):
            down, across = _bulk(window.sum(axis=1)), _bulk(window.sum(axis=0))
            window, rows, columns = window[down, across], rows[down], columns[across]
        window, rows = _back(window, rows, size.control, later.control)
        flipped, columns = _back(window.T, columns, size.treatment, later.treatment)
        window, later = flipped.T, size
        continues = goes_on[rows.start : rows.stop, columns.start : columns.stop]
        passed[-1 - steps] = np.einsum("ij,ij", window, continues)
    return passed


def _bulk(marginal: Floats) -> slice:
    first = min(int(np.searchsorted(np.cumsum(marginal), _NEGLIGIBLE)), marginal.size - 1)
    dropped = int(np.searchsorted(np.cumsum(marginal[::-1]), _NEGLIGIBLE))
    return slice(first, max(first + 1, marginal.size - dropped))


def _back(window: Floats, counts: range, earlier: int, later: int) -> tuple[Floats, range]:
    """The masses over an arm's responders (the first axis) at an earlier size, and the counts they cover."""
    if later - earlier > 4 or len(counts) < 25:
        kept = range(max(0, counts.start - later + earlier), min(counts.stop, earlier + 1))
        return (hypergeometric(earlier, later, kept, counts) @ window if later > earlier else window), kept
    for patients in range(later, earlier, -1):
        stepped = np.empty_like(window, shape=(len(counts) + 1, window.shape[1]))
        responded = stepped[:-1]
        np.multiply(window, (np.arange(counts.start, counts.stop) / patients)[:, None], out=responded)
        stepped[-1] = 0
        stepped[1:] += window - responded
        kept = range(max(0, counts.start - 1), min(counts.stop, patients))
        window, counts = stepped[kept.start - counts.start + 1 :][: len(kept)], kept
    return window, counts
