"""The analysis of an amended trial.

The p-value and limits are checked against Koyama and Chen (2008), and against their definition worked out
patient by patient in `Plain`, which takes only the boundaries from the package.
"""

from functools import cache
from itertools import groupby

import pytest
from scipy.optimize import brentq
from support import solve

import bfdesign
from bfdesign.common.blocks import Paragraph, Table
from bfdesign.errors import InputError
from bfdesign.output.documents.committee import committee_report
from bfdesign.output.documents.results import results
from bfdesign.output.terminal.analysis import analysis
from bfdesign.tasks.analysis.request import Request
from bfdesign.tasks.analysis.standing import ImpliedStop
from bfdesign.tasks.analysis.subject import Subject, standing_of

SIMON = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "looks": [17, 37], "r1": 3, "r": 10}
SEVERAL_LOOKS = {
    "design": "counts",
    "hypotheses": {"p0": 0.3, "p1": 0.5},
    "looks": [8, 16, 24],
    "futility": [1, 4, 10],
    "efficacy": [6, 9, 11],
}
FEWER_EVENTS = {
    "design": "simon",
    "hypotheses": {"p0": 0.6, "p1": 0.3, "lower_is_better": True},
    "targets": {"type1": 0.1, "power": 0.8},
}
SINGLE_STAGE = {
    "design": "single-stage",
    "hypotheses": {"p0": 0.2, "p1": 0.5},
    "targets": {"type1": 0.1, "power": 0.8},
}
BAYES = {
    "design": "single-arm-two-stage",
    "hypotheses": {"p0": 0.2, "p1": 0.4, "test": "direction"},
    "k": 0.1,
    "k_f": 3,
    "looks": [12, 30],
}
# Each plan with the responders, the patients and the new final size of its amendment.
TRIALS = {
    "simon": (SIMON, 6, 21, 45),
    "at the interim": (SIMON, 5, 17, 30),
    "a later interim": (SEVERAL_LOOKS, 4, 10, 30),
    "non-binding": (SEVERAL_LOOKS | {"binding": False}, 4, 10, 30),
    "a dropped interim": (SEVERAL_LOOKS, 5, 10, 15),
    "fewer events": (FEWER_EVENTS, 4, 11, 28),
    "single stage": (SINGLE_STAGE, 2, 7, 25),
    "a stricter threshold": (BAYES, 4, 15, 50),
}


def amended(plan, responders, at, final):
    amendment = {"at": at, "reason": "More is to be learnt.", "final": final}
    return solve(plan, amendments=[amendment | ({} if responders is None else {"responders": responders})])


def standing(result, counts, **flags):
    return standing_of(Subject.of(result), Request(responders=[counts], **flags))


def text_of(blocks):
    parts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            parts.append(block.text)
        elif isinstance(block, Table):
            parts += [block.caption, *(cell for row in block.rows for cell in row)]
    return " ".join(parts)


class Plain:
    """Everything is in counts of the good outcome."""

    def __init__(self, plan, responders, at, new):
        self.is_mirrored = plan["hypotheses"].get("lower_is_better", False)
        self.binding = plan.get("binding", True)
        self.old, self.new = self.stops(solve(plan)), self.stops(new)
        self.at, self.start = at, self.good(responders, at)
        self.p0 = 1 - plan["hypotheses"]["p0"] if self.is_mirrored else plan["hypotheses"]["p0"]

    def good(self, count, patients):
        return patients - count if self.is_mirrored else count

    def stops(self, result):
        """Whether each ending is a success, by its patients and its count."""
        found = {}
        for look in result.looks:
            for count in range(look.total + 1):
                succeeds = any(low <= count <= high for low, high in look.efficacy)
                fails = any(low <= count <= high for low, high in look.futility)
                if succeeds or fails or look is result.looks[-1]:
                    found[look.total, self.good(count, look.total)] = succeeds
        return found

    def chance(self, stops, start, rate_of, counts, also_ends_at=None):
        last = max(stops)[0]

        @cache
        def onward(patients, count):
            succeeds = stops.get((patients, count))
            if succeeds or (succeeds is False and (self.binding or patients in (last, also_ends_at))):
                return float(counts(patients, count, succeeds))
            return step(patients, count)

        def step(patients, count):
            rate = rate_of(patients)
            return rate * onward(patients + 1, count + 1) + (1 - rate) * onward(patients + 1, count)

        return step(*start)

    def success(self, start, rate, later):
        return self.chance(self.old, start, lambda n: rate if n < self.at else later, lambda *end: end[2])

    def overall(self, rate, ending, with_the_observed):
        def rank(patients, count, succeeds):
            return (succeeds, -patients if succeeds else patients, count)

        observed = rank(*ending, self.new[ending])

        def counts(*end):
            return rank(*end) > observed or (with_the_observed and rank(*end) == observed)

        given = (self.at, self.start)
        tail = min(self.chance(self.new, given, lambda _: rate, counts, ending[0]), 1)
        later = brentq(lambda each: self.success(given, each, each) - tail, 0, 1, xtol=1e-14)
        return self.success((0, 0), rate, later)

    def endings(self):
        """Those that the amended trial can reach."""
        for ending in self.new:
            if ending[0] > self.at and self.chance(
                self.new, (self.at, self.start), lambda _: 0.5, lambda *end, e=ending: end[:2] == e, ending[0]
            ):
                yield ending

    def telling_endings(self):
        """Of each run of endings with the same size and decision, the first and the last."""
        for _, run in groupby(sorted(self.endings()), lambda ending: (ending[0], self.new[ending])):
            alike = list(run)
            yield from sorted({alike[0], alike[-1]})


