"""Whole basket trials: each cohort's own interims, and then the posteriors from all cohorts' data."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.random import Generator

from .basket_posterior import Ending, Posterior, Values
from .estimates import Estimated
from .groups import Counts, Run, Trials, of_familywise, of_one_group, of_scenario
from .question import Data

DECIDED_BY = "the counts at interims, and at the end from posteriors found by a second method of integration"
# The two integrations together are good to this, so a posterior closer to the threshold may fall either way.
_ACCURACY = 1.5e-4


def _offset(cohort: Data) -> float:
    return math.log(cohort["p0"] / (1 - cohort["p0"]))


def _enrol(cohort: Data, rate: float, stops: bool, random: Generator, trials: int) -> Counts:
    """The patients and the responders with which a cohort ends in each trial."""
    patients, responders = ended = np.zeros((2, trials), dtype=np.int64)
    running, before = np.arange(trials), 0
    for index, size in enumerate(cohort["looks"]):
        responders[running] += random.binomial(size - before, rate, running.size)
        patients[running] = before = size
        if stops and index < len(cohort["futility"]):
            running = running[responders[running] > cohort["futility"][index]]
    return ended


def _posteriors(cohorts: Sequence[Data], model: Posterior, patients: Counts, responders: Counts) -> Values:
    """Each cohort's posterior in each trial. Trials that differ only in the cohorts' order count once."""
    places: dict[Ending, int] = {}
    outcomes, base = np.empty_like(patients), int(patients.max()) + 1
    for row, cohort in enumerate(cohorts):
        codes, which = np.unique(patients[row] * base + responders[row], return_inverse=True)
        endings = [Ending(_offset(cohort), *divmod(int(code), base)) for code in codes]
        outcomes[row] = np.array([places.setdefault(ending, len(places)) for ending in endings])[which]
    order = outcomes.argsort(axis=0)
    distinct, which = np.unique(np.take_along_axis(outcomes, order, 0).T, axis=0, return_inverse=True)
    posteriors = np.empty(outcomes.shape)
    np.put_along_axis(posteriors, order, model.of(list(places), distinct)[which.ravel()].T, 0)
    return posteriors


def _run(
    result: Data, model: Posterior, rates: Sequence[float], stops: bool, random: Generator, trials: int
) -> Trials:
    cohorts = result["groups"]["cohorts"]
    ended = [_enrol(cohort, rate, stops, random, trials) for cohort, rate in zip(cohorts, rates, strict=True)]
    patients, responders = np.stack(ended, axis=1)
    complete = patients == np.array([cohort["looks"][-1] for cohort in cohorts])[:, None]
    excess = _posteriors(cohorts, model, patients, responders) - result["parameters"]["efficacy"]
    efficacy = complete & (excess >= 0)
    return Trials(patients.sum(axis=0), efficacy, efficacy, borderline=complete & (abs(excess) < _ACCURACY))


def simulate(result: Data, trials: int, seed: int) -> dict[str, Estimated]:
    """The estimates of a basket's figures. An extreme over the cohorts is checked where the result has it."""
    spec, groups, cohorts = result["spec"], result["groups"], result["groups"]["cohorts"]
    model = Posterior(spec["borrowing"], [*map(_offset, cohorts)], [each["looks"][-1] for each in cohorts])
    random, binding = np.random.default_rng([seed, 200]), spec.get("binding", True)

    def run(rates: Sequence[float], stops: bool = True) -> Run:
        return partial(_run, result, model, rates, stops, random)

    figures = {}
    for name, stated, extreme, own_rate, other_rates in (
        ("type1", result["characteristics"], max, "p0", "p0"),
        ("power", result["characteristics"], min, "p1", "p1"),
        ("groups.power_alone", groups, min, "p1", "p0"),
        ("groups.type1_among_working", groups, max, "p0", "p1"),
    ):
        key = name.removeprefix("groups.")
        values = [cohort[key] for cohort in cohorts]
        at = values.index(extreme(values))
        rates = [cohort[own_rate if index == at else other_rates] for index, cohort in enumerate(cohorts)]
        figures[name] = of_one_group(groups, at, stated[key], run(rates, binding or own_rate == "p1"), trials)
    figures |= of_familywise(groups, run([cohort["p0"] for cohort in cohorts], binding), trials)
    for index, scenario in enumerate(groups["scenarios"]):
        null = [rate <= cohort["p0"] for rate, cohort in zip(scenario["rates"], cohorts, strict=True)]
        figures |= of_scenario(groups, index, run(scenario["rates"]), null, trials)
    return figures
