"""What `analyze` prints for a basket."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from ....common.blocks import Block, Heading, Paragraph, Table
from ....common.wording import listed, number, percent, probability
from ....output.content import tables
from ....result.model import Result
from ....tasks.analysis import Analysis
from ..spec import BasketSpec


def named(names: Collection[str]) -> str:
    return f"cohort{'s' * (len(names) > 1)} {listed(names)}"


def _verdict(result: Result, cohorts: Sequence[dict[str, Any]]) -> str:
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
        f"Success needs P(rate > p0) ≥ {number(threshold_of(result))} at a cohort's final analysis.",
    ]
    return " ".join(sentences)


def _posterior(value: float, threshold: float) -> str:
    """A probability that just misses the threshold gets the digits that show it."""
    return probability(value, 6 if value < threshold <= round(value, 4) else 4)


def basket_analysis(result: Result, found: Analysis) -> Iterator[Block]:
    spec, cohorts = sized_spec(result), found.cohorts or []
    yield Heading(f"{spec.name + ': ' if spec.name else ''}{spec.groups} cohorts", 1)
    yield Paragraph(_verdict(result, cohorts))
    rows = [
        [
            each["name"],
            "{responders}/{patients}".format(**each["data"]["treatment"]),
            number(each["p0"]),
            _posterior(each["probability_h1"], threshold_of(result)),
            (each["decision"] or "no look yet")
            + " (stopped)" * (each["decision"] == "futility" and not each["by_posterior"]),
        ]
        for each in cohorts
    ]
    yield Table("", ["Cohort", "Responders", "p0", "P(rate > p0)", "Decision"], rows, left=(0, 4))
    may_leave = 0 < spec.model.exchangeable < 1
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
    yield tables.assumptions(spec, {})


def sized_spec(result: Result) -> BasketSpec:
    """The result's spec, with the size of the cohorts if that was searched."""
    assert isinstance(result.spec, BasketSpec)
    return result.spec.with_size(result.looks[-1].total) if result.looks else result.spec


def threshold_of(result: Result) -> float:
    threshold = result.parameters["efficacy"]
    assert isinstance(threshold, float)
    return threshold
