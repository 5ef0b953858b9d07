"""Bayes factor designs in one arm (Kelter and Pawel 2025) or two (Kelter 2026), with any number of looks."""

from collections.abc import Iterator

from ...search import waits
from ...search.by_rule import by_rule
from ...search.design import RuleDesign
from ...search.final_size import smallest_final_size
from ...search.question import Candidate, Keys, Question
from ...search.waits import Timing, Wait
from ...spec.checks.common import COMMON_CHECKS
from ...trial.terms import Terms
from ..family import Family, Thresholds
from . import examples, rules, wording
from .checks import CHECKS
from .spec import MODELS, BayesFactorSpec, design_name
from .two_stage import best_two_stages

_AUTO = ("auto", "efficacy is BF01 <= k, searched to hold the type-I error")
_MANY_LOOKS = 6


def _test(question: Question) -> str:
    if question.two_arms:
        return "BF01" if question.two_sided else "BF+-"
    return "point" if question.two_sided else "direction"


def _spec(question: Question, looks: int, **keys: tuple[object, str]) -> Keys:
    return {
        "design": (design_name(question.two_arms, looks), "with flat priors"),
        "hypotheses": question.hypotheses(_test(question)),
        "targets": question.targets(level="freq_type1", power="freq_power"),
        "k": _AUTO,
        **keys,
    }


def _sequential(question: Question, looks: int) -> Keys:
    fractions = [f"{look}/{looks}" for look in range(1, looks)]
    return _spec(
        question,
        looks,
        k_f=(3, "futility is BF01 >= k_f"),
        stop_for_efficacy=(True, ""),
        search=question.search(
            is_slow=True, fractions=[*fractions, 1], interim_min=1 + 3 * question.two_arms
        ),
    )


def _answers(question: Question) -> Iterator[Candidate]:
    two_stages = _spec(
        question,
        2,
        k_f=("auto", "futility is BF01 >= k_f, searched too"),
        search=question.search(is_slow=True, objective="freq_en_h0", interim_min=question.earliest_interim),
    )
    specs = [two_stages, _sequential(question, 3), _spec(question, 1, search=question.search())]
    remark = "The thresholds of {} are tuned to the error rates, and may be weak evidence."
    yield Candidate("bayes-factor", "A Bayes factor design with searched thresholds", specs, remark=remark)
    if question.two_sided and not question.two_arms:
        sequential = [_sequential(question, _MANY_LOOKS)]
        yield Candidate("many-looks", "A sequential Bayes factor design", sequential)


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
    answers=_answers,
    r_arguments={"bfbin2arm": examples.R_ARGUMENTS},
)
