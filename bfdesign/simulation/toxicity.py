"""Trials in which each patient has a response and a toxicity, correlated as the spec says."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.random import Generator
from scipy import optimize, special

from . import statistics
from .question import Data
from .statistics import Array
from .verdicts import Verdicts

ENDINGS = ("efficacy", "futility", "toxicity", "inconclusive")


def _at_the_threshold(result: Data) -> set[int]:
    """The sizes of the looks that use the planned criterion as it is."""
    planned = (result.get("planned") or result)["toxicity"]["totals"]
    if not (ends := [each["total"] for each in result.get("amendments", ())]):
        return set(planned)
    spec = result["spec"]
    if "actual" in spec or any("toxicity" in each for each in spec["amendments"]):
        return {total for total in planned if total <= min(ends)}
    return set(result["toxicity"]["totals"])


def stopping_counts(result: Data) -> dict[int, float]:
    """The fewest toxicities that stop the trial, by sample size.

    They are recomputed from the rule's statistic, except for counts that were given and added looks that may
    have been made harder to reach.
    """
    found, rule = result["toxicity"], result["spec"]["toxicity"]
    counts = {
        total: count or math.inf for total, count in zip(found["totals"], found["boundary"], strict=True)
    }
    for total in set(counts) & _at_the_threshold(result) if found["threshold"] else ():
        if "prior" in rule:
            stops = statistics.posterior(rule["prior"], 0, total, 1, rule["acceptable"])[0, 1:] >= found[
                "threshold"
            ] * (1 - 1e-9)
        else:
            stops = special.bdtrc(np.arange(total), total, rule["acceptable"]) <= found["threshold"] * (
                1 + 1e-9
            )
        counts[total] = int(stops.argmax()) + 1 if stops.any() else math.inf
    return counts


def second_given_first(first: float, second: float, odds_ratio: float) -> tuple[float, float]:
    """The rate of a second outcome, such as toxicity, among the patients without a first and with it."""

    def rates(logit: float) -> Array:
        both: Array = special.expit([logit, logit + math.log(odds_ratio)])
        return both

    logit = optimize.brentq(lambda logit: rates(logit) @ [1 - first, first] - second, -60, 60, xtol=1e-13)
    return float(rates(logit)[0]), float(rates(logit)[1])


def run_trials(
    looks: Sequence[Verdicts],
    counts: Mapping[int, float],
    rates: tuple[float, float, float],
    trials: int,
    random: Generator,
) -> tuple[Counter[str], Counter[int]]:
    """How the trials end, and at which sizes. `rates` are of response and toxicity, and their odds ratio."""
    by_size = {look.treatment: look for look in looks}
    given = second_given_first(*rates)
    endings: Counter[str] = Counter()
    sizes: Counter[int] = Counter()
    responders, toxicities = np.zeros((2, trials), dtype=np.int64)
    totals = sorted({*by_size, *counts})
    for before, total in pairwise([0, *totals]):
        responding = random.binomial(total - before, rates[0], responders.size)
        responders = responders + responding
        toxicities = (
            toxicities
            + random.binomial(total - before - responding, given[0])
            + random.binomial(responding, given[1])
        )
        verdicts = {"toxicity": toxicities >= counts.get(total, math.inf)}
        if look := by_size.get(total):
            verdicts |= {"efficacy": look.rejects[0, responders], "futility": look.futile[0, responders]}
        verdicts["inconclusive"] = np.full(responders.size, total == totals[-1])
        running = np.ones(responders.size, dtype=bool)
        for name, holds in verdicts.items():
            endings[name] += int((running & holds).sum())
            running &= ~holds
        sizes[total] += int((~running).sum())
        responders, toxicities = responders[running], toxicities[running]
    return endings, sizes
