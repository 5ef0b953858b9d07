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
        search = question.search(f"the least {least}", is_slow=True, objective=objective, **early)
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
