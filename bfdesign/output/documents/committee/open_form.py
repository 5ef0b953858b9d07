"""The open form of the committee's report, for those who must stay blind.

It looks the same whatever the decision is. Pooled responses or toxicities are left out, since with few or
many of them each arm's count and the decision follow. So are the warnings, which may name an arm or a
decision, and the file's name and hash, against which a guess at a short list could be checked.
"""

from ....common.blocks import Document, Paragraph, Table
from ....common.wording import counted
from ....tasks.analysis.standing import Population, Standing
from ....version import VERSION
from ...words import names
from ..layout import numbered, section
from . import enrolment

_MARKING = "OPEN REPORT: all arms together"
_PURPOSE = (
    "This report is for those who must stay blind to the trial's outcomes. It pools the arms, and gives "
    "no result and no decision. Responses and toxicities are for the monitoring committee alone, "
    "since even their totals can show how an arm fares."
)


def _follow_up(population: Population, endpoint_names: list[str]) -> Table:
    rows = []
    for index, label in enumerate(endpoint_names or ["All arms"]):
        by_arm = [
            (arm.patients, arm.counted + arm.others, arm.pending, arm.not_evaluable)
            for arm in population.arms
            if arm.endpoint == index
        ]
        rows.append([label, *(str(sum(column)) for column in zip(*by_arm, strict=True))])
    header = ["", "Enrolled", "Outcome known", "In follow-up", "Not evaluable"]
    if no_row := population.disposition.no_row:
        header.append("No assessment")
        rows = [[*row, str(no_row)] for row in rows]
    return Table("The patients of all arms together.", header, rows)


def _in_the_counts(standing: Standing) -> str:
    controls = [group.known.data.size.control for group in standing.groups if group.known]
    controls += [each.known for each in standing.reference]
    patients = max(controls, default=0)
    for group in standing.groups:
        sizes = [each.whole.known for each in group.endpoints]
        sizes += [group.known.data.size.treatment] if group.known else []
        sizes += [group.toxicity.patients] if group.toxicity else []
        patients += max(sizes, default=0)
    return f"The counts cover {counted(patients, 'patient')}, in all arms together."


def open_report(standing: Standing) -> Document:
    spec, population = standing.spec, standing.population
    patients = _follow_up(population, list(spec.endpoint_names)) if population else _in_the_counts(standing)
    blocks = [
        *enrolment.cut_off(standing.cutoff),
        Paragraph(_PURPOSE),
        *section("Patients", [enrolment.against_the_plan(spec, standing.accrual, population), patients]),
        *section("Source", [f"This report was written with bfdesign {VERSION}."]),
    ]
    subject = "open report on the trial's progress"
    return names.document(spec, subject, numbered(blocks), _MARKING)
