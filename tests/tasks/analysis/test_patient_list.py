"""The looks of a patient list. Expected decisions come from the stored boundaries, or from plain counts."""

import random
from functools import cache
from itertools import product

import pytest
from support import SPECS, inside, solve

import bfdesign
from bfdesign.result import trial_of

RATES = {"p0": 0.2, "p1": 0.6}
# It stops with no responder of 4, and succeeds with 4 of 8.
RULE = {"design": "counts", "hypotheses": RATES, "looks": [4, 8], "futility": [0, 3]}
# Simon (1989) has 3/13 and 12/43.
SIMON = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"type1": 0.05, "power": 0.8}}
BAYES = {"design": "single-arm-sequential", "k": "1/5", "k_f": 2, "looks": [4, 8]}
TOXICITY = {"acceptable": 0.1, "unacceptable": 0.5, "false_stop": 0.1}
TWO_ARMS = BAYES | {
    "design": "two-arm-sequential",
    "hypotheses": {"test": "BF+-", "rates": {"control": 0.2, "treatment": 0.7}},
    "looks": [{"control": 2, "treatment": 4}, {"control": 4, "treatment": 8}],
}
DESIGNS = {
    "rule": RULE,
    "simon": SIMON | {"search": {"n_max": 45}},
    "non-binding": RULE | {"binding": False},
    "events": BAYES | {"hypotheses": {"test": "direction", "p0": 0.6, "p1": 0.2, "lower_is_better": True}},
    "two-sided": BAYES | {"hypotheses": {"test": "point", "p0": 0.5, "p1": 0.9}, "k": "1/3", "k_f": 1.5},
    "toxicity": RULE | {"toxicity": TOXICITY | {"looks": [2, 4, 6, 8]}},
    "two arms": TWO_ARMS,
    "shared control": TWO_ARMS | {"treatments": ["a", "b"]},
    "parallel": RULE | {"treatments": ["a", "b"]},
    "sequence": RULE | {"treatments": ["a", "b"], "fixed_sequence": True},
    "selection": {"design": "selection", "treatments": ["a", "b"], "hypotheses": RATES, "looks": [4]},
    "safety": {"design": "safety", "looks": [2, 4, 6, 8], "toxicity": TOXICITY},
    "basket": {
        "design": "basket",
        "cohorts": ["a", "b"],
        "hypotheses": RATES,
        "looks": [2, 5],
        "futility": [0],
        "posterior": {"efficacy": 0.9},
    },
}


@cache
def result_of(name):
    return solve(DESIGNS[name])


def analysed(name, toxicities=None, look=None, **arms):
    """Each arm's outcomes are text, with 1 for yes, 0 for no and ? for pending."""
    data = {"arm": [arm for arm, text in arms.items() for _ in text], "outcome": "".join(arms.values())}
    data |= {"DLT": toxicities} if toxicities else {}
    columns = {heading: [each.strip("?") for each in cells] for heading, cells in data.items()}
    return bfdesign.analyze(result_of(name), data=columns, look=look)


def said(found):
    return " ".join(str(found).split())


def decisions(history):
    return [entry["decision"] for entry in history]


def completions(text):
    """The counts of every way in which the pending outcomes could turn out."""
    return {sum(each) for each in product(*((0, 1) if mark == "?" else (int(mark),) for mark in text))}


def by_brute_force(result, control, treatment, toxicities):
    looks = {look.total: look.model_dump() for look in result.looks}
    stops = trial_of(result).toxicity.stopping_counts if result.toxicity else {}
    for total in sorted({*looks, *(result.toxicity.totals if result.toxicity else ())}):
        look = looks.get(total, {})
        controls = look.get("control") or 0
        if len(control) < controls or len(treatment) < total - controls:
            return
        possible = set()
        seen = (control[:controls], treatment[: total - controls], toxicities[:total])
        for in_control, responders, toxic in product(*map(completions, seen)):
            decision = "inconclusive" if total == max(looks) else "continue"
            for name in ("futility", "efficacy", "harm"):
                if look.get(name) and inside(look[name][in_control] if controls else look[name], responders):
                    decision = name
            possible.add("toxicity" if toxic >= stops.get(total, total + 1) else decision)
        if possible == {"futility", "toxicity"} and total < max(looks):
            possible = {"futility"}
        yield possible.pop() if len(possible) == 1 else "pending"


