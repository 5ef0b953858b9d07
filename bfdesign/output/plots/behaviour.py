"""How designs behave: across true rates, and look by look."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from ...common.wording import listed
from ...designs.registry import terms_of
from ...result import Result
from ...spec.models import Spec
from ...spec.scenarios import expected_control
from ...tasks.comparison import with_rules
from ...tasks.true_rates import by_control, curves, landmarks, open_interims, rates_to_show
from ..words import phrases
from ..words.amendments import conditional_on
from ..words.characteristics import conditional
from .canvas import BLACK, FILLS, GREY, ORANGE, Plot, drawable, finish, line, panels, styled, whole_ticks

_RATES = 201
_LINES = {"efficacy": 0, "futility": 1, "harm": 2, "inconclusive": 3}


def _label_rates(panel: Axes, spec: Spec, control: float | None) -> None:
    rate_name = terms_of(spec).rate_name
    panel.set_xlabel(
        f"True {rate_name}" if control is None else f"Treatment {rate_name} (control {control:g})"
    )
    for name, rate in landmarks(spec).items():
        panel.axvline(rate, color=GREY, linewidth=0.6, zorder=0)
        side = "right" if rate == min(landmarks(spec).values()) else "left"
        panel.text(rate, 1.01, name, transform=panel.get_xaxis_transform(), ha=side, va="bottom", color=GREY)


def _label(result: Result, label: str) -> str:
    return conditional(label) if result.given else label


def _given(result: Result, space: str = " ") -> str:
    """The end of a caption or title whose figures are conditional."""
    return f",{space}{conditional_on(result.spec)}" if result.given else ""


def _title(result: Result, start: str) -> str:
    return start + phrases.without_toxicity_stops(result) + _given(result, "\n")


@styled()
def true_rates(result: Result) -> Plot:
    found = curves(result, rates_to_show([result], _RATES))
    stops = bool(open_interims(result))
    figure, axes = panels(2 if stops else 1, height=2.9)
    for name, values in found.conclusions.items():
        axes[0].plot(
            found.rates, values, **line(_LINES[name]), label=terms_of(result.spec).heading(name, final=True)
        )
    axes[0].set(ylabel=_label(result, "Probability"), ylim=(-0.02, 1.02))
    if stops:
        axes[1].plot(found.rates, found.expected_size, color=BLACK)
        axes[1].set(ylabel=_label(result, "Expected size"), ylim=(0, 1.05 * result.looks[-1].total))
    for panel in axes:
        _label_rates(panel, result.spec, found.control)
    also = " and the expected size" if stops else ""
    alone = phrases.without_toxicity_stops(result)
    caption = f"The probability of each conclusion{also} across true rates{alone}{_given(result)}."
    return finish(figure, "true-rates", _title(result, "Across true rates"), result.spec.name, caption)


@styled()
def control_rates(result: Result) -> Plot:
    spec = result.spec
    found = by_control(result, np.linspace(0, 1, 501))
    figure, axes = panels(2, height=2.8)
    labels = {
        "freq_type1": phrases.label(spec, "type1"),
        "freq_power": f"Power at pT − pC = {found.difference:g}",
    }
    for panel, name, values in zip(axes, labels, (found.type1, found.power), strict=True):
        panel.plot(found.controls, values, **line(0))
        if target := spec.shown_targets.get(name):
            panel.axhline(target, color=GREY, linestyle=":", label="Target")
        if name == "freq_type1" and (level := spec.nominal_level):
            panel.axhline(level, color=ORANGE, linestyle="--", linewidth=1, label=f"Nominal level: {level:g}")
        if (expected := expected_control(spec)) is not None:
            panel.axvline(expected, color=BLACK, linewidth=0.8, label=f"Expected: {expected:g}")
        if ends := spec.hypotheses.control_range:
            panel.axvspan(
                *ends, color="0.9", zorder=0, label="Range over which the type-I error is maximised"
            )
        panel.set(xlabel="True control rate", ylabel=labels[name], xlim=(0, 1), ylim=(0, None))
    caption = "The type-I error and the power across true control rates."
    return finish(figure, "control-rates", "Across true control rates", spec.name, caption)


@styled()
def stopping(result: Result) -> Plot:
    spec = result.spec
    totals = np.array([look.total for look in result.looks])
    titles = {
        "freq_h0": f"At {phrases.null_point(result)}",
        "freq_h1": f"At {phrases.point_alternative(spec)}",
    }
    if spec.design_priors:
        titles = {"h0": "Under the design prior of H0", "h1": "Under the design prior of H1"} | titles
    shown = {
        title: endings for name, title in titles.items() if (endings := (result.stopping or {}).get(name))
    }
    figure, axes = panels(len(shown), height=2.2 if len(shown) == 4 else 2.7)
    width = min(0.8 * np.diff(totals).min(), (totals[-1] - totals[0]) / 3)
    for panel, (title, endings) in zip(axes, shown.items(), strict=True):
        below = np.zeros(totals.size)
        for name, heights in ((name, np.array(values)) for name, values in endings if any(values)):
            at = heights > 0
            outline = 0.4 if totals.size < 60 else 0
            panel.bar(
                totals[at],
                heights[at],
                width,
                below[at],
                color=FILLS[name],
                edgecolor=GREY,
                lw=outline,
                label=terms_of(spec).heading(name, final=True),
            )
            below += heights
        panel.set(
            title=title,
            xlabel="Patients at the end",
            ylabel=_label(result, "Probability"),
            ylim=(0, 1.08 * below.max()),
        )
        panel.set_xlim(totals[0] - width, totals[-1] + width)
        if totals.size <= 7:
            panel.set_xticks(totals)
        else:
            whole_ticks(panel.xaxis)
    alone = phrases.without_toxicity_stops(result)
    caption = f"The probability of ending at each analysis, for each reason{alone}{_given(result)}."
    return finish(
        figure, "stopping", _title(result, "The distribution of the sample size"), spec.name, caption
    )


@styled()
def comparison(results: Mapping[str, Result]) -> Plot:
    """The power and expected size of the results that have a design. At least one must have."""
    labels = dict(zip(results, drawable(list(results), 70), strict=True))
    results = with_rules(results)
    figure, axes = panels(2, height=3 + 0.12 * len(results))
    rates = rates_to_show(list(results.values()), _RATES)
    first = next(iter(results.values())).spec
    found = {label: curves(result, rates) for label, result in results.items()}
    controls = {each.control for each in found.values()}
    for index, (label, each) in enumerate(found.items()):
        control = f" (control {each.control:g})" if len(controls) > 1 and each.control is not None else ""
        success = each.conclusions[terms_of(results[label].spec).aim]
        given = f" (conditional{_given(results[label])})" if results[label].given else ""
        axes[0].plot(rates, success, **line(index), label=f" {labels[label]}{control}{given}")
        axes[1].plot(rates, each.expected_size, **line(index))
    successes = dict.fromkeys(
        terms_of(result.spec).of(terms_of(result.spec).aim) for result in results.values()
    )
    axes[0].set_ylabel(f"Probability of {listed(successes, 'or')}")
    axes[1].set(ylabel="Expected size", ylim=(0, None))
    for panel in axes:
        if (
            all(landmarks(result.spec) == landmarks(first) for result in results.values())
            and len(controls) == 1
        ):
            _label_rates(panel, first, next(iter(controls)))
        else:
            panel.set_xlabel("True rate under treatment")
    title = "The designs across true rates"
    if len(results) < len(labels):
        title += f" (only {len(results)} of {len(labels)} have such curves)"
    return finish(figure, "compare", title, None, "")
