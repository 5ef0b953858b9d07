"""Simon's two-stage designs: optimal, minimax, and the admissible ones between them."""

from collections.abc import Iterator
from functools import partial

from ...search import waits
from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import CLINFUN_ARGUMENTS, EXAMPLE_HYPOTHESES, EXAMPLE_TARGETS, assumptions
from ...search.question import Candidate, Question
from ...search.waits import Timing, Wait
from ..family import Family
from . import search, wording
from .spec import CHECKS, SimonSpec

_EXAMPLE_SEARCH = """\
search:                     # or fix the sample sizes, like looks: [20, 60]
  n_max: 200                # the largest total sample size to try
  objective: en_h0          # en_h0 for Simon's optimal, n_max for minimax
"""


def _answers(question: Question) -> Iterator[Candidate]:
    if question.two_arms or question.two_sided:
        return
    for name, objective, least in (
        ("minimax", "n_max", "maximum size"),
        ("optimal", "en_h0", "expected size under H0"),
    ):
        spec = {
            "design": ("simon", "one interim analysis, for futility"),
            "hypotheses": question.hypotheses(takes_margin=False),
            "targets": question.targets(),
            "search": question.search(f"the least {least}", objective=objective),
        }
        yield Candidate(f"simon-{name}", f"Simon's {name} two-stage design", [spec], standard=True)


def _wait(spec: SimonSpec) -> Wait:
    timing = Timing(47, 670, 3.2) if spec.stop_for_efficacy else Timing(66, 1550, 3)
    return Wait() if spec.looks else waits.of_search(spec, timing, waits.may_have_power(spec))


FAMILY = Family(
    {"simon": SimonSpec},
    CHECKS,
    lambda _: f"{EXAMPLE_HYPOTHESES}\n{EXAMPLE_TARGETS}\n{_EXAMPLE_SEARCH}",
    find_design=by_rule(search.find_rule),
    describe=wording.describe,
    assumptions=partial(assumptions, in_counts=True),
    wait=_wait,
    answers=_answers,
    r_arguments={"clinfun": CLINFUN_ARGUMENTS},
)
