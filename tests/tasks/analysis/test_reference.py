"""A reference arm is enrolled, timed and described, and enters no decision."""

from pathlib import Path

import pytest
from support import SIMON_43, protocol, solve

SPEC = SIMON_43 | {"reference_arm": 0.5}
TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "boundary": [3, 13]}}


def test_it_changes_the_enrolment_and_the_time_and_no_figure():
    """43 evaluable are 48 at 10% dropout, beside 24 controls. The looks need 13 + 7 and 43 + 22 outcomes."""
    found = solve(SPEC, dropout=0.1, timeline={"accrual": 2})
    assert found.to_dict()["enrol"] == {"total": 72, "control": 24, "treatment": 48}
    assert found.timeline.months == pytest.approx([20 / 0.9 / 2, 65 / 0.9 / 2])
    assert found.characteristics == solve(SIMON_43).characteristics


def test_several_treatments_share_it():
    assert solve(SPEC, treatments=2).enrol.total == 2 * 43 + 22


def test_its_pending_outcomes_and_toxicities_affect_no_look(cli):
    rows = [f"c{n},control,{'' if n < 4 else 1},1" for n in range(6)]
    rows += [f"t{n},drug,{int(n < 4)},0" for n in range(13)]
    Path("list.csv").write_text("\n".join(["id,arm,response,toxicity", *rows]))
    for flags in ([], ["--look", "interim"]):
        found = cli("analyze", SPEC | TOXICITY, "--data", "list.csv", *flags, "--json").json
        assert (found["decision"], found["toxicity"]["toxicities"]) == ("continue", 0)
        assert found["data"]["control"] == {"responders": 2, "patients": 2}
        assert found["observed"]["difference"] == pytest.approx(4 / 13 - 1)


def test_a_list_must_say_who_is_on_control(cli):
    Path("list.csv").write_text("id,response\n1,1\n2,0\n")
    done = cli("analyze", SPEC, "--data", "list.csv")
    assert (done.code, "no column of the arm" in done.err) == (2, True)


def test_the_documents_count_both_arms_and_mark_the_report_as_unblinded(cli):
    text = protocol(SPEC)
    assert ("up to 65 in all" in text, "single-arm trial" in text) == (True, False)
    cli("analyze", SPEC, "--control", "1/7", "--treatment", "4/13", "--out", "out", "--no-plots")
    written = Path("out/analysis.md").read_text("utf-8")
    assert ("UNBLINDED" in written, "| 4 of 13 (30.8%) | 1 of 7 (14.3%) | 16.5 (" in written) == (True, True)
