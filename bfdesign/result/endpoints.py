"""The `endpoints` key of a result: the rule and the figures of a trial with two efficacy endpoints."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..common.record import Record
from ..common.strict_json import rounded
from ..exact.endpoints import WORKING, PairEndings, PairLook
from ..exact.lattice import Counts
from ..spec.models import Spec
from ..trial.endpoints import joint_rates, type1_any_association, type1_error
from ..trial.kinds import TwoEndpoints
from .figures import Characteristics, at_fixed_rates


class EndpointsScenario(Record):
    rates: list[float]
    efficacy: float
    early_futility: float
    en: float


class Endpoints(Record):
    """`futility` and `efficacy` have a pair of counts per look, or None. Only `neither` needs no p1."""

    names: list[str]
    futility: list[list[int] | None]
    efficacy: list[list[int] | None]
    scenarios: dict[str, EndpointsScenario | None]
    type1_any_association: float

    def figures(self) -> dict[str, float | None]:
        both = self.scenarios.get("both")
        return {
            "type1_any_association": self.type1_any_association,
            "power_both": both.efficacy if both else None,
        }

    def looks(self, totals: Sequence[int]) -> tuple[PairLook, ...]:
        def pair(counts: list[int] | None) -> Counts | None:
            return (counts[0], counts[1]) if counts else None

        return tuple(map(PairLook, totals, map(pair, self.futility), map(pair, self.efficacy)))

    def fits(self, looks: int) -> bool:
        are_pairs = {len(self.names), *map(len, filter(None, self.futility + self.efficacy))} == {2}
        return are_pairs and len(self.futility) == len(self.efficacy) == looks and bool(self.efficacy[-1])


def of_endpoints(spec: Spec, trial: TwoEndpoints, endings: Mapping[str, PairEndings]) -> Endpoints:
    rates = joint_rates(spec)
    totals = [look.total for look in trial.looks]
    scenarios = {
        name: {
            "rates": rates.rates(name),
            "efficacy": own.success,
            "early_futility": own.futility[:-1].sum(),
            "en": own.expected_size(totals),
        }
        for name, own in endings.items()
    }
    found = {
        "names": trial.names,
        "futility": [look.futility for look in trial.looks],
        "efficacy": [look.efficacy for look in trial.looks],
        "scenarios": dict.fromkeys(WORKING) | scenarios,
        "type1_any_association": rounded(type1_any_association(trial.looks, rates, spec.binding), digits=9),
    }
    return Endpoints.model_validate(rounded(found))


def characteristics_of_pairs(
    spec: Spec, trial: TwoEndpoints, under: Mapping[str, PairEndings]
) -> Characteristics:
    """`under` has the endings under h0 and, if it is known, under h1."""
    totals = np.array([look.total for look in trial.looks])
    rates = joint_rates(spec)
    figures = {
        "type1": type1_error(trial.looks, rates, spec.binding),
        "type1_nonbinding": type1_error(trial.looks, rates, binding=False),
    }
    for name, own in under.items():
        ended = own.futility + own.efficacy
        figures |= {"power": float(own.success)} if name == "h1" else {}
        figures |= {
            f"pet_{name}": ended[:-1].sum(),
            f"en_{name}": ended @ totals,
            f"sd_n_{name}": math.sqrt(ended @ (totals - ended @ totals) ** 2),
            f"early_futility_{name}": own.futility[:-1].sum(),
            f"early_efficacy_{name}": own.efficacy[:-1].sum(),
            f"inconclusive_{name}": 0.0,
        }
    return at_fixed_rates(figures)
