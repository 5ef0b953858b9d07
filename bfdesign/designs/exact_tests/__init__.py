"""Significance tests in two arms, with exact error rates: exact tests, and large-sample ones."""

from functools import partial

from ...search import waits
from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import EXAMPLE_RATES, assumptions
from ...search.waits import Timing, Wait
from ..family import Family, Thresholds
from . import analysis, rules, wording
from .answers import answers
from .checks import CHECKS
from .spec import ExactSpec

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
        timing = timing.times(waits.FOR_TWO_SIDES)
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
    statistics=analysis.statistics,
    test_name=wording.test_name,
    p_value=analysis.own_p_value,
    advice=wording.advice,
    wait=_wait,
    answers=answers,
    r_arguments={"ph2rand": _PH2RAND},
)
