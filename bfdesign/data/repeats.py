"""A patient who stands in several rows: by mistake, or as ADaM has a row per parameter and visit."""

import re
from collections import Counter
from collections.abc import Sequence

from ..common.wording import counted, listed
from .dates import is_date
from .filters import Filter, passing
from .headings import places_of, squeezed
from .privacy import categories, heading_shown
from .roles import ARM, PATIENT
from .sheet import as_text
from .table import Extract, flag_text, rows_named

_ANALYSIS_FLAG = re.compile(r"anl\d\dfl")
_CENTRE = re.compile(
    r".*(site|cent(re|er)|hospital|institution|clinic|country)(id|no|number|code|name)?|studyid"
)
# As in "P17", "A-007", "701-1015" and "0042".
_CODE = re.compile(r"[a-z]+[-_/]?\d[-_/\d]*|(\d+[-_/])+\d{3,}|0\d+")
# A column with fewer values is rather a category.
_FEWEST_IDENTIFIERS = 6
_MOST_ROWS_OF_A_CODE = 4


def _repeated(table: Extract, *places: int) -> list[int]:
    """The rows that are the same as an earlier one in the patient and in these columns."""
    first: dict[tuple[str, ...], int] = {}
    columns = map(table.words, (table.places[PATIENT.name], *places))
    keys = enumerate(zip(*columns, strict=True))
    return [index for index, key in keys if key[0] and first.setdefault(key, index) != index]


def _choose(table: Extract, place: int) -> str:
    flag = f"--where {table.header[place]}=VALUE"
    values = categories(table, place)
    return f"{flag}, where the value is {listed(map(as_text, values), 'or')}" if values else flag


def centre_columns(table: Extract) -> list[int]:
    """Only its heading tells a centre, whose patients differ, from an assessor, whose patients do not."""
    return [place for place, text in enumerate(table.header) if _CENTRE.fullmatch(squeezed(text))]


def _parameters(table: Extract) -> list[int]:
    """ADaM's column of parameters, or else the two that SDTM has in its place."""
    header = table.header
    return places_of(header, "PARAMCD") or [*places_of(header, "RSTESTCD"), *places_of(header, "RSEVAL")]


def _varying(table: Extract, places: Sequence[int]) -> list[int]:
    return [place for place in places if len(set(table.words(place))) > 1]


def _choose_a_parameter(table: Extract) -> str:
    return ", and with ".join(_choose(table, place) for place in _varying(table, _parameters(table)))


def _telling_column(table: Extract) -> int | None:
    """A column of categories that tells each patient's rows apart, as the assessor may."""
    for place in range(len(table.header)):
        is_free = place not in table.places.values() and all(table.words(place))
        if is_free and not _repeated(table, place) and categories(table, place):
            return place
    return None


def _by_another_column(table: Extract) -> str:
    place = _telling_column(table)
    return f"Choose one row for each with {'--where' if place is None else _choose(table, place)}."


def _if_numbered_within(table: Extract, place: int) -> str:
    return (
        f"If these are different patients, numbered within each value of {table.header[place]}, add --column "
        "patient=none."
    )


def _within_a_parameter(table: Extract, visits: Sequence[int]) -> list[str]:
    """The advice where one parameter has several rows. A flag may mark which of a visit's rows counts."""
    advice = [f"Choose a visit with {_choose(table, at)}." for at in _varying(table, visits)]
    flags = [place for place, text in enumerate(table.header) if _ANALYSIS_FLAG.fullmatch(squeezed(text))]
    for place in flags if _repeated(table, *visits) else ():
        if not _repeated(table.only(passing(table, [Filter(place, ["Y"])])), *visits):
            flag = flag_text("--where", ["Y"], f"{table.header[place]}=")
            return [*advice, f"Some have two rows at one visit, so add {flag}."]
    return advice or [_by_another_column(table)]


def has_several_parameters(table: Extract) -> bool:
    return bool(_varying(table, _parameters(table)))


def _remedy(table: Extract, whole: Extract) -> str:
    """`whole` also has the rows that a filter left out."""
    for place in (*centre_columns(table), table.places.get(ARM.name)):
        if place is not None and not _repeated(table, place):
            return f"{_if_numbered_within(table, place)} Otherwise correct the file."
    parameters = _parameters(table)
    visits = places_of(table.header, "AVISIT") or places_of(table.header, "VISIT")
    if not (parameters or visits):
        if (place := _telling_column(table)) is None:
            return "Keep one row for each."
        choice = "keep one row for each"
        if len(_repeated(table)) > 1:
            choice = f"choose one row for each with {_choose(table, place)}"
        return f"{_if_numbered_within(table, place)} Otherwise {choice}."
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
    names = table.words(table.places[PATIENT.name])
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


def _repeats_as_identifiers(table: Extract, place: int, others: Sequence[int]) -> bool:
    """Whether a column has many codes of which some repeat, or most of its values once for each visit.

    Ages repeat too, but no other column has just enough values to tell the rows of each age apart.
    """
    words = table.words(place)
    times = Counter(words)
    if "" in times or not _FEWEST_IDENTIFIERS <= len(times) < len(words) or is_date(words[0]):
        return False
    if all(map(_CODE.fullmatch, times)) and len(words) <= _MOST_ROWS_OF_A_CODE * len(times):
        return True
    if 2 * sum(count > 1 for count in times.values()) <= len(times):
        return False
    most_visits = min(max(times.values()), len(times) - 1)
    visits = (table.words(other) for other in others if len(set(table.cells(other))) <= most_visits)
    return any(len(set(zip(words, each, strict=True))) == len(words) for each in visits)


def _rival_identifier(table: Extract) -> int | None:
    taken = {*table.places.values(), *centre_columns(table)}
    free = [place for place in range(len(table.header)) if place not in taken]
    return next((place for place in free if _repeats_as_identifiers(table, place, free)), None)


def check_without_identifiers(table: Extract, whole: Extract) -> None:
    """Where no column names the patients, the others may still show that one has several rows."""
    naming = "Name the column of the patients with --column patient=HEADING"
    if has_several_parameters(table):
        choice = _choose_a_parameter(table)
        cause = "the rows are of several parameters, so a patient may be counted more than once"
        table.add_fault(f"{cause}. Choose a parameter with {choice}. {naming}.")
        return
    if (rival := _rival_identifier(whole)) is not None:
        heading = heading_shown(whole, rival)
        table.warnings.append(
            f"The values in the column {heading} repeat as identifiers would, but each row is taken as a "
            f"patient. If it identifies the patients, add {flag_text('--column', [heading], 'patient=')}. "
            "Otherwise add --column patient=none."
        )
        return
    for place in (*places_of(table.header, "AVISIT"), *places_of(table.header, "Event Name")):
        if len(set(table.cells(place))) > 1:
            table.warnings.append(
                f"The column {table.header[place]} has several values, and each row is counted as a patient. "
                f"{naming}."
            )
