"""Rough running times, known before a calibration starts, so that a long one can be announced.

Each figure was measured on one core, with the spec at about the size that stands beside it. They are good to
a factor of two or three, which is enough to tell seconds from minutes.
"""

import logging
import math
from collections.abc import Callable
from typing import NamedTuple

from ..exact.lattice import Size
from ..spec import limits
from ..spec.checks.treatments import likely_paths
from ..spec.models import Spec
from ..trial.scenarios import scenarios
from .allowed_sizes import fills_its_arms
from .power_bound import power_bound
from .rules import Rules
from .targets import POWERS, only

# An estimate of this many seconds may well turn out to be over a minute.
_LONG = 40
_VERY_LONG = 1000
_MUCH_MEMORY = 1.8e9
# A search of cut-offs starts at the size of the best test. That is one-sided, so two sides take longer.
FOR_TWO_SIDES = 6
# With equal arms, the search of a significance test's interim starts at the best two-sided test.
FOR_MIRRORED_SIDES = 2
FEWER_LOOKS = "Fewer or smaller looks would shorten it."
NARROWER_RANGE = (
    "A narrower range from search.n_min to search.n_max, or a larger search.step, would shorten it."
)


class Wait(NamedTuple):
    """`remedy` names the key that would shorten it, and `memory` is in bytes."""

    seconds: float = 0
    remedy: str = ""
    memory: float = 0

    def repeated(self, times: float, remedy: str = "") -> "Wait":
        return self._replace(seconds=self.seconds * times, remedy=f"{self.remedy} {remedy}".strip())

    @property
    def notice(self) -> str | None:
        """What to say beforehand, if the wait is long."""
        if self.seconds < _LONG:
            return None
        if self.seconds < _VERY_LONG:
            time = "a minute or more" if self.seconds < 150 else "several minutes"
        else:
            time = "a quarter of an hour or much longer"
        memory = f", and need {self.memory / 1e9:.0f} GB of memory" if self.memory > _MUCH_MEMORY else ""
        return f"This may take {time}{memory}. {self.remedy}"

    def announce(self) -> None:
        """Log the notice, which the commands show at once, and Python prints by default."""
        if self.notice:
            logging.getLogger("bfdesign").warning(self.notice)


class Timing(NamedTuple):
    """A search's seconds where one stage needs `patients`, and the power of the size by which they grow."""

    seconds: float
    patients: int
    growth: float

    def at(self, patients: int) -> float:
        return float(self.seconds * (patients / self.patients) ** self.growth)

    def times(self, factor: float) -> "Timing":
        return self._replace(seconds=self.seconds * factor)


def may_have_power(spec: Spec, rules: Rules | None = None) -> Callable[[Size], bool]:
    """A quick test of a one-stage size: by the rule if its cut-off is given, and else by the best test."""
    targets = spec.shown_targets
    planned = rules.scenarios if rules else scenarios(spec)

    def power(name: str, size: Size) -> float:
        if rules and not rules.holds_type1:
            last_look = len(spec.search.fractions or [1]) - 1
            return rules.figures(rules.look(size, True, last_look))[name]
        return power_bound(planned, targets, name, size)

    return lambda size: all(power(name, size) >= least for name, least in only(targets, POWERS).items())


def likely_size(spec: Spec, is_enough: Callable[[Size], bool], most: int, roughly_below: int = 200) -> int:
    """The one-stage sample size that the power needs, to within a tenth, or else `most`.

    Below `roughly_below` it may be too large by half.
    """
    total = max(spec.search.n_min, 50)
    while total < most and not (fills_its_arms(spec, total) and is_enough(spec.size_of(total))):
        total = min(total + total // 2, roughly_below) if total < roughly_below else total + total // 10
    return min(total, most)


def of_search(spec: Spec, timing: Timing, is_enough: Callable[[Size], bool]) -> Wait:
    """The wait for a search of the sample size. `timing` is for the default step."""
    search = spec.search
    has_pairs = spec.look_count == 2 and not spec.search.fractions
    timing = timing.times((spec.default_step / search.step) ** (2 if has_pairs else 1))

    def seconds(total: int) -> float:
        return timing.at(total) - (0 if has_pairs else timing.at(search.n_min))

    def first_to_take(least: float) -> int:
        totals = range(search.n_min, search.n_max, 10)
        return next((total for total in totals if seconds(total) > least), search.n_max)

    # In two arms the test itself takes time. Several treatments may multiply a wait that seems short here.
    if spec.two_arms and spec.groups == 1 and seconds(search.n_max) < _LONG:
        return Wait()
    short = _LONG / 4 if spec.groups == 1 else _LONG / 20
    rough = first_to_take(short) if spec.two_arms else 200
    total = likely_size(spec, is_enough, first_to_take(_VERY_LONG), rough)
    remedy = f"A larger search.step, such as {5 * search.step}, would shorten it."
    if not has_pairs:
        remedy += " So would a search.n_min just below the size that you expect."
    return Wait(seconds(total), remedy)


def of_looks(spec: Spec, evaluations: float = 1) -> Wait:
    """The wait to evaluate a two-arm rule at the spec's looks so many times."""
    products = sum(size.outcomes * size.total / 2 for size in spec.sizes[1:])
    return Wait(6e-10 * products * evaluations, FEWER_LOOKS)


def of_paths(spec: Spec) -> Wait:
    """The wait for the sums over a shared control's paths, at the given looks or at the likely ones."""
    sizes, evaluations = list(spec.sizes), 1.0
    if not sizes and (fractions := spec.search.fractions):
        # The best test needs fewer patients than one with interim analyses, or with two sides.
        least = likely_size(spec, may_have_power(spec), spec.search.n_max)
        total = min(least * (1.4 if spec.hypotheses.is_two_sided else 1.15), spec.search.n_max)
        sizes, evaluations = [spec.size_of(math.ceil(share * total)) for share in fractions], 2.5
    if not sizes:
        return Wait()
    paths = min(likely_paths(sizes), limits.PATHS)
    return Wait(evaluations * paths * (6e-6 + 1e-8 * sizes[-1].treatment), "Fewer looks would shorten it.")


def of_simulation(spec: Spec, looks: int, trials: int) -> Wait:
    """A basket of up to six cohorts has few enough outcomes that its trials share their posteriors."""
    each = 3e-7 * looks * spec.groups
    if len(spec.cohort_looks) > 6:
        each += 1e-5 * spec.groups**2
    return Wait(each * trials, "Fewer --trials would shorten it.")
