"""A table's header, and the column that plays each role."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..common.wording import listed
from ..errors import InputError
from .sheet import HEADER_ROWS, Cell, Sheet, as_text, filled_cells, refusal

# What --column takes in place of a heading, to leave a role without a column.
_NO_COLUMN = "none"
# What may follow a heading and leaves its meaning alone, as in "Responder (Y/N)".
_HARMLESS_REMARK = re.compile(r"\((y/n|yes/no|0/1|1/0|recist[ v\d]*)\)$")


@dataclass(frozen=True)
class Role:
    """What a column is for. It is found by one of its `headings`, or failing that of its `other_headings`."""

    name: str
    headings: tuple[str, ...]
    other_headings: tuple[str, ...] = ()


@lru_cache(maxsize=1024)
def _plain(heading: Cell) -> str:
    """A heading as it is compared: in any letter case, and with any mark between its words."""
    return " ".join(re.split(r"[\s_.\-]+", as_text(heading).casefold())).strip(" ?:")


def _without_remark(heading: str) -> str:
    return _HARMLESS_REMARK.sub("", heading).strip(" ?:")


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


class Headings:
    """Finds the roles' columns. The first role is the one that a table must have."""

    def __init__(self, roles: Sequence[Role], named: Mapping[str, str]) -> None:
        self._roles, self._named = roles, named
        self.needed = roles[0]

    def _candidates(self, role: Role, row: Sequence[Cell]) -> list[int]:
        cells = {index: _plain(cell) for index, cell in enumerate(row) if cell}
        if role.name in self._named:
            tiers = [{_plain(self._named[role.name])} - {_NO_COLUMN}]
        else:
            taken = set(map(_plain, self._named.values()))
            cells = {index: _without_remark(text) for index, text in cells.items() if text not in taken}
            tiers = [set(map(_plain, tier)) for tier in (role.headings, role.other_headings)]
        for tier in tiers:
            if found := [index for index, text in cells.items() if text in tier]:
                return found
        return []

    def count(self, row: Sequence[Cell]) -> int:
        """The number of roles for which this row has a heading."""
        return sum(bool(self._candidates(role, row)) for role in self._roles)

    def header(self, sheet: Sheet) -> int | None:
        """The first row with the needed heading. A lone cell above a wider such row is a title."""
        rows = sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS]
        found = [index for index, row in enumerate(rows) if self._candidates(self.needed, row)]
        wide = [index for index in found if len(filled_cells(rows[index])) > 1]
        return next(iter(wide or found), None)

    def missing(self, place: str, role: Role) -> InputError:
        if named := self._named.get(role.name):
            return refusal(place, f"no column has the heading {named}. Correct --column {role.name}.")
        remedy = f"Head it {listed(role.headings, 'or')}, or name it with --column {role.name}=HEADING"
        return refusal(place, f"no column of the {role.name} was found. {remedy}.")

    def columns(self, header: Sequence[Cell], title: str) -> dict[str, int]:
        """The index of each role's column, for the roles that have one."""
        found = {}
        for role in self._roles:
            candidates = self._candidates(role, header)
            if len(candidates) > 1:
                raise _rivals(title, role, [as_text(header[index]) for index in candidates])
            if candidates:
                found[role.name] = candidates[0]
            elif _plain(self._named.get(role.name, _NO_COLUMN)) != _NO_COLUMN:
                raise self.missing(title, role)
        return found


def _rivals(title: str, role: Role, headings: Sequence[str]) -> InputError:
    remedy = f"Choose one with --column {role.name}=HEADING"
    if len(set(map(_plain, headings))) == 1:
        remedy = "Give them different headings"
    return refusal(title, f"the columns {listed(headings)} could each be the {role.name}. {remedy}.")
