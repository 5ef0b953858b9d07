"""The optimal interim and maximum sample sizes of a two-stage design with fixed thresholds.

The expected sample size needs only the interim's stopping probability, so each maximum sample size is tried
with just the interims that would beat the best pair so far. A futility stop only lowers power, which rules
out maximum sample sizes; and power is at most one minus the stopping probability under H1, which rules out
interims.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np

from ..common.figures import FIGURES
from ..common.progress import track
from ..exact.figures import Figures
from ..exact.lattice import SMALL, Floats, Region, Size
from ..exact.mass import Model, Rates
from ..exact.rule import Look
from ..exact.screen import SLACK, going_on
from ..exact.supremum import is_monotone
from ..exact.ties import TIE
from ..result import Profile, Row
from .allowed_sizes import fills_its_arms, interim_sizes
from .rules import Rules
from .table import table_row, thinned
from .targets import POWERS, TYPE1_ERRORS, holds, meets, only

Pair = tuple[int, int]
# From this many patients on, it pays to rule out a maximum sample size by a bound.
_WORTH_BOUNDING = 150


@dataclass(frozen=True)
class _Interim:
    """`stops` computes the probability of stopping, which is needed only once some pair is feasible."""

    size: Size
    goes_on: Region
    stops: Callable[[], float]
    compelling: float
    leaves_power: bool

    def expected_size(self, final: int) -> float:
        return final - self.stops() * (final - self.size.total)


def _counted(target: str, look: Look) -> Region:
    """The outcomes whose probability a target bounds."""
    region = look.compelling if target == "ce_h0" else look.rejects
    assert region is not None
    return region


class PairSearch:
    def __init__(self, rules: Rules) -> None:
        self.rules, self._spec = rules, rules.spec
        listed = rules.spec.targets.listed
        self._powers = only(listed, POWERS)
        self.targets = self._powers | listed
        self._interims: dict[int, _Interim | None] = {}
        # The search and its table hold one size of the pair while the other moves.
        self._look = lru_cache(maxsize=3)(lambda total, final: rules.look(rules.spec.size_of(total), final))
        self.best: Pair | None = None
        self._least = math.inf
        # The rates at which the last pair evaluated had its maximum type-I error.
        self._worst: Rates | None = None
        # If none is feasible: the pair that passed the most targets, and came nearest to the next.
        self.closest: Pair | None = None
        self.has_seen_the_closest = True
        self._closeness = (-1, -math.inf)
        # For a search in vain: rates in H0 at which the type-I error is bounded from below, and the least
        # error that a final analysis alone has had there.
        self._bounding_rates: Rates | None = None
        self._least_error_alone = math.inf
        self._going_on = cache(self._going_on_at_the_bounding_rates)

    def figures(self, interim: int, final: int) -> Figures:
        return self.rules.figures(self._look(interim, False), self._look(final, True))

    def candidates(self, final: int) -> Iterator[_Interim]:
        """The allowed interims that can stop for futility and are early enough to beat the best pair."""
        for total in interim_sizes(self._spec, final):
            if total >= self._least:
                return
            if interim := self._interim(total):
                yield interim

    def _interim(self, total: int) -> _Interim | None:
        if total not in self._interims:
            has_arms = fills_its_arms(self._spec, total)
            look = self.rules.look(self._spec.size_of(total), final=False) if has_arms else None
            self._interims[total] = self._summary(look) if look and look.futility.any() else None
        return self._interims[total]

    def _summary(self, look: Look) -> _Interim:
        def mass(scenario: str, region: Region) -> float:
            return float(self._model(scenario).measure(look.size)(region))

        powers = self._powers.items()
        leaves_power = all(
            mass(FIGURES[name].under, look.goes_on) >= least - 2 * SLACK for name, least in powers
        )
        compelling = mass("h0", look.futility & _counted("ce_h0", look)) if "ce_h0" in self.targets else 0.0
        stops = cache(partial(self._stops, look.size, look.goes_on))
        return _Interim(look.size, look.goes_on, stops, compelling, leaves_power)

    def _stops(self, size: Size, goes_on: Region) -> float:
        under = FIGURES[self._spec.search.expected_size].under
        models = [self._model(under)]
        if under == "freq_h0" and (other := self.rules.scenarios.other_edge):
            models.append(other)  # Either boundary of H0 may be the least favourable.
        return max(float(model.measure(size)(~goes_on)) for model in models)

    def _model(self, scenario: str) -> Model:
        model = self.rules.scenarios[scenario]
        assert model is not None
        return model

    def run(self, finals: Sequence[int]) -> Pair | None:
        for final in track(finals, "Sample sizes"):
            hopeful = [each for each in self.candidates(final) if self._could_win(each, final)]
            if hopeful:
                self._try(final, hopeful)
            if self.best and self._is_certain(final):
                break
        return self.best

    def _could_win(self, interim: _Interim, final: int) -> bool:
        if not (interim.leaves_power and self.best):
            return interim.leaves_power
        return interim.expected_size(final) < self._least * (1 - TIE)

    def _is_certain(self, final: int) -> bool:
        """Whether no larger maximum sample size can improve on the best pair so far.

        With a given interim, the expected sample size only grows with the maximum sample size.
        """
        if self._spec.search.objective == "n_max":
            return True
        totals = range(interim_sizes(self._spec, final).start, math.ceil(self._least), self._spec.search.step)
        return not any(self._could_win(each, final) for total in totals if (each := self._interim(total)))

    def _try(self, final: int, interims: list[_Interim]) -> None:
        look = self._look(final, True)
        if final >= _WORTH_BOUNDING and self._no_stop_can_hold_the_error(look, interims):
            self.has_seen_the_closest = False
            return
        if self._comes_no_closer(look, interims):
            return
        for depth, name in enumerate(self.targets):
            room = self._room(name, look, interims)
            self._note(depth, float(room.max()), interims[int(room.argmax())], final)
            interims = [each for each, left in zip(interims, room, strict=True) if left >= -2 * SLACK]
            if not interims:
                return
        for interim in sorted(interims, key=lambda each: round(each.expected_size(final), 9)):
            if not self._could_win(interim, final):
                return
            figures = self.figures(interim.size.total, final)
            if bound := self.targets.get("freq_type1"):
                if self._worst and not holds("freq_type1", figures.type1_at(self._worst), bound):
                    continue
                self._worst = figures.supremum.at
            if (
                meets(figures, self.targets)
                and (size := figures[self._spec.search.expected_size]) < self._least
            ):
                self.best, self._least = (interim.size.total, final), size

    def _no_stop_can_hold_the_error(self, final: Look, interims: list[_Interim]) -> bool:
        """Whether the type-I error is too high with all these interims, and an earlier size came closer.

        Where going on and rejecting both rise with the treatment's responders and fall with the control's,
        they are positively correlated (Harris's inequality). So the error is at least their product.
        """
        blocking = list(self.targets)[self._closeness[0]] if self.closest else None
        if self.best or blocking != "freq_type1" or not self._spec.binding:
            return False
        if not self._bounding_rates:
            self._bounding_rates = self.rules.figures(final).supremum.at
        alone = float(self._bounding_rates.measure(final.size)(final.rejects))
        if alone < self._least_error_alone:
            self._least_error_alone = alone
            return False
        going_on = min(self._going_on(each.size.total) for each in interims)
        is_too_high = alone * going_on > self.targets["freq_type1"] + 2 * SLACK
        return is_too_high and self._is_monotone(final.rejects)

    def _is_monotone(self, region: Region) -> bool:
        return is_monotone(region.astype(float), self._spec.hypotheses.better)

    def _going_on_at_the_bounding_rates(self, total: int) -> float:
        """It is 0 for an interim to which the bound does not apply."""
        interim = self._interim(total)
        assert interim and self._bounding_rates
        if not self._is_monotone(interim.goes_on):
            return 0
        return float(self._bounding_rates.measure(interim.size)(interim.goes_on))

    def _comes_no_closer(self, final: Look, interims: list[_Interim]) -> bool:
        """Whether the target that has stopped every pair so far is missed by even more with these."""
        depth, closest = self._closeness
        if self.best or not self.closest or depth < 1 or closest >= -2 * SLACK:
            return False
        if final.size.total < 1.25 * self.closest[1]:  # The designs may still be getting closer.
            return False
        return bool(self._room(list(self.targets)[depth], final, interims).max() < closest)

    def _room(self, name: str, final: Look, interims: list[_Interim]) -> Floats:
        """By how much each interim meets a target, which is negative if it misses it."""
        excess = self._screened(name, final, interims) - self.targets[name]
        return excess if FIGURES[name].more_is_better else -excess

    def _screened(self, name: str, final: Look, interims: list[_Interim]) -> Floats:
        """The named operating characteristic with each interim, or for a maximum over H0 a lower bound.

        A power is −∞ for all of them if the final analysis alone misses the target.
        """
        if name in TYPE1_ERRORS and not self._spec.binding:
            return np.full(len(interims), self.rules.figures(final)[name])
        if name == "freq_type1":
            model: Model = self._worst or self.rules.figures(final).supremum.at
        else:
            model = self._model(FIGURES[name].under)
        mass = model.mass(final.size) * _counted(name, final)
        if name in POWERS and mass.sum() < self.targets[name] - 2 * SLACK:
            return np.full(len(interims), -math.inf)
        values = going_on(mass, final.size, [(each.size, each.goes_on) for each in interims])
        if name == "ce_h0":
            values += [each.compelling for each in interims]
        return values

    def _note(self, depth: int, room: float, interim: _Interim, final: int) -> None:
        if room > -math.inf and (depth, room) > self._closeness:
            self.closest, self._closeness = (interim.size.total, final), (depth, room)

    def profiles(self, pair: Pair, chosen: bool) -> list[Profile]:
        """The search tables around a pair: each sample size varies while the other is held fixed."""
        spec, step, (interim, final) = self._spec, self._spec.search.step, pair
        most = 100 if spec.size_of(final).outcomes <= SMALL else 12

        def rows(pairs: list[Pair]) -> list[Row]:
            kept = [each for each in thinned(pairs, most, [pair]) if fills_its_arms(spec, each[0])]
            return [table_row(self.figures(*each)) for each in track(kept, "Search table")]

        finals = range(interim + step, final + max(10 * step, final // 10) + 1, step)
        by_final = partial(rows, [(interim, later) for later in finals])
        by_interim = partial(rows, [(earlier, final) for earlier in interim_sizes(spec, final)])
        titles = (
            f"By maximum sample size, with the interim at {interim}",
            f"By interim sample size, with a maximum of {final}",
        )
        marks = pair if chosen else (None, None)
        return [
            Profile.by_size(titles[0], marks[1], by_final),
            Profile("interim", titles[1], "interim", "Patients at the interim", marks[0], by_interim),
        ]
