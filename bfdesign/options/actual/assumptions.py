"""What is taken for granted when a design is adapted, and the warnings that say so."""

from collections.abc import Iterator, Sequence

from ...common.wording import listed
from ...exact.lattice import Size
from ...result import LookResult, Result, has_departed, plan_of
from ...spec.models import Spec

# A final size that differs from the plan's by more than this share may belong to another plan.
_FAR = 0.2
_MOST_NAMED = 5


def assumed_interims(result: Result) -> list[LookResult]:
    """The planned interim analyses, where the spec gives the final size and is silent on them."""
    return result.looks[:-1] if has_departed(result) and result.spec.actual.interims is None else []


def assumed_in_words(interims: Sequence[LookResult]) -> str:
    if len(interims) == 1:
        which = f"interim analysis at {interims[0].total} patients is"
    elif len(interims) <= _MOST_NAMED:
        which = f"interim analyses at {listed(look.total for look in interims)} patients are"
    else:
        which = f"{len(interims)} interim analyses up to {interims[-1].total} patients are"
    return f"The {which} assumed to have taken place as planned."


def far_from_the_plan(result: Result) -> Iterator[str]:
    """A changed hypothesis or target silently gives another plan, and the final size is the one clue."""
    final, planned = result.looks[-1].total, plan_of(result).looks[-1].total
    if abs(final - planned) > _FAR * planned:
        yield (
            f"The final size, {final}, is far from the {planned} that this spec plans. The plan is what the "
            "spec gives now, so check that none of its keys has changed since the trial began."
        )


def split_by_allocation(spec: Spec) -> Iterator[str]:
    """A warning if a total under `actual` is split in another ratio than the plan's last look has."""
    interims = spec.actual.interims
    looks = [
        *(interims if isinstance(interims, tuple) else (size.total for size in spec.sizes_of(interims))),
        spec.actual.final,
    ]
    for total in (look for look in looks if isinstance(look, int)):
        if (size := spec.size_of(total)) != Size.split(total, spec.final_control_share):
            yield (
                f"The actual total of {total} is split by the allocation, into {size.control} control and "
                f"{size.treatment} treatment, which is not the ratio of the plan's last look. Name the arms."
            )
            return
