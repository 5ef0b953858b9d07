"""What the filters choose in a patient list: the row of each patient's outcome, or the patients."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ..common.wording import counted, listed
from . import redcap, repeats
from .filters import Filter, kept_rows, passing
from .headings import squeezed
from .joining import Patients, joined
from .outcomes import Codes, Outcome
from .records import records
from .roles import ARM, OUTCOME, PATIENT, SECOND, TOXICITY
from .table import Extract, is_blank, rows_named

# So many rows of a file show what its identifiers look like.
_SAMPLE = 200


def _patients(table: Extract, within: Iterable[int] = ()) -> Patients:
    """Each patient's rows. An identifier may hold only `within` the values of some columns."""
    if PATIENT.name not in table.places:
        return [[index] for index in range(len(table.rows))]
    found: dict[object, list[int]] = {}
    keys = zip(*map(table.words, (table.places[PATIENT.name], *within)), strict=True)
    for index, key in enumerate(keys):
        found.setdefault(key if key[0] else index, []).append(index)
    return list(found.values())


def _with_two_values(table: Extract, place: int, patients: Patients) -> Iterator[Sequence[int]]:
    words = table.words(place)
    return (own for own in patients if len(own) > 1 and len({words[at] for at in own} - {"", "na"}) > 1)


def _chooses_rows(table: Extract, place: int, patients: Patients, main: str) -> bool:
    """Whether some patient has two values in this column, and one of them beside an outcome."""
    cells, outcomes = table.cells(place), table.columns[main]
    rows = (at for own in _with_two_values(table, place, patients) for at in own)
    return any(not (is_blank(cells[at]) or is_blank(outcomes[at])) for at in rows)


