"""Significance tests in two arms, with exact error rates: exact tests, and large-sample ones."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...exact.lattice import Counts, Size
from ...exact.rule import Rule
from ...exact.supremum import type1_supremum
from ...exact.ties import TIE
from ...result import Result, rule_of
from ...search import waits
from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import EXAMPLE_RATES, assumptions
from ...search.question import Candidate, Keys, Question
from ...search.waits import Timing, Wait
from ...spec.scenarios import null_set, rejecting
from ..family import Family, Thresholds
from . import rules, wording
from .checks import CHECKS
from .spec import ExactSpec
from .statistic import lattice

_EXAMPLE = f"""{EXAMPLE_RATES}\
  test: one-sided           # or two-sided
  # margin: -0.1            # non-inferiority by ten points

statistic: barnard          # or boschloo, fisher, chi-square, yates or wald
stages: 1                   # 2 adds an interim analysis for futility
# spending: obrien-fleming  # efficacy stops, with looks or search.fractions
allocation: {{control: 1, treatment: 1}}

targets:
  alpha: 0.05               # the level, with the sides of the test above
  power: 0.8                # at the rates above

search:                     # or fix the sample sizes, like looks: [60]
  n_max: 500                # the largest total sample size to try
"""
_PH2RAND = {
    "type": "statistic",
    "alpha": "targets.alpha, with test: one-sided",
    "beta": "targets.power, as 1 − beta",
    "Pi0": "hypotheses.control_range",
    "Pi1 delta": "hypotheses.rates",
    "ratio": "allocation",
    "nCmax": "search.n_max, as a total",
    "w": "search.objective",
}
# The second search for the minimax design takes steps that are about this many times smaller.
_FINER = 6


def _own_p_value(spec: ExactSpec, size: Size, counts: Counts) -> float | None:
    """The p-value of a one-stage test, with the test's own sides.

    That of an unconditional test is the maximum over H0 of the probability of an outcome at least as extreme.
    """
    if spec.stages > 1:
        return None
    if spec.test.runs_at_its_level:
        return float(rules.values(spec, size)[counts])
    scores = rules.score(spec, size)
    as_extreme = rejecting(spec.hypotheses, size, scores >= scores[counts] - TIE)
    return min(type1_supremum(Rule((as_extreme,)), null_set(spec.hypotheses)).value, 1.0)


def _statistics(spec: ExactSpec, size: Size, counts: Counts) -> dict[str, float]:
    test, better = spec.test, spec.hypotheses.better
    if test.signed:
        value = lattice(test.signed, size, spec.hypotheses.margin)[::better, ::better][counts]
    else:
        value = rules.values(spec, size)[counts]
    found = {test.key: float(value)} if np.isfinite(value) else {}
    if (p_value := _own_p_value(spec, size, counts)) is not None:
        return found | {"p_value": p_value}
    return found | ({"nominal_p": float(rules.values(spec, size)[counts])} if test.is_large_sample else {})


def _spec(question: Question, **keys: tuple[object, str]) -> Keys:
    return {
        "design": ("two-arm-exact", "Barnard's exact test"),
        "hypotheses": question.hypotheses(),
        "targets": question.targets(level="alpha"),
        **keys,
    }


def _two_stages(question: Question, search: tuple[object, str]) -> Keys:
    return _spec(question, stages=(2, "one interim analysis, for futility"), search=search)


def _in_finer_steps(question: Question, result: Result) -> Keys | None:
    """The minimax search again, over the sizes that it skipped just below the design that it found."""
    coarse, block = result.spec.search, question.block
    if coarse.step == block or coarse.step < question.step(is_slow=True):
        return None
    interim, final = (look.size.total for look in rule_of(result).looks)
    search = {
        "objective": "n_max",
        "interim_min": max(min(interim - coarse.step, final // 2), question.earliest_interim),
        "step": block * math.ceil(coarse.step / block / _FINER),
        "n_min": max(final - 2 * coarse.step, coarse.n_min),
        "n_max": final + coarse.step,
    }
    return _two_stages(question, (search, "the least maximum size, near that of a coarser search"))


def _answers(question: Question) -> Iterator[Candidate]:
    if not question.two_arms:
        return
    yield Candidate(
        "one-stage",
        "Barnard's test, in one stage",
        [_spec(question, search=question.search())],
        standard=True,
        one_stage_rules=rules.ExactRules,
    )
    early = {"interim_min": question.earliest_interim}
    about = "Barnard's test in two stages, with the least"
    search = question.search("the least maximum size", is_slow=True, objective="n_max", **early)
    yield Candidate(
        "two-stage-minimax",
        f"{about} maximum size",
        [_two_stages(question, search)],
        standard=True,
        is_minimax=True,
        revised=partial(_in_finer_steps, question),
    )
    search = question.search("the least expected size under H0", is_slow=True, objective="en_h0", **early)
    yield Candidate(
        "two-stage-optimal", f"{about} expected size under H0", [_two_stages(question, search)], standard=True
    )
    futility = (
        (0.4, "stop if |z| is at most this") if question.two_sided else (0, "stop if z is at most this")
    )
    # A shared control's paths multiply with the looks.
    many = [0.25, 0.5, 0.75, 1] if question.treatments > 1 else [0.25, 0.4, 0.55, 0.7, 0.85, 1]
    for name, fractions in (("few-looks", [0.4, 0.7, 1]), ("many-looks", many)):
        spec = _spec(
            question,
            spending=("obrien-fleming", "the interim analyses may stop for efficacy"),
            futility_cutoff=futility,
            search=question.search(is_slow=True, fractions=fractions, **early),
        )
        yield Candidate(name, f"Barnard's test with {len(fractions)} looks and alpha spending", [spec])


def _wait(spec: ExactSpec) -> Wait:
    if spec.sizes:
        bisections = len(spec.sizes) if spec.spending else 2
        return waits.of_looks(spec, evaluations=7 * bisections if spec.efficacy_cutoff is None else 1)
    if spec.searches_interim:
        timing = Timing(23, 690, 4)
    elif spec.search.fractions:
        timing = Timing(2.2, 1000, 3).times(len(spec.search.fractions))
    elif spec.statistic == "fisher":
        timing = Timing(33, 1900, 3)
    elif spec.is_nominal:
        timing = Timing(12, 5200, 3)
    else:
        timing = Timing(3 if spec.statistic == "boschloo" else 1.5, 1550, 3)
    if spec.searches_efficacy and spec.hypotheses.is_two_sided:
        is_mirrored = spec.searches_interim and spec.allocation.control == spec.allocation.treatment
        timing = timing.times(waits.FOR_MIRRORED_SIDES if is_mirrored else waits.FOR_TWO_SIDES)
    timing = timing.times(4 if spec.hypotheses.margin else 1)
    one_stage = rules.ExactRules(spec) if spec.stages == 1 else None
    return waits.of_search(spec, timing, waits.may_have_power(spec, one_stage))


FAMILY = Family(
    {"two-arm-exact": ExactSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    find_design=by_rule(rules.find_rule),
    describe=wording.describe,
    assumptions=partial(assumptions, in_counts=True),
    thresholds=Thresholds(rules.look_at, apply=lambda spec: spec.test.runs_at_its_level),
    score=rules.score,
    scale=rules.scale,
    statistics=_statistics,
    test_name=wording.test_name,
    p_value=_own_p_value,
    advice=wording.advice,
    wait=_wait,
    answers=_answers,
    r_arguments={"ph2rand": _PH2RAND},
)
