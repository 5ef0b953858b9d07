"""What the summary says about a trial that only estimates."""

from ...common.figures import OF_AN_INTERVAL, figure
from ...common.wording import number, percent
from ...designs.registry import terms_of
from ...exact.intervals import METHOD_NAMES
from ...result import Result, figures_of, trial_of
from ...spec.models import Spec
from ...trial.kinds import whole_total
from . import phrases


def interval_in_words(spec: Spec) -> str:
    level, method = spec.confidence
    return f"{percent(level)}% {METHOD_NAMES[method]} confidence interval"


def estimand(spec: Spec) -> str:
    rate_name = terms_of(spec).rate_name
    what = f"difference in {rate_name}s" if spec.two_arms else rate_name
    if spec.groups == 1:
        return f"the {what}"
    return "each treatment's difference from control" if spec.two_arms else f"each treatment's {what}"


def labels(spec: Spec) -> dict[str, str]:
    found = {name: each.label for name, each in OF_AN_INTERVAL.items()}
    if target := spec.all_targets.get("half_width"):
        found["probability"] = f"P(half-width ≤ {number(target)})"
    return found


def notes(spec: Spec) -> str:
    which = "these rates" if spec.two_arms else "this rate"
    assumed = "Assumed true rates" if spec.two_arms else "Assumed true rate"
    return (
        f"{assumed}: {phrases.point_alternative(spec)}. A half-width is half "
        f"the distance between the limits. The planned one is for observing exactly {which}, and the other "
        "figures are over all outcomes."
    )


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption, and this design's cells by their headings."""
    figures = figures_of(result)
    headings = {"half_width": "Half-width", "probability": "P(within target)", "coverage": "Coverage"}
    cells = {"Patients": str(whole_total(trial_of(result), result.looks[-1].size))}
    cells |= {text: figure(name, figures[name]) for name, text in headings.items()}
    return "The trials that only estimate:", cells
