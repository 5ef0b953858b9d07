"""What `analyze` prints for several treatments."""

from collections.abc import Iterator

from ....common.blocks import Block, Table
from ....common.wording import from_log, listed, probability
from ....designs.registry import terms_of
from ....tasks.analysis.course import NOT_TESTED, OPEN, PENDING
from ....tasks.analysis.standing import Group, Standing
from ....trial.kinds import Several
from ....trial.stages import ELIGIBLE, GOES_ON
from ...words import ranking, selection, tables
from .decision import data_cell
from .figures import estimate_cells, interval_heading


def _choice(standing: Standing, trial: Several) -> str:
    successful = standing.named("efficacy")
    close_call = f"close call between treatments {listed(standing.close_call)}" if standing.close_call else ""
    if standing.selected:
        why = f", which is preferred in the {close_call}" if close_call else ""
        return f"Selected: treatment {standing.selected}{why}."
    if close_call:
        return f"A {close_call}: select one on {ranking.grounds(standing.spec)}."
    if successful and trial.choice == "in sequence":
        return f"Successful in the fixed sequence: {listed(successful)}."
    if successful and trial.choice == "side by side":
        return f"Successful: {listed(successful)}. The trial selects no treatment."
    if successful or standing.named(*OPEN, ELIGIBLE):
        return f"No treatment {'can be selected' if trial.choice == 'select' else 'has succeeded'} yet."
    return "No treatment has succeeded." if trial.response else "No treatment can be selected."


def verdict(standing: Standing, trial: Several) -> str:
    sentences = [_choice(standing, trial), *selection.scores(standing, "is")]
    if untested := standing.named(NOT_TESTED):
        sentences.append(f"Not tested, since an earlier one in the sequence failed: {listed(untested)}.")
    if waiting := standing.named(PENDING):
        sentences.append(f"Pending outcomes could change the decision on {listed(waiting)}.")
    if continuing := standing.named(GOES_ON):
        sentences.append(
            f"Continue with {listed([*continuing, 'control'] if standing.spec.two_arms else continuing)}."
        )
    return " ".join(sentences)


def _statistic(standing: Standing, group: Group) -> dict[str, str]:
    """The design's own statistic, or its p-value where it has one."""
    if not (group.known and (test := group.known.test)):
        return {}
    if values := test.statistics:
        name = next((name for name in ("p_value", "nominal_p") if name in values), next(iter(values)))
        return {standing.method.statistics[name]: probability(values[name])}
    return {"BF01": from_log(test.log_bf01)} if standing.spec.design_priors else {}


def _decisions(standing: Standing) -> Table:
    has_interims = any(len(group.design.analyses) > 1 for group in standing.groups)
    rows = []
    for group in standing.groups:
        cells = {"Treatment": group.name, "Data": data_cell(group)} | _statistic(standing, group)
        if has_interims:
            cells["Look"] = str(group.look or "–")
        if standing.tests_response or group.toxicity:
            cells["Decision"] = terms_of(standing.spec).of(group.decision or "none")
        rows.append(cells)
    header = list(sorted(rows, key=len)[-1])
    return Table("", header, [[row.get(name, "–") for name in header] for row in rows], left=(0, 1))


def figures(standing: Standing) -> Iterator[Block]:
    yield _decisions(standing)
    if rows := [[each.name, *estimate_cells(each.known.observed)] for each in standing.groups if each.known]:
        caption = (
            "Unadjusted estimates, which ignore any stopping rule, the number of treatments and the "
            "selection:"
        )
        what = "Difference" if standing.spec.two_arms else "Rate"
        yield Table(caption, ["Treatment", what, interval_heading(standing.confidence)], rows)
    if standing.tests_response:
        yield tables.assumptions(standing.spec, None)