@pytest.mark.parametrize("name", ["rule", "events", "two-sided", "toxicity", "two arms", "shared control"])
def test_the_history_is_that_of_every_way_to_complete_the_pending_outcomes(name):
    result, draw, seen = result_of(name), random.Random(1), set()

    def marks(count, weights=(3, 2, 2)):
        return "".join(draw.choices("01?", weights, k=count))

    for _ in range(10 if result.spec.two_arms else 16):
        control = marks(draw.randint(2, 5)) if result.spec.two_arms else ""
        arms = {arm: marks(draw.randint(3, 9)) for arm in "ab"[: result.spec.groups]}
        toxicities = marks(len(arms["a"]), (4, 1, 1)) if result.toxicity else ""
        found = analysed(name, toxicities, control=control, **arms).to_dict()
        for own, text in zip(found["cohorts"] or [found], arms.values(), strict=True):
            expected = list(by_brute_force(result, control, text, toxicities))
            assert decisions(own["history"]) == expected
            stops = [each for each in expected if each not in ("continue", "pending")]
            waiting = [each for each in expected if each == "pending"]
            if waiting and stops in (["efficacy"], ["harm"], ["inconclusive"]):
                stops = []  # These designs have those only at the end, where an earlier stop would undo them.
            assert own["decision"] == next(iter(stops + waiting + expected), None)
            seen |= set(expected)
    assert seen > {"pending", "continue"}


def test_at_a_look_the_list_gives_the_analysis_of_its_counts():
    found, counts = (
        analysed("rule", a="10101100").to_dict(),
        bfdesign.analyze(result_of("rule"), responders="4/8"),
    )
    assert found.pop("history") == [
        {"total": 4, "responders": 2, "pending": 0, "decision": "continue"},
        {"total": 8, "responders": 4, "pending": 0, "decision": "efficacy"},
    ]
    assert {key: value for key, value in found.items() if value != counts.to_dict()[key]}.keys() == {
        "data",
        "disposition",
        "source",
    }


def test_the_number_of_known_outcomes_is_never_taken_for_a_look():
    """Four outcomes are known, with no responder, but the first look still waits for one."""
    found = analysed("rule", a="00?00")
    assert (found.look, found.decision, found.estimate.unbiased) == (1, "pending", None)
    assert (found.data["treatment"], found.data["pending"]) == ({"responders": 0, "patients": 4}, 1)
    assert 0 < found.predictive_probability_with_stops <= found.predictive_probability


@pytest.mark.parametrize(
    ("name", "patients", "sentence"),
    [
        ("simon", "01001000", "look 1 (13 patients), it needs 2 more responders among the next 5 patients."),
        ("simon", "01001000", "(43 patients), it needs 11 more responders among the next 35 patients."),
        ("rule", "0?", "it needs 1 more responder among the pending patient and the next 2."),
        ("rule", "??", "No outcome is known yet"),
        (
            "rule",
            "1",
            "Whatever happens to the next 3 patients, the decision at look 1 (4 patients) is to continue.",
        ),
        ("rule", "1000000", "the decision at the final look (8 patients) is no success."),
        ("two arms", "111", "Look 1 (2 control, 4 treatment) waits for 2 more control patients and 1 more"),
        ("two arms", "111", "An arm has no known outcome yet"),
    ],
)
def test_it_says_what_is_needed_next(name, patients, sentence):
    assert sentence in said(analysed(name, a=patients))


def test_a_certain_stop_is_not_followed_by_what_success_needs():
    text = said(analysed("simon", a="0" * 11))
    assert "the decision at look 1 (13 patients) is futility" in text
    assert "For efficacy" not in text


@pytest.mark.parametrize(("name", "errors"), [("rule", "do not hold"), ("non-binding", "non-binding")])
def test_a_trial_that_went_past_a_stop_keeps_it_and_is_warned(name, errors):
    found = analysed(name, a="00001111")
    assert (found.look, found.decision, decisions(found.history)) == (1, "futility", ["futility", "efficacy"])
    (warning,) = found.warnings
    assert "went on past a stop for futility at look 1, with 4 more patients" in warning
    assert errors in warning


def test_patients_after_the_final_look_count_only_with_the_flag():
    patients = "1111" + "1" * 8 + "0" * 31 + "111"
    planned, adapted = analysed("simon", a=patients), analysed("simon", a=patients, look="final")
    assert (planned.decision, planned.history[-1]["responders"]) == ("futility", 12)
    assert "leaves out the 3 patients" in planned.warnings[0]
    counts = bfdesign.analyze(result_of("simon"), responders="15/46", look="final")
    assert (adapted.decision, adapted.estimate, adapted.warnings) == (
        "efficacy",
        counts.estimate,
        counts.warnings,
    )


def test_spare_controls_are_not_left_out_in_silence():
    assert "leaves out the 1 patient" in analysed("two arms", control="01001", a="11001111").warnings[0]


def test_a_planned_stop_that_the_flag_moves_is_reported():
    found = analysed("simon", a="111" + "0" * 10 + "11", look="interim")
    assert (found.decision, decisions(found.history)) == ("continue", ["continue"])
    assert "The plan had a stop for futility at look 1" in found.warnings[-1]


