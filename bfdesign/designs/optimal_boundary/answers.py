"""The optimal boundaries that answer a newcomer's question: one with a few looks, and one with many."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial

from ...exact.beta import binomial
from ...result import Result, rule_of
from ...search.power_bound import most_power
from ...search.question import Candidate, Keys, Question
from ...spec import limits

_FEW_LOOKS = (0.35, 0.55, 0.75, 1)
_MOST_LOOKS = 40
# The maximum sample sizes to try, as multiples of the least with which any test could meet the targets.
_ROOM_FOR_FEW = (1.1, 1.15, 1.2, 1.25)
_ROOM_FOR_MANY = (1.35, 1.5)


def _least_size(question: Question) -> int:
    def is_enough(size: int) -> bool:
        masses = binomial(size, question.null_rate), binomial(size, question.hoped)
        return most_power(*masses, question.level) >= question.power

    return 1 + bisect_left(range(1, min(question.largest_size, limits.ARM_SIZE) + 1), True, key=is_enough)


def _spec(question: Question, looks: object) -> Keys:
    return {
        "design": ("optimal-boundary", "the boundaries with the least expected size under H0"),
        "hypotheses": question.hypotheses(takes_margin=False),
        "looks": (looks, "the patients at each analysis"),
        "stop_for_efficacy": (True, ""),
        "targets": question.targets(),
    }


def _without_idle_last_look(question: Question, result: Result) -> Keys | None:
    """The same looks but the last, if every trial that reaches it ends in the same way."""
    rule = rule_of(result)
    last, success = len(rule.looks) - 1, rule.final.efficacy
    if last < 2 or all(rule.arriving(last, ending).any() for ending in (success, ~success)):
        return None
    looks = result.spec.keys_for_sizes([look.size for look in rule.looks[:-1]])["looks"]
    return _spec(question, looks)


def answers(question: Question) -> Iterator[Candidate]:
    if question.two_arms or question.two_sided:
        return
    least = _least_size(question)

    def sizes(rooms: tuple[float, ...]) -> list[int]:
        wanted = (min(math.ceil(room * least), question.largest_size) for room in rooms)
        return [size for size in dict.fromkeys(wanted) if size > len(_FEW_LOOKS) + 1]

    few = ([round(size * share) for share in _FEW_LOOKS] for size in sizes(_ROOM_FOR_FEW))
    about = "Optimal futility and efficacy boundaries"
    yield Candidate(
        "few-looks", f"{about}, with a few looks", [_spec(question, looks) for looks in few], tries_all=True
    )
    steps = {size: math.ceil(size / _MOST_LOOKS) for size in sizes(_ROOM_FOR_MANY)}
    many = ({"first": step, "every": step, "last": size} for size, step in steps.items())
    specs, revised = [_spec(question, looks) for looks in many], partial(_without_idle_last_look, question)
    yield Candidate("many-looks", f"{about}, with many looks", specs, revised=revised)
