"""What `analyze` says about a reference arm."""

from collections.abc import Iterator, Sequence

from ....common.blocks import Table
from ....common.wording import percent
from ....exact.intervals import METHOD_NAMES
from ....tasks.analysis.course import Tally
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.reference import contrasts
from .one_arm import estimate_cells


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
