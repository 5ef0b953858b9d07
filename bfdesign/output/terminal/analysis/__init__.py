"""What `analyze` prints: what was read, the looks so far, the decision, what is needed, and the evidence."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, assert_never

from ....common.blocks import Block, Heading, Paragraph
from ....common.wording import sentence_case
from ....tasks.analysis.course import NOT_TESTED
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.request import Request
from ....tasks.analysis.subject import Subject
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words.monitoring import basis, history_table
from ...words.needs import needed_next
from ...words.sensitivity import firmness, sensitivity_tables
from . import basket, one_arm, treatments
from . import endpoints as endpoints_analysis
from . import estimation as estimation_analysis
from .reference import against_the_reference

if TYPE_CHECKING:
    from ....tasks.analysis.patient_list import Followed


def analysis(
    subject: Subject, found: Analysis, followed: "Followed | None", request: Request
) -> Iterator[Block]:
    spec = subject.spec
    figures: Iterable[Block]
    match trial := subject.trial:
        case None:
            heading, verdict, figures = (
                one_arm.title(spec, found),
                "",
                one_arm.figures(spec, None, found, request.full),
            )
        case Arm() | Safety():
            heading, verdict = one_arm.title(spec, found), one_arm.verdict(subject.result, found)
            figures = one_arm.figures(spec, subject.result, found, request.full)
        case Several():
            heading, verdict = treatments.title(spec, found), treatments.verdict(spec, trial, found)
            figures = treatments.figures(subject.result, trial, found)
        case Basket():
            heading, verdict = f"{len(trial.cohorts)} cohorts", basket.verdict(trial, found)
            figures = basket.figures(spec, trial, found)
        case Estimation():
            heading = (treatments if found.cohorts else one_arm).title(spec, found)
            verdict = estimation_analysis.verdict(trial, found)
            figures = estimation_analysis.findings(spec, found)
        case TwoEndpoints():
            heading, verdict = endpoints_analysis.title(found), one_arm.verdict(subject.result, found)
            course = followed.courses[0] if followed and not request.places_the_data else None
            figures = endpoints_analysis.findings(subject.result, trial, found, course)
        case _:
            assert_never(trial)
    figures = list(figures)
    if followed:
        from ..files_read import patients_read  # Only a file needs the readers.

        yield from patients_read(spec, followed)
    yield Heading(f"{spec.name}: {heading}" if spec.name else sentence_case(heading), 1)
    if followed and trial:
        yield from history_table(spec, followed.courses, found)
    if verdict:
        yield Paragraph(verdict)
    follows_looks = (
        followed and followed.courses[0].stages and not (request.places_the_data or found.endpoints)
    )
    if followed and follows_looks:
        untested = [each["name"] for each in found.cohorts or () if each["decision"] == NOT_TESTED]
        yield from needed_next(spec, followed.courses, but_for=untested)
    by_group = [
        (f"Treatment {each['name']}: ", each["decision"], each.get("sensitivity"))
        for each in found.cohorts or ()
    ]
    by_group = by_group or [("", found.decision, found.sensitivity)]
    firm = [name + text for name, *each in by_group if (text := " ".join(firmness(spec, *each)))]
    if firm:
        yield Paragraph("\n".join(firm))
    if followed and follows_looks and figures:
        yield from basis(spec, followed.courses, found)
    yield from figures
    yield from against_the_reference(found, request.reference)
    for name, *each in by_group if request.full else ():
        yield from (replace(table, caption=name + table.caption) for table in sensitivity_tables(spec, *each))
