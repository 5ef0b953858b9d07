"""The plots are labelled, legible and true."""

import pytest
from matplotlib.text import Text
from support import BFDESIGN, example, files_in, shell, solve

from bfdesign.output.plots import densities, design_plots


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
