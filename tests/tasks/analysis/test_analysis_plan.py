"""The spec's `analysis` and `data`. Decisions are counted by hand from Simon's rule of 3/13 and 12/43."""

import pytest
import yaml
from scipy.stats import binom

import bfdesign

SIMON = {
    "design": "simon",
    "hypotheses": {"p0": 0.2, "p1": 0.4},
    "looks": [13, 43],
    "r1": 3,
    "r": 12,
    "targets": {"type1": 0.05},
}
BASKET = {
    "design": "basket",
    "cohorts": ["lung", "colon"],
    "hypotheses": {"p0": 0.2, "p1": 0.5},
    "looks": [10],
    "borrowing": "none",
    "posterior": {"efficacy": 0.9},
}
SELECTION = {
    "design": "selection",
    "treatments": ["a", "b"],
    "hypotheses": {"p0": 0.2, "p1": 0.4},
    "looks": [5],
}
VALUES = {"1": "PR", "0": "PD", "?": "", "x": "NE"}
# Twelve of the first 43 respond, which fails. Two more make 14 of 45.
TWELVE = "1" * 12 + "0" * 31


def spec(base=SIMON, **sections):
    return bfdesign.load_spec(base | sections)


def patients(outcomes):
    return {
        "id": [f"P{each}" for each in range(len(outcomes))],
        "response": [VALUES[each] for each in outcomes],
    }


def by_arm(**arms):
    names = [name for name, outcomes in arms.items() for _ in outcomes]
    return patients("".join(arms.values())) | {"arm": names}


def document(found):
    return " ".join(found.files["analysis.md"].decode().split())


def analysed(design, data, **flags):
    return bfdesign.analyze(design, data=data, plots=False, **flags)


@pytest.mark.parametrize(
    ("outcomes", "decision"),
    [
        (TWELVE + "11", "efficacy"),
        (TWELVE + "00", "futility"),
        (TWELVE + "1?", "pending"),
        (TWELVE + "0?", "futility"),
        ("1" * 20 + "0" * 23 + "??", "efficacy"),
        # Three of the first 13 stop the trial, whatever comes after.
        ("111" + "0" * 10 + "1" * 32, "futility"),
    ],
)
def test_an_overrun_is_decided_on_all_patients_once_they_settle_it(outcomes, decision):
    def type1(least):
        first = range(4, 14)
        return sum(binom.pmf(each, 13, 0.2) * binom.sf(least - each - 1, 32, 0.2) for each in first)

    assert type1(14) <= 0.05 < type1(13)
    assert analysed(spec(analysis={"overrun": "adapt"}), patients(outcomes)).decision == decision


def test_an_overrun_in_counts_needs_no_flag():
    assert bfdesign.analyze(spec(analysis={"overrun": "adapt"}), responders="14/45").decision == "efficacy"


def test_a_non_binding_stop_does_not_keep_an_overrun_from_deciding():
    design = spec(analysis={"overrun": "adapt"}, binding=False, r=13)
    assert analysed(design, patients("111" + "0" * 10 + "1" * 32)).decision == "efficacy"


@pytest.mark.parametrize(
    ("lung", "colon", "decisions"),
    [
        # Under any vague prior 1 of 10 is far from success at a null rate of 20%, and 9 of 18 far within it.
        ("1" + "0" * 9 + "1" * 8, "0" * 10, ["efficacy", "futility"]),
        ("1" + "0" * 9 + "1" * 8, "1" * 6, ["efficacy", None]),
        ("1" + "0" * 9 + "?" * 8, "0" * 10, ["pending", "futility"]),
    ],
)
def test_a_cohort_that_overran_does_not_end_the_others(lung, colon, decisions):
    found = analysed(spec(BASKET, analysis={"overrun": "adapt"}), by_arm(lung=lung, colon=colon))
    assert [each["decision"] for each in found.cohorts] == decisions


@pytest.mark.parametrize("last", ["1", "?"])
def test_a_cohort_that_overran_has_its_last_look_and_a_warning_at_its_own_size(last):
    data = by_arm(lung="00000000" + "1111111" + last, colon="0" * 10)
    found = analysed(spec(BASKET, analysis={"overrun": "adapt"}), data)
    assert [(each["total"], each["decision"]) for each in found.cohorts[0]["history"]] == [(16, "efficacy")]
    assert any("The size of cohort lung is not as planned" in each for each in found.warnings)


@pytest.mark.parametrize(("later", "selected"), [("1111111", "a"), ("???????", None)])
def test_a_selection_waits_for_its_overrun(later, selected):
    data = by_arm(a="10000" + later, b="11000")
    assert analysed(spec(SELECTION, analysis={"overrun": "adapt"}), data).selected == selected


def test_each_treatment_decides_on_its_own_overrun():
    design = spec(treatments=["a", "b"], analysis={"overrun": "adapt"})
    found = analysed(design, by_arm(a=TWELVE + "11", b="1" * 5 + "0" * 15))
    assert [each["decision"] for each in found.cohorts] == ["efficacy", "continue"]


