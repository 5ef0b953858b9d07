"""A table's header, and the column that plays each role."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import product

from ..common.wording import listed, printable
from ..errors import InputError
from .sheet import HEADER_ROWS, Cell, Sheet, as_text, filled_cells, folded
from .table import Extract

# What --column takes in place of a heading, to leave a role without a column.
_NO_COLUMN = "none"
# What may follow a heading and leaves its meaning alone, as in "Responder (Y/N)".
_HARMLESS_REMARK = re.compile(r"\((y/n|yes/no|0/1|1/0|recist[ v\d]*)\)$")
Tiers = tuple[tuple[str, ...], ...]


@lru_cache(maxsize=4096)
def _plain(heading: Cell) -> str:
    """A heading as it is compared: in any letter case, and with any mark between its words."""
    return " ".join(re.split(r"[\s_.\-]+", as_text(heading).casefold())).strip(" ?:")


def _bare(heading: Cell) -> str:
    return _HARMLESS_REMARK.sub("", _plain(heading)).strip(" ?:")


@lru_cache(maxsize=4096)
def squeezed(heading: Cell) -> str:
    """A heading with nothing between its words. REDCap's study_id is a patient, and ADaM's STUDYID is not."""
    return text if (text := _bare(heading)) == "study id" else text.replace(" ", "")


def _follows_parameters(above: Sequence[Sequence[Cell]]) -> bool:
    return any("paramcd" in map(squeezed, row) for row in above)


def _same_values(cells: Sequence[Cell]) -> object:
    return list(map(folded, cells))


@dataclass(frozen=True)
class Role:
    """What a column is for, and the headings by which it is found, in tiers from the most certain.

    The `usual` headings must have their words apart. The `further` ones need not, but count only for a column
    that the role `fits`. Two columns with the same `content` are no rivals.
    """

    name: str
    usual: Tiers
    further: Tiers = ()
    fits: Callable[[str, Sequence[Cell]], bool] = lambda heading, cells: True
    content: Callable[[Sequence[Cell]], object] = _same_values

    @cached_property
    def spellings(self) -> set[str]:
        return {squeezed(heading) for tier in (*self.usual, *self.further) for heading in tier}

    def candidates(self, header: Mapping[int, str]) -> Iterator[tuple[list[int], bool]]:
        """For each tier its columns, and whether they have a usual heading."""
        for tier in self.usual:
            yield [place for place, text in header.items() if _bare(text) in map(_plain, tier)], True
        first, *later = self.further or ((),)
        for tier in ((*sum(self.usual, ()), *first), *later):
            yield [place for place, text in header.items() if squeezed(text) in map(squeezed, tier)], False


def named_columns(written: Sequence[str] | Mapping[str, str], roles: Sequence[str]) -> dict[str, str]:
    """The heading for each role that --column names."""
    if isinstance(written, Mapping):
        written = [f"{role}={heading}" for role, heading in written.items()]
    found: dict[str, str] = {}
    for text in written:
        role, _, heading = text.partition("=")
        role, heading = _plain(role), heading.strip()
        if role not in roles or not heading:
            raise InputError(f"--column: write ROLE=HEADING, where the role is {listed(roles, 'or')}.")
        taken = set(map(_plain, found.values())) - {_NO_COLUMN}
        if role in found or _plain(heading) in taken:
            raise InputError(f"--column: {role} repeats a role or a heading. Name one column for each role.")
        found[role] = heading
    return found


def places_of(header: Sequence[str], heading: str) -> list[int]:
    """The columns with a heading that the user gave."""
    exact = [place for place, text in enumerate(header) if _plain(text) == _plain(heading)]
    return exact or [place for place, text in enumerate(header) if squeezed(text) == squeezed(heading)]


@dataclass(frozen=True)
class Headings:
    """Finds the roles' columns. The first role is the one that a table must have.

    `own_names` are what the spec calls some roles. A column with such a name has that role and no other.
    """

    roles: Sequence[Role]
    named: Mapping[str, str]
    own_names: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for (role, heading), (owner, name) in product(self.named.items(), self.own_names.items()):
            if role != owner and squeezed(heading) == squeezed(name) != _NO_COLUMN:
                raise InputError(
                    printable(
                        f"--column: {role}={heading} would misread the endpoint {name}, which is found by "
                        f"its name. Drop the flag, or write --column {owner}={heading}."
                    )
                )

    def _spellings(self, role: Role) -> set[str]:
        if role.name in self.named:
            return {squeezed(self.named[role.name])} - {_NO_COLUMN}
        return role.spellings | {
            squeezed(name) for owner, name in self.own_names.items() if owner == role.name
        }

    def count(self, row: Sequence[Cell]) -> int:
        """The number of roles for which this row has a heading."""
        present = set(map(squeezed, row))
        return sum(bool(present & self._spellings(role)) for role in self.roles)

    def header(self, sheet: Sheet) -> int | None:
        """The first row with the needed heading. A lone cell above a wider such row is a title.

        A row under one with more headings is a record, whose parameter may well be called BOR.
        """
        needed = self._spellings(self.roles[0])
        lone = None
        most = 0
        for index, row in enumerate(sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS]):
            most = max(most, count := self.count(row))
            is_record = count < most or (count == 1 and _follows_parameters(sheet.rows[:index]))
            if not (is_record or needed.isdisjoint(map(squeezed, row))):
                if len(filled_cells(row)) > 1:
                    return index
                lone = index if lone is None else lone
        return lone

    def missing(self, role: Role) -> str:
        if _plain(named := self.named.get(role.name, _NO_COLUMN)) != _NO_COLUMN:
            return f"no column has the heading {named}. Correct --column {role.name}."
        if name := self.own_names.get(role.name):
            remedy = f"Head it {name}, or name it with --column {role.name}=HEADING"
            return f"no column of the endpoint {name} was found. {remedy}."
        remedy = f"Head it {listed(role.usual[0], 'or')}, or name it with --column {role.name}=HEADING"
        return f"no column of the {role.name} was found. {remedy}."

    def _candidates(self, role: Role, whole: Extract) -> list[int]:
        if role.name in self.named:
            heading = self.named[role.name]
            return [] if _plain(heading) == _NO_COLUMN else places_of(whole.header, heading)
        if role.name in self.own_names and (own := places_of(whole.header, self.own_names[role.name])):
            return own
        headings = (*self.named.values(), *self.own_names.values())
        taken = {place for heading in headings for place in places_of(whole.header, heading)}
        tiers = list(role.candidates({at: text for at, text in enumerate(whole.header) if at not in taken}))
        fitting = (
            [place for place in places if role.fits(whole.header[place], whole.cells(place))]
            for places, _ in tiers
        )
        return next(filter(None, fitting), None) or next(
            (at for at, is_usual in tiers if at and is_usual), []
        )

    def _is_needed(self, role: Role) -> bool:
        is_named = _plain(self.named.get(role.name, _NO_COLUMN)) != _NO_COLUMN
        return is_named or role is self.roles[0] or role.name in self.own_names

    def places(self, whole: Extract, kept: Extract) -> dict[str, int]:
        """Each role's column, where it has one. `kept` has the rows that pass any filter."""
        found = {}
        for role in self.roles:
            places = self._candidates(role, whole)
            contents = [role.content(kept.cells(place)) for place in places] if len(places) > 1 else []
            if any(content != contents[0] for content in contents):
                kept.add_fault(_rivals(role, [kept.header[place] for place in places]))
                kept.unplaced.add(role.name)
            elif places:
                found[role.name] = places[0]
            elif self._is_needed(role):
                kept.add_fault(self.missing(role))
                kept.unplaced.add(role.name)
        return found


def _rivals(role: Role, headings: Sequence[str]) -> str:
    remedy = f"Choose one with --column {role.name}=HEADING"
    if len(set(map(_plain, headings))) == 1:
        remedy = "Give them different headings"
    return f"the columns {listed(headings)} could each be the {role.name}. {remedy}."
