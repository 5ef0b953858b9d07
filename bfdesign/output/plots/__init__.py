"""Plots fit for a protocol. Importing this package loads matplotlib, so commands import it late."""

from collections.abc import Iterator

from ...blocks import Image
from ...designs.registry import family_of
from ...result import Result, profiles_of
from . import behaviour, densities, regions, search


def design_images(result: Result) -> Iterator[Image]:
    """Every plot of one result. With no design there is still the search, and the priors."""
    for index, profile in enumerate(profiles_of(result)):
        if len(profile.rows) > 0:
            yield search.profile_plot(
                result, profile, f"search-{profile.name}.png" if index else "search.png"
            )
    yield densities.priors(result.spec)
    if result.looks:
        yield regions.decisions(result)
        yield behaviour.true_rates(result)
    if result.looks and result.spec.two_arms:
        yield behaviour.control_rates(result)
    if len(result.looks) > 1:
        yield behaviour.stopping(result)
    for plot in family_of(result.spec.design).plots(result.spec, result) if result.looks else ():
        yield regions.statistic_map(result, plot)
