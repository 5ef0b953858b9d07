"""The roles of a patient list's columns, with the headings that exports give them."""

import re
from collections.abc import Sequence

from .dates import as_number, readings_of
from .headings import Role, squeezed
from .sheet import Cell, folded, is_empty

# How many of a column's cells show what kind it is.
_SAMPLE = 50
# Under these headings, small numbers are milligrams or days.
_OR_AN_AMOUNT = ("firstdose", "onstudy")
_OF_ENROLMENT = (
    *("enrol", "enroll", "enrolled", "enrolment", "enrollment", "registered", "registration", "on study"),
    *("rand", "randomised", "randomized", "randomisation", "randomization"),
)


def _dates_of(*events: str) -> tuple[str, ...]:
    forms = ("{}", "{} date", "{} dt", "{} on", "date {}", "date of {}")
    return tuple(form.format(event) for event in events for form in forms)


def _varies(heading: str, cells: Sequence[Cell]) -> bool:
    return len(cells) < 2 or any(folded(cell) != folded(cells[0]) for cell in cells)


def _can_order(heading: str, cells: Sequence[Cell]) -> bool:
    """Whether some cells are dates or numbers, and not only the answers to "registered?"."""
    values = [cell for cell in dict.fromkeys(cells) if not is_empty(cell)][:_SAMPLE]
    if squeezed(heading) in _OR_AN_AMOUNT and all(re.fullmatch(r"\d{1,4}", folded(cell)) for cell in values):
        return False
    return any(readings_of(cell) and folded(cell) not in ("0", "1") for cell in values)


def _moments(cells: Sequence[Cell]) -> object:
    """The same for two columns that give the same order, as dates with and without their times may."""
    readings = {
        index: next(iter(each.values())) for index, cell in enumerate(cells) if (each := readings_of(cell))
    }
    return sorted(readings, key=lambda index: as_number(readings[index]))


OUTCOME = Role(
    "outcome",
    (
        ("response", "responder", "outcome", "event", "AVALC", "best overall response", "BOR"),
        ("best response", "objective response"),
    ),
    further=((), ("RSSTRESC",)),
)
SECOND = Role("second", (("second", "second endpoint"),))
TOXICITY = Role("toxicity", (("toxicity", "DLT"),))
ARM = Role(
    "arm",
    (("arm", "group", "treatment", "cohort", "TRT01P"), ("treatment arm", "treatment group", "study arm")),
    further=(("TRTP",),),
)
ORDER = Role(
    "order",
    (
        ("enrolled", "randomised", "RANDDT"),
        (
            *("randomized", "date enrolled"),
            *(
                form.format(event)
                for event in ("enrolment", "enrollment", "randomisation", "randomization")
                for form in ("{} date", "date of {}")
            ),
        ),
    ),
    further=(
        ("ENRLDT", *_dates_of(*_OF_ENROLMENT)),
        ("TRTSDT", "RFSTDTC", *_dates_of("first dose", "C1D1")),
        ("date",),
        ("enrolment order", "enrollment order", "order of enrolment", "order of enrollment"),
    ),
    fits=_can_order,
    content=_moments,
)
PATIENT = Role(
    "patient",
    (
        ("id", "patient", "subject", "USUBJID"),
        ("patient id", "subject id", "SUBJID", "patient no", "patient number", "subject number", "pt no"),
    ),
    # A tier for each, since a list may well have two of them.
    further=tuple(
        (heading,)
        for heading in ("record id", "study id", "subject no", "participant id", "patient #", "pt id", "MRN")
    ),
    fits=_varies,
)
