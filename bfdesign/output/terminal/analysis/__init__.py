"""What `analyze` prints: the looks so far, the decision, what is needed, and the evidence."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import assert_never

from ....common.blocks import Block, Heading, Paragraph, Table
from ....common.wording import percent, sentence_case
from ....exact.intervals import METHOD_NAMES
from ....tasks.analysis.standing import Standing
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words.analysis_plan import other_handling
from ...words.conduct import amendments_in_brief
from ...words.sensitivity import firmness, sensitivity_tables
from ...words.strata import in_the_terminal
from . import basket, decision, figures, patient_list, treatments


def _by_kind(standing: Standing, full: bool) -> tuple[str, Iterable[Block]]:
    """The verdict, and the figures behind it."""
    first = standing.groups[0]
    match trial := standing.trial:
        case None:
            return "", figures.of_one_arm(standing, first, full)
        case Arm() | Safety():
            return decision.verdict(standing, first), figures.of_one_arm(standing, first, full)
        case Several():
            return treatments.verdict(standing, trial), treatments.figures(standing)
        case Basket():
            return basket.verdict(standing, trial), basket.figures(standing, trial)
        case Estimation():
            return decision.of_estimates(standing, trial), figures.of_estimates(standing)
        case TwoEndpoints():
            return decision.verdict(standing, first), figures.of_two_endpoints(standing, first)
        case _:
            assert_never(trial)


def _against_the_reference(standing: Standing) -> Iterator[Table]:
    rows = []
    for each in standing.contrasts:
        counts = ("{}/{}".format(*each.data.arms[arm]) for arm in ("treatment", "control"))
        rows.append([each.name, *counts, *figures.estimate_cells(each.effect)])
    if rows:
        method = METHOD_NAMES[standing.confidence.of_a_difference]
        caption = f"Beside the control arm, which decides nothing (all known outcomes, {method} limits):"
        interval = f"{percent(standing.confidence.level)}% confidence interval"
        yield Table(caption, ["", "Treatment", "Control", "Difference", interval], rows)


def analysis(standing: Standing, full: bool) -> Iterator[Block]:
    spec, groups = standing.spec, standing.groups
    verdict, blocks = _by_kind(standing, full)
    blocks = list(blocks)
    if standing.population:
        yield patient_list.patients_by_arm(spec, standing.population)
    title = decision.title(standing)
    yield Heading(f"{spec.name}: {title}" if spec.name else sentence_case(title), 1)
    yield from patient_list.history_table(standing)
    if verdict:
        yield Paragraph(verdict)
    if standing.amendments:
        yield Paragraph("\n".join(amendments_in_brief(standing)))
    yield from map(Paragraph, other_handling(standing))
    follows_looks = all(group.follows_the_looks and group.course and group.course.stages for group in groups)
    if follows_looks and not spec.endpoint_names:
        yield from patient_list.needed_next(standing)
    starts = [f"Treatment {group.name}: " if group.name else "" for group in groups]
    firm = [" ".join(firmness(spec, group.decision, group.sensitivity)) for group in groups]
    if any(firm):
        yield Paragraph("\n".join(start + text for start, text in zip(starts, firm, strict=True) if text))
    if follows_looks and blocks and not spec.endpoint_names:
        yield from patient_list.basis(standing)
    yield from blocks
    yield from _against_the_reference(standing)
    yield from in_the_terminal(standing)
    for start, group in zip(starts, groups, strict=True) if full else ():
        for table in sensitivity_tables(spec, group.decision, group.sensitivity):
            yield replace(table, caption=start + table.caption)
