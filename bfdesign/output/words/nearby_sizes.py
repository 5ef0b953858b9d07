"""What to know before a searched size is rounded or exceeded."""

from collections.abc import Iterator

from ...common.figures import FIGURES, figure
from ...common.wording import counted, listed
from ...exact.lattice import Size
from ...result import Result, has_departed
from . import phrases


def for_one(result: Result) -> str:
    """What follows a size that is not that of the whole trial."""
    if result.spec.groups == 1:
        return ""
    return " per comparison" if result.spec.two_arms else " per treatment"


def nearby_sizes(result: Result) -> Iterator[str]:
    if not has_departed(result):
        yield from _whole_blocks(result)
        yield from _larger_sizes(result)


def formula_size(result: Result) -> Iterator[str]:
    """The textbook's sample size, by which one from another program can be recognised."""
    if total := result.search.get("formula_size"):
        evaluable = "evaluable patient" if result.spec.dropout else "patient"
        yield f"The normal approximation gives {counted(total, evaluable)}{for_one(result)}."


def _whole_blocks(result: Result) -> Iterator[str]:
    if (looks := result.search.get("whole_blocks")) is None:
        return
    allocation = result.spec.allocation
    blocks = "equal arms" if allocation.block == 2 else f"whole blocks of {allocation.block}"
    if not looks:
        yield f"With {blocks} (search.step: {allocation.block}), no size searched meets the targets."
        return
    *interims, final = looks
    size = phrases.patients(Size(final["control"], final["treatment"]))
    if interims and not result.spec.looks:
        totals = listed(each["total"] for each in interims)
        size += f", with {'interims' if interims[1:] else 'the interim'} at {totals}"
    yield f"For {blocks}, set search.step: {allocation.block}, which gives {size}."


def _larger_sizes(result: Result) -> Iterator[str]:
    if not (found := result.search.get("larger_sizes")):
        return
    spec, name = result.spec, found["figure"]
    what = (FIGURES[name].in_prose or FIGURES[name].as_target).format(sides=spec.hypotheses.sides)
    value = figure(name, found["value"], spec.all_targets.get(name))
    safe = "Many larger sizes miss a target too."
    if found["safe_from"]:
        steps = f" in steps of {spec.search.step}" if spec.search.step > 1 else ""
        checked = f"checked up to {found['checked_to']}"
        safe = f"All sizes from {found['safe_from']}{steps} meet the targets ({checked})."
    miss = f"with {found['total']} patients{for_one(result)} the {what} is {value}"
    yield f"A slightly larger trial can miss a target: {miss}. {safe}"
