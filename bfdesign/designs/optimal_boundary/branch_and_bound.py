"""Branch and bound over the futility boundaries that share a final cut-off."""

import math
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers, Size
from ...exact.paths import advance
from ...exact.rule import boundary_rule
from ...exact.ties import at_least
from ...search.single_arm import Setting
from ...search.targets import meets
from .lower_bound import Relaxation, weights_of

ALWAYS_PROVEN_LOOKS = 6

_FACTORS = np.array([0, 0.5, 0.8, 1, 1.25, 2, 8])
_CHUNK = 256
_SLACK = 1e-7


def around(prices: Floats) -> Floats:
    """A grid of Lagrange multipliers around the optimal ones.

    Deep in the tree, some of them give a tighter bound than those that are optimal at the root.
    """
    factors: Floats = np.stack(np.meshgrid(_FACTORS, _FACTORS), axis=-1).reshape(-1, 2)
    return factors * prices


@dataclass
class Incumbent:
    """The best boundary so far. Ties in expected sample size go to the more powerful one."""

    setting: Setting
    totals: tuple[int, ...]
    boundary: tuple[int, ...] | None = None
    size: float = math.inf
    power: float = 0.0
    work: int = 0

    @property
    def ceiling(self) -> float:
        """The value above which a lower bound rules out any improvement on this boundary."""
        return min(self.size, self.totals[-1]) + _SLACK

    def offer(self, boundary: tuple[int, ...]) -> None:
        figures = self.setting.figures(boundary_rule(self.totals, boundary))
        size, power = round(figures["en_h0"], 9), round(figures["power"], 12)
        if (size, -power) < (self.size, -self.power) and meets(figures, self.setting.targets):
            # Counts under an earlier boundary cannot occur, so raising a later one to it changes no trial.
            self.boundary, self.size, self.power = tuple(accumulate(boundary, max)), size, power


@dataclass(frozen=True)
class _Nodes:
    """Partial boundaries, each with its continuing paths, expected sample size so far and lower bound."""

    boundaries: Integers
    shares: Floats
    sizes: Floats
    bounds: Floats

    def __getitem__(self, rows: slice | Integers) -> "_Nodes":
        return _Nodes(self.boundaries[rows], self.shares[rows], self.sizes[rows], self.bounds[rows])


class Tree:
    def __init__(self, relaxation: Relaxation, prices: Floats, best: Incumbent) -> None:
        self._relaxation, self._best, self._totals = relaxation, best, relaxation.totals
        setting = relaxation.setting
        # The constant term of the Lagrangian: the multipliers times the targets.
        self._offsets = prices @ np.array([-setting.type1, setting.power])
        weights = weights_of(prices)
        self._costs = [np.einsum("pf,pfc->cp", weights, each) for each in relaxation.to_come(prices)[1:]]
        # With this multiplier only power counts, so no path stops early: it gives the error rates without any
        # further stop.
        self._unstopped = [each[0].T for each in relaxation.to_come(np.array([[0, 1e300]]))[1:]]
        tails = (np.cumsum(binomial(total, setting.p1)[::-1]) for total in self._totals)
        self._cutoff = relaxation.cutoff or 0
        self._choices = [min(int(at_least(tail, setting.power).sum()), self._cutoff + 2) for tail in tails]

    def search(self, budget: float) -> bool:
        """Improve the incumbent, most promising boundaries first. False if the budget ran out."""
        first = self._totals[0]
        stack = [_Nodes(np.zeros((1, 0), dtype=int), np.ones((1, first + 1)), np.full(1, first), np.zeros(1))]
        while stack:
            nodes = stack.pop()
            nodes = nodes[np.flatnonzero(nodes.bounds <= self._best.ceiling)]
            if nodes.bounds.size:
                self._best.work += (nodes.bounds.size + 20) * self._choices[nodes.boundaries.shape[1]]
            if self._best.work > budget:
                return False
            if nodes.bounds.size:
                children = self._branch(nodes)
                stack += [children[at : at + _CHUNK] for at in range(0, len(children.bounds), _CHUNK)][::-1]
        return True

    def _branch(self, nodes: _Nodes) -> _Nodes:
        index, setting = nodes.boundaries.shape[1], self._relaxation.setting
        total, choices, shares = self._totals[index], self._choices[index], nodes.shares
        if index:
            shares = advance(shares, Size(0, self._totals[index - 1]), Size(0, total))

        def going_on(values: Floats) -> Floats:
            """Sums over the counts that continue, by node and by the smallest such count."""
            stopped = np.cumsum(shares[:, : choices - 1, None] * values[: choices - 1], axis=1)
            return (shares @ values)[:, None] - np.pad(stopped, ((0, 0), (1, 0), (0, 0)))

        bounds = nodes.sizes[:, None] + (going_on(self._costs[index]) + self._offsets).max(axis=-1)
        _, type1, power = np.moveaxis(going_on(self._unstopped[index]), -1, 0)
        stage = self._relaxation.stage_sizes[index]
        sizes = nodes.sizes[:, None] + going_on(stage[:, None])[..., 0]
        # A boundary under every count that can arrive is the same rule as no stop.
        distinct = np.pad(shares[:, : choices - 1] > 0, ((0, 0), (1, 0)), constant_values=True)
        hopeful = (
            distinct & (np.maximum(bounds, sizes) <= self._best.ceiling) & (power >= setting.power - _SLACK)
        )
        is_last = index == len(self._totals) - 2
        parent, least = np.nonzero(hopeful & (type1 <= setting.type1 + _SLACK) if is_last else hopeful)
        children = _Nodes(
            np.column_stack((nodes.boundaries[parent], least - 1)),
            shares[parent] * (np.arange(total + 1) >= least[:, None]),
            sizes[parent, least],
            (sizes if is_last else bounds)[parent, least],
        )
        children = children[np.argsort(children.bounds, kind="stable")]
        if is_last:
            for boundary, size in zip(children.boundaries.tolist(), children.sizes, strict=True):
                # With few looks, offering every tie lets the more powerful one win.
                if size <= self._best.ceiling - 2 * _SLACK * (len(boundary) >= ALWAYS_PROVEN_LOOKS):
                    self._best.offer((*boundary, self._cutoff))
        return children[:0] if is_last else children
