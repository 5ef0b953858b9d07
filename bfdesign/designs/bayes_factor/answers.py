"""The Bayes factor designs that answer a newcomer's question."""

from collections.abc import Iterator

from ...search.question import Candidate, Keys, Question
from .spec import design_name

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


def answers(question: Question) -> Iterator[Candidate]:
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
