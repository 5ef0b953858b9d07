"""Plots fit for a protocol. Importing this package loads matplotlib, so commands import it late."""

from collections.abc import Callable, Iterator
from functools import partial

from ...common.progress import track
from ...designs.registry import family_of
from ...options import registry as options
from ...result.model import Result, profiles_of
from . import behaviour, densities, regions, search
from .canvas import Plot


def _drawings(result: Result) -> Iterator[Callable[[], Plot]]:
    spec = result.spec
    for index, profile in enumerate(profiles_of(result)):
        if len(profile.rows) > 0:
            yield partial(
                search.profile_plot, result, profile, f"search-{profile.name}" if index else "search"
            )
    if spec.has_response_rule and spec.tests_by_rule:
        yield partial(densities.priors, result)
    if result.looks:
        yield from _of_the_rule(result) if spec.tests_by_rule else ()
        for option in options.plotting(spec):
            yield from option.drawings(result)


def _of_the_rule(result: Result) -> Iterator[Callable[[], Plot]]:
    spec = result.spec
    if spec.has_response_rule:
        yield partial(regions.decisions, result)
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
