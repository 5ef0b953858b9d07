"""Priors as truncated, and posteriors."""

import math
from collections.abc import Callable, Iterator
from functools import partial, reduce

import numpy as np
from matplotlib.axes import Axes

from ...common.wording import sentence_case
from ...designs.registry import terms_of
from ...exact.beta import Beta, log_tail
from ...exact.lattice import Floats
from ...exact.mass import Model, Rates
from ...exact.mixture import RatePrior
from ...exact.truncated import OneRate, Truncation, TwoRates, difference_above
from ...result import Result
from ...search.hypotheses_wording import hypotheses_in_symbols
from ...spec.models import Spec
from ...spec.scenarios import arm_priors, models
from ...spec.values.prior_words import is_flat, prior_formula
from ...tasks.analysis.evidence import Posterior
from ...tasks.true_rates import landmarks
from ..words.description import describe
from .canvas import GREY, Plot, finish, line, panels, styled

_EDGE = 1e-4


def _grid(prior: RatePrior, *more: float) -> Floats:
    """Fine where the mass is, however concentrated."""
    bulks = [np.linspace(part.quantile(1e-9), part.quantile(1 - 1e-9), 400) for _, part in prior.parts]
    return np.unique(np.clip(np.concatenate((np.linspace(0, 1, 600), *bulks, more)), _EDGE, 1 - _EDGE))


def _share_kept(kept: Truncation, log_beyond: Callable[[float, int], Floats]) -> Floats:
    return np.exp(kept.log_mass(log_beyond)) if kept.side else np.ones(())


def _log_other_beyond(other: RatePrior, rates: Floats, sign: int, cut: float, side: int) -> Floats:
    """The log probability that the other arm's rate puts the effect beyond a cut."""
    reach = np.clip(rates + sign * cut, 1e-15, 1 - 1e-15)
    logs = (math.log(weight) + log_tail(part.a, part.b, reach, sign * side) for weight, part in other.parts)
    return reduce(np.logaddexp, logs)


def _marginals(model: Model) -> Iterator[tuple[str, Floats, Floats]]:
    """Each rate's density under the truncated prior."""
    if isinstance(model, OneRate):
        cuts = (model.kept.cut, model.kept.upper or 0)
        rates = _grid(model.prior, *(cut + step for cut in cuts for step in (-1e-9, 1e-9)))
        inside = _share_kept(model.kept, lambda cut, side: np.where(side * (rates - cut) >= 0, 0.0, -700.0))
        yield "", rates, model.prior.density(rates) * inside / math.exp(model.log_kept)
    elif isinstance(model, TwoRates):
        arms = (
            ("Control", model.control, model.treatment, 1),
            ("Treatment", model.treatment, model.control, -1),
        )
        for arm, own, other, sign in arms:
            rates = _grid(own)
            kept = _share_kept(model.kept, partial(_log_other_beyond, other, rates, sign))
            yield arm, rates, own.density(rates) * kept / math.exp(model.log_kept)


def _draw(axes: Axes, curves: list[tuple[str, Floats, Floats]], first_style: int = 0) -> None:
    tops = []
    for index, (label, rates, density) in enumerate(curves):
        axes.plot(rates, density, **line(first_style + index), label=label or None)
        # A shape under 1 has no highest point, so an end that rises is cut off.
        inner = density[(rates > 0.015) & (rates < 0.985)].max()
        has_peak = 0 < density.argmax() < density.size - 1 or inner < 1e-3
        tops.append(density.max() if has_peak else min(density.max(), 1.3 * inner))
    axes.set(xlim=(0, 1), ylim=(0, 1.12 * max([*tops, 1e-3 if tops else 1])), ylabel="Density")


def _is_marginal(model: Model) -> bool:
    """Whether truncation ties the two rates together, so that each arm's curve is not the prior as given."""
    return isinstance(model, TwoRates) and bool(model.kept.side)


def _about_marginals(drawn: list[Model]) -> str:
    """Why a curve differs from the prior as given; empty if none is a marginal."""
    tied = [model for model in drawn if isinstance(model, TwoRates) and _is_marginal(model)]
    if not tied:
        return ""
    marginal = "Each arm's curve is its marginal after truncation"
    flat = [model for model in tied if is_flat(model.control) or is_flat(model.treatment)]
    if not flat:
        return f"{marginal}."
    if all(model.control == model.treatment and model.kept.upper is None for model in flat):
        return f"{marginal}, which turns a flat prior into a ramp."
    return f"{marginal}, so a flat prior does not look flat."


