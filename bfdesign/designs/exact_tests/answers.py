"""The exact two-arm tests that answer a newcomer's question."""

import math
from collections.abc import Iterator
from functools import partial

from ...result import Result, rule_of
from ...search.question import Candidate, Keys, Question

# The second search for the minimax design takes steps that are about this many times smaller.
_FINER = 6


def _spec(question: Question, **keys: tuple[object, str]) -> Keys:
    return {
        "design": ("two-arm-exact", "Barnard's exact test"),
        "hypotheses": question.hypotheses(),
        "targets": question.targets(level="alpha"),
        **keys,
    }


def _two_stages(question: Question, search: tuple[object, str]) -> Keys:
    return _spec(question, stages=(2, "one interim analysis, for futility"), search=search)


def _in_finer_steps(question: Question, result: Result) -> Keys | None:
    """The minimax search again, over the sizes that it skipped just below the design that it found."""
    coarse, block = result.spec.search, question.block
    if coarse.step == block or coarse.step < question.step(is_slow=True):
        return None
    interim, final = (look.size.total for look in rule_of(result).looks)
    search = {
        "objective": "n_max",
        "interim_min": max(min(interim - coarse.step, final // 2), question.earliest_interim),
        "step": block * math.ceil(coarse.step / block / _FINER),
        "n_min": max(final - 2 * coarse.step, coarse.n_min),
        "n_max": final + coarse.step,
    }
    return _two_stages(question, (search, "the least maximum size, near that of a coarser search"))


def answers(question: Question) -> Iterator[Candidate]:
    if not question.two_arms:
        return
    yield Candidate(
        "one-stage",
        "Barnard's test, in one stage",
        [_spec(question, search=question.search())],
        standard=True,
        is_yardstick=True,
    )
    early = {"interim_min": question.earliest_interim}
    about = "Barnard's test in two stages, with the least"
    search = question.search("the least maximum size", is_slow=True, objective="n_max", **early)
    yield Candidate(
        "two-stage-minimax",
        f"{about} maximum size",
        [_two_stages(question, search)],
        standard=True,
        is_minimax=True,
        revised=partial(_in_finer_steps, question),
    )
    search = question.search("the least expected size under H0", is_slow=True, objective="en_h0", **early)
    yield Candidate(
        "two-stage-optimal", f"{about} expected size under H0", [_two_stages(question, search)], standard=True
    )
    futility = (
        (0.4, "stop if |z| is at most this") if question.two_sided else (0, "stop if z is at most this")
    )
    # A shared control's paths multiply with the looks.
    many = [0.25, 0.5, 0.75, 1] if question.treatments > 1 else [0.25, 0.4, 0.55, 0.7, 0.85, 1]
    for name, fractions in (("few-looks", [0.4, 0.7, 1]), ("many-looks", many)):
        spec = _spec(
            question,
            spending=("obrien-fleming", "the interim analyses may stop for efficacy"),
            futility_cutoff=futility,
            search=question.search(is_slow=True, fractions=fractions, **early),
        )
        yield Candidate(name, f"Barnard's test with {len(fractions)} looks and alpha spending", [spec])
