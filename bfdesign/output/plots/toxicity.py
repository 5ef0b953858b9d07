"""The boundary for toxicity, and the probability of success over both true rates."""

from itertools import product

import numpy as np

from ...common.progress import track
from ...designs.registry import terms_of
from ...result import Result, rule_of, trial_of
from ...tasks.true_rates import landmarks
from ...trial.toxicity.endings import joint_endings
from .canvas import BLACK, Plot, finish, line, panels, styled, whole_ticks

_LABELLED_LOOKS = 8


@styled()
def toxicity_boundary(result: Result) -> Plot:
    assert result.toxicity
    totals, counts = np.array(result.toxicity.totals), np.array(result.toxicity.boundary, dtype=float)
    figure, (panel,) = panels(1, height=3.2)
    marker = "s" if totals.size <= 80 else None
    panel.plot(
        totals, counts, color=BLACK, marker=marker, ms=3.5, lw=0 if marker else 1.5, label="Stopping boundary"
    )
    if totals.size <= _LABELLED_LOOKS:
        for total, count in zip(totals[counts > 0], counts[counts > 0], strict=True):
            label = f"{count:.0f} of {total}"
            panel.annotate(label, (total, count), (-5, 4), textcoords="offset points", ha="right")
    for index, (name, rate) in enumerate(result.spec.toxicity.rates.items()):
        label = f"Expected at the {name} rate, {rate:g}"
        panel.plot([0, totals[-1]], [0, rate * totals[-1]], **line(index), lw=1, label=label)
    panel.set(xlabel="Patients", ylabel="Toxicities", xlim=(0, None), ylim=(0, None))
    panel.grid(linewidth=0.3, alpha=0.6)
    whole_ticks(panel.xaxis)
    whole_ticks(panel.yaxis)
    caption = "The number of toxicities that leads to a stop at each assessment."
    return finish(figure, "toxicity", "The boundary for toxicity", result.spec.name, caption)


@styled()
def success_over_both_rates(result: Result) -> Plot:
    assert result.toxicity
    spec = result.spec
    ratio = spec.toxicity.association
    # The joint mass of correlated outcomes takes long for many patients, so they get a coarser grid.
    points = 41 if ratio == 1 else int(np.clip(2000 / result.looks[-1].total, 7, 25))
    responses = np.linspace(0, 1, points)
    toxicities = np.linspace(0, min(1, 1.5 * spec.toxicity.rates["unacceptable"]), points)
    rule = rule_of(result)
    boundary = trial_of(result).toxicity
    assert boundary
    rows = [
        joint_endings(rule, boundary, responses, np.full(points, rate), ratio).total("efficacy")
        for rate in track(toxicities.tolist(), "Plots")
    ]
    figure, (panel,) = panels(1, height=3.6)
    levels = [0, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 1]
    filled = panel.contourf(responses, toxicities, np.clip(rows, 0, 1), levels, cmap="cividis")
    figure.colorbar(filled, fraction=0.1, label=f"Probability of {terms_of(spec).efficacy}")
    planned = product(landmarks(spec).values(), spec.toxicity.rates.values())
    panel.plot(*zip(*planned, strict=True), "o", mfc="white", mec="black", label="Planning scenarios")
    panel.set(xlabel=f"True {terms_of(spec).rate_name}", ylabel="True toxicity rate")
    caption = "The probability of success under both rules, by the two true rates."
    return finish(figure, "both-rates", "Success over both true rates", spec.name, caption)
