"""The plots of an analysis: the posterior of one treatment, or a forest plot of several groups."""

from collections.abc import Iterator
from typing import cast

from ...designs.registry import terms_of
from ...tasks.analysis.evidence import posteriors
from ...tasks.analysis.observed import ObservedEffect
from ...tasks.analysis.standing import Standing
from ...trial.kinds import TwoEndpoints
from .canvas import BLACK, BLUE, GREY, Plot, drawable, finish, panels, styled
from .densities import posterior
from .endpoints import standing_on_the_maps
from .path import path_plot, position_plot
from .sensitivity import sensitivity_plot
from .strata import strata_plots


@styled()
def forest(standing: Standing) -> Plot:
    spec = standing.spec
    groups = [(group, group.known) for group in standing.groups if group.known]
    figure, (panel,) = panels(1, height=1.3 + 0.4 * len(groups))
    for row, (group, known) in enumerate(groups):
        seen = known.observed
        value, limits = (
            (seen.difference, seen.difference_limits)
            if isinstance(seen, ObservedEffect)
            else (seen.rate, seen.rate_limits)
        )
        summary = group.cohort or known.posterior["difference" if spec.two_arms else "treatment"]
        panel.plot(limits, [row - 0.15] * 2, color=BLACK, lw=0.8)
        panel.plot(value, row - 0.15, "s", color=BLACK, ms=4, label="Observed, with confidence interval")
        panel.plot(summary.interval, [row + 0.15] * 2, color=BLUE, lw=2)
        label = "Posterior mean, with credible interval"
        panel.plot(summary.mean, row + 0.15, "o", color=BLUE, mfc="white", ms=5, label=label)
        if group.cohort or known.test:
            edge = group.design.null_rate or spec.hypotheses.edge
            panel.plot([edge] * 2, [row - 0.5, row + 0.5], color=GREY, linestyle=":", label="Boundary of H0")
    labels = drawable([group.name for group, _ in groups], 22)
    panel.set_yticks(range(len(groups)), labels)
    panel.set(
        xlabel="Treatment − control" if spec.two_arms else terms_of(spec).rate_name.capitalize(),
        ylim=(len(groups) - 0.5, -0.5),
    )
    plot = finish(
        figure,
        "analysis",
        "Observed and posterior estimates by group",
        spec.name,
        "The estimates by group, with their intervals.",
    )
    figure.subplots_adjust(left=0.06 + 0.011 * max(map(len, labels)))
    return plot


def analysis_plots(standing: Standing) -> Iterator[Plot]:
    spec, trial = standing.spec, standing.trial
    first, *others = standing.groups
    courses = [group.course for group in standing.groups if group.course]
    if first.endpoints:
        yield standing_on_the_maps(spec, cast(TwoEndpoints, trial), first)
    elif trial and courses and courses[0].stages:
        yield path_plot(spec, trial, courses)
    by_group = {group.name: group.sensitivity for group in standing.groups}
    if weighed := {
        name: each for name, each in by_group.items() if each and (each.by_weight or each.by_scepticism)
    }:
        yield sensitivity_plot(spec, weighed)
    yield from strata_plots(standing)
    if others and any(group.known for group in standing.groups):
        yield forest(standing)
    elif known := first.known:
        if trial and trial.response and not courses and (first.look or not spec.two_arms):
            yield position_plot(spec, trial.response, known.data.size, known.data.counts)
        yield posterior(spec, posteriors(spec, known.data), known.posterior, has_null=known.test is not None)
