"""The documents state what a standing says. These standings are made up, and no design is behind them."""

from dataclasses import replace

import pytest

from bfdesign import load_spec
from bfdesign.exact.lattice import Size
from bfdesign.exact.rule import boundary_rule
from bfdesign.output.documents.committee import committee_report
from bfdesign.output.documents.results import results
from bfdesign.output.render.markup import as_markdown
from bfdesign.tasks.analysis.estimates import Estimate
from bfdesign.tasks.analysis.evidence import Evidence
from bfdesign.tasks.analysis.forecasts import Forecasts
from bfdesign.tasks.analysis.observed import Observed, ObservedRate
from bfdesign.tasks.analysis.standing import Group, GroupDesign, ImpliedStop, Standing
from bfdesign.trial.kinds import Arm
from bfdesign.trial.stages import stages

SPEC = load_spec(
    {"design": "counts", "hypotheses": {"p0": 0.2, "p1": 0.5}, "looks": [10, 20], "futility": [1, 6]}
)
TRIAL = Arm.following(boundary_rule([10, 20], [1, 6]), None)
DESIGN = GroupDesign(stages(TRIAL), planned_total=20, figures={"freq_type1": 0.0123})


def group(responders, patients, **facts):
    seen = Evidence(Observed(Size(0, patients), (0, responders)), ObservedRate(0.111, [0.022, 0.333]))
    return Group(design=DESIGN, known=seen, decided=seen, **facts)


ENDED = group(9, 20, look=2, is_final=True, is_open=False, estimate=Estimate(0.444, 0.0456, [0.055, 0.666]))


@pytest.mark.parametrize(("decision", "verdict"), [("efficacy", "met"), ("futility", "did not meet")])
def test_the_results_have_the_decision_and_the_figures_that_they_are_given(decision, verdict):
    standing = Standing(SPEC, TRIAL, "ended", [replace(ENDED, decision=decision)])
    text = as_markdown(results(standing, {})).decode()
    assert f"The trial {verdict} its criterion for success, which was 7 or more responders" in text
    assert "(one-sided p = 0.046)" in text
    assert "type-I error of 1.2%" in text
    assert "is 44.4% (95% confidence interval 5.5% to 66.6%)" in text
    assert "| 11.1% | 2.2% to 33.3% |" in text
    assert "Departure" not in text


def test_a_departure_is_stated_because_it_is_given():
    departures = [ImpliedStop("", DESIGN.stages[0])]
    standing = Standing(SPEC, TRIAL, "ended", [replace(ENDED, decision="efficacy")], departures=departures)
    assert (
        "must have met a stopping boundary after 10 patients" in as_markdown(results(standing, {})).decode()
    )


def test_the_committee_s_report_has_the_decision_and_the_forecast_that_it_is_given():
    running = group(
        4, 10, look=1, decision="continue", forecasts=Forecasts(0.777, 0.777, {"observed": 0.888})
    )
    text = as_markdown(committee_report(Standing(SPEC, TRIAL, "running", [running]), {})).decode()
    assert "**The rule says to continue.** At the interim analysis, 4 of 10 patients responded" in text
    assert "stops for futility if at most 1 responds" in text
    assert "will end in success is 77.7%." in text
    assert "as observed so far | 88.8% |" in text
