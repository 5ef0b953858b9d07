"""Each look's decisions, recomputed from the design's statistic and cut-offs.

Only a design that was adapted to the actual sample sizes uses the regions stored in its result.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import special

from . import statistics, tests
from .question import Data, better, edge, hypothesis, is_two_sided
from .toxicity import stopping_counts
from .verdicts import Flags, Verdicts

_UP, _DOWN = 1 + 1e-9, 1 - 1e-9


def _single_arm(rejects: Flags, futile: Flags) -> Verdicts:
    return Verdicts(0, rejects.size - 1, rejects[None, :], futile[None, :])


def _sizes(result: Data) -> list[tuple[int, int]]:
    return [(look.get("control", 0), look.get("treatment", look["total"])) for look in result["looks"]]


def _odds(probability: object) -> float:
    """A threshold that is switched off becomes NaN, with which every comparison is false."""
    return probability / (1 - probability) if isinstance(probability, float) else np.nan


def _bayes_factor(result: Data) -> Iterator[Verdicts]:
    spec, sizes = result["spec"], _sizes(result)
    h0, h1 = (hypothesis(spec, "analysis", name) for name in ("h0", "h1"))
    for index, size in enumerate(sizes):
        given = result["parameters"] | spec.get("posterior", {})
        at = {name: value[index] if isinstance(value, list) else value for name, value in given.items()}
        log_bf01 = statistics.log_marginal(h0, *size) - statistics.log_marginal(h1, *size)
        bf01 = np.exp(np.clip(log_bf01, -700, 700))
        if "posterior" in spec:
            odds = np.exp(np.minimum(statistics.log_joint(h1, *size) - statistics.log_joint(h0, *size), 700))
            rejects, futile = odds >= _odds(at["efficacy"]) * _DOWN, odds <= _odds(at.get("futility")) * _UP
            if at["efficacy"] == "auto":  # The result holds the searched threshold as a Bayes factor.
                rejects = bf01 <= at["k"] * _UP
        else:
            rejects, futile = bf01 <= (at["k"] or np.nan) * _UP, bf01 >= (at["k_f"] or np.nan) * _DOWN
        may_reject = size == sizes[-1] or bool(spec.get("stop_for_efficacy"))
        yield Verdicts(
            *size, rejects & may_reject, futile, bf01 >= at["k_ce"] * _DOWN if at["k_ce"] else None
        )


def _predictive(result: Data) -> Iterator[Verdicts]:
    spec, at = result["spec"], result["parameters"]
    *interims, final = (patients for _, patients in _sizes(result))
    prior, reference = spec["priors"]["analysis"], spec["reference"]
    reference = prior if reference == "prior" else (1, 1) if reference == "flat" else reference
    evidence = statistics.evidence_values(
        prior, final, spec["hypotheses"]["p0"], better(spec), reference, at["nu"]
    )
    success = evidence > at["theta_t"] * _UP
    for patients in interims:
        chance = statistics.predictive_masses(prior, patients, final) @ success
        yield _single_arm(chance > at["theta_u"] * _UP, chance < at["theta_l"] * _DOWN)
    yield _single_arm(success, ~success)


def _two_arm_predictive(result: Data) -> Iterator[Verdicts]:
    spec = result["spec"]
    at = result["parameters"]
    *interims, final = _sizes(result)
    priors = spec["priors"]["analysis"]
    success = statistics.posterior(priors, *final, better(spec), edge(spec)) > at["theta_t"] * _UP
    for size in interims:
        control, treatment = map(
            statistics.predictive_masses, (priors["control"], priors["treatment"]), size, final
        )
        chance = control @ success @ treatment.T
        yield Verdicts(*size, chance > at["theta_u"] * _UP, chance < at["theta_l"] * _DOWN)
    yield Verdicts(*final, success, ~success)


def _go_no_go(result: Data) -> Iterator[Verdicts]:
    spec, sizes = result["spec"], _sizes(result)
    prior, side = spec["priors"]["analysis"], better(spec)
    if "standard" in spec["priors"]:
        prior = {"control": spec["priors"]["standard"], "treatment": prior}
    cuts = {
        name: spec["hypotheses"][name] * (side if isinstance(prior, dict) else 1) for name in ("lrv", "tv")
    }
    for index, size in enumerate(sizes):
        beyond = {name: statistics.posterior(prior, *size, side, cut) for name, cut in cuts.items()}
        met = {}
        for conclusion, compare in (("go", np.greater_equal), ("no_go", np.less)):
            given = {name: value for name, value in spec.get(conclusion, {}).items() if value != "none"}
            met[conclusion] = np.full(beyond["lrv"].shape, bool(given))
            for name, value in given.items():
                threshold = (value[index] if isinstance(value, list) else value) or np.nan
                met[conclusion] &= compare(beyond[name], threshold * _DOWN)
        may_go = size == sizes[-1] or spec["stop_for_efficacy"]
        yield Verdicts(*size, met["go"] & ~met["no_go"] & may_go, met["no_go"])


def _bop2(result: Data) -> Iterator[Verdicts]:
    spec, at, final = result["spec"], result["parameters"], result["looks"][-1]["total"]
    for _, patients in _sizes(result):
        posterior = statistics.posterior(spec["priors"]["analysis"], 0, patients, better(spec), edge(spec))[0]
        gamma = np.inf if at["gamma"] is None else at["gamma"]
        futile = posterior < at["lambda"] * (patients / final) ** gamma * _DOWN
        if at["eta"] is None:
            yield _single_arm(~futile & (patients == final), futile)
        else:
            enough = 1 - (1 - at["lambda"]) * (patients / final) ** at["eta"]
            yield _single_arm(~futile & (posterior >= enough * _DOWN), futile)


def _exact_test(result: Data) -> Iterator[Verdicts]:
    spec, sizes = result["spec"], _sizes(result)
    efficacy, futility = result["parameters"]["efficacy_cutoff"], result["parameters"]["futility_cutoff"]
    efficacy = efficacy if isinstance(efficacy, list) else [None] * (len(sizes) - 1) + [efficacy]
    futility = futility if isinstance(futility, list) else [futility] * (len(sizes) - 1)
    for size, *cutoffs in zip(sizes, efficacy, [*futility, None], strict=True):
        enough, too_little = (np.nan if cutoff is None else cutoff for cutoff in cutoffs)
        values = tests.compared_value(spec, *size)
        if spec["statistic"] in ("barnard", "difference"):
            rejects, futile = values >= enough - 1e-9, values <= too_little + 1e-9
        else:
            rejects, futile = values <= enough * _UP, values >= too_little * _DOWN
        yield Verdicts(*size, rejects, ~rejects if size == sizes[-1] else futile & ~rejects)


def _one_sample_z(result: Data) -> Iterator[Verdicts]:
    spec, patients = result["spec"], result["looks"][0]["total"]
    p0, counts = spec["hypotheses"]["p0"], np.arange(patients + 1)
    z = -special.ndtri(spec["targets"]["alpha"] / (1 + is_two_sided(spec)))
    variance = (
        counts * (patients - counts) / patients if spec["statistic"] == "wald" else patients * p0 * (1 - p0)
    )
    low, high = patients * p0 - z * np.sqrt(variance), patients * p0 + z * np.sqrt(variance)
    if spec["statistic"] == "fleming":
        low, high = np.round(low), np.round(high)
    beyond = {1: counts > high, -1: counts < low}
    rejects = beyond[1] | beyond[-1] if is_two_sided(spec) else beyond[better(spec)]
    yield _single_arm(rejects, ~rejects)


def _cutoffs(result: Data) -> Iterator[Verdicts]:
    """The decisions of a single-arm design whose parameters are counts.

    Where lower rates are better, Simon's cut-offs and an optimal boundary count patients without an event.
    """
    at = result["parameters"]
    side = better(result["spec"])
    totals = [total for _, total in _sizes(result)]
    for index, total in enumerate(totals):
        counts = np.arange(total + 1)
        if "futility" in at:
            futility, efficacy = (
                np.nan if (cut := at[name][index]) is None else cut for name in ("futility", "efficacy")
            )
            yield _single_arm(side * (counts - efficacy) >= 0, side * (counts - futility) <= 0)
            continue
        most_futile = at["boundary"][index] if "boundary" in at else at["r" if total == totals[-1] else "r1"]
        most_futile = -1 if most_futile is None else most_futile  # A selection design with no minimum.
        most_short = most_futile if total == totals[-1] else at.get("r2", total)
        if total < totals[-1] and (early := at.get("efficacy")) and early[index] is not None:
            most_short = (early[index] if side > 0 else total - early[index]) - 1
        harm = counts[::side] <= at.get("r_harm", -1)
        yield _single_arm((counts[::side] > most_short) | harm, (counts[::side] <= most_futile) & ~harm)


def regions(result: Data) -> Iterator[Verdicts]:
    for look, size in zip(result["looks"], _sizes(result), strict=True):
        layers = np.zeros((2, size[0] + 1, size[1] + 1), dtype=bool)
        for layer, name in ((0, "efficacy"), (0, "harm"), (1, "futility")):
            for row, ranges in enumerate(look[name] if size[0] else [look[name]]):
                for first, last in ranges:
                    layers[layer, row, first : last + 1] = True
        yield Verdicts(*size, layers[0], layers[1])


_DECIDERS: dict[str, tuple[str, Callable[[Data], Iterator[Verdicts]]]] = {
    "predictive": ("the predictive probability", _predictive),
    "two-arm-predictive": ("the predictive probability", _two_arm_predictive),
    "bop2": ("the posterior probability", _bop2),
    "two-arm-exact": ("the test's statistic", _exact_test),
    "go-no-go": ("the posterior probabilities", _go_no_go),
    "two-arm-go-no-go": ("the posterior probabilities", _go_no_go),
}


def verdicts(result: Data) -> tuple[str, list[Verdicts]]:
    """The name of the statistic that decides, and the decisions at each look."""
    if "hypotheses" not in result["spec"]:
        counts = stopping_counts(result).items()
        stops = (np.arange(total + 1) >= count for total, count in counts)
        return "the toxicities", [_single_arm(each, np.zeros_like(each)) for each in stops]
    if result.get("planned") and result["planned"]["looks"] != result["looks"]:
        return "the counts, as carried over to the actual sizes", list(regions(result))
    statistic, decide = _DECIDERS.get(result["spec"]["design"], ("the counts", _cutoffs))
    is_large_sample = result["spec"].get("statistic") in ("score", "wald", "fleming")
    if (
        result["spec"]["design"] == "single-stage"
        and is_large_sample
        and "alpha" in result["spec"]["targets"]
    ):
        statistic, decide = "the test's statistic", _one_sample_z
    if "k" in result["parameters"]:
        statistic = "the posterior probability" if "posterior" in result["spec"] else "the Bayes factor"
        decide = _bayes_factor
    return statistic, list(decide(result))