@pytest.mark.parametrize(
    ("name", "patients", "message"),
    [("rule", "1?11", "pending, in row 2"), ("two arms", "1111", "no patient")],
)
def test_the_flag_needs_every_outcome_and_every_arm(name, patients, message):
    with pytest.raises(bfdesign.InputError, match=message):
        analysed(name, a=patients, look="final")


def test_a_failure_is_an_event_where_fewer_are_better():
    found = bfdesign.analyze(result_of("events"), data={"event": ["NE", 0, 0, 0]}, not_evaluable="failure")
    assert (found.history[0]["responders"], found.data["not_evaluable"]) == (1, 1)


def test_an_early_stop_for_toxicity_stands_whatever_follows():
    """Two toxicities in two patients have probability 0.01 at the acceptable rate."""
    for name in ("toxicity", "safety"):
        found = analysed(name, "11000000", a="11111111")
        assert (found.decision, found.toxicity.reached_at, found.estimate.unbiased) == ("toxicity", 2, None)
        assert "Decision at 2 patients: toxicity." in said(found)
    assert "no column of toxicity" in analysed("toxicity", a="1111").warnings[0]


@pytest.mark.parametrize(
    ("name", "first", "second", "selected"),
    [
        ("parallel", "1111111?", "11110000", "a"),
        ("parallel", "111100??", "11111000", None),
        ("parallel", "11111111", "1111", None),
        ("parallel", "11110000111", "11111000", "b"),
        ("selection", "111?", "1000", "a"),
        ("selection", "11??", "1110", None),
    ],
)
def test_a_treatment_is_selected_once_nothing_can_change_it(name, first, second, selected):
    assert analysed(name, a=first, b=second).selected == selected


def test_a_selection_takes_the_planned_patients_or_with_the_flag_all():
    arms = {"a": "110011", "b": "111000"}
    planned, adapted = analysed("selection", **arms), analysed("selection", look="final", **arms)
    assert (planned.selected, adapted.selected) == ("b", "a")
    assert "leaves out the 2 patients" in planned.warnings[0]
    assert adapted.cohorts[0]["history"] == planned.cohorts[0]["history"]


@pytest.mark.parametrize(
    ("first", "second"), [("11110000", "efficacy"), ("1110000?", None), ("0000", "not-tested")]
)
def test_a_fixed_sequence_waits_for_the_treatment_before(first, second):
    assert analysed("sequence", a=first, b="11111111").cohorts[1]["decision"] == second


@cache
def basket_decisions(*responders):
    found = bfdesign.analyze(result_of("basket"), responders=[(count, 5) for count in responders])
    return [each["decision"] for each in found.cohorts]


@pytest.mark.parametrize(
    ("first", "second"), [("11100", "1000?"), ("11000", "10???"), ("100001111", "11100")]
)
def test_a_basket_decides_on_the_planned_patients_of_all_cohorts(first, second):
    counts = product(completions(first[:5]), completions(second[:5]))
    possible = map(set, zip(*(basket_decisions(*each) for each in counts), strict=True))
    expected = [each.pop() if len(each) == 1 else "pending" for each in possible]
    cohorts = analysed("basket", a=first, b=second).cohorts
    assert [each["decision"] for each in cohorts] == expected
    assert [each["history"][-1]["decision"] for each in cohorts] == expected


def test_a_cohort_may_have_stopped_or_have_no_patient():
    assert [each["decision"] for each in analysed("basket", a="00").cohorts] == ["futility", None]


def test_a_stored_result_reads_the_example_list(cli):
    """Its first 11 evaluable patients have 3 responders, and one is pending."""
    cli("calibrate", RULE | {"looks": [11, 20], "futility": [3, 6]}, "--no-plots", "--out", ".")
    done = cli(
        "analyze", "result.json", "--data", SPECS / "patients.csv", "--not-evaluable", "exclude", "--json"
    )
    assert done.json["history"] == [{"total": 11, "responders": 3, "pending": 1, "decision": "pending"}]


def test_the_forecast_that_follows_a_pending_stop_is_shown_first():
    simon = solve(SIMON, targets={"type1": 0.05, "power": 0.8})
    found = bfdesign.analyze(simon, data={"response": [1] * 3 + [0] * 8 + [None] * 2})
    with_stop, without = found.predictive_probability_with_stops, found.predictive_probability
    shown = f"success is {with_stop:.4f}. If no interim look could stop the trial, it would be {without:.4f}"
    assert shown in said(found)


@pytest.mark.parametrize(("columns", "is_warned"), [({}, True), ({"order": "none"}, False)])
def test_an_unread_column_of_dates_is_warned_of(columns, is_warned):
    data = {"Date of consent": ["2026-02-01", "2026-01-01"], "Responder (Y/N)": ["Y", "N"]}
    found = bfdesign.analyze(result_of("rule"), data=data, columns=columns)
    assert any("not the dates in Date of consent" in each for each in found.warnings) == is_warned
    assert "No column identifies the patients" in said(found)