def test_the_example_of_koyama_and_chen_has_their_p_value_and_lower_limit():
    plan = SEVERAL_LOOKS | {"looks": [19, 39], "futility": [6, 16], "efficacy": [None, 17]}
    estimate = standing(amended(plan, 7, 19, 42), "17/42", level=0.9).groups[0].estimate
    assert estimate.p_value == pytest.approx(0.0828, abs=5e-5)
    assert estimate.confidence_limits[0] == pytest.approx(0.282, abs=5e-4)
    assert estimate.unbiased is None


@pytest.mark.parametrize("name", TRIALS)
def test_an_ending_has_the_plain_p_value_and_limits_and_succeeds_within_the_attained_level(name):
    plan, responders, at, _ = TRIALS[name]
    result = amended(*TRIALS[name])
    plain = Plain(plan, responders, at, result)
    attained = plain.success((0, 0), plain.p0, plain.p0)
    decisions = set()
    for patients, good in plain.telling_endings():
        (group,) = standing(result, f"{plain.good(good, patients)}/{patients}").groups
        ending, estimate = (patients, good), group.estimate
        assert estimate.p_value == pytest.approx(plain.overall(plain.p0, ending, True), rel=1e-4, abs=1e-9)
        assert group.design.attained_level == pytest.approx(attained)
        assert (group.decision == "efficacy") == (estimate.p_value <= attained * (1 + 1e-7))
        assert not any("p-value" in warning for warning in group.warnings)
        assert "p_value" not in group.decided.statistics
        low, high = sorted(1 - end if plain.is_mirrored else end for end in estimate.confidence_limits)
        assert low < high
        if low > 0:
            assert plain.overall(low, ending, True) == pytest.approx(0.025, abs=1e-5)
        if high < 1:
            assert plain.overall(high, ending, False) == pytest.approx(0.975, abs=1e-5)
        decisions.add(group.decision == "efficacy")
    assert decisions == {True, False}


def test_a_final_size_that_moved_again_has_the_p_value_of_that_size():
    (group,) = standing(amended(SIMON, 6, 21, 58), "17/61", look="final").groups
    plain = Plain(SIMON, 6, 21, amended(SIMON, 6, 21, 61))
    assert group.estimate.p_value == pytest.approx(plain.overall(0.2, (61, 17), True))
    assert group.design.planned_total == 58


def test_where_a_threshold_decides_the_p_value_is_compared_with_no_level():
    found = standing(amended(BAYES | {"targets": {"freq_type1": 0.1}}, 6, 15, 50), "15/50")
    assert found.groups[0].estimate.p_value < 0.1
    assert found.groups[0].decision == "inconclusive"
    assert not any("p-value" in warning for warning in found.warnings)
    assert "the p-value decides nothing" in text_of(results(found, {}).blocks)


def test_the_sensitivity_analysis_takes_the_threshold_that_the_amendment_made_stricter():
    """At 16 of 50 the Bayes factor is beyond the planned 1/10, but the conditional error needs 17."""
    found = standing(amended(BAYES, 4, 15, 50), "16/50")
    (group,) = found.groups
    assert group.sensitivity.by_scepticism[0]["bf01"] < 0.1
    assert group.sensitivity.by_scepticism[0]["decision"] == group.decision == "inconclusive"
    assert "BF01 ≤ 1/10, was made stricter" in text_of(results(found, {}).blocks)


