"""Go/no-go designs with two reference values: single-arm, against a historical standard, or two-arm."""

from ...search import waits
from ...search.by_rule import by_rule
from ...search.final_size import smallest_final_size
from ...search.fixed_rates_wording import EXAMPLE_STEP
from ...search.hypotheses_wording import test_in_words
from ...search.waits import Timing, Wait
from ...trial.terms import Terms
from ..family import Family, Thresholds
from . import rules, wording
from .spec import CHECKS, GoNoGoSpec, SingleArmSpec, TwoArmSpec

_SINGLE_ARM = """\
hypotheses:
  lrv: 0.2                  # the lower reference value: a rate of no interest
  tv: 0.35                  # the target value: the rate that you hope for
# priors: {standard: [15, 35]}   # historical rate; makes lrv, tv differences
"""
_TWO_ARMS = """\
hypotheses:
  lrv: 0                    # the lower reference value, as treatment - control
  tv: 0.25                  # the target value
  rates: {control: 0.3}     # the assumed true control rate
"""
_CRITERIA = """
go: {lrv: 0.9}              # go if P(effect > lrv) >= 0.9; may add tv
no_go: {tv: 0.1}            # no-go if P(effect > tv) < 0.1; may add lrv

targets:                    # or fix the sample sizes, like looks: [30, 60]
  power: 0.8                # the probability of go at tv
  type1: 0.15               # the same at lrv: the one-sided type-I error
  inconclusive: 0.15        # maximum probability of consider, at lrv or tv
"""
_PHASE1B = {
    "parE": "priors.analysis",
    "parS": "priors.standard",
    "nnE nnF": "looks",
    "tU": "go.lrv",
    "deltaE": "hypotheses.lrv",
}


def _wait(spec: GoNoGoSpec) -> Wait:
    if spec.sizes or not spec.two_arms:
        return waits.of_looks(spec)
    return waits.of_search(spec, Timing(70, 1850, 3), waits.may_have_power(spec, rules.GoNoGoRules(spec)))


FAMILY = Family[GoNoGoSpec](
    {"go-no-go": SingleArmSpec, "two-arm-go-no-go": TwoArmSpec},
    CHECKS,
    lambda model: (
        f"{_TWO_ARMS}{_CRITERIA}\nsearch:\n{EXAMPLE_STEP}" if model.two_arms else _SINGLE_ARM + _CRITERIA
    ),
    find_design=by_rule(lambda spec: smallest_final_size(rules.GoNoGoRules(spec))),
    describe=wording.describe,
    assumptions=wording.assumptions,
    test=lambda spec: "" if spec.only_monitors else test_in_words(spec),
    terms=Terms(
        efficacy="go", futility="no-go", final_futility="no-go", inconclusive="consider", are_own=True
    ),
    thresholds=Thresholds(lambda spec, *where: rules.GoNoGoRules(spec).look(*where)),
    score=rules.score,
    scale=rules.scale,
    statistics=rules.statistics,
    wait=_wait,
    r_arguments={"phase1b": _PHASE1B},
    pointers={f"hypotheses.{key}": "Its hypotheses are lrv and tv." for key in ("p0", "p1", "margin")},
)
