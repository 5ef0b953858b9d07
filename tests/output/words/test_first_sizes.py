"""The summary says where each target is first met, and why the chosen size is larger.

The sizes 136, 168 and 309 are those of figures 4 and 5 in Kelter (2026), on two-arm designs.
"""

import pytest
from scipy import stats
from support import example, solve, with_key

from bfdesign.output.plots import search
from bfdesign.output.words.sizes import why_this_size
from bfdesign.result.model import profiles_of

FIGURE_4 = {
    "design": "two-arm-one-stage",
    "hypotheses": {"test": "BF+0"},
    "k": "1/3",
    "targets": {"power": 0.8, "type1": 0.05, "ce_h0": 0.8},
}
FIGURE_5 = FIGURE_4 | {"k": "1/10", "priors": {"design": {"h1": {"control": [1, 2], "treatment": [2, 1]}}}}
AS_PUBLISHED = "target for power is first met at 136 patients and that for compelling evidence at 168."
ONE_TARGET = {
    "design": "single-stage",
    "hypotheses": {"p0": 0.1, "p1": 0.2},
    "targets": {"type1": 0.05, "power": 0.8},
}


def said(spec):
    return " ".join(why_this_size(solve(spec)))


def test_the_published_sizes_are_printed_with_the_key_that_gives_them(cli):
    printed = cli("calibrate", FIGURE_5, "--no-plots").text
    assert AS_PUBLISHED in printed
    assert "so that the next 10 sizes meet every target too; search.sustain: 0 gives 168." in printed
    assert solve(with_key(FIGURE_5, "search.sustain", 0)).looks[0].total == 168


def test_a_size_that_the_last_target_sets_needs_no_other_reason():
    assert said(with_key(FIGURE_5, "search.sustain", 0)) == f"The {AS_PUBLISHED}"


def test_a_step_and_a_cushion_are_named_and_sustain_only_if_it_is_used():
    text = said(FIGURE_5 | {"search": {"step": 2, "power_cushion": 0.04, "sustain": 0}})
    assert text.startswith(f"In steps of 2, the {AS_PUBLISHED}")
    assert text.endswith("with 0.04 added to the target power (search.power_cushion).")
    assert "sustain" not in text


def test_a_search_that_fails_says_which_targets_it_did_meet(cli):
    printed = cli("calibrate", with_key(FIGURE_5, "search.n_max", 150), "--no-plots").text
    assert "The target for power is first met at 136 patients." in printed


def test_one_target_is_mentioned_only_if_the_size_is_larger():
    """The expected sizes come from SciPy's binomial distribution."""
    powered = [n for n in range(5, 200) if stats.binom.sf(stats.binom.isf(0.05, n, 0.1), n, 0.2) >= 0.8]
    lasting = next(n for n in powered if {n + 1, n + 2, n + 3} <= set(powered))
    assert said(ONE_TARGET) == ""
    assert said(with_key(ONE_TARGET, "search.sustain", 3)).startswith(
        f"The target for power is first met at {powered[0]} patients. The size is {lasting} so that"
    )


def test_an_anchor_is_explained_by_its_cushion():
    """The size of 68 and its cushion are those of bfbin2arm's two-arm vignette."""
    text = said(example("riociguat-anchored"))
    assert text.startswith("With no interim, ")
    assert "The anchor, 68, is the first size in steps of 2 that meets every target, with 0.03 added" in text


@pytest.mark.parametrize(
    ("name", "applies"),
    [("riociguat", True), ("lung-two-stage", True), ("riociguat-anchored", False), ("riociguat-auto", False)],
)
def test_the_joint_search_is_named_where_the_package_has_another(cli, name, applies):
    printed = cli("calibrate", example(name), "--no-plots").out
    line = "The joint search chose both sizes; search.method: anchored is bfbin2arm's."
    assert (line in printed.splitlines()) == applies


def test_the_plot_of_figure_4_marks_the_published_sizes_on_curves_with_every_size():
    result = solve(FIGURE_4)
    panels = search.profile_plot(result, profiles_of(result)[0], "search").figure.axes
    assert [[text.get_text() for text in panel.texts] for panel in panels] == [["309"], [], ["168"]]
    curves = [line for panel in panels for line in panel.lines if len(line.get_xdata()) > 2]
    assert [list(line.get_xdata()[:300]) for line in curves] == [list(range(10, 310))] * 4


def test_two_stage_curves_have_no_marks_from_one_stage_designs():
    result = solve(example("riociguat"))
    panels = search.profile_plot(result, profiles_of(result)[0], "search").figure.axes
    assert not any(panel.texts for panel in panels)
