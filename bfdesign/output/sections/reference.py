"""What the terminal says about a reference arm."""

from collections.abc import Iterator, Sequence

from ...common.blocks import Table
from ...common.wording import counted, percent
from ...exact.intervals import METHOD_NAMES
from ...result import Result, plan_of, trial_of
from ...tasks.analysis.course import Tally
from ...tasks.analysis.findings import Analysis
from ...tasks.analysis.reference import contrasts
from ...trial.enrolment import everyone_enrolled
from ...trial.kinds import whole_total
from .analysis import estimate_cells


def instruction(result: Result) -> str:
    plan = trial_of(plan_of(result))
    size, up_to = everyone_enrolled(result.spec, plan), "up to " * (len(plan.sizes) > 1)
    return (
        f"Also randomise {up_to}{counted(size.control, 'patient')} to a control arm, for "
        f"{whole_total(plan, size)} in all. "
        "That arm decides nothing, and the other sizes leave it out."
    )


def against_the_reference(found: Analysis, reference: Sequence[Tally]) -> Iterator[Table]:
    rows = [
        [
            name,
            f"{data.counts[1]}/{data.size.treatment}",
            f"{data.counts[0]}/{data.size.control}",
            *estimate_cells(effect),
        ]
        for name, data, effect in contrasts(found, reference)
    ]
    if rows:
        method = METHOD_NAMES[found.confidence.of_a_difference]
        caption = f"Beside the control arm, which decides nothing (all known outcomes, {method} limits):"
        header = ["", "Treatment", "Control", "Difference", f"{percent(found.level)}% confidence interval"]
        yield Table(caption, header, rows)
