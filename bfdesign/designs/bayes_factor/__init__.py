"""Bayes factor designs (Kelter 2026): one arm or two, with one look, two or any number."""

from ...search.design import Design
from ...search.final_size import smallest_final_size
from ...spec.checks import COMMON_CHECKS
from ..family import Family, Thresholds
from . import examples, rules, wording
from .answers import answers
from .checks import CHECKS
from .spec import MODELS, BayesFactorSpec
from .two_stage import best_two_stages


def _calibrate(spec: BayesFactorSpec) -> Design:
    return (
        best_two_stages(spec) if spec.look_count == 2 else smallest_final_size(rules.BayesFactorRules(spec))
    )


FAMILY = Family(
    MODELS,
    [*CHECKS, *COMMON_CHECKS],
    examples.example,
    _calibrate,
    wording.describe,
    wording.assumptions,
    thresholds=Thresholds(rules.look_at),
    score=rules.score,
    statistics=rules.statistics,
    advice=wording.advice,
    pointers={
        "targets.alpha": "It has two type-I errors: write type1 for the one averaged over the design prior, "
        "or freq_type1 for the frequentist one."
    },
    answers=answers,
    r_arguments={"bfbin2arm": examples.R_ARGUMENTS},
)
