"""The arm or cohort of each patient."""

from collections.abc import Sequence

from ..common.wording import listed
from .outcomes import folded, quoted
from .sheet import refusal
from .table import Table

CONTROL = -1
_CONTROL_NAMES = ("control", "placebo", "standard")


def has_two_arms(table: Table) -> bool:
    return len(set(map(folded, table.columns.get("arm", ())))) > 1


def _control_name(table: Table, present: Sequence[str], groups: Sequence[str], given: str | None) -> str:
    """The control's name as it is compared. It need not have a patient yet, unless --control-arm names it."""
    if given is not None and (folded(given) not in present or folded(given) in groups):
        cause = f"no control arm is called {given} in the column {table.headings['arm']}"
        raise refusal(table.title, f"{cause}. Correct --control-arm.")
    usual = (name for name in present if name in _CONTROL_NAMES and name not in groups)
    return folded(given) if given is not None else next(usual, "control")


def read_arms(table: Table, names: Sequence[str], two_arms: bool, control_name: str | None) -> list[int]:
    """For each patient the index among the spec's `names`, or CONTROL. One treatment may have any name."""
    if control_name is not None and not two_arms:
        raise refusal("--control-arm", "this trial has no control arm. Drop the flag.")
    if "arm" not in table.columns:
        if two_arms or len(names) > 1:
            raise refusal(
                table.title,
                "no column of the arm was found. Head it arm, or name it with --column arm=HEADING.",
            )
        return [0] * len(table.numbers)
    cells, heading = table.columns["arm"], table.headings["arm"]
    written = {cell: folded(cell) for cell in dict.fromkeys(cells)}
    present, groups = list(written.values()), list(map(folded, names)) if len(names) > 1 else []
    known = {_control_name(table, present, groups, control_name): CONTROL} if two_arms else {}
    if not groups:
        groups = [
            name
            for name in present
            if name and name not in known and not (two_arms and name in _CONTROL_NAMES)
        ][:1]
    known |= {name: index for index, name in enumerate(groups)}
    for index, cell in enumerate(cells):
        if not written[cell]:
            raise table.refusal(
                index, f"the cell in the column {heading} is empty. Fill in the patient's arm."
            )
        if written[cell] not in known:
            problem = _misfit(names, two_arms, has_control=CONTROL in map(known.get, present))
            raise table.refusal(index, f"{quoted(table, cell)} in the column {heading} {problem}")
    return [known[written[cell]] for cell in cells]


def _misfit(names: Sequence[str], two_arms: bool, has_control: bool) -> str:
    control = " If it is the control, name it with --control-arm." if two_arms and not has_control else ""
    if len(names) > 1:
        return (
            f"is none of the spec's groups, which are {listed(names)}. Use the same names in both.{control}"
        )
    if not two_arms:
        return "is a second arm, but the design has one. If all are one arm, add --column arm=none."
    if has_control:
        return "is a third arm, but the design has two. Use one name for each arm."
    return (
        "is a second arm, and neither is called control, placebo or standard. "
        "Name the control with --control-arm."
    )
