"""The single-arm boundaries with the smallest expected sample size at given looks."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial

from ...common.blocks import Paragraph
from ...common.figures import figure
from ...exact.beta import binomial
from ...result import Result, rule_of
from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import assumptions, example_with_looks
from ...search.power_bound import most_power
from ...search.question import Candidate, Keys, Question
from ...search.waits import FEWER_LOOKS, Timing, Wait
from ...spec import limits
from ..family import Family, Wording
from ..predictive.wording import PREDICTIVE_PAPER
from ..simon.wording import SIMON_PAPER
from .search import best_boundary
from .spec import CHECKS, BoundarySpec

_EXAMPLE_SEARCH = """
stop_for_efficacy: false    # with true, the interims may also stop for efficacy
search:
  objective: en_h0          # the size to minimise: en_h0, en_h1 or en_mean
"""
_FEW_LOOKS = (0.35, 0.55, 0.75, 1)
_MOST_LOOKS = 40
# The maximum sample sizes to try, as multiples of the least with which any test could meet the targets.
_ROOM_FOR_FEW = (1.1, 1.15, 1.2, 1.25)
_ROOM_FOR_MANY = (1.35, 1.5)
_OBJECTIVES = {
    "en_h0": "expected sample size under H0",
    "en_h1": "expected sample size under H1",
    "en_mean": "mean of the expected sample sizes under H0 and H1",
}


def _on_the_search(spec: BoundarySpec, proven: object) -> str:
    objective = _OBJECTIVES[spec.search.objective]
    if not proven:
        return f"The search minimised the {objective}, but its design is not proven to be optimal."
    conditions = "meet the targets and reject H0 only with an observed rate in H1"
    if spec.stop_for_efficacy:
        conditions = f"never fall, can reach the final analysis, {conditions}"
    return (
        f"The design is proven to have the smallest {objective}. "
        f"The proof covers all boundaries at these analyses that {conditions}."
    )


def describe(spec: BoundarySpec, result: Result) -> Wording:
    proven, lower_bound = result.search.get("proven_optimal"), result.search.get("lower_bound")
    objective, findings = _OBJECTIVES[spec.search.objective], []
    sentences = [] if proven is None else [_on_the_search(spec, proven)]
    if lower_bound and spec.targets.listed:
        rule = "stopping rule" if spec.stop_for_efficacy else "futility rule"
        least = math.floor(lower_bound * 100) / 100
        sentences.append(
            f"No {rule} at these analyses, even a randomised one, "
            f"meets the targets and brings the {objective} below {least}."
        )
        if proven is not None and result.looks:
            findings.append(
                f"This design is {'' if proven else 'not '}proven optimal at these looks. The lower bound on "
                f"the {objective}, for a rule that may also decide by lot, is {least}."
            )
    method, predictive = " ".join(sentences), result.search.get("predictive_en_h0")
    other = f" The best predictive design has E[N] = {figure('en_h0', predictive)}." if predictive else ""
    notes = [Paragraph(method + other)] if lower_bound and result.looks else []
    kind = "futility and efficacy" if spec.stop_for_efficacy else "futility"
    title = f"single-arm {kind} boundary design"
    in_prose = f"a sequential design with boundaries for {kind}"
    cited = [SIMON_PAPER, PREDICTIVE_PAPER] if predictive else []
    return Wording(title, in_prose, method, cited, findings=findings, search_notes=notes)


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


def _answers(question: Question) -> Iterator[Candidate]:
    """One boundary with a few looks, and one with many."""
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
    specs = [_spec(question, looks) for looks in many]
    revised = partial(_without_idle_last_look, question)
    yield Candidate("many-looks", f"{about}, with many looks", specs, revised=revised)


def _wait(spec: BoundarySpec) -> Wait:
    counts, final = sum(spec.totals), spec.totals[-1]
    if spec.boundary is not None:
        return Wait()
    if spec.stop_for_efficacy or spec.search.objective != "en_h0":
        return Wait(4e-5 * counts, FEWER_LOOKS)
    branching = Timing(6, 1200, 3).at(final) if len(spec.totals) > 4 else 0
    return Wait(2.3e-7 * counts * final + branching, FEWER_LOOKS, memory=3000 * counts)


FAMILY = Family(
    {"optimal-boundary": BoundarySpec},
    CHECKS,
    lambda _: example_with_looks() + _EXAMPLE_SEARCH,
    find_design=by_rule(best_boundary),
    describe=describe,
    assumptions=partial(assumptions, in_counts=True, in_events="efficacy"),
    wait=_wait,
    answers=_answers,
    r_arguments={"curtailment": {"minstop": "looks.first", "C": "looks.every", "nmax": "looks.last"}},
)
