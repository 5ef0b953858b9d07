"""A treatment against control within the strata of a patient list. It supports a result and decides none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...common.wording import listed, printable
from ...data.arms import CONTROL
from ...data.headings import places_of
from ...data.joining import in_conflict
from ...data.patients import PatientList
from ...data.privacy import could_identify, heading_shown
from ...data.roles import ARM, OUTCOME, TOXICITY
from ...data.sheet import Cell, Unreadable, as_text, folded, is_number, refusal
from ...data.table import Extract, rows_named
from ...exact import strata as pooled
from ...exact.intervals import Confidence
from ...exact.lattice import Counts, Size
from ...spec.models import Spec
from .observed import as_reported

# NA is not among these, since it is also a region.
_NO_VALUE = ("", ".", "?", "n/a", "#n/a", "nan", "null", "missing")
_MOST_HEADINGS_NAMED = 20
_FEW_VALUES = 10


@dataclass(frozen=True)
class KnownOutcomes:
    responders: int
    patients: int


@dataclass(frozen=True)
class RateDifference:
    """Of treatment − control, with Miettinen and Nurminen's limits."""

    value: float
    limits: Sequence[float]


@dataclass(frozen=True)
class Stratum:
    """One that has no known outcome in an arm has no difference, and adds nothing."""

    name: str
    control: KnownOutcomes
    treatment: KnownOutcomes
    difference: RateDifference | None


@dataclass(frozen=True)
class Stratified:
    """There is no difference if no stratum has both arms. Any other None is infinite or undefined."""

    columns: Sequence[str]
    strata: Sequence[Stratum]
    difference: RateDifference | None
    odds_ratio: float | None
    cmh_p: float | None
    warnings: Sequence[str]

    @property
    def compared(self) -> list[Stratum]:
        return [each for each in self.strata if each.difference]


def _check_meaning(patients: PatientList, spec: Spec, key: str) -> None:
    if not spec.has_control_arm:
        remedy = "Leave it out. To see one stratum alone, give no spec and add --where HEADING=VALUE"
        raise refusal(key, f"is for a comparison with a control arm, and there is none here. {remedy}.")
    if spec.endpoint_names:
        remedy = "Leave it out. To stratify one, give no spec, and add --strata and --column outcome=HEADING"
        raise refusal(key, f"is for one endpoint, and this trial has two. {remedy}.")
    if OUTCOME.name not in patients.table.places:
        raise refusal(key, "compares responses, and this trial judges only toxicity. Leave it out.")


def _is_category(table: Extract, place: int, is_planned: bool) -> bool:
    """Early in a trial few patients share a stratum, so a planned column is judged by its values alone."""
    one_of_each = {folded(cell): index for index, cell in enumerate(table.cells(place))}.values()
    if is_planned and len(one_of_each) <= _FEW_VALUES:
        return not any(could_identify(table.only([index]), place) for index in one_of_each)
    return not could_identify(table, place)


def _places(table: Extract, columns: Sequence[str], key: str, is_planned: bool) -> list[int]:
    roles = {table.places.get(role.name): role.name for role in (OUTCOME, TOXICITY, ARM)}
    found: list[int] = []
    for column in columns:
        place, *others = places_of(table.header, column) or [-1]
        if place < 0:
            free = [heading_shown(table, at) for at in range(len(table.header)) if at not in roles]
            choice = f" to {listed(free, 'or')}" if 0 < len(free) <= _MOST_HEADINGS_NAMED else ""
            table.add_fault(f"no column has the heading {column}. Add it, or correct {key}{choice}.")
        elif others:
            table.add_fault(f"several columns have the heading {column}. Give them different headings.")
        elif place in found:
            table.add_fault(f"{key} names the column {column} twice. Name it once.")
        elif place in roles:
            table.add_fault(
                f"the column {column} is the {roles[place]}, and so no stratum. In {key}, name what was "
                "known before randomisation, such as the region."
            )
        elif not _is_category(table, place, is_planned):
            table.add_fault(
                f"the values in the column {heading_shown(table, place)} could identify patients, as dates, "
                f"identifiers and values that few share do. In {key}, name a column of a few categories, "
                "such as the region or an age group."
            )
        else:
            found.append(place)
    return found


