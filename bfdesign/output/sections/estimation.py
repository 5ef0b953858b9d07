"""What the terminal says about a trial that only estimates."""

from collections.abc import Iterator

from ...common.blocks import Block, Paragraph, Table
from ...common.figures import OF_AN_INTERVAL, figure
from ...common.wording import counted, listed, number, percent
from ...designs.registry import terms_of
from ...exact.intervals import METHOD_NAMES
from ...result import Result, figures_of, trial_of
from ...spec.models import Spec
from ...tasks.analysis.course import PENDING, TOXICITY_STOP
from ...tasks.analysis.findings import Analysis
from ...tasks.analysis.observed import ObservedEffect, ObservedRate
from ...trial.kinds import Estimation, whole_total
from . import phrases
from .analysis import estimate_cells, estimates_as_observed
from .nearby_sizes import for_one
from .toxicity.analysis import toxicities_in_words


def interval_in_words(spec: Spec) -> str:
    level, method = spec.confidence
    return f"{percent(level)}% {METHOD_NAMES[method]} confidence interval"


def estimand(spec: Spec) -> str:
    rate_name = terms_of(spec).rate_name
    what = f"difference in {rate_name}s" if spec.two_arms else rate_name
    if spec.groups == 1:
        return f"the {what}"
    return "each treatment's difference from control" if spec.two_arms else f"each treatment's {what}"


def instruction(spec: Spec) -> str:
    return f"Estimate {estimand(spec)}, with its {interval_in_words(spec)}. Nothing is tested."


def how_often(result: Result) -> Iterator[str]:
    """What a formula for the width at the expected rates does not show."""
    spec, likely, chance = result.spec, result.search.get("likely_narrow"), figures_of(result)["probability"]
    if not likely or chance >= likely["probability"]:
        return
    text = f"The interval is as narrow as its target in only {min(chance, 0.89):.0%} of trials."
    wanted = f"{percent(likely['probability'])}%"
    if likely["total"]:
        size = f"{phrases.patients(spec.size_of(likely['total']))}{for_one(result)}"
        evaluable = ", all evaluable" if spec.dropout else ""
        how = f"To ask for that, add targets.probability: {number(likely['probability'])}."
        yield f"{text} For {wanted} it takes {size}{evaluable}. {how}"
    else:
        yield f"{text} No size within the limits makes that {wanted}."


def labels(spec: Spec) -> dict[str, str]:
    found = {name: each.label for name, each in OF_AN_INTERVAL.items()}
    if target := spec.all_targets.get("half_width"):
        found["probability"] = f"P(half-width ≤ {number(target)})"
    return found


def notes(spec: Spec) -> str:
    which = "these rates" if spec.two_arms else "this rate"
    return (
        f"Assumed true rate{'s' * spec.two_arms}: {phrases.point_alternative(spec)}. A half-width is half "
        f"the distance between the limits. The planned one is for observing exactly {which}, and the other "
        "figures are over all outcomes."
    )


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption, and this design's cells by their headings."""
    figures = figures_of(result)
    headings = {"half_width": "Half-width", "probability": "P(within target)", "coverage": "Coverage"}
    cells = {"Patients": str(whole_total(trial_of(result), result.looks[-1].size))}
    return "The trials that only estimate:", cells | {
        text: figure(name, figures[name]) for name, text in headings.items()
    }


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
