"""The arm or cohort of each patient."""

from collections import Counter
from collections.abc import Sequence

from ..common.wording import listed
from .outcomes import folded, quoted
from .sheet import refusal
from .table import Table

CONTROL = -1
_CONTROL_NAMES = ("control", "placebo", "standard")


def has_two_arms(table: Table) -> bool:
    return len({folded(cell) for cell in set(table.columns.get("arm", ()))} - {""}) > 1


def _control_name(table: Table, present: Sequence[str], groups: Sequence[str], given: str | None) -> str:
    """The control's name as it is compared. It need not have a patient yet, unless --control-arm names it."""
    if given is not None and (folded(given) not in present or folded(given) in groups):
        cause = f"no control arm is called {given} in the column {table.headings['arm']}"
        raise refusal(table.title, f"{cause}. Correct --control-arm.")
    usual = (name for name in present if name in _CONTROL_NAMES and name not in groups)
    return folded(given) if given is not None else next(usual, "control")


def _sole_treatment(written: Sequence[str], controls: Sequence[str]) -> list[str]:
    """The name of a design's only treatment, if it has a patient. Any rarer name is then the one refused."""
    names = Counter(name for name in written if name and name not in controls)
    return [name for name, _ in names.most_common(1)]


def read_arms(table: Table, names: Sequence[str], two_arms: bool, control_name: str | None) -> list[int]:
    """For each patient the index among the spec's `names`, or CONTROL. One treatment may have any name."""
    if control_name is not None and not two_arms:
        raise refusal("--control-arm", "this trial has no control arm. Drop the flag.")
    if "arm" not in table.columns:
        if two_arms or len(names) > 1:
            remedy = "Head it arm, or name it with --column arm=HEADING"
            raise refusal(table.title, f"no column of the arm was found. {remedy}.")
        return [0] * len(table.numbers)
    cells = table.columns["arm"]
    spellings = {cell: folded(cell) for cell in set(cells)}
    written = [spellings[cell] for cell in cells]
    groups = list(map(folded, names)) if len(names) > 1 else []
    known = {_control_name(table, written, groups, control_name): CONTROL} if two_arms else {}
    # Against a control that --control-arm names, the treatment may be called standard.
    controls = [*known, *_CONTROL_NAMES] if two_arms and control_name is None else [*known]
    known |= {name: index for index, name in enumerate(groups or _sole_treatment(written, controls))}
    for index, name in enumerate(written):
        if not name:
            raise table.cell_refusal(index, "arm", "is empty. Fill in the patient's arm.")
        if name not in known:
            problem = _misfit(names, two_arms, has_control=CONTROL in map(known.get, written))
            value = quoted(table, cells[index])
            raise table.refusal(index, f"{value} in the column {table.headings['arm']} {problem}")
    return [known[name] for name in written]


def _misfit(names: Sequence[str], two_arms: bool, has_control: bool) -> str:
    control = " If it is the control, name it with --control-arm." if two_arms and not has_control else ""
    if len(names) > 1:
        cause = f"is none of the spec's groups, which are {listed(names)}"
        return f"{cause}. Use the same names in both.{control}"
    if not two_arms:
        return "is a second arm, but the design has one. If all are one arm, add --column arm=none."
    if has_control:
        return "is a third name, but the trial has two arms. Use one name for each."
    return (
        "is a second arm, and neither is called control, placebo or standard. "
        "Name the control with --control-arm."
    )
