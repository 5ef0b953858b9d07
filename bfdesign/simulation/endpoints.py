"""Trials in which each patient has two outcomes of efficacy, related as the spec says."""

import numpy as np
from numpy.random import Generator

from ..common.progress import track
from . import statistics
from .estimates import BATCH, Estimated, mean_size, proportion
from .question import Data
from .statistics import Array
from .timeline import of_time
from .toxicity import second_given_first
from .verdicts import Flags

_WORKING = {"neither": "00", "first": "10", "second": "01", "both": "11"}


def _verdicts(result: Data, index: int) -> tuple[Flags, Flags]:
    """By endpoint and count, whether it is low enough for futility, and whether high enough for success."""
    totals = [look["total"] for look in result["looks"]]
    at = result["parameters"]
    patients, counts = totals[index], np.arange(totals[index] + 1)
    if "lambda" not in at or result.get("planned"):
        futility, efficacy = (result["endpoints"][name][index] for name in ("futility", "efficacy"))
        return counts <= np.array(futility or [-1, -1])[:, None], counts >= np.array(
            efficacy or [np.inf] * 2
        )[:, None]
    nulls = [each["p0"] for each in result["spec"]["endpoints"]]
    share = patients / totals[-1]
    beyond = np.array([statistics.posterior([p0, 1 - p0], 0, patients, 1, p0)[0] for p0 in nulls]) * (
        1 + 1e-9
    )
    low = beyond < at["lambda"] * share ** (np.inf if at["gamma"] is None else at["gamma"])
    if at["eta"] is None:
        return low, ~low & (share == 1)
    return low, ~low & (beyond >= 1 - (1 - at["lambda"]) * share ** at["eta"])


def _run(result: Data, scenario: str, stops: bool, trials: int, random: Generator) -> Array:
    """The number of trials that end in futility, and in efficacy, at each look."""
    spec = result["spec"]
    totals = [look["total"] for look in result["looks"]]
    first, second = (
        each[f"p{works}"] for each, works in zip(spec["endpoints"], _WORKING[scenario], strict=True)
    )
    if spec["nested"]:
        given = max(second - first, 0) / (1 - first) if first < 1 else 0, 1.0
    else:
        given = second_given_first(first, min(second, 1 - 1e-15), spec["odds_ratio"])
    verdicts = [_verdicts(result, index) for index in range(len(totals))]
    ended = np.zeros((2, len(totals)))
    for start in track(range(0, trials, BATCH), f"Trials in which {scenario} works"):
        counts = np.zeros((2, min(BATCH, trials - start)), dtype=np.int64)
        for index, (added, (low, high)) in enumerate(zip(np.diff([0, *totals]), verdicts, strict=True)):
            with_first = random.binomial(added, first, counts.shape[1])
            counts += [
                with_first,
                random.binomial(added - with_first, given[0]) + random.binomial(with_first, given[1]),
            ]
            succeeds = high[0, counts[0]] | high[1, counts[1]]
            fails = ~succeeds if index == len(totals) - 1 else low[0, counts[0]] & low[1, counts[1]] & stops
            ended[:, index] += fails.sum(), succeeds.sum()
            counts = counts[:, ~(fails | succeeds)]
    return ended


def of_pairs(result: Data, trials: int, seed: int) -> dict[str, Estimated]:
    random = np.random.default_rng([seed, 400])
    totals = [look["total"] for look in result["looks"]]
    binding, exact = result["spec"].get("binding", True), result["characteristics"]
    figures = {
        "freq_type1": proportion(
            int(_run(result, "neither", binding, trials, random)[1].sum()), trials, exact["freq_type1"]
        )
    }
    for scenario, own in result["endpoints"]["scenarios"].items():
        if own:
            ended = _run(result, scenario, True, trials, random).astype(int)
            key = f"endpoints.scenarios.{scenario}"
            figures[f"{key}.efficacy"] = proportion(int(ended[1].sum()), trials, own["efficacy"])
            figures[f"{key}.early_futility"] = proportion(
                int(ended[0, :-1].sum()), trials, own["early_futility"]
            )
            figures[f"{key}.en"] = mean_size(ended.sum(axis=0).tolist(), totals, own["en"], None)
            figures |= of_time(result, "freq_h0", ended.sum(axis=0).tolist()) if scenario == "neither" else {}
    return figures
