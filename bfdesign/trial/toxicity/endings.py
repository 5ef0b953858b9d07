"""A rule that stops for toxicity, alone and beside a single arm's rule for response."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...exact.beta import binomial
from ...exact.evaluate import Endings
from ...exact.joint import cells_at, one_more_patient, without_dust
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
    # For each look of the response rule: by rates and responders, the probability of reaching it and of no
    # stop for toxicity there.
    arriving: list[Floats] = field(default_factory=list)
    # The same by toxicities too, where it was asked for.
    arriving_by_toxicities: list[Floats] = field(default_factory=list)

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

    `arriving` is filled in only if it is asked for `by_count`, or costs nothing.
    """
    if odds_ratio != 1:
        joint = _none_yet(rule.totals, boundary, response.size)
        for mass in _carried_forward(joint, rule, boundary, cells_at(response, toxicity, odds_ratio)):
            joint.arriving.append(mass.sum(axis=2))
        return joint
    alone = Endings(rule, RateGrid(response))
    by_look = {name: getattr(alone, name) for name in _RESPONSE_ENDINGS}
    joint = independent_endings(rule.totals, by_look, boundary, toxicity)
    if by_count:
        tolerated = np.maximum(1 - _stops_by_look(joint.totals, boundary, toxicity).cumsum(axis=-1), 0)
        for index, look in enumerate(rule.looks):
            masses = binomial(look.size.total, response) * tolerated[:, joint.totals == look.size.total]
            joint.arriving.append(masses * rule.arriving(index, np.ones_like(look.efficacy)))
    return joint


def by_both_counts(
    rule: Rule, boundary: Boundary, response: float, toxicity: float, odds_ratio: float
) -> JointEndings:
    """The endings at one pair of rates, with `arriving_by_toxicities`."""
    joint = _none_yet(rule.totals, boundary, 1)
    cells = cells_at(np.array([response]), np.array([toxicity]), odds_ratio)
    for mass in _carried_forward(joint, rule, boundary, cells):
        joint.arriving.append(mass.sum(axis=2))
        joint.arriving_by_toxicities.append(mass)
    return joint


def _none_yet(looks: Floats, boundary: Boundary, rates: int) -> JointEndings:
    totals = np.union1d(looks, boundary.totals)
    return JointEndings(
        totals, {name: np.zeros((rates, totals.size)) for name in (*_RESPONSE_ENDINGS, "toxicity")}
    )


def _stops_by_look(totals: Floats, boundary: Boundary, toxicity: Floats) -> Floats:
    """The probability that the boundary by itself stops the trial at each of these sizes."""
    stops = np.zeros((toxicity.size, totals.size))
    stops[:, np.searchsorted(totals, boundary.totals)] = Endings(boundary.rule, RateGrid(toxicity)).harm
    return stops


def independent_endings(
    looks: Floats, alone: Mapping[str, Floats], boundary: Boundary, toxicity: Floats
) -> JointEndings:
    """`alone` has how the trial ends at its looks without the boundary.

    Each probability is a product: one rule ends the trial, and the other has not.
    """
    joint = _none_yet(looks, boundary, toxicity.size)
    for name, values in alone.items():
        joint.by_look[name][:, np.searchsorted(joint.totals, looks)] = values
    ended, stops = joint.ended, _stops_by_look(joint.totals, boundary, toxicity)
    for name in alone:
        joint.by_look[name] *= np.maximum(1 - stops.cumsum(axis=-1), 0)
    joint.by_look["toxicity"] = stops * np.maximum(1 - ended.cumsum(axis=-1) + ended, 0)
    return joint


def _carried_forward(joint: JointEndings, rule: Rule, boundary: Boundary, cells: Floats) -> Iterator[Floats]:
    """Fills in the endings, and yields the mass of the two counts that arrives at each look at response.

    The two counts are not sufficient, so their joint mass is carried from patient to patient.
    """
    looks = {look.size.total: look for look in rule.looks}
    fewest = dict(zip(boundary.totals, boundary.counts, strict=True))
    mass, patients = np.ones((cells.shape[-1], 1, 1)), 0
    for index, total in enumerate(map(int, joint.totals)):
        for _ in range(total - patients):
            mass = without_dust(one_more_patient(mass, cells))
        patients = total
        if (count := fewest.get(total)) is not None:
            joint.by_look["toxicity"][:, index] = mass[..., count:].sum(axis=(1, 2))
            mass = mass[..., :count]
        if look := looks.get(total):
            regions = (look.efficacy, look.futility, look.harm, look.goes_on & (look is rule.final))
            for name, region in zip(_RESPONSE_ENDINGS, regions, strict=True):
                joint.by_look[name][:, index] = mass.sum(axis=2) @ region[0]
            yield mass
            mass = mass * look.goes_on.T
