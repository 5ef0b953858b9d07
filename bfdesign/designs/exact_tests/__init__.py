"""Significance tests in two arms, with exact error rates: exact tests, and large-sample ones."""

from functools import partial

from ...search.fixed_rates_wording import EXAMPLE_RATES, assumptions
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

FAMILY = Family(
    {"two-arm-exact": ExactSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    rules.calibrate,
    wording.describe,
    partial(assumptions, in_counts=True),
    thresholds=Thresholds(rules.look_at, apply=lambda spec: spec.test.runs_at_its_level),
    score=rules.score,
    statistics=analysis.statistics,
    test_name=wording.test_name,
    p_value=analysis.own_p_value,
    advice=wording.advice,
    answers=answers,
    r_arguments={"ph2rand": _PH2RAND},
)
