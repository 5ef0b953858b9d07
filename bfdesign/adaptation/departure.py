"""How a trial departed from its planned sizes: what is taken for granted, and what it cost in power."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..common.figures import figure
from ..common.wording import listed, number
from ..exact.lattice import Size
from ..result import LookResult, Result, figures_of, has_departed, intended
from ..search.targets import POWERS, holds
from ..spec.models import Spec
from .thresholds import threshold_at

# A final size that differs from the plan's by more than this share may belong to another plan.
_FAR = 0.2
_MOST_NAMED = 5


# A loss of this much power gets a warning even if the target is still met, or there is none.
_NOTABLE_LOSS = 0.05
UNRELATED = "The error rates are valid only if the sizes changed for reasons unrelated to the outcomes."
ADAPTED = f"The design was adapted to the actual sample sizes. {UNRELATED}"


@dataclass(frozen=True)
class Departure:
    """The looks as planned and as they were, which differ, and the figures of each by name."""

    spec: Spec
    planned: list[LookResult]
    actual: list[LookResult]
    planned_figures: Mapping[str, Any]
    actual_figures: Mapping[str, Any]
    # The sizes at which efficacy was made stricter, each with its new threshold if it has one.
    narrowed: Mapping[int, str] = field(default_factory=dict)

    @property
    def assumed_interims(self) -> list[LookResult]:
        """The planned interim analyses, where the spec gives the final size and is silent on them."""
        return self.actual[:-1] if self.spec.actual.interims is None else []


def departure_of(result: Result) -> Departure | None:
    if not has_departed(result):
        return None
    plan = intended(result)
    narrowed = {}
    for index, look in enumerate(result.looks):
        if result.planned and look.total in result.planned.narrowed:
            threshold = threshold_at(result, index)
            narrowed[look.total] = str(threshold) if threshold else ""
    return Departure(result.spec, plan.looks, result.looks, figures_of(plan), figures_of(result), narrowed)


def assumed_in_words(interims: Sequence[LookResult]) -> str:
    if len(interims) == 1:
        which = f"interim analysis at {interims[0].total} patients is"
    elif len(interims) <= _MOST_NAMED:
        which = f"interim analyses at {listed(look.total for look in interims)} patients are"
    else:
        which = f"{len(interims)} interim analyses up to {interims[-1].total} patients are"
    return f"The {which} assumed to have taken place as planned."


def far_from_the_plan(departure: Departure) -> Iterator[str]:
    """A changed hypothesis or target silently gives another plan, and the final size is the one clue."""
    final, planned = departure.actual[-1].total, departure.planned[-1].total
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


def lost_power(departure: Departure) -> Iterator[str]:
    """A warning if the actual sizes cost a rule for response its target power, or much of its power."""
    spec = departure.spec
    now, then = departure.actual_figures, departure.planned_figures
    for name in POWERS if spec.design_priors else ["freq_power"]:
        if now[name] is None:
            continue
        target = spec.shown_targets.get(name)
        is_lost = (
            target is not None and holds(name, then[name], target) and not holds(name, now[name], target)
        )
        if is_lost or then[name] - now[name] >= _NOTABLE_LOSS:
            which = "power at the fixed rates" if spec.design_priors and name == "freq_power" else "power"
            if spec.known_outcomes:
                which = f"conditional {which}"
            when = (
                "At the actual sizes" if spec.actual.final else "If the later analyses take place as planned"
            )
            below = f", below its target of {number(target)}" if target and is_lost else ""
            yield (
                f"{when}, the {which} falls from {figure(name, then[name])} to "
                f"{figure(name, now[name], target)}{below}.{_stricter_end(departure)}"
            )


def _stricter_end(departure: Departure) -> str:
    """Where one arm ends at its planned size, how the count for success has moved."""
    final, planned = departure.actual[-1], departure.planned[-1]
    hypotheses = departure.spec.hypotheses
    is_comparable = not final.control and final.total == planned.total and hypotheses.is_one_sided
    if not (is_comparable and final.efficacy and planned.efficacy and final.efficacy != planned.efficacy):
        return ""
    if hypotheses.better < 0:
        now, then = final.efficacy[-1][1], planned.efficacy[-1][1]
        return f" Success allows at most {now} events, where the plan allowed {then}."
    now, then = final.efficacy[0][0], planned.efficacy[0][0]
    return f" Success needs {now} responders, where the plan needed {then}."
