"""Whole trials with several treatments: the shared control, each arm's stops, and the selection."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.random import Generator

from .estimates import Estimated
from .groups import Counts, Trials, of_familywise, of_least_selection, of_scenario
from .question import Data, Point, better, edge, in_h0, is_two_sided
from .toxicity import second_given_first, stopping_counts
from .verdicts import Flags, Verdicts


@dataclass(frozen=True)
class _Analysis:
    """The sample sizes of one analysis, its decisions on response, and the toxicities that stop an arm."""

    control: int
    treatment: int
    look: Verdicts | None
    too_toxic: float = math.inf


@dataclass(frozen=True)
class _Truth:
    """The true rates. `toxicity` is empty where no arm can stop for it."""

    control: float
    response: Sequence[float]
    toxicity: Sequence[float] = ()


@dataclass(frozen=True)
class _Arms:
    """Where each arm ended, with a row per treatment and a column per trial."""

    analysis: Counts
    responders: Counts
    toxicities: Counts
    efficacy: Flags
    rejected: Flags


def _analyses(looks: Sequence[Verdicts], too_toxic: Mapping[int, float]) -> list[_Analysis]:
    if not too_toxic:
        return [_Analysis(look.control, look.treatment, look) for look in looks]
    by_size = {look.treatment: look for look in looks}
    return [
        _Analysis(0, size, by_size.get(size), too_toxic.get(size, math.inf))
        for size in sorted({*by_size, *too_toxic})
    ]


def _looks_worse(spec: Data, at: _Analysis, in_control: Counts, responders: Counts) -> Flags:
    """Whether the observed effect is on the side where a two-sided test's rejection means harm."""
    effect = responders / at.treatment - (in_control / at.control if at.control else edge(spec))
    return (better(spec) * effect < -1e-12) & is_two_sided(spec)


def _enrol(spec: Data, analyses: Sequence[_Analysis], truth: _Truth, random: Generator, trials: int) -> _Arms:
    """Run every arm until its own rule ends it. The arms of a trial see the same control patients."""
    shape = len(truth.response), trials
    arms = _Arms(*np.zeros((3, *shape), np.int64), *np.zeros((2, *shape), dtype=bool))
    in_control = np.zeros(trials, np.int64)
    toxic_given = [
        second_given_first(truth.response[arm], rate, spec["toxicity"].get("odds_ratio", 1))
        for arm, rate in enumerate(truth.toxicity)
    ]
    still_open = [np.arange(trials) for _ in truth.response]
    before = _Analysis(0, 0, None)
    for index, at in enumerate(analyses):
        if at.control > before.control:
            in_control += random.binomial(at.control - before.control, truth.control, trials)
        added, before = at.treatment - before.treatment, at
        for arm, running in enumerate(still_open):
            responding = random.binomial(added, truth.response[arm], running.size)
            arms.responders[arm, running] += responding
            arms.analysis[arm, running] = index
            if toxic_given:
                arms.toxicities[arm, running] += random.binomial(added - responding, toxic_given[arm][0])
                arms.toxicities[arm, running] += random.binomial(responding, toxic_given[arm][1])
            going = running[arms.toxicities[arm, running] < at.too_toxic]
            if at.look:
                outcome = in_control[going], arms.responders[arm, going]
                rejects = at.look.rejects[outcome]
                arms.rejected[arm, going] = rejects
                arms.efficacy[arm, going] = rejects & ~_looks_worse(spec, at, *outcome)
                going = going[~rejects & ~at.look.futile[outcome]]
            still_open[arm] = going
    return arms


def _select(spec: Data, arms: _Arms, patients: Counts, random: Generator) -> tuple[Flags, Flags]:
    """The selected arm of each trial, and the same without the trials that ended in a close call."""
    first = np.where(arms.efficacy, arms.analysis, np.inf).min(axis=0)
    rivals = arms.efficacy & (arms.analysis == first)
    scores = better(spec) * arms.responders - spec.get("toxicity", {}).get("cost", 0) * arms.toxicities
    behind = np.round(np.where(rivals, scores, -np.inf).max(axis=0) - scores, 9)
    near = behind < spec["lead"] if spec["lead"] >= 1 else behind / patients <= spec["lead"] + 1e-12
    close = rivals & near
    if prefer := spec.get("prefer"):
        places = np.arange(1, len(close) + 1)[:, None]
        priority = places if prefer == "last" else 1 / places
    else:
        priority = random.random(close.shape)
    drawn = np.where(close, priority, -1).argmax(axis=0)
    selected = close & (np.arange(len(close))[:, None] == drawn)
    return selected, selected & (close.sum(axis=0) == 1)


def _run(spec: Data, analyses: Sequence[_Analysis], truth: _Truth, random: Generator, trials: int) -> Trials:
    arms = _enrol(spec, analyses, truth, random, trials)
    treated = np.array([at.treatment for at in analyses])[arms.analysis]
    controls = np.array([at.control for at in analyses])[arms.analysis.max(axis=0)]
    patients = controls + treated.sum(axis=0)
    if not spec.get("fixed_sequence"):
        selection = _select(spec, arms, treated, random) if spec.get("select", True) else ()
        return Trials(patients, arms.efficacy, arms.rejected, *selection)
    efficacy = np.logical_and.accumulate(arms.efficacy)
    tested = np.vstack((np.ones(trials, dtype=bool), efficacy[:-1]))
    return Trials(patients, efficacy, arms.rejected & tested)


def _when_none_works(
    result: Data, looks: Sequence[Verdicts], worst: Point
) -> tuple[Sequence[_Analysis], _Truth]:
    """The trial whose rejections are the family-wise error: it has only the stops that the error counts."""
    spec, arms = result["spec"], len(result["groups"]["names"])
    truth = _Truth(worst[0], [worst[1]] * arms)
    if not spec.get("binding", True):
        looks = [replace(look, futile=np.zeros_like(look.futile)) for look in looks]
    if spec["design"] != "bryant-day":
        return _analyses(looks, {}), truth
    acceptable = [spec["toxicity"]["acceptable"]] * arms
    return _analyses(looks, stopping_counts(result)), replace(truth, toxicity=acceptable)


def simulate(
    result: Data, looks: Sequence[Verdicts], worst: Point | None, trials: int, seed: int
) -> dict[str, Estimated]:
    """The estimates of the result's `groups`. `worst` has the rates at which the family-wise error peaks."""
    spec, groups, figures = result["spec"], result["groups"], {}
    random = np.random.default_rng([seed, 100])
    if groups["familywise"] is not None:
        assert worst
        run = partial(_run, spec, *_when_none_works(result, looks, worst), random)
        figures = of_familywise(groups, run, trials)
    analyses = _analyses(looks, stopping_counts(result) if result.get("toxicity") else {})
    acceptable = [spec["toxicity"]["acceptable"]] * len(groups["names"]) if result.get("toxicity") else []
    for index, scenario in enumerate(groups["scenarios"]):
        toxicity = scenario["other_rates"].get("toxicity", acceptable)
        truth = _Truth(scenario["control"] or 0, scenario["rates"], toxicity)
        null = [in_h0(spec, truth.control, rate) for rate in truth.response]
        figures |= of_scenario(groups, index, partial(_run, spec, analyses, truth, random), null, trials)
    if groups.get("least_selection") is not None:
        one_works = groups["scenarios"][1]
        place = -1 if spec["prefer"] == "first" else 0
        rates = one_works["rates"][::-1] if place else one_works["rates"]
        run = partial(_run, spec, analyses, _Truth(one_works["control"] or 0, rates, acceptable), random)
        figures |= of_least_selection(groups, place, run, trials)
    return figures
