"""Earlier studies, the prior that they give, and its fit."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...common.wording import percent
from ...exact.beta import Beta
from ...exact.intervals import Confidence
from ...exact.meta_analysis import Tabulated
from ...exact.mixture import Mixture
from ...spec.values.prior_words import prior_formula
from ...tasks.analysis.observed import observed_rate
from ...tasks.history import History
from .canvas import BLACK, Plot, finish, line, panels, styled, whole_ticks


@styled()
def history_plot(found: History, exact: Tabulated, mixture: Mixture) -> Plot:
    figure, (studies, densities) = panels(2, height=2.8)
    low, high = exact.quantile(0.002), exact.quantile(0.998)
    for number, study in enumerate(found.studies, 1):
        responders, patients = study["responders"], study["patients"]
        first, last = observed_rate(responders, patients, Confidence()).rate_limits
        studies.plot([first, last], [number] * 2, color=BLACK, linewidth=0.8)
        studies.plot(
            responders / patients, number, "s", color=BLACK, ms=3, label="Study, with exact 95% limits"
        )
        low, high = min(low, first), max(high, last)
    studies.axvspan(*found.interval, color="0.9", zorder=0, label="95% of the exact prior")
    studies.set(ylabel="Study", ylim=(len(found.studies) + 0.7, 0.3))
    whole_ticks(studies.yaxis)

    shown = (exact.rates > max(low, high / 300)) & (exact.rates < min(high, 1 - (1 - low) / 300))
    rates = exact.rates[shown]
    densities.plot(rates, exact.densities[shown] / (rates * (1 - rates)), **line(0), label="Exact prior")
    densities.plot(
        rates, mixture.density(rates), **line(1), label="Robust mixture" if found.robust else "Mixture"
    )
    densities.set(ylabel="Density", ylim=(0, None))
    for panel in (studies, densities):
        panel.set(xlabel="Rate", xlim=(low - (high - low) / 50, high + (high - low) / 50))
    return finish(figure, "prior", "The prior from earlier studies", None, "")


@styled()
def belief_plot(prior: Beta, stated: Mapping[str, Any]) -> Plot:
    figure, (panel,) = panels(1, height=2.8)
    rates = np.linspace(0.001, 0.999, 999)
    panel.plot(rates, prior.density(rates), **line(0), label=prior_formula(prior))
    low, high = stated["interval"]
    panel.axvspan(
        low, high, color="0.9", zorder=0, label=f"The stated {percent(stated['probability'])}% interval"
    )
    panel.set(xlabel="Rate", ylabel="Density", xlim=(0, 1), ylim=(0, None))
    return finish(figure, "prior", "The prior from a stated interval", None, "")
