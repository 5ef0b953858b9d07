"""An amended trial as docs/methods.md defines it, by counting orders of outcomes. It imports no bfdesign.

An outcome is the responders on control and on treatment, and a size their patients. One arm has no controls.
"""

from collections import Counter
from itertools import product
from math import comb
from typing import NamedTuple

import oracle

START = ((0, 0), (0, 0))
SLACK = 1 + 1e-9


class Stage(NamedTuple):
    size: tuple[int, int]
    futile: frozenset
    success: frozenset


def outcomes(size):
    return product(range(size[0] + 1), range(size[1] + 1))


def stages_of(looks):
    """The rule of a result's JSON."""

    def region(look, name):
        rows = look[name] if "control" in look else [look[name]]
        return frozenset(
            (control, y)
            for control, row in enumerate(rows)
            for low, high in row
            for y in range(low, high + 1)
        )

    return [
        Stage(
            (look.get("control", 0), look.get("treatment", look["total"])),
            region(look, "futility"),
            region(look, "efficacy"),
        )
        for look in looks
    ]


def endings(stages, start=START, binding=True):
    """For each way to end: its kind, outcome and size, and the orders of later outcomes that lead to it."""
    outcome, size = start
    orders, found = {outcome: 1}, []
    for stage in stages:
        if sum(stage.size) <= sum(size):
            continue
        for arm in (0, 1):
            added, grown = stage.size[arm] - size[arm], Counter()
            for (before, count), more in product(orders.items(), range(added + 1)):
                after = (before[0] + more, before[1]) if arm == 0 else (before[0], before[1] + more)
                grown[after] += count * comb(added, more)
            orders = grown
        size = stage.size
        for outcome in list(orders):
            if outcome in stage.success:
                found.append(("success", outcome, size, orders.pop(outcome)))
            elif stage is stages[-1]:
                found.append(("end", outcome, size, orders.pop(outcome)))
            elif binding and outcome in stage.futile:
                found.append(("stop", outcome, size, orders.pop(outcome)))
    return found


def at_rates(treatment, control=0):
    """A truth is the probability of one order of patients, given its outcome and size."""
    return lambda outcome, size: oracle.at_rates(control, treatment, *zip(outcome, size, strict=True))


def chance(ended, truth, start=START, kind="success"):
    """Bayes' rule does the conditioning, so a prior is updated with what is known."""
    joint = sum(count * truth(outcome, size) for each, outcome, size, count in ended if each == kind)
    return joint / truth(*start)


def success(stages, truth, start=START, binding=True):
    return chance(endings(stages, start, binding), truth, start)


def expected_size(stages, truth, start=START):
    ended = endings(stages, start)
    return sum(sum(size) * count * truth(outcome, size) for _, outcome, size, count in ended) / truth(*start)


def power_limit(stages, truth, start=START):
    return 1 - chance(endings(stages, start), truth, start, "stop")


def amended(stages, size, evidence, errors, start=START, binding=True):
    """The interims before that size, and the most outcomes of success that every error allows.

    `evidence` ranks a final outcome, and is None if it can never succeed. `errors` pairs truths with bounds.
    """
    kept = [stage for stage in stages[:-1] if sum(stage.size) < sum(size)]
    ended = endings([*kept, Stage(size, frozenset(), frozenset())], start, binding)
    orders = {outcome: count for kind, outcome, _, count in ended if kind == "end"}
    spent = [chance(ended, truth, start) for truth, _ in errors]
    ranks = {outcome: evidence(outcome, size) for outcome in outcomes(size)}
    region = set()
    for rank in sorted(set(ranks.values()) - {None}, reverse=True):
        tied = [outcome for outcome in ranks if ranks[outcome] == rank]
        for index, (truth, _) in enumerate(errors):
            spent[index] += sum(orders.get(each, 0) * truth(each, size) for each in tied) / truth(*start)
        if any(used > bound * SLACK for used, (_, bound) in zip(spent, errors, strict=True)):
            break
        region.update(tied)
    return [*kept, Stage(size, frozenset(ranks) - region, frozenset(region))]


def by_count(p0, side=1):
    """More responders are more evidence, or fewer events. The observed rate must lie in H1."""
    return lambda outcome, size: side * outcome[1] if side * (outcome[1] - p0 * size[1]) > 1e-9 else None


def smallest(rules, truth, power, start=START):
    return next((rule for rule in rules if success(rule, truth, start) * SLACK >= power), None)


def toxicity_stop(boundary, rate):
    """The probability of reaching a boundary, which maps patients to the toxicities that stop the trial."""
    stages = [
        Stage((0, n), frozenset(), frozenset((0, y) for y in range(count or n + 1, n + 1)))
        for n, count in boundary.items()
    ]
    return success(stages, at_rates(rate))
