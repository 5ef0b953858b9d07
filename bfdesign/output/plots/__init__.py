"""Plots fit for a protocol. Importing this package loads matplotlib, so commands import it late."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import assert_never

from ...common.progress import track
from ...designs.registry import family_of
from ...result import Result, trial_of
from ...result.model import profiles_of
from ...trial.kinds import Arm, Basket, Safety, Several, tested_rule
from . import behaviour, densities, regions, search
from .borrowing import borrowing_plot
from .canvas import Plot
from .scenarios import scenarios_plot
from .toxicity import success_over_both_rates, toxicity_boundary


def _drawings(result: Result) -> Iterator[Callable[[], Plot]]:
    spec = result.spec
    for index, profile in enumerate(profiles_of(result)):
        if len(profile.rows) > 0:
            yield partial(
                search.profile_plot, result, profile, f"search-{profile.name}" if index else "search"
            )
    if not result.looks:
        if any(spec.analysis_priors) and spec.shown_targets:
            yield partial(densities.priors, result)
        return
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
        case _:
            assert_never(trial)


def _of_one_arm(result: Result, arm: Arm | Safety) -> Iterator[Callable[[], Plot]]:
    if arm.response:
        yield partial(densities.priors, result)
        yield partial(regions.decisions, result)
    if tested_rule(arm):
        yield from _of_the_rule(result)
    if arm.toxicity:
        yield partial(toxicity_boundary, result)
    if arm.toxicity and arm.response:
        yield partial(success_over_both_rates, result)


def _of_the_rule(result: Result) -> Iterator[Callable[[], Plot]]:
    spec = result.spec
    yield partial(behaviour.true_rates, result)
    if spec.two_arms:
        yield partial(behaviour.control_rates, result)
    if len(result.looks) > 1:
        yield partial(behaviour.stopping, result)
    for plot in family_of(spec.design).plots(spec, result):
        yield partial(regions.statistic_map, result, plot)


def design_plots(result: Result) -> Iterator[Plot]:
    """Every plot of one result. With no design there is still the search, and the priors."""
    return (draw() for draw in track(list(_drawings(result)), "Plots"))
