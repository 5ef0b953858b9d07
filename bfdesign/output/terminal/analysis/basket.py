"""What `analyze` prints for a basket."""

from collections.abc import Iterator

from ....adaptation.error_rates import ErrorRates
from ....common.blocks import Block, Table
from ....common.figures import figure
from ....common.wording import number, percent, probability
from ....designs.registry import terms_of
from ....tasks.analysis.basket import named
from ....tasks.analysis.course import OPEN, PENDING
from ....tasks.analysis.standing import OtherSizes, Standing
from ....trial.kinds import Basket
from ....trial.stages import GOES_ON
from ...words import tables
from ...words.basket import LABELS


def verdict(standing: Standing, trial: Basket) -> str:
    if successful := standing.named("efficacy"):
        sentences = [f"Successful: {named(successful)}."]
    else:
        sentences = ["No cohort has succeeded yet." if standing.named(*OPEN) else "No cohort has succeeded."]
    if waiting := standing.named(PENDING):
        sentences.append(f"Pending outcomes could change the decision on {named(waiting)}.")
    if running := standing.named(GOES_ON):
        sentences.append(f"Continue with {named(running)}.")
    sentences.append(f"Success needs P(rate > p0) ≥ {number(trial.threshold)} at a cohort's final analysis.")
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


def figures(standing: Standing, trial: Basket) -> Iterator[Block]:
    may_leave = 0 < trial.model.exchangeable < 1
    decisions, rates = [], []
    for plan, group in zip(trial.cohorts, standing.groups, strict=True):
        assert group.cohort
        count, patients = group.known.data.arms["treatment"] if group.known else (0, 0)
        beyond = _posterior(group.cohort.probability_h1, trial.threshold)
        decision = terms_of(standing.spec).of(group.decision or "no look yet", final=group.is_final)
        decisions.append([group.name, f"{count}/{patients}", number(plan.p0), beyond, decision])
        observed = f"{count / patients:.3f}" if patients else "–"
        row = [
            group.name,
            observed,
            f"{group.cohort.mean:.3f}",
            "{:.3f} to {:.3f}".format(*group.cohort.interval),
        ]
        rates.append([*row, probability(group.cohort.probability_exchangeable, 3)] if may_leave else row)
    yield Table("", ["Cohort", "Responders", "p0", "P(rate > p0)", "Decision"], decisions, left=(0, 4))
    header = [
        "Cohort",
        "Observed",
        "Posterior mean",
        f"{percent(standing.confidence.level)}% credible interval",
    ]
    yield Table("Response rates:", [*header, "P(exchangeable)"] if may_leave else header, rates)
    for each in standing.departures:
        if isinstance(each, OtherSizes) and each.error_rates:
            yield _beside_the_plan(each.error_rates)
    yield tables.assumptions(standing.spec, None)
