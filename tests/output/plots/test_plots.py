"""The plots are labelled, legible and true."""

import pytest
from matplotlib.text import Text
from scipy import stats
from support import BFDESIGN, example, files_in, shell, solve

from bfdesign.output.plots import densities, design_plots, regions


@pytest.mark.parametrize(("name", "is_in_rule"), [("lung-simon", False), ("lung-bop2", True)])
def test_the_plot_of_a_prior_says_if_the_rule_does_without_it(name, is_in_rule):
    caption = densities.priors(solve(example(name))).caption
    assert ("The decision rule does not use it" not in caption) == is_in_rule


def test_a_notebook_s_backend_does_not_stop_the_plots():
    done = shell(f"MPLBACKEND=no-such-backend {BFDESIGN} analyze --responders 4/9 --p0 0.2 --out .")
    assert (done.returncode, "analysis.png" in files_in()) == (0, True)


def test_labels_that_the_font_cannot_draw_become_numbers():
    from bfdesign.output.plots.canvas import drawable

    assert drawable(["肺癌", "Łódź"], 20) == ["No. 1", "Łódź"]


@pytest.mark.parametrize(
    "name",
    [
        "riociguat",
        "riociguat-sequential",
        "lung-two-sided",
        "lung-pp",
        "lung-bop2",
        "simon-toxicity",
        "borrowed-controls",
    ],
)
def test_plots_have_labelled_axes_and_no_text_overlaps_or_leaves_the_page(name):
    drawn = [plot.figure for plot in design_plots(solve(example(name)))]
    assert len(drawn) >= 3
    for plot in drawn:
        plot.draw_without_rendering()
        panels = [axes for axes in plot.axes if axes.axison and axes.get_label() != "<colorbar>"]
        assert all(axes.get_xlabel() and axes.get_ylabel() for axes in panels)
        texts = [
            text
            for axes in plot.axes
            for text in (axes.title, axes.xaxis.label, axes.yaxis.label, *axes.texts)
        ]
        shown = [
            each
            for each in [*texts, *plot.texts, *plot.legends]
            if not isinstance(each, Text) or each.get_text()
        ]
        boxes = [each.get_window_extent() for each in shown]
        assert all(
            box.count_overlaps(boxes) == 1 and plot.bbox.contains(*box.p0) and plot.bbox.contains(*box.p1)
            for box in boxes
        )


def small_trial(test, total=10, **keys):
    return {"design": "two-arm-one-stage", "hypotheses": {"test": test}, "k": "1/3", "looks": [total], **keys}


@pytest.mark.parametrize(
    ("spec", "is_marginal", "is_ramp"),
    [
        (small_trial("BF+0"), True, True),
        (
            small_trial("BF+0", priors={"analysis": {"h1": {"control": [2, 3], "treatment": [3, 2]}}}),
            True,
            False,
        ),
        (small_trial("BF01"), False, False),
        (example("lung-two-stage"), False, False),
    ],
    ids=["flat", "informative", "not truncated", "one arm"],
)
def test_the_priors_are_called_marginals_only_where_truncation_ties_two_arms(spec, is_marginal, is_ramp):
    plot = densities.priors(solve(spec))
    for text in (plot.caption, plot.figure.texts[0].get_text()):
        assert ("marginal after truncation" in text, "ramp" in text) == (is_marginal, is_ramp)


def cells(spec):
    (panel,) = regions.decisions(solve(spec)).figure.axes
    return {text.get_position(): text.get_text() for text in panel.texts}


def test_a_small_trial_has_the_bayes_factor_in_each_cell():
    """The values are those of figure 2 in Kelter (2026), on two-arm designs."""
    shown = cells(small_trial("BF01"))
    assert (len(shown), shown[0, 0], shown[0, 1]) == (36, "3.27", "1.64")
    assert not cells(small_trial("BF01", total=60))


def test_a_cell_favours_h1_where_the_treatment_does_better():
    shown = cells(small_trial("BF+0"))
    assert float(shown[1, 4]) < 1 < float(shown[4, 1])


def test_the_trajectories_are_the_predictive_probabilities_with_their_threshold():
    """Lee and Liu's design succeeds with 11 of 36. The expected values are SciPy's beta-binomial tails."""
    result = solve(example("lung-pp") | {"theta_t": 0.922, "theta_l": 0.001})
    (panel,) = next(plot for plot in design_plots(result) if plot.name == "trajectories").figure.axes
    lines = {label.get_text(): line for label, line in zip(panel.texts, panel.lines, strict=False)}
    expected = [stats.betabinom.sf(10 - 3, 36 - n, 0.2 + 3, 0.8 + n - 3) for n in range(10, 36)]
    assert list(lines["3"].get_ydata()) == pytest.approx(expected, abs=1e-12)
    assert list(panel.lines[-1].get_ydata()) == [0.001, 0.001]