@pytest.mark.parametrize(
    ("plan", "flags", "departure", "sentence"),
    [
        (
            {"analysis": {"level": 0.9}},
            {"level": 0.8},
            ("level", 0.9, 0.8),
            "In the plan, the intervals have a level of 90%. Here, the intervals have a level of 80%.",
        ),
        (
            {"analysis": {"interval": "wilson"}},
            {"interval": "wald"},
            ("interval", "wilson", "wald"),
            "Here, the unadjusted intervals use the Wald method.",
        ),
        (
            {"analysis": {"overrun": "planned"}},
            {"look": "final"},
            ("overrun", "planned", "adapt"),
            "In the plan, the planned number of patients decide. Here, all patients decide.",
        ),
        (
            {"data": {"responses": ["CR", "PR"]}},
            {"responses": "PR"},
            ("responses", ["CR", "PR"], ["PR"]),
            "In the plan, an outcome of CR or PR counts. Here, an outcome of PR counts.",
        ),
        (
            {"data": {"where": {"Set": "Y"}}},
            {"where": {"Set": ["Y", "N"]}},
            ("where", {"Set": ["Y"]}, {"Set": ["Y", "N"]}),
            "Here, the outcomes are those of the rows in which Set is Y or N.",
        ),
        (
            {"data": {"columns": {"outcome": "response"}}},
            {"columns": {"outcome": "local"}},
            ("columns.outcome", "response", "local"),
            "Here, the outcome is that recorded as local.",
        ),
    ],
)
def test_a_flag_against_the_plan_is_obeyed_and_reported(plan, flags, departure, sentence):
    data = patients(TWELVE + "11")
    data |= {"Set": ["Y"] * 44 + ["N"], "local": data["response"]}
    found = analysed(spec(**plan), data, **flags)
    assert [tuple(each.values()) for each in found.to_dict()["departures"]] == [departure]
    assert departure[0] in found.warnings[0]
    assert sentence in document(found)
    assert "This is not the planned analysis." in document(found)


def test_a_flag_that_agrees_with_the_plan_or_defines_no_endpoint_is_no_departure():
    design = spec(
        analysis={"interval": "wilson", "not_evaluable": "failure"},
        data={"columns": {"outcome": "best", "patient": "nobody"}, "responses": "CR, PR"},
    )
    data = patients("1111" + "0" * 9)
    data["best"] = data.pop("response")
    flags = {"interval": "newcombe", "not_evaluable": "Failure", "responses": ["pr", "cr"]}
    found = analysed(design, data, columns={"patient": "id"}, **flags)
    assert (found.decision, found.departures) == ("continue", [])


def test_the_other_handling_is_mentioned_only_if_it_changes_the_decision():
    design = spec(analysis={"not_evaluable": "failure"})
    changed, same = (analysed(design, patients("111x" + "0" * 9 + last)) for last in "10")
    assert changed.other_handling == {"not_evaluable": "exclude", "decision": "continue"}
    assert "been excluded and replaced, the decision would be “Continue”." in document(changed)
    assert same.other_handling == {"not_evaluable": "exclude", "decision": "futility"}
    assert "Had the patients" not in document(same)


def test_the_section_that_is_printed_confirms_the_reading():
    data = patients("1111" + "0" * 10) | {"FASFL": ["Y"] * 13 + ["N"]}
    first = analysed(spec(), data, where={"FASFL": "Y"})
    section = yaml.safe_load(first.blocks[-1].text)
    assert section == {
        "data": {"columns": {"outcome": "response", "patient": "id"}, "where": {"FASFL": ["Y"]}}
    }
    second = analysed(spec(**section), data)
    assert second.history == first.history
    assert "found by their headings" not in str(second)


def test_a_refusal_says_that_the_spec_gave_the_filter():
    with pytest.raises(bfdesign.InputError, match="data section gives where"):
        analysed(spec(data={"where": {"FASFL": "Y"}}), patients("10"))


def test_the_protocol_states_each_key():
    design = spec(
        analysis={"not_evaluable": "exclude", "overrun": "adapt", "level": 0.9, "interval": "wilson"},
        toxicity={"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1},
        protocol={"toxicity": "an event of grade 3 or more"},
    )
    text = " ".join(bfdesign.report(design, plots=False).paragraphs)
    assert "A toxicity is an event of grade 3 or more." in text
    assert "One who is not evaluable is excluded" in text
    assert "plans for, all of them decide." in text
    assert "For toxicity, every treated patient counts" in text
    assert "Wilson 90% confidence interval" in text
    assert "95%" not in text


def test_an_amendment_passes_over_the_reading_and_names_the_plan():
    new = spec(analysis={"not_evaluable": "failure"}, data={"where": {"FASFL": "Y"}})
    report = bfdesign.report(new, amends=bfdesign.calibrate(spec()), plots=False)
    assert [each["key"] for each in report.amendment["changes"]] == ["analysis.not_evaluable"]
    assert "Counted as failures" in report.files["amendment.md"].decode()


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (SIMON | {"analysis": {"strata": "region"}}, "this trial has none"),
        (SIMON | {"analysis": {"level": 0.05}}, "For 95% limits write 0.95"),
        (SIMON | {"data": {"not_evaluable": "failure"}}, "goes under analysis"),
        (SIMON | {"data": {"where": "FASFL=Y"}}, "like {PARAMCD: CBOR}"),
        (SIMON | {"data": {"columns": {"outcome": "A", "toxicity": "a"}}}, "one heading to two roles"),
        (
            {"design": "precision", "hypotheses": {"p1": 0.3}, "looks": [40], "analysis": {"level": 0.9}},
            "under targets.confidence",
        ),
    ],
)
def test_a_key_with_no_meaning_is_refused(given, message):
    with pytest.raises(bfdesign.InputError, match=message):
        bfdesign.load_spec(given)
