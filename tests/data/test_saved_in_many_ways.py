"""A made-up trial is saved as data management might save it. The truth is counted from its patients.

A plain saving must give the true counts and no warning. One with a trap must give the true counts, or name
the trap in a warning or a refusal.
"""

import csv
import datetime
import random
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pytest
from patient_files import workbook
from support import solve

import bfdesign

INTERIM, FUTILE = 13, 3
DESIGN = solve(
    {
        "design": "simon",
        "hypotheses": {"p0": 0.2, "p1": 0.4},
        "looks": [INTERIM, 43],
        "r1": FUTILE,
        "r": 12,
        "targets": {"type1": 0.05},
        "toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "looks": [24, 43], "boundary": [14, 20]},
    }
)
HEADINGS = {
    "id": ["id", "USUBJID", "Patient ID", "Subject No.", "Participant ID", "MRN"],
    "enrolled": ["enrolled", "RANDDT", "Date of enrolment", "TRTSDT"],
    "response": ["response", "AVALC", "Best overall response", "Responder (Y/N)", "RSSTRESC"],
    "dlt": ["dlt", "Toxicity"],
}
# The words for CR, PR, SD and PD.
SCALES = ["CR PR SD PD", "iCR iPR iSD iCPD", "CMR PMR NMR PMD", "1 1 0 0", "Yes yes No no"]


class Patient(NamedTuple):
    number: int
    enrolled: datetime.date
    response: str
    dlt: int


@dataclass
class Saving:
    """`above` is what stands over the header. Any of the `causes` names the trap."""

    rows: list[dict]
    where: dict = field(default_factory=dict)
    headings: dict = field(default_factory=dict)
    above: list = field(default_factory=list)
    causes: tuple = ()


def trial(rng):
    """Only the last patients are pending, so that the interim analysis has a decision."""
    responses = rng.choices(["CR", "PR", "SD", "PD"], [1, 2, 4, 4], k=rng.randint(16, 26))
    for _ in range(rng.randint(0, 2)):
        responses.insert(rng.randrange(len(responses)), "NE")
    responses += [""] * rng.randint(1, 3)
    toxic = rng.sample(range(len(responses)), rng.randint(1, 8))
    start = datetime.date(2025, 1, 1)
    return [
        Patient(index + 1, start + datetime.timedelta(9 * index), response, int(index in toxic))
        for index, response in enumerate(responses)
    ]


def truth(patients):
    known = [each.response in ("CR", "PR") for each in patients if each.response not in ("", "NE")]
    return {
        "decision": "futility" if sum(known[:INTERIM]) <= FUTILE else "continue",
        "response": {"responders": sum(known), "patients": len(known)},
        "toxicity": (sum(each.dlt for each in patients), len(patients)),
        "pending": sum(each.response == "" for each in patients),
        "not_evaluable": sum(each.response == "NE" for each in patients),
    }


def as_read(found):
    return {
        "decision": found["decision"],
        "response": found["data"]["treatment"],
        "toxicity": (found["toxicity"]["toxicities"], found["toxicity"]["patients"]),
        "pending": found["disposition"]["pending"],
        "not_evaluable": found["disposition"]["not_evaluable"],
    }


def a_row_per_patient(patients, rng):
    words = dict(zip(SCALES[0].split(), rng.choice(SCALES).split(), strict=True))
    codes = rng.sample(range(1000, 9999), len(patients))
    rows = [
        {
            "id": f"ZQ-{code}",
            "enrolled": each.enrolled,
            "age": rng.randint(35, 85),
            "sex": rng.choice("FM"),
            "site": rng.randint(1, 4),
            "response": words.get(each.response, each.response),
            "dlt": each.dlt,
        }
        for code, each in zip(codes, patients, strict=True)
    ]
    return Saving(rows, headings={role: rng.choice(names) for role, names in HEADINGS.items()})


def with_other_rows(saving, rng, column, chosen, other):
    """A patient's toxicity is recorded in any one of their rows."""
    rows = []
    for row in saving.rows:
        pair = [row | {column: other, "response": rng.choice(["PR", "PD"])}, row | {column: chosen}]
        rng.choice(pair)["dlt"] = 0
        rows += pair
    saving.rows = rows
    saving.where[column] = chosen
    return saving


def a_row_per_visit(patients, rng):
    column = rng.choice(["AVISIT", "Timepoint", "scan"])
    return with_other_rows(a_row_per_patient(patients, rng), rng, column, "Week 12", "Week 6")


def a_row_per_assessor(patients, rng):
    column = rng.choice(["RSEVAL", "PARQUAL", "Read by"])
    return with_other_rows(a_row_per_patient(patients, rng), rng, column, "CENTRAL", "INVESTIGATOR")


def a_row_per_event(patients, rng):
    """REDCap has each field in its own event, and no row for an event that has not come."""
    rows = []
    for row in a_row_per_patient(patients, rng).rows:
        events = {
            "baseline_arm_1": {name: row[name] for name in ("enrolled", "age", "sex", "site")},
            "week_6_arm_1": {"response": rng.choice(["PR", "PD"]), "dlt": row["dlt"]},
        }
        if row["response"]:
            events["week_12_arm_1"] = {"response": row["response"]}
        rows += [{"id": row["id"], "redcap_event_name": event} | each for event, each in events.items()]
    return Saving(rows, {"redcap_event_name": "week_12_arm_1"}, {"id": "record_id"})


LAYOUTS = [a_row_per_patient, a_row_per_visit, a_row_per_assessor, a_row_per_event]


def names_in(saving):
    return list(dict.fromkeys(row["id"] for row in saving.rows))


