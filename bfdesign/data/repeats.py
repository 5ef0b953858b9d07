"""A patient who stands in several rows: by mistake, or as ADaM has a row per parameter and visit."""

import re
from collections import Counter
from collections.abc import Sequence

from ..common.wording import counted, listed
from .filters import Filter, passing
from .headings import places_of, squeezed
from .privacy import categories
from .roles import PATIENT
from .sheet import as_text, folded
from .table import Extract, flag_text, rows_named

_ANALYSIS_FLAG = re.compile(r"anl\d\dfl")
# The columns that tell a patient's rows apart, and not the patients.
_OF_A_ROW = re.compile(rf"param(cd|n)?|a?visit(n|num)?|{_ANALYSIS_FLAG.pattern}")


def _repeated(table: Extract, *places: int) -> list[int]:
    """The rows that are the same as an earlier one in the patient and in these columns."""
    first: dict[tuple[str, ...], int] = {}
    columns = (map(folded, table.cells(place)) for place in (table.places[PATIENT.name], *places))
    keys = enumerate(zip(*columns, strict=True))
    return [index for index, key in keys if key[0] and first.setdefault(key, index) != index]


def _choose(table: Extract, place: int) -> str:
    flag = f"--where {table.header[place]}=VALUE"
    values = categories(table, place)
    return f"{flag}, where the value is {listed(map(as_text, values), 'or')}" if values else flag


def _choose_a_parameter(table: Extract) -> str:
    return _choose(table, places_of(table.header, "PARAMCD")[0])


def _by_another_column(table: Extract) -> str:
    """The advice where neither the parameter nor the visit tells the rows apart, but the assessor may."""
    for place in range(len(table.header)):
        is_free = place not in table.places.values() and all(map(as_text, table.cells(place)))
        if is_free and categories(table, place) and not _repeated(table, place):
            return f"Choose one row for each with {_choose(table, place)}."
    return "Choose one row for each with --where."


def _within_a_parameter(table: Extract, visits: Sequence[int]) -> list[str]:
    """The advice where one parameter has several rows. A flag may mark which of a visit's rows counts."""
    advice = [f"Choose a visit with {_choose(table, at)}." for at in visits if len(set(table.cells(at))) > 1]
    flags = [place for place, text in enumerate(table.header) if _ANALYSIS_FLAG.fullmatch(squeezed(text))]
    for place in flags if _repeated(table, *visits) else ():
        if not _repeated(table.only(passing(table, [Filter(place, ["Y"])])), *visits):
            flag = flag_text("--where", ["Y"], f"{table.header[place]}=")
            return [*advice, f"Some have two rows at one visit, so add {flag}."]
    return advice or [_by_another_column(table)]


def has_several_parameters(table: Extract) -> bool:
    return any(len(set(table.cells(place))) > 1 for place in places_of(table.header, "PARAMCD"))


def _remedy(table: Extract, whole: Extract) -> str:
    """`whole` also has the rows that a filter left out."""
    parameters, visits = places_of(table.header, "PARAMCD"), places_of(table.header, "AVISIT")
    if not (parameters or visits):
        return "Keep one row for each."
    if has_several_parameters(table):
        sentences = [f"Choose a parameter with {_choose_a_parameter(whole)}."]
    elif has_several_parameters(whole):
        other = f"Or choose another parameter with {_choose_a_parameter(whole)}."
        sentences = [*_within_a_parameter(table, visits), other]
    elif parameters:
        only = flag_text("--where", whole.cells(parameters[0])[:1], f"{table.header[parameters[0]]}=")
        idle = f"There is one parameter, so {only} would keep every row."
        sentences = [idle, *_within_a_parameter(table, visits)]
    else:
        sentences = _within_a_parameter(table, visits)
    return " ".join([*sentences, "A best overall response is never derived from visits."])


def check_each_once(table: Extract, whole: Extract) -> None:
    """Refuse a patient who is listed twice, and warn of rows that cannot be checked for that."""
    names = list(map(folded, table.columns[PATIENT.name]))
    if len(set(names)) < len(names) and (repeated := _repeated(table)):
        others = sum(count > 1 for name, count in Counter(names).items() if name) - 1
        cause = (
            f"is the same patient as row {table.numbers[names.index(names[repeated[0]])]}, who is thus "
            "listed twice"
        )
        cause += f", as {'is' if others == 1 else 'are'} {counted(others, 'other')}" if others else ""
        table.add_fault(f"{cause}. {_remedy(table, whole)}", repeated[:1])
    elif has_several_parameters(table):
        choice = _choose_a_parameter(table)
        table.warnings.append(f"The rows are of several parameters. To count only one, add {choice}.")
    if unnamed := [number for number, name in zip(table.numbers, names, strict=True) if not name]:
        heading = table.headings[PATIENT.name]
        table.warnings.append(
            f"The column {heading} is empty in {rows_named(unnamed)}. Each is counted as a patient."
        )


def check_without_identifiers(table: Extract) -> None:
    """Where no column names the patients, only these columns show that one may have several rows."""
    naming = "Name the column of the patients with --column patient=HEADING"
    if has_several_parameters(table):
        choice = _choose_a_parameter(table)
        cause = "the rows are of several parameters, so a patient may be counted more than once"
        table.add_fault(f"{cause}. Choose a parameter with {choice}. {naming}.")
        return
    for place in (*places_of(table.header, "AVISIT"), *places_of(table.header, "Event Name")):
        if len(set(table.cells(place))) > 1:
            table.warnings.append(
                f"The column {table.header[place]} has several values, and each row is counted as a patient. "
                f"{naming}."
            )


def warn_of_patients_lost(table: Extract, whole: Extract, filters: Sequence[Filter]) -> None:
    """A filter that chooses a parameter or a visit also drops the patients who have no such row yet."""
    of_patients = [each for each in filters if not _OF_A_ROW.fullmatch(squeezed(whole.header[each.place]))]
    if PATIENT.name not in table.places or len(of_patients) == len(filters):
        return
    eligible = whole.only(passing(whole, of_patients)).cells(table.places[PATIENT.name])
    if lost := set(map(folded, set(eligible))) - set(map(folded, table.columns[PATIENT.name])) - {""}:
        table.warnings.append(
            f"The file has no row of the chosen parameter or visit for {counted(len(lost), 'patient')}, who "
            f"{'is' if len(lost) == 1 else 'are'} thus left out. If they are pending or count as failures, "
            "add their rows."
        )
