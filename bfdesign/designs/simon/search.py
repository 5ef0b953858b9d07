"""Simon's optimal and minimax designs, and the admissible ones between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.progress import track
from ...common.wording import listed, probability
from ...exact.beta import binomial
from ...exact.rule import Rule
from ...exact.ties import at_least
from ...result import Profile, Row
from ...search.allowed_sizes import final_sizes, interim_sizes, no_interim, pair_warnings
from ...search.design import RuleDesign
from ...search.single_arm import Setting
from ...search.targets import Miss, most_powerful
from .screen import Cutoffs, Screen
from .spec import SimonSpec


def find_rule(spec: SimonSpec) -> RuleDesign:
    setting, given = Setting.of(spec), spec.given
    if spec.r1 is not None and spec.r is not None and None not in given.values():
        return _design(setting, Cutoffs(spec.r1, spec.totals[0], spec.r, spec.totals[1], given.get("r2")))
    screen = Screen(setting, given)
    finals = spec.totals[1:] or final_sizes(spec, spec.search.step)
    found: list[Cutoffs] = []
    least = math.inf
    for final in track(finals, "Sample sizes"):
        interims = [each for each in _interims(spec, final) if each < least or not spec.stop_for_efficacy]
        if best := screen.best(final, interims):
            found.append(best)
            least = min(least, best.expected_size)
        if is_certain := bool(found) and screen.is_certain(final, least):
            break
    if not found:
        return _no_design(spec, setting, finals)
    hull = dict(_admissible(found))
    best = found[0] if spec.search.objective == "n_max" else list(hull)[-1]
    design = _design(setting, best)
    if not spec.looks:
        admissible = [{**_row(setting, each), "weights": weights} for each, weights in hull.items()]
        design.search = {"minimax": admissible[0], "optimal": admissible[-1], "admissible": admissible}
        design.warnings = pair_warnings(spec, best.interim, best.total)
        if not (design.warnings or is_certain):
            design.warnings = [
                f"A design above search.n_max, {final}, may have a smaller expected sample size. "
                "Raise it to be sure."
            ]
    title = "The best design by maximum sample size"
    design.profiles = [Profile.by_size(title, best.total, lambda: [_row(setting, each) for each in found])]
    return design


def _interims(spec: SimonSpec, final: int) -> Sequence[int]:
    return spec.totals[:1] or interim_sizes(spec, final)


def _design(setting: Setting, counts: Cutoffs) -> RuleDesign:
    early = {} if counts.r2 is None else {"r2": counts.r2}
    return RuleDesign(setting.as_counted(counts.rule), {"r1": counts.r1, "r": counts.r, **early})


def _row(setting: Setting, counts: Cutoffs) -> Row:
    row = {
        "r1": counts.r1,
        "interim": counts.interim,
        "r": counts.r,
        "total": counts.total,
        **setting.row(counts.rule),
    }
    if counts.r2 is None:
        return row
    figures = setting.figures(counts.rule)
    return {
        **row,
        "r2": counts.r2,
        **{name: figures[name] for name in ("early_futility_h0", "early_efficacy_h0")},
    }


def _admissible(found: list[Cutoffs]) -> Iterator[tuple[Cutoffs, list[float]]]:
    """The admissible designs from minimax to optimal, each with its range of weights q.

    A design is admissible if it minimises q·n + (1 − q)·E[N] for some q.
    """
    current, high = found[0], 1.0
    while True:
        gains = [
            (round((current.expected_size - row.expected_size) / (row.total - current.total), 9), index)
            for index, row in enumerate(found)
            if row.total > current.total
        ]
        gain, index = max(gains, default=(0.0, 0))
        low = max(gain, 0) / (1 + max(gain, 0))
        yield current, [low, high]
        if gain <= 0:
            return
        current, high = found[index], low


def _no_design(spec: SimonSpec, setting: Setting, finals: Sequence[int]) -> RuleDesign:
    design = RuleDesign(None, dict(spec.given))
    if not any(_interims(spec, final) for final in finals):
        return design.failed("no_interim_grid", no_interim(spec, spec.search.n_max))
    rows = [{"total": final, "power": setting.most_power(final)} for final in finals]
    design.profiles = [Profile.by_size("Maximum power of any test, by sample size", None, lambda: rows)]

    def with_power(power: float) -> Rule | None:
        screen = Screen(replace(setting, power=power), spec.given)
        found = (screen.best(final, _interims(spec, final)) for final in finals[::-1])
        return next((each.rule for each in found if each), None)

    nearest = most_powerful(with_power, lambda rule: setting.figures(rule)["power"], setting.power)
    which = (
        f"with analyses at {listed(spec.totals)} patients"
        if spec.looks
        else f"up to {spec.search.n_max} patients"
    )
    if fixed := [f"{name} {count}" for name, count in spec.given.items() if count is not None]:
        which += f", and {listed(fixed)},"
    change = "Increase the sample sizes in looks" if spec.looks else "Raise search.n_max"
    remedy = f"{change} or relax a target."
    if spec.r1 is not None and not at_least(passing := _chance_to_pass(spec, setting), setting.power):
        remedy = (
            f"At p1 the trial passes this interim with probability {probability(passing)}, so no final size "
            "has more power. Lower the power target or, unless the interim has taken place, r1."
        )
    closest = setting.nearest(nearest, at_given_looks=len(spec.totals) == 2)
    message = f"No Simon design {which} meets the targets. {closest} {remedy}"
    miss = Miss("power", setting.figures(nearest)["power"], setting.power) if nearest else None
    return design.failed("no_feasible_design", message, miss)


def _chance_to_pass(spec: SimonSpec, setting: Setting) -> float:
    assert spec.r1 is not None
    return float(binomial(spec.totals[0], setting.p1)[spec.r1 + 1 :].sum())
