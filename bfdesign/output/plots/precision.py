"""The width and the coverage of a confidence interval, across true rates."""

import numpy as np

from ...designs.registry import terms_of
from ...exact.lattice import SMALL
from ...result import Result
from ...tasks.precision import by_true_rate
from ...trial.kinds import Estimation
from ...trial.scenarios import expected_rates
from ..words.estimation import labels
from .canvas import BLACK, GREY, Plot, finish, line, panels, styled


@styled()
def precision_plot(result: Result, trial: Estimation) -> Plot:
    spec = result.spec
    expected = expected_rates(spec)
    # Each point of a large lattice takes long, and there the curves are smooth.
    rates = np.linspace(0.005, 0.995, 199 if trial.size.outcomes < SMALL // 8 else 23)
    figures = by_true_rate(spec, trial, rates.tolist())
    found = {name: np.array(values, dtype=float) for name, values in figures.items()}
    targets = spec.all_targets | {"coverage": trial.confidence.level}
    shown = ["expected_half_width", "probability", "coverage"]
    if "half_width" not in targets:
        shown.remove("probability")
    figure, axes = panels(len(shown), height=2.6)
    for panel, name in zip(axes, shown, strict=True):
        panel.plot(rates, found[name], **line(0), lw=1.1)
        if target := targets.get(name.removeprefix("expected_")):
            panel.axhline(target, color=GREY, linestyle=":", label="Target, or nominal level")
        panel.axvline(
            expected.treatment, color=BLACK, linewidth=0.8, label=f"Expected rate: {expected.treatment:g}"
        )
        rate_name = "treatment rate" if spec.two_arms else terms_of(spec).rate_name
        panel.set(xlabel=f"True {rate_name}", ylabel=labels(spec)[name], xlim=(0, 1))
    axes[-1].set_ylim(max(axes[-1].get_ylim()[0], trial.confidence.level - 0.15), 1)
    control = f", at a control rate of {expected.control:g}" if spec.two_arms else ""
    caption = f"The precision and the coverage of the interval across true rates{control}."
    return finish(figure, "precision", f"The interval across true rates{control}", spec.name, caption)
