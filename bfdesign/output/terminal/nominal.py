"""How far the exact type-I error of a large-sample test is from its nominal level."""

from collections.abc import Iterator

from ...common.wording import number, probability
from ...exact.figures import Figures
from ...result import Result, rule_of
from ...trial.scenarios import scenarios


def _beside(error: float, level: float) -> str:
    return f"{probability(error)} ({probability(abs(error - level))} {'above' if error > level else 'below'})"


def against_nominal(result: Result) -> Iterator[str]:
    spec = result.spec
    if not (level := spec.nominal_level):
        return
    figures = Figures(rule_of(result), scenarios(spec))
    worst, start = figures.supremum, f"Against the nominal {number(level)}, the exact type-I error is"
    if not spec.two_arms:
        yield f"{start} {_beside(worst.value, level)}."
        return
    errors = [f"{_beside(worst.value, level)} at its maximum, near a control rate of {worst.at.control:.2f}"]
    if planned := figures.null_rates:
        errors.insert(0, f"{_beside(figures.type1_at(planned), level)} at the planned control rate")
    yield f"{start} {', and '.join(errors)}."
