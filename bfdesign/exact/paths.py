"""Carrying probabilities between the sample sizes of two looks.

Given the counts at a look, every ordering of the patients within an arm is equally likely, whatever the
rates. So the counts at an earlier size are hypergeometric, under every hypothesis and prior alike.
"""

from functools import lru_cache

import numpy as np

from .beta import log_choose
from .lattice import SMALL, Floats, Size


def hypergeometric(earlier: int, later: int, rows: range, columns: range) -> Floats:
    """P(responders among the first patients | responders among all), for the counts asked for."""
    small = len(rows) * len(columns) <= SMALL
    return (_cached_hypergeometric if small else _hypergeometric)(earlier, later, rows, columns)


def _hypergeometric(earlier: int, later: int, rows: range, columns: range) -> Floats:
    first, all_ = np.arange(rows.start, rows.stop), np.arange(columns.start, columns.stop)
    added = np.concatenate(([-np.inf], log_choose(later - earlier), [-np.inf]))
    logs = added.take(all_ + 1 - first[:, None], mode="clip")
    logs += log_choose(earlier)[first, None]
    logs -= log_choose(later)[all_]
    # Dropping terms under 1e-150 keeps products of two clear of subnormal numbers, which are slow.
    matrix: Floats = np.exp(logs, out=np.zeros(logs.shape), where=logs > -345)
    return matrix


_cached_hypergeometric = lru_cache(maxsize=1024)(_hypergeometric)


def advance(share: Floats, earlier: Size, later: Size) -> Floats:
    """The fraction of each later outcome's paths that arrive, from the fraction that continue earlier."""
    if later.control > earlier.control:
        share = _advance_arm(share.swapaxes(-1, -2), earlier.control, later.control).swapaxes(-1, -2)
    return _advance_arm(share, earlier.treatment, later.treatment)


def _steps_are_faster(values: Floats, earlier: int, later: int) -> bool:
    """Whether to go patient by patient. A large matrix takes longer to build than a few rows take to step."""
    added, rows = later - earlier, values.size // values.shape[-1]
    return added == 1 or ((earlier + 1) * (later + 1) > SMALL and added * (rows + 2) < earlier)


def _advance_arm(share: Floats, earlier: int, later: int) -> Floats:
    if not _steps_are_faster(share, earlier, later):
        matrix = hypergeometric(earlier, later, range(earlier + 1), range(later + 1))
        return (share.reshape(-1, earlier + 1) @ matrix).reshape(*share.shape[:-1], later + 1)
    for patients in range(earlier + 1, later + 1):
        responded = np.arange(1, patients + 1) / patients
        grown = np.zeros((*share.shape[:-1], patients + 1))
        np.multiply(share, responded[::-1], out=grown[..., :-1])
        grown[..., 1:] += share * responded
        share = grown
    return share


def retreat(values: Floats, earlier: int, later: int) -> Floats:
    """The transpose of `advance` in one arm: it carries values of later counts back to earlier counts."""
    if not _steps_are_faster(values, earlier, later):
        return values @ hypergeometric(earlier, later, range(earlier + 1), range(later + 1)).T
    for patients in range(later, earlier, -1):
        responded = np.arange(1, patients + 1) / patients
        values = values[..., :-1] * responded[::-1] + values[..., 1:] * responded
    return values


def carried_back(mass: Floats, earlier: Size, later: Size) -> Floats:
    """A mass over the later outcomes, spread over the earlier ones that its paths pass through."""
    mass = retreat(mass, earlier.treatment, later.treatment)
    return retreat(mass.T, earlier.control, later.control).T if later.control > earlier.control else mass
