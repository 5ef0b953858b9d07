"""The list of checks, in the order in which they run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from ..models import BayesFactorSpec, Spec
from ..reading.source import Problem

Problems = Iterator[Problem]
HYPOTHESES = ("hypotheses.test", "hypotheses.p0", "hypotheses.margin", "hypotheses.lower_is_better")


@dataclass(frozen=True)
class Check:
    """A check of one family of specs. It is skipped if a key that it needs is known to be wrong."""

    family: type[Spec]
    needs: tuple[str, ...]
    run: Callable[[Any], Problems]


CHECKS: list[Check] = []


def check(family: type[Spec], *needs: str) -> Callable[[Callable[[Any], Problems]], Check]:
    def register(run: Callable[[Any], Problems]) -> Check:
        CHECKS.append(found := Check(family, needs, run))
        CHECKS.sort(key=lambda each: each.family is not BayesFactorSpec)
        return found

    return register
