"""What `analyze` prints for a basket."""

from collections.abc import Iterator

from ....common.blocks import Block, Table
from ....common.wording import number, percent, probability
from ....spec.models import Spec
from ....tasks.analysis.basket import named
from ....tasks.analysis.findings import Analysis
from ....trial.kinds import Basket
from .. import tables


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


def figures(spec: Spec, trial: Basket, found: Analysis) -> Iterator[Block]:
    cohorts = found.cohorts or []
    rows = [
        [
            each["name"],
            "{responders}/{patients}".format(**each["data"]["treatment"]),
            number(each["p0"]),
            _posterior(each["probability_h1"], trial.threshold),
            (each["decision"] or "no look yet")
            + " (stopped)" * (each["decision"] == "futility" and not each["by_posterior"]),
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
    yield tables.assumptions(spec, None)
