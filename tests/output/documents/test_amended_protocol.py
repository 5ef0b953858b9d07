"""The protocol and the amendment of a running trial. Expected figures are binomial sums, written out here."""

import pytest
from scipy.stats import binom
from support import example, solve

import bfdesign
from bfdesign.output.words.flow import flow_of

# Simon (1989), table 1: the optimal design is 3/17, 10/37.
PLAN = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"type1": 0.1, "power": 0.9}}
BLIND = {"at": 21, "reason": "A smaller effect matters.", "hypotheses": {"p1": 0.36}, "final": 58}
KNOWN = BLIND | {"responders": 6}


def amended(*amendments, plan=PLAN, **keys):
    return solve(plan | keys | {"amendments": list(amendments)})


def documents(result):
    files = bfdesign.report(result, plots=False).files
    return files["report.md"].decode(), files["amendment.md"].decode()


def at_least(responders, patients, rate):
    return binom.sf(responders - 1, patients, rate)


@pytest.mark.parametrize("change", [BLIND, KNOWN])
def test_no_document_enrols_a_stage_that_is_over_or_says_that_the_design_needs_the_new_size(change):
    result = amended(change)
    protocol, amendment = documents(result)
    for text in (protocol, amendment):
        assert not any(words in text for words in ("Enrol ", "enrols", "more are enrolled", "needs"))
        assert text.count("from 37 to 58") == 1
    assert "### How the original plan was chosen" in protocol
    assert [step.action for step in flow_of(result).steps] == [
        "The first 17 patients",
        "Amended after 21 patients",
        "Continue to 58 patients in all",
    ]


def test_the_flow_parts_many_interim_analyses_at_the_amendment():
    result = amended({"at": 22, "reason": "Slow.", "final": 38}, plan=example("lung-bop2"))
    past, amendment, later, _ = flow_of(result).steps
    assert (past.detail, later.detail) == ("After 10, 15 and 20 patients", "After 25, 30 and 35 patients")
    assert amendment.action == "Amended after 22 patients"


def test_with_known_outcomes_the_main_table_is_conditional_and_has_the_overall_error():
    protocol, _ = documents(amended(KNOWN))
    caption = next(line for line in protocol.splitlines() if line.startswith("Table 1."))
    assert "given 6 responders among the first 21 patients" in caption
    assert "overall one-sided type-I error is at most 9.5%" in caption
    assert f"| 28% | {at_least(16 - 6, 58 - 21, 0.28):.1%} |" in protocol
    assert "no unbiased estimate" in protocol
    assert "Bias" not in protocol


def test_a_conditional_figure_stands_only_beside_a_conditional_one():
    result = amended(KNOWN)
    _, amendment = documents(result)
    for label, before, after in (("type-I error", 0.2, 0.2), ("power", 0.4, 0.36)):
        row = f"| Conditional {label} | {at_least(5, 16, before):.1%} | {at_least(10, 37, after):.1%} |"
        assert row in amendment
    found = bfdesign.report(result, plots=False).amendment
    assert (found["given"]["responders"], found["given"]["patients"]) == (6, 21)
    assert found["before"]["characteristics"]["freq_power"] == pytest.approx(at_least(5, 16, 0.4))
    assert found["old_rule"]["characteristics"]["freq_power"] == pytest.approx(at_least(5, 16, 0.36))
    assert {"key": "hypotheses.p1", "before": 0.4, "after": 0.36} in found["changes"]


def test_with_known_outcomes_the_review_keeps_only_what_the_priors_believe():
    change = {"at": 22, "reason": "Slow.", "final": 38, "responders": 6}
    report = bfdesign.report(amended(change, plan=example("lung-bop2")), plots=False)
    assert report.review["prior_h1"]
    assert report.review["estimation"] is None
    assert b"still to come cannot be moved" in report.files["report.md"]


def test_the_dropout_and_the_dates_are_those_of_what_is_left():
    """58 / 0.8 rounds up to 73, and 72.5 patients at 2 a month take 36.25 months."""
    result = amended(BLIND | {"dropout": 0.2}, dropout=0.1, timeline={"accrual": 2, "follow_up": 0})
    protocol, _ = documents(result)
    assert "up to 73 patients will be enrolled in all" in protocol
    assert "dropout, the final analysis is expected 36.2 months" in protocol


@pytest.mark.parametrize(
    ("keys", "edition"),
    [
        ({"version": "2.0", "date": "3 March 2026"}, "Protocol X1, version 2.0, dated 3 March 2026\n"),
        ({"date": "3 March 2026"}, "Protocol X1, dated 3 March 2026\n"),
        ({}, "Protocol X1, version 1.0, as amended\n"),
    ],
)
def test_the_last_amendment_sets_the_edition(keys, edition):
    for text in documents(amended(BLIND | keys, protocol={"id": "X1", "version": "1.0"})):
        assert edition in text


def test_the_amendment_compares_the_last_change_with_the_trial_as_it_stood():
    protocol, amendment = documents(amended(BLIND, {"at": 30, "reason": "Slow.", "final": 45}))
    assert "| Largest number of evaluable patients | 58 | 45 |" in amendment
    assert protocol.count("from 37 to 58") == protocol.count("from 58 to 45") == 1


def test_two_arms_keep_the_thresholds_that_the_amendment_leaves():
    protocol, _ = documents(
        amended({"at": 50, "reason": "Slow.", "final": 120}, plan=example("ict107-two-stage"))
    )
    assert "If BF01 ≥ 3 at the final analysis, the result is evidence for H0." in protocol


@pytest.mark.parametrize("flag", ["amends", "reason", "dropout"])
def test_a_flag_cannot_contradict_the_record(flag):
    value = {"amends": solve(PLAN), "reason": "Another.", "dropout": 0.1}[flag]
    with pytest.raises(bfdesign.InputError, match=f"--{flag}: .*amend"):
        bfdesign.report(amended(BLIND), plots=False, **{flag: value})


def test_a_running_trial_is_not_amended_by_another_spec():
    with pytest.raises(bfdesign.InputError, match="Add this change to its amendments"):
        bfdesign.report(solve(PLAN), amends=amended(BLIND), plots=False)


def test_an_amendment_says_if_its_added_looks_for_toxicity_pass_the_limit_on_a_false_stop():
    toxicity = {"acceptable": 0.15, "unacceptable": 0.4, "false_stop": 0.1, "looks": {"first": 6, "every": 6}}
    plan = {"design": "counts", "hypotheses": {"p0": 0.1, "p1": 0.35}, "looks": [24], "efficacy": [7]}
    for final in (25, 60):
        result = solve(plan, toxicity=toxicity, amendments=[{"at": 14, "reason": "More.", "final": final}])
        text = bfdesign.report(result, plots=False).files["amendment.md"].decode()
        assert ("above the limit of 10%" in text) == (result.toxicity.false_stop > 0.1) == (final == 60)
