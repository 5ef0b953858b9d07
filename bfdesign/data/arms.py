"""The arm or cohort of each patient."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from ..common.wording import listed
from .headings import squeezed
from .privacy import showable
from .roles import ARM
from .sheet import Cell, as_text, code_of, folded, refusal
from .table import Extract, flag_text

CONTROL = -1
_CONTROL_NAMES = ("control", "placebo", "standard")
# As in "Placebo + chemotherapy", "Control arm" and "Arm B: control", but not "disease control".
_A_CONTROL = re.compile(r".*placebo.*|((arm )?\w\W+|active )?control([ _](arm|group))?\)?")
_OF_THE_DISEASE = re.compile(r"(disease|local|tumou?r)control|dcr")
_EVENT_OF_AN_ARM = re.compile(r".+(?:_arm_(\d+)| \(arm (\d+):.*)")
# A column with more values than this holds no arms.
_MOST_ARMS = 30


def has_two_arms(table: Extract) -> bool:
    return len({folded(cell) for cell in set(table.columns.get(ARM.name, ()))} - {""}) > 1


def is_of_events(cells: Sequence[Cell]) -> bool:
    """Whether these are REDCap's events, whose names end in their arm."""
    return any(_EVENT_OF_AN_ARM.fullmatch(folded(cell)) for cell in set(cells))


def _arm_named(cell: Cell) -> str:
    """Every control has one name here, so that placebo beside control is no second arm."""
    if event := _EVENT_OF_AN_ARM.fullmatch(text := folded(cell)):
        return event[1] or event[2]
    return "control" if _A_CONTROL.fullmatch(text) else "" if text == "na" else text


def arms_in(table: Extract, place: int, names: Collection[str] = ()) -> list[str]:
    """Each row's arm, if the column's values are those of arms. `names` are what the user calls some."""
    cells = table.cells(place)
    if len(values := set(cells)) > _MOST_ARMS or _OF_THE_DISEASE.search(squeezed(table.header[place])):
        return []
    by_value = {cell: _arm_named(cell) for cell in values}
    arms, present = [by_value[cell] for cell in cells], set(by_value.values()) - {""}
    # Any column may have 1 and 2.
    own = {name for name in map(folded, names) if not name.isdigit()}
    are_arms = "control" in present or present <= own or is_of_events(cells)
    return arms if are_arms and len(present) > 1 and 2 * arms.count("") <= len(arms) else []


def _name_of(cell: Cell, known: Sequence[str]) -> str:
    """A cell as it is compared. A labelled one goes by its code only if that alone is a known name."""
    code = folded(code_of(cell))
    return code if code in known and folded(cell) not in known else folded(cell)


def _control_name(table: Extract, present: Sequence[str], groups: Sequence[str], given: str | None) -> str:
    """The control's name as it is compared. It need not have a patient yet, unless --control-arm names it."""
    if given is not None and (folded(given) not in present or folded(given) in groups):
        cause = f"no control arm is called {given} in the column {table.headings[ARM.name]}"
        table.add_fault(f"{cause}. Correct --control-arm.")
    usual = (name for name in present if name in _CONTROL_NAMES and name not in groups)
    return folded(given) if given is not None else next(usual, "control")


def _sole_treatment(written: Sequence[str], controls: Sequence[str]) -> list[str]:
    """The name of a design's only treatment, if it has a patient. Any rarer name is then the one refused."""
    names = Counter(name for name in written if name and name not in controls)
    return [name for name, _ in names.most_common(1)]


def read_arms(table: Extract, names: Sequence[str], two_arms: bool, control_name: str | None) -> list[int]:
    """For each patient the index among the spec's `names`, or CONTROL. One treatment may have any name."""
    if control_name is not None and not two_arms:
        raise refusal("--control-arm", "this trial has no control arm. Drop the flag.")
    if ARM.name not in table.columns:
        if (two_arms or len(names) > 1) and ARM.name not in table.unplaced:
            table.add_fault(
                "no column of the arm was found. Head it arm, or name it with --column arm=HEADING."
            )
        return [0] * len(table.rows)
    cells = table.columns[ARM.name]
    groups = list(map(folded, names)) if len(names) > 1 else []
    spellings = {cell: _name_of(cell, [*groups, folded(control_name or "")]) for cell in set(cells)}
    written = [spellings[cell] for cell in cells]
    known = {_control_name(table, written, groups, control_name): CONTROL} if two_arms else {}
    # Against a control that --control-arm names, the treatment may be called standard.
    controls = [*known, *_CONTROL_NAMES] if two_arms and control_name is None else [*known]
    known |= {name: index for index, name in enumerate(groups or _sole_treatment(written, controls))}
    empty = [index for index, name in enumerate(written) if not name]
    table.add_cell_fault(ARM.name, empty, "is empty. Fill in the arm, or leave the row out with --where.")
    if odd := [index for index, name in enumerate(written) if name and name not in known]:
        _note_misfits(table, odd, names, two_arms, has_control=CONTROL in map(known.get, written))
    return [known.get(name, 0) for name in written]


def _note_misfits(
    table: Extract, odd: Sequence[int], names: Sequence[str], two_arms: bool, has_control: bool
) -> None:
    cells, heading = table.columns[ARM.name], table.headings[ARM.name]
    present = sorted(
        {folded(cell): cell for cell in dict.fromkeys(cells) if folded(cell)}.values(), key=folded
    )
    shown = showable(table, ARM.name, present)
    quoted = [f'"{as_text(cell)}"' for cell in shown]
    if len(shown) < len(present):
        quoted.append("others")
    values = listed(quoted) if shown else f"{len(present)} values"
    has = f"the column {heading} has {values}"
    choice = flag_text(
        "--where", ["CONTROL", "TREATMENT"] if two_arms and len(names) < 2 else ["NAME"], f"{heading}="
    )
    if len(names) > 1:
        problem = (
            f"but the spec's groups are {listed(names)}. Use the same names in both, or leave rows out with "
            "--where."
        )
    elif not two_arms:
        problem = (
            "but the design has one arm. If all are one arm, add --column arm=none. Or choose one with "
            f"{choice}."
        )
    elif len(present) > 2 and not has_control:
        problem = (
            "and none is called control, placebo or standard. If they are cohorts, give the spec that names "
            f"them, or with no spec choose one with {flag_text('--where', ['NAME'], f'{heading}=')}. "
            f"To compare two, choose them with {choice}."
        )
    elif has_control:
        problem = f"but only two arms are compared. Use one name for each, or choose two with {choice}."
    else:
        problem = "and neither is called control, placebo or standard."
    if two_arms and not has_control:
        problem += " Name the control with --control-arm."
    table.add_fault(f"{has}, {problem}", odd if len(odd) < 4 else (), ARM.name)
