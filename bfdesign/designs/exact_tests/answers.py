"""The exact two-arm tests that answer a newcomer's question."""

from collections.abc import Iterator

from ...search.question import Candidate, Keys, Question


def _spec(question: Question, **keys: tuple[object, str]) -> Keys:
    return {
        "design": ("two-arm-exact", "Barnard's exact test"),
        "hypotheses": question.hypotheses(),
        "targets": question.targets(level="alpha"),
        **keys,
    }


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
    for name, objective, least in (
        ("minimax", "n_max", "maximum size"),
        ("optimal", "en_h0", "expected size under H0"),
    ):
        search = question.search(f"the least {least}", objective=objective, **early)
        spec = _spec(question, stages=(2, "one interim analysis, for futility"), search=search)
        yield Candidate(
            f"two-stage-{name}",
            f"Barnard's test in two stages, with the least {least}",
            [spec],
            standard=True,
        )
    futility = (
        (0.4, "stop if |z| is at most this") if question.two_sided else (0, "stop if z is at most this")
    )
    spec = _spec(
        question,
        spending=("obrien-fleming", "the interim analyses may stop for efficacy"),
        futility_cutoff=futility,
        search=question.search(fractions=[0.4, 0.7, 1], **early),
    )
    yield Candidate("few-looks", "Barnard's test with three looks and alpha spending", [spec])