def _without_notes(whole: Extract, patients: Patients, main: str) -> Patients:
    """A note or a sum that a filter has passed over is no patient."""
    lone = {own[0] for own in patients if len(own) == 1}
    if not lone:
        return patients
    count, width = len(whole.rows), len(whole.header)
    sample = whole.only(sorted({0, *lone, *range(count - 1, 0, -1 - count // _SAMPLE)}))
    rows = [[*row, *[""] * width][:width] for row in sample.rows]
    sample = replace(sample, rows=rows, remarks=[], warnings=[], faults=[])
    real = set(records(sample, main, is_labelled=PATIENT.name in whole.places).numbers)
    return [own for own in patients if len(own) > 1 or whole.numbers[own[0]] in real]


def _left_out(
    table: Extract, whole: Extract, patients: Patients, filters: Sequence[Filter], codes: Mapping[str, Codes]
) -> Extract:
    """The table with a record of the patients who were filtered, and a warning if any had a toxicity."""
    numbers = [[whole.numbers[at] for at in own] for own in patients]
    if patients and (cells := whole.columns.get(TOXICITY.name)):
        meaning = codes[TOXICITY.name].over(set(cells)).meaning
        toxic = {cell for cell in set(cells) if meaning(cell) == Outcome.YES}
        found = ([whole.numbers[at] for at in own if cells[at] in toxic] for own in patients)
        if rows := [each[0] for each in found if each]:
            headings = listed(whole.header[each.place] for each in filters)
            table.warnings.append(
                f"The filter on {headings} leaves out {counted(len(rows), 'patient')} who had a toxicity, in "
                f"{rows_named(rows)}. If they were treated in this trial, they count for toxicity: drop the "
                "filter, and write NE as their outcome."
            )
    return replace(table, filtered=numbers)


def of_a_redcap_export(
    whole: Extract, filters: Sequence[Filter], main: str, codes: Mapping[str, Codes]
) -> Extract:
    """A row per patient. One who lacks the outcome's row is pending."""
    everyone, events = _patients(whole), redcap.event_columns(whole)
    of_events = [each for each in filters if each.place in events]
    others = [each for each in filters if each not in of_events]
    of_fields = [each for each in others if _chooses_rows(whole, each.place, everyone, main)]
    of_patients = [each for each in others if each not in of_fields]
    kept = redcap.rows_of_chosen_patients(whole, of_patients, whole.places[PATIENT.name])
    table = records(kept_rows(whole, of_patients, kept), main, is_labelled=True)
    outcome_rows = set(passing(table, [*of_events, *of_fields]))
    if of_events or of_fields:
        headings = listed(table.header[each.place] for each in (*of_events, *of_fields))
        left_out = counted(len(table.rows) - len(outcome_rows), "row")
        table.remarks.append(f"Left out by the filter on {headings}, for the outcome only: {left_out}.")
    table.remarks.append(
        f"The {counted(len(table.rows), 'row')} of the REDCap export were joined by patient."
    )
    # A second endpoint may stand in another instrument, which lacks these fields.
    unopposed = set(passing(table, [Filter(each.place, [*each.values, "", "NA"]) for each in others]))
    only = {OUTCOME.name: outcome_rows, SECOND.name: unopposed}
    table = joined(table, _patients(table), unopposed, only, codes)
    repeats.check_each_once(table, whole)
    is_kept = set(kept)
    filtered = _without_notes(whole, [own for own in everyone if is_kept.isdisjoint(own)], main)
    return _left_out(table, whole, filtered, of_patients, codes)


def _from_the_chosen_row(whole: Extract, main: str) -> list[str]:
    """The endpoints that no other row can tell. A safety design's may share its column with others."""
    heading = squeezed(whole.headings[main])
    is_a_parameter = repeats.has_several_parameters(whole) and heading not in TOXICITY.spellings
    return [OUTCOME.name, SECOND.name, main] if is_a_parameter else [OUTCOME.name, SECOND.name]


def _in_order(patients: Patients, chosen: set[int]) -> Patients:
    """In the order of the chosen rows. One who has none follows the patient who first appears before them."""
    places, place = {}, -1
    for own in sorted(patients, key=min):
        place = next((at for at in own if at in chosen), place)
        places[own[0]] = place, own[0]
    return sorted(patients, key=lambda own: places[own[0]])


def of_a_list(
    chosen: Extract, whole: Extract, filters: Sequence[Filter], main: str, codes: Mapping[str, Codes]
) -> Extract:
    """The `chosen` rows, one per patient, with what their other rows say, and the patients who have none."""
    everyone = _patients(whole)
    # Patients may be numbered within their centre or their arm.
    groups = {*repeats.centre_columns(whole), whole.places.get(ARM.name)} & {each.place for each in filters}
    if within := [at for at in groups if at is not None and any(_with_two_values(whole, at, everyone))]:
        everyone = _patients(whole, within)
    of_patients = [
        each
        for each in filters
        if each.place in within or not _chooses_rows(whole, each.place, everyone, main)
    ]
    numbers = set(chosen.numbers)
    rows = {index for index, number in enumerate(whole.numbers) if number in numbers}
    verdicts = [each.holds(whole) for each in of_patients]
    present = [own for own in everyone if not rows.isdisjoint(own)]
    rowless, filtered = [], []
    for own in _without_notes(whole, [own for own in everyone if rows.isdisjoint(own)], main):
        if all(any(holds[at] for at in own) for holds in verdicts):
            rowless.append(own)
        else:
            filtered.append(own)
    if not rowless and sum(map(len, present)) == len(rows):
        return _left_out(chosen, whole, filtered, of_patients, codes)
    patients = _in_order([*present, *rowless], rows)
    table = joined(whole, patients, rows, dict.fromkeys(_from_the_chosen_row(whole, main), rows), codes)
    table.remarks.append("A patient's other rows were still read for any toxicity, date and arm.")
    if main == OUTCOME.name:
        table = replace(
            table, without_row={index for index, own in enumerate(patients) if rows.isdisjoint(own)}
        )
    return _left_out(table, whole, filtered, of_patients, codes)
