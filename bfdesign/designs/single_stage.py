"""The exact single-stage design of A'Hern (2001): the smallest binomial test with the target power."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from ..exact.beta import binomial
from ..exact.lattice import Size
from ..exact.rule import Look, boundary_rule
from ..exact.ties import at_most
from ..result import Result
from ..search.allowed_sizes import smallest_size_in_words
from ..search.final_size import smallest_final_size
from ..search.fixed_rates_wording import CLINFUN_ARGUMENTS, EXAMPLE_HYPOTHESES, EXAMPLE_TARGETS, assumptions
from ..search.rules import Rules
from ..search.single_arm import Trial
from ..spec.checks import COMMON_CHECKS, Checks, Problems, both_error_targets, type1_target
from ..spec.fields import key
from ..spec.models import Parameters, PointSpec
from ..spec.reading.source import at
from ..spec.sections import SIZE_KEYS, Search
from ..spec.values import scalars
from .family import Family, Wording

_PAPER = (
    "A'Hern RP (2001). Sample size tables for exact single-stage phase II designs. "
    "Statistics in Medicine 20(6):859–866."
)
_EXAMPLE_SEARCH = """\
search:                     # or fix the size, like looks: [40]
  n_max: 200                # the largest sample size to try
"""


class SingleStageSpec(PointSpec):
    looks_taken = 1
    with_more_looks = "simon"
    requests = (*SIZE_KEYS, "sustain", "power_cushion")
    counts_keys = ("r",)

    r: int | None = key(
        None,
        scalars.count,
        "whole",
        "With looks: reject H0 with more than r responders (or patients without an event). "
        "Searched unless given.",
    )

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0)


CHECKS = Checks[SingleStageSpec](COMMON_CHECKS)


@CHECKS.needing("r", "looks", "targets")
def _is_searched_or_given(spec: SingleStageSpec) -> Problems:
    if spec.r is None:
        yield from type1_target(spec, "r") if spec.looks else both_error_targets(spec)
    elif not spec.sizes:
        yield at("r", "a given cut-off needs its sample size. Add looks: [40].")
    elif spec.r > spec.totals[-1]:
        yield at("r", f"{spec.r} is more than the {spec.totals[-1]} patients. Lower it.")


class _Rules(Rules):
    holds_type1 = True

    def __init__(self, spec: SingleStageSpec) -> None:
        super().__init__(spec)
        self._trial, self._given = Trial.of(spec), spec.r

    def _cutoff(self, patients: int) -> int:
        """The given cut-off, or else the least strict one that controls the type-I error."""
        if self._given is not None:
            return self._given
        above = np.cumsum(binomial(patients, self._trial.p0)[:0:-1])
        return max(int((~at_most(above, self._trial.type1)).sum()), self._trial.least_cutoff(patients))

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        return self._trial.as_counted(boundary_rule([size.total], [self._cutoff(size.total)])).final

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        return {"r": self._cutoff(sizes[-1].total) if sizes else None}

    def remedy(self, target: str) -> str:
        return "Raise search.n_max or relax a target."


def describe(spec: SingleStageSpec, result: Result) -> Wording:
    test = "The cut-off is the least strict that controls the type-I error." if spec.r is None else ""
    return Wording("single-stage design (A'Hern)", f"{smallest_size_in_words(spec)} {test}".strip(), [_PAPER])


FAMILY = Family(
    {"single-stage": SingleStageSpec},
    CHECKS,
    lambda _: f"{EXAMPLE_HYPOTHESES}\n{EXAMPLE_TARGETS}\n{_EXAMPLE_SEARCH}",
    lambda spec: smallest_final_size(_Rules(spec)),
    describe,
    partial(assumptions, in_counts=True),
    r_arguments={"clinfun": CLINFUN_ARGUMENTS},
)
