"""The tests of the Bayes factor designs."""

from functools import partial

from ...common.wording import listed
from ...spec.fields import key
from ...spec.sections import Hypotheses
from ...spec.values import scalars

# Each test, keyed by its alias.
_TWO_ARM_TESTS = {
    "two-sided": "BF01",
    "greater": "BF+0",
    "less": "BF-0",
    "direction": "BF+-",
    "equivalence": "equivalence",
}
_SINGLE_ARM_TESTS = {"two-sided": "point", "direction": "direction", "equivalence": "equivalence"}
_DESCRIPTION = (
    "Two arms: BF01 (two-sided), BF+0 (greater), BF-0 (less) or BF+- (direction). "
    "One arm: point (two-sided) or direction. Either: equivalence. Required."
)


def _read_test(tests: dict[str, str], value: object) -> str:
    try:
        return scalars.choice(value, tests.values(), tests)
    except scalars.Invalid:  # A near miss of a test's name may mean the opposite test, so none is guessed.
        named = listed((f"{test} ({name})" if test != name else test for name, test in tests.items()), "or")
        raise scalars.Invalid(
            f"{scalars.shown(value)} is not a test of this design. Write {named}."
        ) from None


def _test_key(tests: dict[str, str]) -> str:
    words = tuple(dict.fromkeys([*tests.values(), *tests]))
    field: str = key("", partial(_read_test, tests), "choice", _DESCRIPTION, words=words)
    return field


class TestedHypotheses(Hypotheses):
    test: str = _test_key(_SINGLE_ARM_TESTS)

    @property
    def better(self) -> int:
        return -1 if self.test == "BF-0" else super().better

    @property
    def is_directional(self) -> bool:
        return self.test in ("BF+-", "direction", "equivalence")

    @property
    def is_two_sided(self) -> bool:
        return self.test in ("BF01", "point")

    @property
    def edges(self) -> tuple[float, ...]:
        if self.test != "equivalence":
            return super().edges
        return round(self.p0 - self.margin, 15), round(self.p0 + self.margin, 15)

    @property
    def opposite(self) -> str:
        return "test: BF-0" if self.test == "BF+0" else super().opposite


class TwoArmHypotheses(TestedHypotheses):
    test: str = _test_key(_TWO_ARM_TESTS)
