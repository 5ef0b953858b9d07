"""What hangs on the odds ratio between two efficacy endpoints, which is a guess."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ..spec.models import Spec
from ..trial.endpoints import endings_by_scenario, joint_rates, type1_error, weaker_scenario
from ..trial.kinds import TwoEndpoints


class ByAssociation(NamedTuple):
    odds_ratio: float
    type1: float
    power: float | None


def by_association(spec: Spec, trial: TwoEndpoints, odds_ratios: Iterable[float]) -> Iterator[ByAssociation]:
    for ratio in odds_ratios:
        rates = replace(joint_rates(spec), odds_ratio=ratio)
        endings = endings_by_scenario(trial.looks, rates)
        power = float(endings[weaker].success) if (weaker := weaker_scenario(endings)) else None
        yield ByAssociation(ratio, type1_error(trial.looks, rates, spec.binding), power)
