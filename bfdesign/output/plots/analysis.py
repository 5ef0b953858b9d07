"""The plots of an analysis: the posterior of one treatment, or a forest plot of several groups."""

from collections.abc import Iterator, Sequence
from typing import cast

from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...spec.models import Spec
from ...tasks.analysis.course import Course
from ...tasks.analysis.evidence import posteriors
from ...tasks.analysis.findings import Analysis, Posterior
from ...tasks.analysis.observed import Observed
from ...tasks.analysis.subject import Subject
from ...trial.kinds import TwoEndpoints
from .canvas import BLACK, BLUE, GREY, Plot, drawable, finish, panels, styled
from .densities import posterior
from .endpoints import standing_on_the_maps
from .path import path_plot, position_plot
from .sensitivity import sensitivity_plot


@styled()
def forest(spec: Spec, found: Analysis) -> Plot:
    cohorts = [each for each in found.cohorts or () if each["observed"]]
    figure, (panel,) = panels(1, height=1.3 + 0.4 * len(cohorts))
    name, part = ("difference", "difference") if spec.two_arms else ("rate", "treatment")
    for row, cohort in enumerate(cohorts):
        observed = cohort["observed"]
        is_of_a_basket = "p0" in cohort
        summary = (
            Posterior(cohort["mean"], cohort["interval"]) if is_of_a_basket else cohort["posterior"][part]
        )
        panel.plot(getattr(observed, f"{name}_limits"), [row - 0.15] * 2, color=BLACK, lw=0.8)
        panel.plot(
            getattr(observed, name),
            row - 0.15,
            "s",
            color=BLACK,
            ms=4,
            label="Observed, with confidence interval",
        )
        panel.plot(summary.interval, [row + 0.15] * 2, color=BLUE, lw=2)
        panel.plot(
            summary.mean,
            row + 0.15,
            "o",
            color=BLUE,
            mfc="white",
            ms=5,
            label="Posterior mean, with credible interval",
        )
        if is_of_a_basket or cohort["log_bf01"] is not None:
            edge = cohort.get("p0", spec.hypotheses.edge)
            panel.plot([edge] * 2, [row - 0.5, row + 0.5], color=GREY, linestyle=":", label="Boundary of H0")
    labels = drawable([cohort["name"] for cohort in cohorts], 22)
    panel.set_yticks(range(len(cohorts)), labels)
    panel.set(
        xlabel="Treatment − control" if spec.two_arms else terms_of(spec).rate_name.capitalize(),
        ylim=(len(cohorts) - 0.5, -0.5),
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


def analysis_plots(subject: Subject, found: Analysis, courses: Sequence[Course]) -> Iterator[Plot]:
    spec = subject.spec
    if found.endpoints:
        yield standing_on_the_maps(
            spec, cast(TwoEndpoints, subject.trial), found, courses[0] if courses else None
        )
    elif subject.trial and courses and courses[0].stages:
        yield path_plot(spec, subject.trial, courses)
    groups = {each["name"]: each.get("sensitivity") for each in found.cohorts or ()} or {
        "": found.sensitivity
    }
    if weighed := {
        name: each for name, each in groups.items() if each and (each.by_weight or each.by_scepticism)
    }:
        yield sensitivity_plot(spec, weighed)
    if any(cohort["observed"] for cohort in found.cohorts or ()):
        yield forest(spec, found)
    elif found.arms:
        control, treatment = found.data.get("control", {}), found.data["treatment"]
        size = Size(control.get("patients", 0), treatment["patients"])
        counts = control.get("responders", 0), treatment["responders"]
        if subject.trial and subject.trial.response and not courses and (found.look or not spec.two_arms):
            yield position_plot(subject.result, size, counts)
        arms = posteriors(spec, Observed(size, counts))
        yield posterior(spec, arms, found.summaries, has_null=found.log_bf01 is not None)
