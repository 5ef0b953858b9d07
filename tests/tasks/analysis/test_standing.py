"""One analysis serves every way to give the data. Each way is checked against the others, on drawn trials."""

import random
from dataclasses import replace
from functools import cache

import pytest
from support import solve

from bfdesign.data.patient_file import PatientFile
from bfdesign.tasks.analysis.patient_list import follow, table_of
from bfdesign.tasks.analysis.request import Request
from bfdesign.tasks.analysis.standing import Adapted, Overrun, PassedStop
from bfdesign.tasks.analysis.subject import Subject, standing_of

RATES = {"p0": 0.2, "p1": 0.6}
SIMON = {"design": "simon", "hypotheses": RATES, "looks": [5, 12], "r1": 0, "r": 4, "targets": {"type1": 0.1}}
BAYES = {"k": 0.1, "k_f": 3}
TWO_ARMS = BAYES | {
    "design": "two-arm-two-stage",
    "hypotheses": {"test": "BF+-", "rates": {"control": 0.2, "treatment": 0.7}},
    "looks": [{"control": 5, "treatment": 5}, {"control": 12, "treatment": 12}],
}
DESIGNS = {
    "one arm": SIMON,
    "toxicity": SIMON | {"toxicity": {"acceptable": 0.1, "unacceptable": 0.5, "false_stop": 0.1}},
    "bayes factor": BAYES
    | {"design": "single-arm-two-stage", "hypotheses": RATES | {"test": "direction"}, "looks": [5, 12]},
    "treatments": SIMON | {"treatments": ["a", "b"]},
    "two arms": TWO_ARMS,
    "shared control": TWO_ARMS | {"treatments": ["a", "b"]},
    "two endpoints": {
        "design": "two-endpoints",
        "endpoints": [RATES | {"name": "response"}, RATES | {"name": "second"}],
        "looks": [5, 12],
        "futility": [[0, 0]],
        "efficacy": [None, [6, 6]],
    },
    "basket": {
        "design": "basket",
        "cohorts": ["a", "b"],
        "hypotheses": RATES,
        "looks": [5, 12],
        "futility": [0],
        "posterior": {"efficacy": 0.9},
    },
}


@cache
def subject_of(name, interim=None, final=None):
    def size(patients):
        return (
            {"control": patients, "treatment": patients} if "two-arm" in DESIGNS[name]["design"] else patients
        )

    actual = {"actual": {"interims": [size(interim)], "final": size(final)}} if final else {}
    return Subject.of(solve(DESIGNS[name] | actual))


def drawn_patients(spec, patients, draw):
    """The columns of a list with so many patients in each arm."""
    arms = [*spec.group_names, "control"] if spec.two_arms else spec.group_names
    columns = {"arm": [arm for arm in arms for _ in range(patients)]}
    for name, rate in (("response", draw.choice([0.25, 0.6])), ("second", 0.3), ("DLT", 0.2)):
        columns[name] = [int(draw.random() < rate) for _ in columns["arm"]]
    return columns


def from_the_list(subject, columns, **flags):
    file = PatientFile(columns)
    table, source = table_of(file, subject.trial, subject.spec.endpoint_names)
    return standing_of(subject, Request(**flags), follow(table, source, file, subject.spec, subject.trial))


def from_its_counts(subject, columns, **flags):
    def counts(column, arms):
        cells = list(zip(columns["arm"], columns[column], strict=True))
        return [f"{cells.count((arm, 1))}/{columns['arm'].count(arm)}" for arm in arms]

    spec, names = subject.spec, subject.spec.group_names
    given = {"responders": counts("response", names)}
    if spec.two_arms:
        given = {"treatment": counts("response", names), "control": counts("response", ["control"])}
    if spec.endpoint_names:
        given["responders"] += counts("second", names)
    if subject.trial.toxicity:
        given["toxicities"] = counts("DLT", names)
    return standing_of(subject, Request(**given, **flags))


def facts(standing):
    """All but what only a list can tell, or only counts must assume. A list has no forecast after a stop."""
    groups = [
        replace(
            group,
            design=(group.design.figures, [stage.size for stage in group.design.stages]),
            forecasts=group.forecasts if group.is_open else None,
            sensitivity=None if group.decision == "toxicity" else group.sensitivity,
            toxicity=group.toxicity and replace(group.toxicity, unchecked=()),
            **dict.fromkeys(("course", "history", "outlook", "follows_the_looks", "warnings")),
        )
        for group in standing.groups
    ]
    adapted = [each.departure.actual for each in standing.departures if isinstance(each, Adapted)]
    return standing.progress, groups, standing.selected, standing.close_call, adapted


def went_past_a_stop(standing):
    return any(isinstance(each, Overrun | PassedStop) for each in standing.departures)


@pytest.mark.parametrize("name", DESIGNS)
def test_a_list_and_its_counts_give_the_same_standing(name):
    subject, draw, decisions = subject_of(name), random.Random(name), set()
    for _ in range(12):
        columns = drawn_patients(subject.spec, draw.choice([5, 12]), draw)
        listed = from_the_list(subject, columns)
        if not went_past_a_stop(listed):
            assert facts(listed) == facts(from_its_counts(subject, columns))
            decisions |= {group.decision for group in listed.groups}
    assert len(decisions) > 1


@pytest.mark.parametrize("name", [name for name in DESIGNS if name != "basket"])
def test_the_flags_give_what_the_same_sizes_under_actual_give(name):
    draw, compared = random.Random(name), 0
    for final in (10, 15):
        interim = 5 if name == "two endpoints" else draw.choice([4, 6])
        recorded = subject_of(name, interim, final)
        flags = {"look": "final", "earlier": recorded.spec.to_dict()["actual"]["interims"]}
        for _ in range(2):
            columns = drawn_patients(recorded.spec, final, draw)
            expected = facts(from_its_counts(recorded, columns))
            assert facts(from_its_counts(subject_of(name), columns, **flags)) == expected
            if not went_past_a_stop(listed := from_the_list(subject_of(name), columns, **flags)):
                assert facts(listed) == facts(from_the_list(recorded, columns)) == expected
                compared += 1
    assert compared