@pytest.mark.parametrize("counts", ["5/30", "16/30", "7/21", "4/17"])
def test_counts_that_cannot_have_come_from_the_known_outcomes_are_refused(counts):
    with pytest.raises(InputError, match="records 6 responders among the first 21"):
        standing(amended(SIMON, 6, 21, 45), counts)


def test_counts_that_must_have_met_a_stop_after_the_known_outcomes_have_no_estimate():
    """With 2 of 10, 22 of 30 needs every later patient, and so 8 of 16, where 8 stop the trial."""
    found = standing(amended(SEVERAL_LOOKS | {"efficacy": [6, 8, 11]}, 2, 10, 30), "22/30")
    assert found.groups[0].estimate is None
    assert any(isinstance(each, ImpliedStop) for each in found.departures)


def by_list(tmp_path, result, outcomes, **options):
    values = {"1": "1", "0": "0", "?": "pending", "N": "NE"}
    rows = "".join(f"P{index},{values[each]}\n" for index, each in enumerate(outcomes))
    (tmp_path / "list.csv").write_text(f"id,response\n{rows}")
    return bfdesign.analyze(result, data=tmp_path / "list.csv", **options).to_dict()


FIRST = "11111" + "0" * 15 + "1"


@pytest.mark.parametrize(
    ("outcomes", "cause"),
    [
        (FIRST[:-1] + "01", "the list has 5 among them"),
        (FIRST.replace("0", "?", 1), "1 of them is pending"),
        (FIRST[:-1], "has only 20"),
        ("?" * 21, "21 of them are pending"),
        ("N" + FIRST[:-1], "has only 20 who count for response. Patients who are excluded"),
    ],
)
def test_a_list_that_contradicts_the_known_outcomes_is_refused(tmp_path, outcomes, cause):
    with pytest.raises(InputError, match=cause):
        by_list(tmp_path, amended(SIMON, 6, 21, 45), outcomes, not_evaluable="exclude")


def test_an_excluded_patient_is_not_among_the_first_but_a_failure_is(tmp_path):
    result, outcomes = amended(SIMON, 6, 21, 45), "N" + FIRST + "?"
    assert by_list(tmp_path, result, outcomes, not_evaluable="exclude")["decision"] == "continue"
    with pytest.raises(InputError, match="the list has 5 among them"):
        by_list(tmp_path, result, outcomes, not_evaluable="failure")


def test_a_stored_result_is_analysed_as_the_computed_one(tmp_path):
    result = amended(SIMON, 6, 21, 45)
    (tmp_path / "result.json").write_text(result.to_json())
    stored = bfdesign.analyze(bfdesign.load_result(tmp_path / "result.json"), responders="14/45")
    assert stored.to_dict() == bfdesign.analyze(result, responders="14/45").to_dict()


def test_data_that_end_before_an_amendment_without_outcomes_get_a_warning():
    result = amended(SIMON, None, 21, 45)
    assert "amended after 21 patients" in standing(result, "4/17").warnings[-1]
    assert not standing(result, "14/45").warnings


def test_enrolment_and_a_later_departure_are_set_against_the_amended_size():
    result = amended(SIMON, None, 21, 45)
    assert standing(result, "14/45").accrual.planned == 45
    assert not standing(result, "14/45").departures
    assert standing(result, "14/47", look="final").adaptation.planned[-1].total == 45


def test_every_output_tells_of_the_amendment_and_calls_conditional_figures_so():
    result = amended(SIMON, 6, 21, 45)
    ended = standing(result, "14/47", look="final")
    document, terminal = text_of(results(ended, {}).blocks), text_of(analysis(ended, full=False))
    committee = text_of(committee_report(standing(result, "9/30"), {}).blocks)
    for text in (document, terminal, committee):
        assert "extended from 37 to 45" in text
    for text in (document, committee):
        assert "The original plan had analyses after 17 and 37 patients" in text
        assert "More is to be learnt." in text
        assert "knew the outcomes" in text
    for text in (document, terminal):
        assert "given 6 responders among the first 21 patients" in text.lower()
        assert "type-I error stays within" in text
    # Simon (1989) gives this design a type-I error of 0.095.
    assert "with an overall one-sided type-I error of at most 9.5%" in document
    assert "The decision is exact. The limits that allow for the amendment are approximate" in document
    assert "were planned" not in document
