"""A rule that stops for toxicity, alone and beside a single arm's rule for response."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...exact.beta import binomial
from ...exact.evaluate import Endings
from ...exact.lattice import Floats, Size
from ...exact.mass import RateGrid, Rates
from ...exact.rule import Look, Rule


@dataclass(frozen=True)
class Boundary:
    """At each look, the fewest toxicities that stop the trial, or None.

    `threshold` is the rule's constant. A boundary `is_co_primary` if the design's power and type-I error
    count its stops. Otherwise it is a safeguard beside a rule for response, whose figures leave it out.
    """

    totals: tuple[int, ...]
    counts: tuple[int | None, ...]
    threshold: float | None = None
    is_co_primary: bool = False

    @cached_property
    def stopping_counts(self) -> dict[int, int]:
        """The sample sizes at which the trial can stop for toxicity, each with its boundary."""
        return {total: count for total, count in zip(self.totals, self.counts, strict=True) if count}

    @cached_property
    def rule(self) -> Rule:
        """In counts of toxicities, where a stop is for harm."""
        looks = []
        for total, count in zip(self.totals, self.counts, strict=True):
            stops = np.arange(total + 1)[None, :] >= (total + 1 if count is None else count)
            looks.append(replace(Look.without_stops(Size(0, total)), harm=stops))
        return Rule(tuple(looks))

    def stops(self, rate: float) -> float:
        """The probability that this rule alone stops."""
        return float(Endings(self.rule, Rates(rate)).rejection)


@dataclass(frozen=True)
class JointEndings:
    """The probability of each way to end, at each look of either rule.

    Axes in front are those of the rates.
    """

    totals: Floats
    by_look: dict[str, Floats]
    # For each look of the response rule: the probability of a success there, by rates and responders.
    successes: list[Floats] = field(default_factory=list)

    def total(self, name: str) -> Floats:
        summed: Floats = self.by_look[name].sum(axis=-1)
        return summed

    @property
    def ended(self) -> Floats:
        summed: Floats = np.sum(list(self.by_look.values()), axis=0)
        return summed

    @property
    def expected_size(self) -> Floats:
        return self.ended @ self.totals


_RESPONSE_ENDINGS = ("efficacy", "futility", "harm", "inconclusive")


def joint_endings(
    rule: Rule,
    boundary: Boundary,
    response: Floats,
    toxicity: Floats,
    odds_ratio: float,
    by_count: bool = False,
) -> JointEndings:
    """How the trial ends at pairs of true rates. A stop for toxicity overrides any other conclusion there.

    The `successes` are filled in only if they are asked for `by_count`, or cost nothing.
    """
    totals = np.union1d(rule.totals, boundary.totals)
    found = {name: np.zeros((response.size, totals.size)) for name in (*_RESPONSE_ENDINGS, "toxicity")}
    joint = JointEndings(totals, found)
    if odds_ratio == 1:
        _independent(joint, rule, boundary, response, toxicity, by_count)
    else:
        _carried_forward(joint, rule, boundary, _cells(response, toxicity, odds_ratio))
    return joint


def _independent(
    joint: JointEndings, rule: Rule, boundary: Boundary, response: Floats, toxicity: Floats, by_count: bool
) -> None:
    """Each probability is a product: one rule ends the trial, and the other has not."""
    found, alone = joint.by_look, Endings(rule, RateGrid(response))
    for name in _RESPONSE_ENDINGS:
        found[name][:, np.searchsorted(joint.totals, rule.totals)] = getattr(alone, name)
    ended = joint.ended
    running = np.maximum(1 - ended.cumsum(axis=-1) + ended, 0)
    found["toxicity"][:, np.searchsorted(joint.totals, boundary.totals)] = Endings(
        boundary.rule, RateGrid(toxicity)
    ).harm
    tolerated = np.maximum(1 - found["toxicity"].cumsum(axis=-1), 0)
    for name, values in found.items():
        values *= running if name == "toxicity" else tolerated
    if by_count:
        for index, (look, place) in enumerate(
            zip(rule.looks, np.searchsorted(joint.totals, rule.totals), strict=True)
        ):
            masses = binomial(look.size.total, response) * tolerated[:, place, None]
            joint.successes.append(masses * rule.arriving(index, look.efficacy))


def _cells(response: Floats, toxicity: Floats, odds_ratio: float) -> Floats:
    """One patient's four outcomes, by response and by toxicity, with these margins and this odds ratio."""
    middle = 1 + (response + toxicity) * (odds_ratio - 1)
    product = odds_ratio * response * toxicity
    root = np.sqrt(np.maximum(middle**2 - 4 * (odds_ratio - 1) * product, 0))
    # Of the two forms of the quadratic's root, each keeps its digits where the other would not.
    both = np.where(
        middle > 0, 2 * product / np.maximum(middle + root, 1e-300), (middle - root) / (2 * (odds_ratio - 1))
    )
    cells: Floats = np.array([[1 - response - toxicity + both, toxicity - both], [response - both, both]])
    return np.maximum(cells, 0)


def _carried_forward(joint: JointEndings, rule: Rule, boundary: Boundary, cells: Floats) -> None:
    """The two counts are not sufficient, so their joint mass is carried from patient to patient."""
    looks = {look.size.total: look for look in rule.looks}
    fewest = dict(zip(boundary.totals, boundary.counts, strict=True))
    mass, patients = np.ones((cells.shape[-1], 1, 1)), 0
    for index, total in enumerate(map(int, joint.totals)):
        for _ in range(total - patients):
            rates, rows, columns = mass.shape
            grown = np.zeros((rates, rows + 1, columns + 1))
            for responds, is_toxic in np.ndindex(2, 2):
                grown[:, responds : responds + rows, is_toxic : is_toxic + columns] += (
                    mass * cells[responds, is_toxic, :, None, None]
                )
            mass = np.where(grown > 1e-150, grown, 0)
        patients = total
        if (count := fewest.get(total)) is not None:
            joint.by_look["toxicity"][:, index] = mass[..., count:].sum(axis=(1, 2))
            mass = mass[..., :count]
        if look := looks.get(total):
            regions = (look.efficacy, look.futility, look.harm, look.goes_on & (look is rule.final))
            for name, region in zip(_RESPONSE_ENDINGS, regions, strict=True):
                joint.by_look[name][:, index] = mass.sum(axis=2) @ region[0]
            joint.successes.append(mass.sum(axis=2) * look.efficacy)
            mass = mass * look.goes_on.T
