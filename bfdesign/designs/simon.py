"""Simon's two-stage designs: optimal, minimax, and the admissible ones between them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..blocks import Table
from ..exact.beta import binomial
from ..exact.lattice import Floats, Integers
from ..exact.rule import Rule, boundary_rule
from ..exact.ties import TIE, at_least, at_most
from ..progress import track
from ..result import Profile, Result, Row
from ..search.allowed_sizes import final_sizes, interim_range, interim_sizes, pair_warnings, size_range
from ..search.single_arm import Trial
from ..search.targets import most_powerful
from ..spec.checks import COMMON_CHECKS, Checks, Problems, both_error_targets
from ..spec.fields import key, section
from ..spec.models import PointSpec
from ..spec.reading.source import at
from ..spec.sections import INTERIM_KEYS, SIZE_KEYS, Search
from ..spec.values import scalars
from ..wording import figure, listed
from .family import Design, Family, Wording
from .point_wording import EXAMPLE_HYPOTHESES, EXAMPLE_TARGETS, assumptions

SIMON_PAPER = (
    "Simon R (1989). Optimal two-stage designs for phase II clinical trials. "
    "Controlled Clinical Trials 10(1):1–10."
)
_CLINFUN = {
    "pu": "hypotheses.p0",
    "pa": "hypotheses.p1",
    "ep1": "targets.type1",
    "ep2": "targets.power, as 1 − ep2",
    "nmax": "search.n_max",
}
_EXAMPLE_SEARCH = """\
search:                     # or fix the sizes, like looks: [20, 60]
  n_max: 200                # the most patients in all
  objective: en_h0          # Simon's optimal design; n_max gives minimax
"""


class SimonSearch(Search):
    interim_min: int = key(1, scalars.whole, "whole", "The least interim size. Default 1.")


class SimonSpec(PointSpec):
    look_count = 2
    with_more_looks = "optimal-boundary"
    requests = SIZE_KEYS + INTERIM_KEYS

    search: SimonSearch = section(SimonSearch)
    r1: int | None = key(
        None,
        scalars.count_or_none,
        "cutoff",
        "With looks and r, fixes the design: stop at r1 good outcomes or fewer.",
    )
    r: int | None = key(None, scalars.count, "whole", "With looks and r1: succeed above r good outcomes.")

    def default_search(self) -> Search:
        return super().default_search().but(interim_min=1)


CHECKS = Checks[SimonSpec](COMMON_CHECKS)


@CHECKS.needing("r1", "r", "looks", "targets")
def _is_searched_or_given(spec: SimonSpec) -> Problems:
    if spec.r1 is None and spec.r is None:
        yield from both_error_targets(spec)
    elif spec.r1 is None or spec.r is None or len(spec.sizes) != 2:
        yield at(
            "r" if spec.r1 is None else "r1", "a given design needs r1, r and looks: [n1, n]. Add the rest."
        )
    elif not (spec.r1 < spec.sizes[0].total and spec.r1 <= spec.r < spec.sizes[1].total):
        yield at("r1", "must be below the interim size, and r from r1 to below the final size. Correct them.")


class _Counts(NamedTuple):
    """A design: it stops at r1 or fewer of the interim's patients, and succeeds above r of the total."""

    r1: int
    interim: int
    r: int
    total: int
    en_h0: float

    @property
    def rule(self) -> Rule:
        return boundary_rule((self.interim, self.total), (self.r1, self.r))


class _Binomials:
    """The masses at one rate, and the probabilities of more than each count, for every size up to a bound."""

    def __init__(self, rate: float, most: int) -> None:
        self.mass, self.above = np.zeros((2, most + 1, most + 1))
        for patients in range(most + 1):
            self.mass[patients, : patients + 1] = binomial(patients, rate)
        self.above[:, :-1] = np.cumsum(self.mass[:, :0:-1], axis=1)[:, ::-1]

    def success(self, first: Integers, width: int, final: int, r: int) -> Floats:
        """P(over r1 at the interim and over r in all), by interim size and r1 below the width."""
        lost = self.mass[first, :width] * self.above[(final - first)[:, None], r - np.arange(width)]
        kept: Floats = self.above[final, r] - np.cumsum(lost, axis=1)
        return kept