def _check_filled(table: Extract, place: int) -> None:
    cells = enumerate(table.cells(place))
    if lacking := [at for at, cell in cells if isinstance(cell, Unreadable) or folded(cell) in _NO_VALUE]:
        table.add_fault(
            f"the column {table.header[place]} gives no stratum. Fill in the one in which the patient was "
            "randomised, or write unknown to make that a stratum of its own.",
            lacking,
        )


def _check_one_each(table: Extract, place: int) -> None:
    if rows := [row for own in in_conflict(table, place) for row in own]:
        table.add_fault(
            f"the column {table.header[place]} gives a patient more than one stratum, in {rows_named(rows)}. "
            "Keep only the one in which the patient was randomised."
        )


def _doubts(table: Extract, places: Sequence[int]) -> Iterator[str]:
    for place in places:
        if "na" in map(folded, table.cells(place)):
            yield printable(
                f"NA in the column {table.header[place]} is taken as the name of a stratum. If it stands for "
                "a missing value, fill that in. If it is a name, write it in full."
            )


def _in_order(cell: Cell) -> tuple[float, str]:
    """Numbers by their size, and then words."""
    text = folded(cell)
    return float(text.replace(",", ".")) if is_number(text) else float("inf"), text


def _members(table: Extract, places: Sequence[int]) -> Iterator[tuple[str, list[int]]]:
    """Each stratum's name, as its first patient has it, and the indices of its patients."""
    rows = list(zip(*map(table.cells, places), strict=True))
    members: dict[tuple[tuple[float, str], ...], list[int]] = {}
    for index, cells in enumerate(rows):
        members.setdefault(tuple(map(_in_order, cells)), []).append(index)
    for _, indices in sorted(members.items()):
        yield printable(" / ".join(map(as_text, rows[indices[0]]))), indices


def _table(control: KnownOutcomes, treatment: KnownOutcomes) -> tuple[Size, Counts]:
    return Size(control.patients, treatment.patients), (control.responders, treatment.responders)


def _difference(tables: pooled.Tables, confidence: Confidence) -> RateDifference:
    limits = pooled.common_difference_limits(tables, confidence.z)
    # Without the rounding, differences that cancel would leave noise with a sign.
    return RateDifference(round(pooled.common_difference(tables), 14), [round(each, 10) for each in limits])


def _stratum(
    name: str, seen: Counter[tuple[int, bool | None]], group: int, confidence: Confidence
) -> Stratum:
    control, treatment = (
        KnownOutcomes(seen[arm, True], seen[arm, True] + seen[arm, False]) for arm in (CONTROL, group)
    )
    if not (control.patients and treatment.patients):
        return Stratum(name, control, treatment, None)
    return Stratum(name, control, treatment, _difference([_table(control, treatment)], confidence))


def stratified(
    patients: PatientList, columns: Sequence[str], spec: Spec, confidence: Confidence, group: int = 0
) -> Stratified:
    """All known outcomes of the treatment with the index `group`, against all those on control."""
    table = patients.table
    is_planned = list(columns) == list(spec.analysis.strata or ())
    key = "analysis.strata" if is_planned else "--strata"
    _check_meaning(patients, spec, key)
    places = _places(table, columns, key, is_planned)
    for place in places:
        _check_filled(table, place)
        _check_one_each(table, place)
    table.refuse_if_faulty()

    outcomes = [(each.group, each.counts.get(OUTCOME.name)) for each in patients.patients]
    strata = [
        _stratum(name, Counter(outcomes[index] for index in indices), group, confidence)
        for name, indices in _members(table, places)
    ]
    tables = [_table(each.control, each.treatment) for each in strata if each.difference]
    found = Stratified(
        columns=[printable(heading_shown(table, place)) for place in places],
        strata=strata,
        difference=_difference(tables, confidence) if tables else None,
        odds_ratio=pooled.common_odds_ratio(tables),
        cmh_p=pooled.cmh_p(tables),
        warnings=list(_doubts(table, places)),
    )
    return as_reported(found)
