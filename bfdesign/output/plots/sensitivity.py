"""The evidence against the weight on the priors, and against scepticism."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter
from scipy import special

from ...common.wording import number, threshold
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis.changed_priors import MOST_SCEPTICS, Bar, Weighed
from ...tasks.analysis.sensitivity import Sensitivity
from ...trial.terms import Terms
from .canvas import BLACK, GREY, ORANGE, Plot, drawable, finish, line, panels, styled


def _draw(
    panel: Axes, places: Sequence[float], curve: Sequence[Weighed], bar: Bar | None, *, index: int, name: str
) -> None:
    if bar and bar.by_posterior:
        posteriors = special.expit([each.log_posterior_odds for each in curve])
        panel.plot(places, posteriors, **line(index), label=name or None)
        panel.set_ylabel("P(H1 | data)")
    else:
        factors = np.exp(np.clip([each.log_bf01 for each in curve], -230, 230))
        panel.plot(places, factors, **line(index), label=name or None)
        panel.set(ylabel="BF01 (smaller favours H1)", yscale="log")
        low, high = panel.get_ylim()
        panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
        panel.yaxis.set_major_formatter("{x:.3g}")
        panel.yaxis.set_minor_formatter(NullFormatter())


def _mark_thresholds(panel: Axes, bar: Bar, terms: Terms, show_futility: bool) -> None:
    said = number if bar.by_posterior else threshold
    if bar.efficacy:
        label = f"{terms.heading(bar.rejection)}: {said(bar.efficacy)}"
        panel.axhline(bar.efficacy, color=GREY, linestyle="--", lw=1, label=label)
    if bar.futility and show_futility:
        label = f"{terms.heading('futility')}: {said(bar.futility)}"
        panel.axhline(bar.futility, color=ORANGE, linestyle="-.", lw=1, label=label)


def _mark_tipping_point(panel: Axes, place: float | None, text: str) -> None:
    if place is not None:
        panel.axvline(place, color=BLACK, linestyle=":", lw=1, label="Tipping point")
        panel.text(place, 1.01, text, transform=panel.get_xaxis_transform(), ha="center", va="bottom")


@styled()
def sensitivity_plot(spec: Spec, groups: Mapping[str, Sensitivity]) -> Plot:
    """`groups` has each treatment's sensitivity by its name, which is empty if there is only one."""
    first = next(iter(groups.values()))
    figure, axes = panels(bool(first.by_weight) + bool(first.by_scepticism), height=3)
    tipping = [each.tipping_patients for each in groups.values() if each.tipping_patients]
    most = min(MOST_SCEPTICS, max([50, *(round(1.5 * patients) for patients in tipping)]))
    weights = np.linspace(0, 1, 101).tolist()
    sceptics = sorted({*range(6), *np.geomspace(5, most, 24).round().astype(int).tolist()})
    for index, (name, found) in enumerate(zip(drawable(list(groups), 28), groups.values(), strict=True)):
        changed = found.changed
        assert changed
        if found.by_weight:
            curve = list(map(changed.with_weight, weights))
            _draw(axes[0], weights, curve, changed.bar, index=index, name=name)
            _mark_tipping_point(axes[0], found.tipping_weight, f"{found.tipping_weight}")
            axes[0].set_xlabel("Weight on the analysis priors (0 is flat)")
        if found.by_scepticism:
            curve = list(map(changed.with_sceptics, sceptics))
            _draw(axes[-1], sceptics, curve, changed.bar, index=index, name=name)
            _mark_tipping_point(axes[-1], found.tipping_patients, f"{found.tipping_patients}")
            per_arm = " per arm" if spec.two_arms else ""
            axes[-1].set_xlabel(f"Sceptical patients{per_arm} added to the priors")
        if bar := changed.bar:
            decisions = {
                each["decision"] for each in (*(found.by_weight or ()), *(found.by_scepticism or ()))
            }
            is_far_from_futility = bar.rejection in decisions and "futility" not in decisions
            for panel in axes:
                _mark_thresholds(panel, bar, terms_of(spec), show_futility=not is_far_from_futility)
    caption = "The evidence under other priors. A tipping point is the first value with another decision."
    return finish(figure, "sensitivity", "How much the evidence depends on the priors", spec.name, caption)
