"""The flow diagram says what the rule says, and stays readable for large trials."""

from itertools import combinations

import pytest
from support import SIMON_43, example, solve

from bfdesign.output.plots.flow import flow_plot
from bfdesign.output.words.flow import flow_of

RATES = {"hypotheses": {"p0": 0.2, "p1": 0.4}}
FORTY_LOOKS = RATES | {
    "design": "bop2",
    "looks": {"first": 1, "every": 1, "last": 40},
    "stop_for_efficacy": True,
    "targets": {"type1": 0.1},
    "toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1},
}
TEN_COHORTS = RATES | {
    "design": "basket",
    "cohorts": [
        {"name": f"Tumours of the kind {n}", "looks": [6, 12 + n], "futility": [0]} for n in range(10)
    ],
    "borrowing": "none",
    "posterior": {"efficacy": 0.9},
}


def test_simon_s_design_is_drawn_as_his_table_gives_it():
    """Simon (1989), table 1: 3/13, 12/43."""
    first, second = flow_of(solve(SIMON_43)).steps
    assert (first.action, second.action) == ("Enrol 13 patients", "Enrol 30 more, to 43 in all")
    assert [each.in_words for each in (*first.exits, *second.exits)] == [
        "Stop for futility: 3 or fewer of 13 respond.",
        "Promising: at least 13 of 43 respond.",
        "Not promising: 12 or fewer of 43 respond.",
    ]


@pytest.mark.parametrize(
    "spec", [FORTY_LOOKS, TEN_COHORTS, example("three-doses"), example("two-arm-go-no-go"), example("safety")]
)
def test_a_large_trial_fits_a_page_and_no_words_overlap(spec):
    figure = flow_plot(solve(spec)).figure
    figure.draw_without_rendering()
    boxes = [text.get_window_extent().padded(-1) for text in figure.axes[0].texts]
    assert figure.get_figheight() < 8
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
