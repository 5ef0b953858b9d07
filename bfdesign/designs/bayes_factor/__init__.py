"""Bayes factor designs in one arm (Kelter and Pawel 2025) or two (Kelter 2026), with any number of looks."""

from ...search import waits
from ...search.by_rule import by_rule
from ...search.design import RuleDesign
from ...search.final_size import smallest_final_size
from ...search.waits import Timing, Wait
from ...spec.checks.common import COMMON_CHECKS
from ...trial.terms import Terms
from ..family import Family, Thresholds
from . import examples, rules, wording
from .answers import answers
from .checks import CHECKS
from .spec import MODELS, BayesFactorSpec
from .two_stage import best_two_stages


def _find_rule(spec: BayesFactorSpec) -> RuleDesign:
    return (
        best_two_stages(spec) if spec.look_count == 2 else smallest_final_size(rules.BayesFactorRules(spec))
    )


def _wait(spec: BayesFactorSpec) -> Wait:
    if spec.sizes:
        return waits.of_looks(spec, evaluations=17 if spec.searches_k else 1)
    if spec.look_count == 2 and not spec.fixes_thresholds:
        timing = Timing(18, 690, 4) if spec.two_arms else Timing(27, 370, 3.5)
    elif spec.look_count == 2:
        timing = Timing(30, 1300, 3.3) if spec.two_arms else Timing(21, 2000, 2)
    elif spec.two_arms:
        timing = Timing(3, 1550, 3) if spec.searches_k else Timing(65, 2700, 3)
    else:
        timing = Timing(20, 1250 if spec.hypotheses.is_equivalence else 4000, 2)
    if spec.two_arms and spec.searches_k and spec.hypotheses.is_two_sided:
        timing = timing.times(waits.FOR_TWO_SIDES)
    looks = len(spec.search.fractions or [1])
    timing = timing.times(looks * (2 if spec.two_arms and spec.hypotheses.margin else 1))
    return waits.of_search(spec, timing, waits.may_have_power(spec, rules.BayesFactorRules(spec)))


FAMILY = Family(
    MODELS,
    [*CHECKS, *COMMON_CHECKS],
    examples.example,
    find_design=by_rule(_find_rule),
    describe=wording.describe,
    assumptions=wording.assumptions,
    terms=Terms(final_futility="evidence for H0"),
    thresholds=Thresholds(rules.look_at),
    score=rules.score,
    scale=rules.scale,
    statistics=rules.statistics,
    bayes_factors=rules.bayes_factors,
    advice=wording.advice,
    pointers={
        "targets.alpha": "It has two type-I errors: write type1 for the one averaged over the design prior, "
        "or freq_type1 for the frequentist one."
    },
    wait=_wait,
    answers=answers,
    r_arguments={"bfbin2arm": examples.R_ARGUMENTS},
)
