"""What `analyze` says about a trial that only estimates."""

from collections.abc import Iterator

from ....common.blocks import Block, Paragraph, Table
from ....common.figures import figure
from ....common.wording import counted, listed, number, percent
from ....spec.models import Spec
from ....tasks.analysis.course import PENDING, TOXICITY_STOP
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.observed import ObservedEffect, ObservedRate
from ....trial.kinds import Estimation
from ...words import phrases
from .one_arm import estimate_cells, estimates_as_observed
from .toxicity import toxicities_in_words


def half_width_of(seen: ObservedRate | ObservedEffect) -> float:
    low, high = seen.difference_limits if isinstance(seen, ObservedEffect) else seen.rate_limits
    return (high - low) / 2


def verdict(trial: Estimation, found: Analysis) -> str:
    by_group = {each["name"]: each["decision"] for each in found.cohorts or ()}
    if stopped := [name for name, decision in by_group.items() if decision == TOXICITY_STOP]:
        return f"Decision: toxicity, which stops {listed(stopped)}."
    if found.decision == TOXICITY_STOP and found.toxicity:
        return (
            f"Decision at {counted(found.toxicity.reached_at or found.toxicity.patients, 'patient')}: "
            "toxicity. The trial stops."
        )
    sentences = [f"This trial only estimates, and is planned for {phrases.whole_trial(trial, trial.size)}."]
    if PENDING in (found.decision, *by_group.values()):
        sentences.append("Outcomes that are not yet known could stop it for toxicity.")
    elif found.toxicity and found.toxicity.stops is False:
        sentences.append("The toxicities are within their boundary.")
    return " ".join(sentences)


def findings(spec: Spec, found: Analysis) -> Iterator[Block]:
    arms = found.groups or {"": found}
    if found.observed:
        yield estimates_as_observed(found, "")
    rows = []
    for name, arm in found.groups.items():
        counts = [f"{each['responders']}/{each['patients']}" for each in list(arm.arms.values())[-1:]]
        data = ", ".join([*counts, *([toxicities_in_words(arm.toxicity)] if arm.toxicity else [])])
        rows.append([name, data or "–", *estimate_cells(arm.observed)])
    if rows:
        header = [
            "Treatment",
            "Data",
            "Difference" if spec.two_arms else "Rate",
            f"{percent(found.level)}% confidence interval",
        ]
        yield Table("The intervals do not allow for the number of treatments:", header, rows, left=(0, 1))
    widths = [half_width_of(arm.observed) for arm in arms.values() if arm.observed]
    if widths and (target := spec.all_targets.get("half_width")) and found.confidence == spec.confidence:
        which = "The half-width" if len(widths) == 1 else "The largest half-width"
        yield Paragraph(
            f"{which} is {figure('half_width', max(widths), target)}, against a target of {number(target)}."
        )
