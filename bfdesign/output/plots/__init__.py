"""Plots fit for a protocol. Importing this package loads matplotlib, so commands import it late."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import assert_never

from ...common.progress import track
from ...designs.family import StatisticMap
from ...designs.registry import family_of
from ...result import Result, has_departed, trial_of
from ...result.model import profiles_of
from ...spec.values.prior_words import is_flat
from ...tasks.true_rates import open_interims
from ...trial.endpoints import joint_rates
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, tested_rule
from ..words.description import describe
from ..words.sizes import is_amended
from . import behaviour, densities, regions, search
from .canvas import Plot
from .endpoints import association_plot, decision_maps
from .flow import flow_plot
from .precision import precision_plot
from .scenarios import borrowing_plot, scenarios_plot
from .toxicity import success_over_both_rates, toxicity_boundary
from .trajectories import trajectories


def _of_the_search(result: Result, least_points: int) -> Iterator[Callable[[], Plot]]:
    for index, profile in enumerate(() if is_amended(result) else profiles_of(result)):
        if len(profile.rows) >= least_points:
            name = f"search-{profile.name}" if index else "search"
            yield partial(search.profile_plot, result, profile, name)


def _of_the_trial(result: Result) -> Iterator[Callable[[], Plot]]:
    yield partial(flow_plot, result)
    match trial := trial_of(result):
        case Arm() | Safety():
            yield from _of_one_arm(result, trial)
        case Several():
            yield from _of_one_arm(result, trial.arm)
            yield partial(scenarios_plot, result, "treatment")
        case Basket():
            yield partial(scenarios_plot, result, "cohort")
            if result.groups and result.groups.without_borrowing:
                yield partial(borrowing_plot, result)
        case Estimation():
            yield partial(precision_plot, result, trial)
            yield from [partial(toxicity_boundary, result)] if trial.toxicity else []
        case TwoEndpoints():
            yield partial(decision_maps, result, trial)
            if joint_rates(result.spec).odds_ratio:
                yield partial(association_plot, result, trial)
            yield from [partial(toxicity_boundary, result)] if trial.toxicity else []
        case _:
            assert_never(trial)


def _of_one_arm(result: Result, arm: Arm | Safety) -> Iterator[Callable[[], Plot]]:
    if arm.response:
        yield partial(regions.decisions, result)
    if tested_rule(arm):
        yield from _of_the_rule(result)
    if arm.toxicity:
        yield partial(toxicity_boundary, result)
    if arm.toxicity and arm.response and not result.given:
        yield partial(success_over_both_rates, result)


def _statistics(result: Result) -> Iterable[StatisticMap]:
    """After an amendment, the plan's statistic no longer explains the boundaries."""
    return () if result.amendments else family_of(result.spec.design).plots(result.spec, result)


def _of_the_rule(result: Result) -> Iterator[Callable[[], Plot]]:
    spec = result.spec
    yield partial(behaviour.true_rates, result)
    if spec.two_arms and not spec.only_monitors:
        yield partial(behaviour.control_rates, result)
    if open_interims(result):
        yield partial(behaviour.stopping, result)
    for plot in _statistics(result):
        yield partial(regions.statistic_map, result, plot)


def _of_the_thresholds(result: Result) -> Iterator[Callable[[], Plot]]:
    for plot in _statistics(result):
        if plot.thresholds:
            yield partial(trajectories, result, plot)


def design_plots(result: Result) -> Iterator[Plot]:
    """Every plot of one result. With no design there is still the search, and the priors."""
    spec = result.spec
    drawings = list(_of_the_search(result, 1))
    if trial_of(result).response if result.looks else any(spec.analysis_priors) and spec.shown_targets:
        drawings.append(partial(densities.priors, result))
    if result.looks:
        drawings += [*_of_the_trial(result), *_of_the_thresholds(result)]
    return (draw() for draw in track(drawings, "Plots"))


def report_plots(result: Result) -> Iterator[Plot]:
    """The flow diagram, and then the plots that bear on this trial and those of its search."""
    drawings = list(_of_the_trial(result))
    spec = result.spec
    priors = (*spec.analysis_priors, *(spec.design_priors or ()))
    if describe(result).uses_prior and not all(map(is_flat, priors)):
        drawings.append(partial(densities.priors, result))
    drawings += () if has_departed(result) else _of_the_search(result, 3)
    return (draw() for draw in track(drawings, "Plots"))
