"""What `analyze` prints for several treatments."""

from collections.abc import Iterator, Mapping

from ....common.blocks import Block, Table
from ....common.wording import from_log, listed, percent, probability
from ....designs.registry import terms_of
from ....result import Result
from ....spec.models import Spec
from ....tasks.analysis.course import NOT_TESTED
from ....tasks.analysis.findings import Analysis
from ....trial.kinds import Several
from ...words import tables
from ...words.description import describe
from .one_arm import estimate_cells
from .toxicity import toxicities_in_words


def verdict(spec: Spec, trial: Several, found: Analysis) -> str:
    cohorts, in_sequence = found.cohorts or [], trial.choice == "in sequence"
    successful = [each["name"] for each in cohorts if each["decision"] == "efficacy"]
    continuing = [each["name"] for each in cohorts if each["decision"] == "continue"]
    is_open = any(each["decision"] in (None, "continue", "pending") for each in cohorts) or bool(successful)
    if found.selected:
        verdict = f"Selected: treatment {found.selected}."
    elif found.close_call:
        verdict = f"A close call between treatments {listed(found.close_call)}: select one on other grounds."
    elif in_sequence and successful:
        verdict = f"Successful in the fixed sequence: {listed(successful)}."
    elif trial.choice == "side by side" and successful:
        verdict = f"Successful: {listed(successful)}. The trial selects no treatment."
    elif is_open:
        verdict = f"No treatment {'can be selected' if trial.choice == 'select' else 'has succeeded'} yet."
    else:
        verdict = "No treatment has succeeded." if trial.response else "No treatment can be selected."
    if untested := [each["name"] for each in cohorts if each["decision"] == NOT_TESTED]:
        verdict += f" Not tested, since an earlier one in the sequence failed: {listed(untested)}."
    if waiting := [each["name"] for each in cohorts if each["decision"] == "pending"]:
        verdict += f" Pending outcomes could change the decision on {listed(waiting)}."
    going_on = f" Continue with {listed([*continuing, *['control'] * spec.two_arms])}." if continuing else ""
    return verdict + going_on


def _statistic(spec: Spec, names: Mapping[str, str], arm: Analysis) -> dict[str, str]:
    """The design's own statistic, or its p-value where it has one."""
    if values := arm.statistics:
        name = next((name for name in ("p_value", "nominal_p") if name in values), next(iter(values)))
        return {names[name]: probability(values[name])}
    return {"BF01": from_log(arm.log_bf01)} if spec.design_priors and arm.log_bf01 is not None else {}


def _decisions(result: Result, trial: Several, found: Analysis) -> Table:
    spec, names, rows = result.spec, describe(result).statistics, []
    for group, arm in found.groups.items():
        counts = [f"{each['responders']}/{each['patients']}" for each in list(arm.arms.values())[-1:]]
        others = [toxicities_in_words(arm.toxicity)] if arm.toxicity else []
        cells = {"Treatment": group, "Data": ", ".join([*counts, *others]) or "–"} | _statistic(
            spec, names, arm
        )
        if trial.response or others:
            is_eligible = not trial.response and arm.look and arm.decision is None
            term = "eligible" if is_eligible else terms_of(spec).of(arm.decision or "none")
            cells |= {"Look": str(arm.look or "–")} if len(result.looks) > 1 else {}
            cells |= {"Decision": term}
        rows.append(cells)
    header = list(sorted(rows, key=len)[-1])
    return Table("", header, [[row.get(name, "–") for name in header] for row in rows], left=(0, 1))


def _estimates(spec: Spec, found: Analysis) -> Iterator[Table]:
    name = "difference" if spec.two_arms else "rate"
    rows = [[group, *estimate_cells(arm.observed)] for group, arm in found.groups.items() if arm.observed]
    caption = (
        "Unadjusted estimates, which ignore any stopping rule, the number of treatments and the selection:"
    )
    if rows:
        yield Table(
            caption, ["Treatment", name.capitalize(), f"{percent(found.level)}% confidence interval"], rows
        )


def title(spec: Spec, found: Analysis) -> str:
    controls = [each["data"]["control"] for each in found.cohorts or () if "control" in each["data"]]
    control = max(controls, key=lambda counts: counts["patients"], default=None)
    against = (
        f" against {control['responders']}/{control['patients']} control {terms_of(spec).counted}"
        if control
        else ""
    )
    return f"{spec.groups} treatments{against}"


def figures(result: Result, trial: Several, found: Analysis) -> Iterator[Block]:
    yield _decisions(result, trial, found)
    yield from _estimates(result.spec, found)
    if trial.response:
        yield tables.assumptions(result.spec, None)
