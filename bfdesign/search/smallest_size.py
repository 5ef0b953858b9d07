"""The search for the smallest sample size that meets the targets, in increasing order of size."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from itertools import islice

from ..common.figures import FIGURES
from ..common.progress import track
from ..common.wording import counted
from ..exact.figures import Figures
from ..exact.lattice import SMALL, Size
from ..exact.mass import Rates
from ..result import Profile, Row
from .allowed_sizes import fills_its_arms, final_sizes
from .power_bound import first_powered
from .rules import Rules
from .table import size_columns, table_row, thinned
from .targets import BEST_EVALUATED, ERRORS, MAXIMA, POWERS, Miss, Targets, holds, only, shortfall

_KEPT_OUTCOMES = 3_000
_ROWS_PAST_THE_ANSWER = 5
# Below this many outcomes, evaluating a size costs no more than ruling it out.
_WORTH_A_BOUND = 1_000
_SHORTEST_RUN = 3
# A size counts as safe once this many in a row meet the targets. One arm is cheap, so more are checked.
_SAFE_RUN = 20
# A family-wise error has the remedies of a type-I error.
_AS_TYPE1 = {"familywise": "freq_type1"}
_MOST_SIZES_CHECKED = 120
# A search that ends within this many outcomes, about 400 patients in two arms, has a complete table.
_COMPLETE_TABLE = 41_000


class Scan:
    """The designs by maximum sample size. Each operating characteristic is computed once, on request.

    `sizes_at` gives the looks that belong to a final size, or none if there is no such design.
    """

    def __init__(
        self, rules: Rules, step: int, sizes_at: Callable[[int], Sequence[Size]] | None = None
    ) -> None:
        self._rules, self._spec = rules, rules.spec
        self.sizes_at = sizes_at or self._one_look
        self.totals = final_sizes(rules.spec, step)
        self.first_reached: dict[str, int | None] = dict.fromkeys(rules.spec.targets.listed)
        self.first_feasible: int | None = None
        self._values: dict[int, dict[str, float]] = {}
        self._kept: dict[int, Figures] = {}
        self._latest: Figures | None = None
        self._sums_paths = bool(sizes_at) and "familywise" in rules.spec.targets.searched_jointly
        self._passed: list[int] = []
        self._power_at_most = cache(rules.power_at_most)
        self._verdict = cache(self._quick_verdict)
        self._worst: dict[str, Rates] = {}
        self._out_of_reach: set[int] = set()
        self._run, self._next_try = _SHORTEST_RUN, 0

    @cached_property
    def _ruled_out(self) -> dict[str, range]:
        """For each power target, the sizes at which no rule that controls the type-I error meets it."""
        spec, targets = self._spec, self._spec.targets.listed
        sizes = [size for size in map(spec.size_of, self.totals) if size.outcomes > _WORTH_A_BOUND]
        if not (self._rules.holds_type1 and sizes):
            return {}
        ends = [*(size.total for size in sizes), self.totals.stop]
        return {
            name: range(ends[0], ends[first_powered(self._rules.scenarios, targets, name, sizes)])
            for name in only(targets, POWERS)
        }

    def _falls_short(self, total: int, name: str) -> bool:
        """Whether a bound shows that a target is missed, with no need to evaluate."""
        if name not in POWERS or self._spec.size_of(total).outcomes <= _WORTH_A_BOUND:
            return False
        if self._power_at_most(self._spec.size_of(total)) < self._spec.targets.listed[name] - 1e-8:
            return True
        if total in self._ruled_out.get(name, ()) or (name == "power" and total in self._out_of_reach):
            return True
        return self._verdict(total, name, self._spec.targets.listed[name]) is False

    def _is_slow(self, total: int) -> bool:
        """Whether a sample size takes too long to evaluate for every one to be."""
        return self._spec.size_of(total).outcomes > (_WORTH_A_BOUND if self._sums_paths else SMALL)

    def _quick_verdict(self, total: int, name: str, target: float) -> bool | None:
        """Whether a power is met, or None if the design must be evaluated to tell."""
        if name in self._values.get(total, ()) or not self._is_slow(total):
            return None
        return self._rules.has_power(self.sizes_at(total), name, target)

    def _look_ahead(self, total: int) -> None:
        """Try to rule out several consecutive sample sizes at once, starting at this one.

        The power under a design prior rises slowly enough for one bound to cover them.
        """
        spec, size = self._spec, self._spec.size_of(total)
        if size.outcomes <= SMALL or total in self._out_of_reach or total < self._next_try:
            return
        last = spec.size_of(max(min(total + self._run, spec.search.n_max), total))
        if (region := self._rules.reach(size, last)) is None:
            return
        if self._rules.scenarios.alternative.measure(last)(region) < spec.targets.listed["power"] - 1e-8:
            self._out_of_reach.update(range(total, last.total + 1))
            self._run += 1 + self._run // 8
        elif self._run > _SHORTEST_RUN:
            self._run = max(self._run * 2 // 3, _SHORTEST_RUN)
        else:  # The power is close, so it will be a while before a bound is worth trying again.
            self._next_try = total + total // 8

    def _one_look(self, total: int) -> Sequence[Size]:
        return [self._spec.size_of(total)] if fills_its_arms(self._spec, total) else []

    def figures(self, total: int) -> Figures:
        if total in self._kept:
            return self._kept[total]
        if self._latest is None or self._latest.rule.final.size.total != total:
            self._latest = self._rules.at(self.sizes_at(total))
        if self._latest.rule.final.size.outcomes <= _KEPT_OUTCOMES:
            self._kept[total] = self._latest
        return self._latest

    def value(self, total: int, name: str) -> float:
        values = self._values.setdefault(total, {})
        if name not in values:
            values[name] = self.figures(total)[name]
        return values[name]

    def meets(self, total: int, targets: Targets) -> bool:
        if any(self._falls_short(total, name) for name in targets):
            return False
        verdicts = {
            name: self._verdict(total, name, target) for name, target in only(targets, POWERS).items()
        }
        if False in verdicts.values():
            return False
        settled = [name for name, verdict in verdicts.items() if verdict]
        if settled:
            settled += ERRORS
        return all(
            self._holds(total, name, target) for name, target in targets.items() if name not in settled
        )

    def _holds(self, total: int, name: str, target: float) -> bool:
        if name not in MAXIMA or name in self._values.get(total, ()) or not self._is_slow(total):
            return holds(name, self.value(total, name), target)
        # The maximum over H0 is slow to compute, so first try the rates at which the last size failed.
        if name in self._worst and self.figures(total).exceeds_at(name, target, self._worst[name]):
            return False
        if rates := self.figures(total).exceeding(name, target):
            self._worst[name] = rates
        return not rates

    def smallest(self, targets: Targets, sustain: int) -> int | None:
        """The smallest sample size that meets the targets, as do the next `sustain` sizes."""
        totals, run, failed = self.totals, 0, 0
        for total in track(
            range(totals.start, totals.stop + sustain * totals.step, totals.step), "Sample sizes"
        ):
            if total >= totals.stop and not run:
                break
            if self.sizes_at(total):
                self._passed.append(total)
                self._note_firsts(total)
                if self.first_feasible and not run and total > failed:
                    failed = self._last_to_fail(
                        targets, range(total, totals.stop, totals.step)[: sustain + 1]
                    )
                run = run + 1 if total > failed and self.meets(total, targets) else 0
                if run > sustain:
                    return total - sustain * totals.step
        return None

    def larger_sizes(self, chosen: int) -> dict[str, object] | None:
        """The worst of the next few sizes and the first safe one, or None if the next few meet the targets.

        Counts are discrete, so the error rates follow a saw-tooth, and a trial that over-enrols can lose
        power.
        """
        spec, step, targets = self._spec, self.totals.step, self._spec.targets.listed
        reach = step * _MOST_SIZES_CHECKED if spec.two_arms else chosen + step * _MOST_SIZES_CHECKED
        larger = (total for total in range(chosen + step, chosen + reach, step) if self.sizes_at(total))
        next_few = list(islice(larger, _ROWS_PAST_THE_ANSWER))
        if not (failing := [total for total in next_few if not self.meets(total, targets)]):
            return None
        name = next(name for name in targets if not self.meets(failing[0], {name: targets[name]}))
        worst = (min if FIGURES[name].more_is_better else max)(
            failing, key=lambda total: self.value(total, name)
        )
        found = {"total": worst, "figure": name, "value": self.value(worst, name)}
        needed = _SAFE_RUN if spec.two_arms else max(_SAFE_RUN, chosen // (2 * step))
        left = [*(total for total in next_few if total > failing[-1]), *larger]
        while len(left) > needed:
            if not (failed := self._last_to_fail(targets, left[: needed + 1])):
                return found | {"safe_from": left[0], "checked_to": left[needed]}
            left = left[left.index(failed) + 1 :]
        return found | {"safe_from": None, "checked_to": None}

    def _last_to_fail(self, targets: Targets, run: Sequence[int]) -> int:
        """The largest size in the range that misses a target, or 0 if none does.

        No unbroken run of feasible sizes that is long enough can start at or before it, so those are skipped.
        """
        sizes = (total for total in reversed(run) if self.sizes_at(total))
        return next((total for total in sizes if not self.meets(total, targets)), 0)

    def _note_firsts(self, total: int) -> None:
        listed = self._spec.targets.listed
        if self.first_feasible is None:
            for name, first in self.first_reached.items():
                if first is None and name == "power" and self._spec.design_priors:
                    self._look_ahead(total)
                if first is None and self.meets(total, {name: listed[name]}):
                    self.first_reached[name] = total
            if self.meets(total, listed):
                self.first_feasible = total

    @property
    def search(self) -> dict[str, object]:
        return {"first_reached": self.first_reached, "first_feasible": self.first_feasible}

    def why_not(
        self, targets: Targets, totals: Sequence[int], what: str = "design"
    ) -> tuple[str, Miss | None]:
        """The message that says why no sample size was chosen, and the first target in the way."""
        spec = self._spec
        totals = [total for total in totals if self.sizes_at(total)]
        if not totals:
            return "No sample size in the range gives each arm a patient. Raise search.n_max.", None
        skipped = [total for total in totals if any(self._falls_short(total, name) for name in targets)]
        totals = sorted({*totals} - {*skipped[:-_ROWS_PAST_THE_ANSWER]})
        never: list[Targets] = [{name: targets[name]} for name in targets if not self.first_reached[name]]
        best_is = BEST_EVALUATED if skipped[_ROWS_PAST_THE_ANSWER:] else "the best"
        if self._sums_paths:
            blocks = [
                shortfall(self._a_few_that_fail(totals, each), self.value, str, each, BEST_EVALUATED)
                for each in never or [targets]
            ]
        else:
            blocks = [shortfall(totals, self.value, str, each, best_is) for each in never or [targets]]
        found = list(filter(None, blocks))
        if not found:
            first = next(total for total in totals if self.meets(total, targets))
            cause = f"The targets are met with {first} patients, but no sample size up to {spec.search.n_max}"
            return (
                f"{cause} also meets them at the next {counted(spec.search.sustain, 'size')}. "
                "Raise search.n_max or lower search.sustain."
            ), None
        limit = f"up to {spec.search.n_max} patients"
        message = " ".join(
            f"No {what} {limit} {clause}. {self._rules.remedy(_AS_TYPE1.get(miss.name, miss.name))}"
            for miss, clause in found
        )
        return message, found[0][0]

    def _a_few_that_fail(self, totals: Sequence[int], targets: Targets) -> list[int]:
        """Some of the sizes that meet the most of the targets, taken in their order."""
        for name, target in targets.items():
            if not (passing := [total for total in totals if self.meets(total, {name: target})]):
                break
            totals = passing
        return thinned(totals, 6)

    def profile(self, chosen: int | None, title: str) -> Profile:
        return Profile.by_size(title, chosen, lambda: self._rows(chosen))

    def _is_quick_up_to(self, total: int) -> bool:
        """Whether every size can be evaluated in full without a wait.

        A searched cut-off, a margin's quadrature and a shared control's paths each take too long for that.
        """
        if self._rules.holds_type1 or self._spec.hypotheses.margin or self._sums_paths:
            return False
        return sum(size.outcomes for size in self.sizes_at(total)) <= _COMPLETE_TABLE

    def _rows(self, chosen: int | None) -> list[Row]:
        """A row for every size tried. Large trials are slow to evaluate, so only some rows are complete."""
        past = [chosen + self.totals.step * (1 + more) for more in range(_ROWS_PAST_THE_ANSWER) if chosen]
        skipped = [total for total in self._passed if total not in self._values]
        marked = [total for total in (chosen, *self.first_reached.values()) if total]
        totals = sorted({*self._values, *thinned(skipped, 6), *marked, *filter(self.sizes_at, past)})
        in_full = set(thinned(totals, 12, [*marked, *skipped]))
        if totals and self._is_quick_up_to(totals[-1]):
            in_full = {*totals, *skipped}
            totals = sorted(in_full)
        rows: list[Row] = []
        for total in track(totals, "Search table"):
            size = self._spec.size_of(total)
            if total in in_full or not self._is_slow(total):
                rows.append(table_row(self.figures(total)))
            elif total in self._values:
                rows.append({**size_columns(size), **self._values[total]})
        return rows
