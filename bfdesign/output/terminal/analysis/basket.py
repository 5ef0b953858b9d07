"""What `analyze` prints for a basket."""

from collections.abc import Iterator

from ....adaptation.error_rates import ErrorRates
from ....common.blocks import Block, Table
from ....common.figures import figure
from ....common.wording import number, percent, probability
from ....designs.registry import terms_of
from ....spec.models import Spec
from ....tasks.analysis.basket import named
from ....tasks.analysis.findings import Analysis
from ....trial.kinds import Basket
from ...words import tables
from ...words.basket import LABELS


def verdict(trial: Basket, found: Analysis) -> str:
    cohorts = found.cohorts or []
    successful, waiting, running = (
        [each["name"] for each in cohorts if each["decision"] == name]
        for name in ("efficacy", "pending", "continue")
    )
    is_open = any(each["decision"] not in ("efficacy", "futility") for each in cohorts)
    verdict = f"No cohort has succeeded{' yet' * is_open}."
    sentences = [
        f"Successful: {named(successful)}." if successful else verdict,
        *([f"Pending outcomes could change the decision on {named(waiting)}."] if waiting else []),
        *([f"Continue with {named(running)}."] if running else []),
        f"Success needs P(rate > p0) ≥ {number(trial.threshold)} at a cohort's final analysis.",
    ]
    return " ".join(sentences)


def _posterior(value: float, threshold: float) -> str:
    """A probability that just misses the threshold gets the digits that show it."""
    return probability(value, 6 if value < threshold <= round(value, 4) else 4)


def _beside_the_plan(rates: ErrorRates) -> Table:
    rows = [
        [label, figure(name, rates.planned[name]), figure(name, rates.actual[name])]
        for name, label in LABELS.items()
    ]
    caption = f"Simulated, from {rates.trials:,} trials per scenario:" if rates.trials else ""
    return Table(caption, ["", "Planned", "Actual"], rows)


def figures(spec: Spec, trial: Basket, found: Analysis) -> Iterator[Block]:
    cohorts = found.cohorts or []
    rows = [
        [
            each["name"],
            "{responders}/{patients}".format(**each["data"]["treatment"]),
            number(each["p0"]),
            _posterior(each["probability_h1"], trial.threshold),
            terms_of(spec).of(each["decision"] or "no look yet", final=each["by_posterior"]),
        ]
        for each in cohorts
    ]
    yield Table("", ["Cohort", "Responders", "p0", "P(rate > p0)", "Decision"], rows, left=(0, 4))
    may_leave = 0 < trial.model.exchangeable < 1
    rows = [
        [
            each["name"],
            f"{each['observed'].rate:.3f}" if each["observed"] else "–",
            f"{each['mean']:.3f}",
            "{:.3f} to {:.3f}".format(*each["interval"]),
            *[probability(each["probability_exchangeable"], 3)] * may_leave,
        ]
        for each in cohorts
    ]
    header = ["Cohort", "Observed", "Posterior mean", f"{percent(found.level)}% credible interval"]
    yield Table("Response rates:", header + ["P(exchangeable)"] * may_leave, rows)
    if found.error_rates:
        yield _beside_the_plan(found.error_rates)
    yield tables.assumptions(spec, None)
