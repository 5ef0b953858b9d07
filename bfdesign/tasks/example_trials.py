"""Trials to illustrate a design: for each way to end, the likeliest counts and the likeliest way to them."""

from collections.abc import Iterator
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from ..designs.registry import terms_of
from ..exact.figures import Figures
from ..exact.lattice import Counts, Floats, Region, Size
from ..exact.mass import Model
from ..exact.paths import hypergeometric
from ..exact.rule import Decision, Rule
from ..exact.ties import TIE
from ..result import Result, rule_of
from .true_rates import fixed_scenarios


class ExampleLook(NamedTuple):
    size: Size
    counts: Counts
    decision: Decision


def example_trials(result: Result) -> Iterator[list[ExampleLook]]:
    """One that rejects H0, one that stops early without doing so, and one that reaches the end without.

    A trial whose first outcomes are known has none, since each starts from the first patient.
    """
    if result.spec.known_outcomes:
        return
    rule, planned = rule_of(result), fixed_scenarios(result)
    null = planned.freq_h0 or planned.h0 or Figures(rule, planned).supremum.at
    hoped = planned.freq_h1 or planned.h1 or null
    *interims, final = range(len(rule.looks))
    aim = terms_of(result.spec).aim
    ways = [
        (
            hoped,
            {
                index: rule.looks[index].rejects if aim == "harm" else rule.looks[index].efficacy
                for index in (*interims, final)
            },
        ),
        (null, {index: rule.looks[index].futility for index in interims}),
        (null, {final: ~rule.final.rejects}),
    ]
    for model, regions in ways:
        endings = [
            _likeliest(rule, model, index, region) for index, region in regions.items() if region.any()
        ]
        chance, index, counts = max(endings, default=(0.0, 0, (0, 0)))
        if chance > 1e-100:
            yield _way_to(rule, index, counts)


def _peak(values: Floats) -> Counts:
    """Rounding lets the first of equal outcomes win on any machine."""
    control, treatment = np.unravel_index(np.argmax(values >= values.max() * (1 - TIE)), values.shape)
    return int(control), int(treatment)


def _likeliest(rule: Rule, model: Model, index: int, region: Region) -> tuple[float, int, Counts]:
    masses = rule.arriving(index, region) * model.mass(rule.looks[index].size)
    return float(masses.sum()), index, _peak(masses)


def _way_to(rule: Rule, last: int, counts: Counts) -> list[ExampleLook]:
    steps = [
        ExampleLook(
            rule.looks[last].size, counts, rule.looks[last].decide(counts, rule.looks[last] is rule.final)
        )
    ]
    for index in range(last - 1, -1, -1):
        look, later = rule.looks[index], steps[-1]
        arms = zip(astuple(look.size), astuple(later.size), later.counts, strict=True)
        control, treatment = (
            hypergeometric(now, then, range(now + 1), range(count, count + 1)) for now, then, count in arms
        )
        steps.append(
            ExampleLook(
                look.size, _peak(control * treatment.T * rule.arriving(index, look.goes_on)), "continue"
            )
        )
    return steps[::-1]