@styled()
def priors(result: Result) -> Plot:
    spec = result.spec
    rate = sentence_case(terms_of(spec).rate_name)
    if not spec.design_priors:
        given = arm_priors(spec)
        arms = {"": given.treatment}
        if spec.two_arms:
            arms = {"Control: ": given.control, "Treatment: ": given.treatment}
        figure, (panel,) = panels(1)
        densities = []
        for arm, prior in arms.items():
            name = prior_formula(prior) if isinstance(prior, Beta) else "Mixture"
            densities.append((arm + name, _grid(prior), prior.density(_grid(prior))))
        _draw(panel, densities)
        for index, (name, value) in enumerate(landmarks(spec).items()):
            panel.axvline(value, color=GREY, linestyle=("--", ":")[index], label=f"{name}: {value:g}")
        panel.set_xlabel(rate)
        caption = "The prior, with the rates under H0 and H1."
        if result.looks and not describe(result).uses_prior:
            caption += " The decision rule does not use it; only the Bayesian summaries of an analysis do."
        return finish(figure, "priors", "The prior", spec.name, caption)
    figure, axes = panels(4, height=2.1)
    cells = [
        (role, *each)
        for role, given in (("analysis", spec.analysis_priors), ("design", spec.design_priors))
        for each in zip(
            ("H0", "H1"), models(spec.hypotheses, given), hypotheses_in_symbols(spec), strict=True
        )
    ]
    for panel, (role, name, model, claim) in zip(axes, cells, strict=True):
        shared = spec.two_arms and isinstance(model, OneRate)
        curves = [
            ("Both arms" if shared else arm, rates, density) for arm, rates, density in _marginals(model)
        ]
        _draw(panel, curves, first_style=2 if shared else 0)
        if isinstance(model, Rates):
            panel.plot([model.treatment] * 2, [0, 1], **line(0), marker="o", markevery=[1])
            panel.set_ylabel("Probability")
        if _is_marginal(model):
            panel.set_ylabel("Marginal density")
        panel.set(title=f"{role.capitalize()} prior under {name}: {claim}", xlabel=rate)
    caption = "The analysis and design priors, each truncated to its hypothesis."
    title = "The priors under each hypothesis"
    if result.given:
        title += ", before any outcomes"
        caption += " The conditional figures update them with the known outcomes."
    if note := _about_marginals([model for _, _, model, _ in cells]):
        title += f"\n{note}"
        caption += f" {note}"
    return finish(figure, "priors", title, spec.name, caption)


@styled()
def posterior(spec: Spec, arms: dict[str, RatePrior], found: dict[str, Posterior], has_null: bool) -> Plot:
    figure, axes = panels(len(arms), height=2.8)
    curves = [
        (arm.capitalize() if spec.two_arms else "Posterior", _grid(beta), beta.density(_grid(beta)))
        for arm, beta in arms.items()
    ]
    _draw(axes[0], curves)
    axes[0].set_xlabel(sentence_case(terms_of(spec).rate_name))
    low, high = found["difference" if spec.two_arms else "treatment"].interval
    if spec.two_arms:
        cuts = np.linspace(max(-1, low - (high - low) / 2), min(1, high + (high - low) / 2), 121)
        above = [difference_above(arms["control"], arms["treatment"], float(cut)) for cut in cuts]
        axes[1].plot(
            (cuts[1:] + cuts[:-1]) / 2, -np.diff(above) / np.diff(cuts), color="black", label="Difference"
        )
        axes[1].set(xlabel="Treatment − control", ylabel="Density", ylim=(0, None))
        axes[1].locator_params(axis="x", nbins=5)
    axes[-1].axvspan(low, high, color="0.9", zorder=0, label="Credible interval")
    for edge in spec.hypotheses.edges if has_null else ():
        axes[-1].axvline(edge, color=GREY, linestyle=":", label="Boundary of H0")
    of_what = "each rate and of their difference" if spec.two_arms else "the rate"
    caption = f"The posterior distribution of {of_what}, given the prior and the data."
    return finish(figure, "analysis", "The posterior distribution", spec.name, caption)