def shuffled(saving, rng):
    places = {name: rng.random() for name in names_in(saving)}
    saving.rows.sort(key=lambda row: places.get(row["id"]))


def no_filter(saving, rng):
    saving.causes = (*saving.where, "the same patient")
    saving.where = {}


def an_unknown_heading_of_the_patients(saving, rng):
    no_filter(saving, rng)
    saving.headings["id"] = "Case"
    saving.causes += ("Case",)


def an_unknown_heading_of_the_dates(saving, rng):
    saving.headings["enrolled"] = "Inclusion"
    saving.causes = ("Inclusion",)


def an_order_in_numbers(saving, rng):
    days = sorted({row["enrolled"] for row in saving.rows if "enrolled" in row})
    for row in saving.rows:
        if "enrolled" in row:
            row["Position"] = days.index(row.pop("enrolled")) + 1
    saving.causes = ("Position",)


def with_strangers(saving, rng, column, usual, odd):
    """Three more patients, who are not of this trial."""
    names = names_in(saving)[:3]
    strangers = [row | {"id": f"{row['id']}0"} for row in saving.rows if row["id"] in names]
    saving.rows = [row | {column: usual} for row in saving.rows] + [row | {column: odd} for row in strangers]
    saving.causes = (column,)


def a_control_arm_under_any_heading(saving, rng):
    with_strangers(saving, rng, "Given", "drug", rng.choice(["placebo", "Control"]))


def records_that_do_not_count(saving, rng):
    marks = [("archived", "False", "True"), ("Status", "Enrolled", "Screen failure")]
    with_strangers(saving, rng, *rng.choice(marks))


def no_row_while_pending(saving, rng):
    saving.rows = [row for row in saving.rows if row.get("response") != ""]
    saving.causes = ("no row",)


def a_patient_entered_twice(saving, rng):
    saving.rows.append(next(row for row in saving.rows if row.items() >= saving.where.items()))
    saving.causes = ("the same patient",)


def a_note(saving, rng):
    text = rng.choice(
        ["Stage 2", "Total", "Extracted 2026-06-30", "Checked against the source by the monitor"]
    )
    place = len(saving.rows) if text[0] == "E" else rng.randint(1, len(saving.rows))
    saving.rows.insert(place, {"id": text})
    saving.causes = (f"row {place + len(saving.above) + 2}",)


def dates_that_excel_swapped(saving, rng):
    for row in saving.rows:
        if day := row.get("enrolled"):
            is_swapped = day.day <= 12
            row["enrolled"] = datetime.date(day.year, day.day, day.month) if is_swapped else f"{day:%d/%m/%Y}"
    saving.causes = ("swapped",)


TRAPS = [
    *((trap, LAYOUTS[1:]) for trap in (no_filter, an_unknown_heading_of_the_patients)),
    (no_row_while_pending, LAYOUTS[1:3]),
    *(
        (trap, LAYOUTS)
        for trap in (
            an_unknown_heading_of_the_dates,
            an_order_in_numbers,
            a_control_arm_under_any_heading,
            records_that_do_not_count,
            a_patient_entered_twice,
            a_note,
            dates_that_excel_swapped,
        )
    ),
]


def saved(saving, is_workbook, rng):
    names = list(dict.fromkeys(name for row in saving.rows for name in row))
    header = [saving.headings.get(name, name) for name in names]
    rows = [*saving.above, header, *([row.get(name) for name in names] for row in saving.rows)]
    path = Path("list")
    if is_workbook:
        codebook = [["Variable", "Meaning"], *([name, "As in the protocol"] for name in header)]
        path.write_bytes(workbook(Codebook=codebook, Export=rows))
    else:
        with path.open("w", newline="", encoding=rng.choice(["utf-8-sig", "utf-16"])) as file:
            csv.writer(file, delimiter=rng.choice(",;\t")).writerows(rows)
    return path


def drawn(layout, rng):
    patients = trial(rng)
    saving = layout(patients, rng)
    shuffled(saving, rng)
    saving.above = rng.choice([[], [["Export for the committee"], []], [["#Patient", "Response"]]])
    return patients, saving


def analysed(saving, is_workbook, rng):
    """The JSON, and the warnings but the one that every trial gets which enrols past its stop."""
    path = saved(saving, is_workbook, rng)
    found = bfdesign.analyze(DESIGN, data=path, where=saving.where, not_evaluable="exclude")
    as_json = found.to_dict()
    parts = dict(as_json["disposition"])
    assert parts.pop("patients") == sum(parts.values())
    return as_json, [each for each in found.warnings if "went on past a stop" not in each]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_plain_saving_gives_the_true_counts_and_no_warning(layout):
    for seed in range(8):
        rng = random.Random(f"{layout.__name__} {seed}")
        patients, saving = drawn(layout, rng)
        found, warnings = analysed(saving, seed % 4 == 0, rng)
        assert (as_read(found), warnings) == (truth(patients), []), seed
        assert found["disposition"]["patients"] == len(patients), seed


@pytest.mark.parametrize(("trap", "layout"), [(trap, each) for trap, layouts in TRAPS for each in layouts])
def test_a_saving_with_a_trap_gives_the_true_counts_or_names_it(trap, layout):
    for seed in range(2):
        rng = random.Random(f"{trap.__name__} {layout.__name__} {seed}")
        patients, saving = drawn(layout, rng)
        trap(saving, rng)
        try:
            found, said = analysed(saving, trap is dates_that_excel_swapped, rng)
        except bfdesign.InputError as error:
            said = [str(error)]
        else:
            if as_read(found) == truth(patients):
                continue
        assert any(cause in text for cause in saving.causes for text in said), (seed, said)
