"""Every pair of boundaries at a few small looks, by plain enumeration."""

import math

import numpy as np
from oracle import binomial


def all_boundaries(sizes, p0, p1, stops_for_efficacy=True, binding=True):
    """Rows of the type-I error, the power, and the expected sizes under H0 and H1, one for each pair.

    Neither boundary falls, a count continues at every interim, and a success has an observed rate above p0.
    """
    added = np.diff([0, *sizes])
    steps = [[binomial(int(each), rate) for rate in (p0, p0, p1)] for each in added]

    def follow(index, before, masses, so_far):
        """`masses` are those of the trials still running: for the type-I error, under H0 and under H1."""
        total, (last_low, last_high) = sizes[index], before
        so_far = so_far + added[index] * np.array([0, 0, masses[1].sum(), masses[2].sum()])
        masses = np.array([np.convolve(*pair) for pair in zip(masses, steps[index], strict=True)])
        successes = range(math.floor(total * p0 + 1e-9) + 1, total + 2)
        for high in successes if stops_for_efficacy or total == sizes[-1] else [total + 1]:
            if stops_for_efficacy and high < last_high:
                continue
            figures = so_far + np.array([masses[0, high:].sum(), masses[2, high:].sum(), 0, 0])
            if total == sizes[-1]:
                if high <= total:
                    yield figures
                continue
            for low in range(last_low, high):
                running = masses.copy()
                running[:, high:] = 0
                running[0 if binding else 1 :, :low] = 0
                if running[1].any():
                    yield from follow(index + 1, (low, high), running, figures)

    return np.array(list(follow(0, (0, 0), np.ones((3, 1)), np.zeros(4))))


def least_size(rows, type1, power, objective):
    """The least expected size among the rows that meet the targets, or infinity."""
    rows = rows[(rows[:, 0] <= type1 * (1 + 1e-9)) & (rows[:, 1] >= power * (1 - 1e-9))]
    share = {"en_h0": 0, "en_mean": 0.5, "en_h1": 1}[objective]
    return ((1 - share) * rows[:, 2] + share * rows[:, 3]).min(initial=math.inf)