class _Search:
    """Screens all interims and both cut-offs of one final size at once."""

    def __init__(self, trial: Trial) -> None:
        self._trial = trial
        self._grow(63)

    def _grow(self, most: int) -> None:
        self._most = most
        self._null, self._hoped = _Binomials(self._trial.p0, most), _Binomials(self._trial.p1, most)
        # By size, how many cut-offs from 0 up leave enough power.
        self._cutoffs = at_least(self._hoped.above, self._trial.power).sum(axis=1)

    def best(self, final: int, interims: Sequence[int]) -> _Counts | None:
        """The least expected size at a final size; of equals, the earlier interim and the smaller r."""
        if final > self._most:
            self._grow(final * 3 // 2)
        trial, first = self._trial, np.array(interims, dtype=int)
        if not first.size or trial.most_power(final) < trial.power - TIE:
            return None
        if not (width := int(self._cutoffs[first].max())):
            return None
        sizes = first[:, None] + self._null.above[first, :width] * (final - first)[:, None]
        alive, found = np.arange(width) < self._cutoffs[first, None], None
        for r in range(self._cutoffs[final] - 1, -1, -1):  # A smaller r adds to both power and type-I error.
            width = min(width, r + 1)
            alive = alive[:, :width] & at_most(self._null.success(first, width, final, r), trial.type1)
            if not alive.any():
                break
            feasible = alive & at_least(self._hoped.success(first, width, final, r), trial.power)
            if feasible.any():
                ranked = np.where(feasible, sizes[:, :width].round(9), np.inf)
                row, r1 = np.unravel_index(ranked.argmin(), ranked.shape)
                found = _Counts(int(r1), int(first[row]), r, final, float(sizes[row, r1]))
                alive &= sizes[:, :width].round(9) <= ranked.min()
        return found

    def is_certain(self, final: int, least: float) -> bool:
        """Whether no larger design can expect fewer patients, even with the boldest stop allowed."""
        first = np.arange(1, final + 1)
        goes_on = np.where(self._cutoffs[first] > 0, self._null.above[first, self._cutoffs[first] - 1], 1)
        return bool((first + goes_on * (final + 1 - first)).min() >= least)


def calibrate(spec: SimonSpec) -> Design:
    trial, given = Trial.of(spec), spec.totals
    if spec.r1 is not None and spec.r is not None:
        return Design(trial.as_counted(boundary_rule(given, (spec.r1, spec.r))), {"r1": spec.r1, "r": spec.r})
    search, finals = _Search(trial), given[1:] or final_sizes(spec, spec.search.step)
    found: list[_Counts] = []
    for final in track(finals, "Final sizes"):
        found += filter(None, [search.best(final, given[:1] or interim_sizes(spec, final))])
        if found and search.is_certain(final, min(row.en_h0 for row in found)):
            break
    if not found:
        return _no_design(spec, trial, finals)
    hull = dict(_admissible(found))
    minimax, optimal = found[0], list(hull)[-1]
    best = minimax if spec.search.objective == "n_max" else optimal
    design = Design(trial.as_counted(best.rule), {"r1": best.r1, "r": best.r})
    if not given:
        admissible = [row._asdict() | {"weights": hull[row]} | trial.row(row.rule) for row in hull]
        design.search = {"minimax": admissible[0], "optimal": admissible[-1], "admissible": admissible}
        design.warnings = pair_warnings(spec, best.interim, best.total)
        if final == finals[-1] and not design.warnings and not search.is_certain(final, optimal.en_h0):
            design.warnings = [
                f"A design above search.n_max, {final}, may expect fewer patients. Raise it to be sure."
            ]

    def rows() -> list[Row]:
        return [row._asdict() | trial.row(row.rule) for row in found]

    design.profiles = [Profile.by_size("The best design by final size", best.total, rows)]
    return design


def _admissible(found: list[_Counts]) -> Iterator[tuple[_Counts, list[float]]]:
    """From minimax to optimal: each design with the q for which q·final + (1 − q)·E[N] is least."""
    current, high = found[0], 1.0
    while True:
        gains = [
            (round((current.en_h0 - row.en_h0) / (row.total - current.total), 9), index)
            for index, row in enumerate(found)
            if row.total > current.total
        ]
        gain, index = max(gains, default=(0.0, 0))
        low = max(gain, 0) / (1 + max(gain, 0))
        yield current, [low, high]
        if gain <= 0:
            return
        current, high = found[index], low


def _no_design(spec: SimonSpec, trial: Trial, finals: Sequence[int]) -> Design:
    design = Design(None, {"r1": None, "r": None})
    if not spec.looks and not any(interim_sizes(spec, final) for final in finals):
        cause = "No interim is allowed by search.interim_min, interim_fraction and step"
        return design.failed("no_interim_grid", f"{cause}. Ease them, or raise search.n_max.")
    rows = [{"total": final, "power": trial.most_power(final)} for final in finals]
    design.profiles = [Profile.by_size("The most power of any test, by size", None, lambda: rows)]

    def with_power(power: float) -> _Counts | None:
        search = _Search(replace(trial, power=power))
        found = (search.best(final, spec.totals[:1] or interim_sizes(spec, final)) for final in finals[::-1])
        return next(filter(None, found), None)

    nearest = most_powerful(with_power, lambda row: trial.row(row.rule)["power"], trial.power)
    which = f"with looks at {listed(spec.totals)}" if spec.looks else f"up to {spec.search.n_max} patients"
    change = "Give larger looks" if spec.looks else "Raise search.n_max"
    message = f"No Simon design {which} meets the targets. {trial.nearest(nearest.rule if nearest else None)}"
    message += f" {change} or ease a target."
    return design.failed("no_feasible_design", message)


def describe(spec: SimonSpec, result: Result) -> Wording:
    if spec.looks:
        return Wording("Simon two-stage design", "", [SIMON_PAPER])
    minimax = spec.search.objective == "n_max"
    least = "final size" if minimax else "expected size under H0"
    designs = f"Of all such designs {size_range(spec)} with {interim_range(spec)} that meet the targets"
    method = f"{designs}, this has the least {least}."
    title, admissible = (
        f"Simon {'minimax' if minimax else 'optimal'} two-stage design",
        result.search.get("admissible"),
    )
    notes = [_admissible_table(admissible, spec.hypotheses.lower_is_better)] if admissible else []
    return Wording(title, method, [SIMON_PAPER], search_notes=notes)


def _admissible_table(designs: list[dict[str, Any]], lower_is_better: bool) -> Table:
    rows = []
    for row in designs:
        names = [name for name, end in (("Minimax", 0), ("Optimal", -1)) if row is designs[end]]
        looks = (row["r1"], row["interim"]), (row["r"], row["total"])
        cutoffs = [f"{patients - good if lower_is_better else good}/{patients}" for good, patients in looks]
        figures = [figure(name, row[name]) for name in ("type1", "power", "pet_h0")]
        label = "Both" if len(names) == 2 else names[0] if names else "Admissible"
        rows.append(
            [label, *cutoffs, *figures, f"{row['en_h0']:.2f}", "{:.3f}–{:.3f}".format(*row["weights"])]
        )
    rule, counts = "Each stops at r1 or fewer responders of n1, and succeeds above r of n.", ["r1/n1", "r/n"]
    if lower_is_better:
        rule, counts = "Each stops at e1 or more events of n1, and succeeds below e of n.", ["e1/n1", "e/n"]
    best = "It has the least q·n + (1 − q)·E[N] under H0 for the weights q shown."
    header = ["", *counts, "Type-I", "Power", "Futile H0", "E[N] H0", "q"]
    return Table(f"From minimax to optimal. {rule} {best}", header, rows)


FAMILY = Family(
    {"simon": SimonSpec},
    CHECKS,
    lambda _: f"{EXAMPLE_HYPOTHESES}\n{EXAMPLE_TARGETS}\n{_EXAMPLE_SEARCH}",
    calibrate,
    describe,
    partial(assumptions, in_counts=True),
    r_arguments={"clinfun": _CLINFUN},
)
