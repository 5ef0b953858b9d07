"""Exact tests in two arms, in one stage or two: Barnard's, Boschloo's, Fisher's, and Jung's difference."""

from functools import partial

from ...search.fixed_rates_wording import EXAMPLE_RATES, EXAMPLE_STEP, assumptions
from ..family import Family, Thresholds
from . import rules, wording
from .spec import CHECKS, ExactSpec
from .statistic import STATISTICS

_EXAMPLE = f"""{EXAMPLE_RATES}
statistic: barnard          # or boschloo, fisher or difference
stages: 1                   # 2 adds an interim analysis for futility
allocation: {{control: 1, treatment: 1}}

targets:                    # every target listed must be met
  power: 0.8                # at the rates above
  type1: 0.05               # one-sided; halve a two-sided alpha

search:                     # or fix the sample sizes, like looks: [60]
  n_max: 500                # the largest total sample size to try
{EXAMPLE_STEP}"""
_PH2RAND = {
    "type": "statistic",
    "alpha": "targets.type1, one-sided",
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
    thresholds=Thresholds(rules.look_at, apply=lambda spec: spec.statistic == "fisher"),
    score=rules.score,
    statistics=rules.statistics,
    test_name=lambda spec: STATISTICS[spec.statistic].test,
    p_value=rules.own_p_value,
    r_arguments={"ph2rand": _PH2RAND},
    pointers={"hypotheses.margin": "For a margin use test: BF+- in two-arm-one-stage or two-arm-two-stage."},
)
