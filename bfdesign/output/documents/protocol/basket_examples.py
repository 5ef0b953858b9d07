"""Outcomes that show how a basket decides, and how much one cohort's data move another's posterior."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....common.blocks import Table
from ....common.wording import probability
from ....exact.ties import at_least
from ....trial.basket.cohorts import Cohort
from ....trial.basket.quadrature import posteriors, verified_quadrature
from ....trial.kinds import Basket
from ...words.scenarios import runs_of_groups


def _likeliest(cohort: Cohort, rate: float) -> int:
    """The ending with the most likely count, at the look where the cohort most likely ends."""
    masses, sizes = cohort.design.masses(rate).round(12), cohort.design.endings.patients
    look = max(cohort.looks, key=lambda size: masses[sizes == size].sum())
    return int(np.argmax(masses * (sizes == look)))


def _outcomes(cohorts: Sequence[Cohort]) -> Iterator[tuple[str, list[int]]]:
    poor, good = ([_likeliest(each, getattr(each, rate)) for each in cohorts] for rate in ("p0", "p1"))
    first = cohorts[0]
    at_the_end = first.design.endings.responders[first.design.stop_count :]
    between = np.abs(at_the_end - first.looks[-1] * (first.p0 + first.p1) / 2).round(9).argmin()
    middling = first.design.stop_count + int(between)
    yield "None works", poor
    yield "All work", good
    yield "Middling, others poor", [middling, *poor[1:]]
    yield "Middling, others good", [middling, *good[1:]]
    yield "Poor, others good", [poor[0], *good[1:]]


def example_outcomes(trial: Basket) -> Table:
    endings = [each.design.endings for each in trial.cohorts]
    quadrature, examples = verified_quadrature(trial.model, endings), dict(_outcomes(trial.cohorts))
    outcomes = np.array(list(examples.values()))
    found = posteriors(quadrature.tables(endings), quadrature.weights, outcomes, range(len(endings)))
    rows = []
    for label, outcome, beliefs in zip(examples, outcomes, found.T, strict=True):
        cells = []
        for cohort, own, ending, belief in zip(trial.cohorts, endings, outcome, beliefs, strict=True):
            decision = "Success" if at_least(belief, trial.threshold) else "No success"
            counts = f"{own.responders[ending]} of {own.patients[ending]}"
            cells.append(
                [counts, probability(belief, 3), "Stopped" if ending < cohort.design.stop_count else decision]
            )
        for index, (names, shared) in enumerate(runs_of_groups(trial.names, cells)):
            rows.append(["" if index else label, names, *shared])
    caption = (
        "Example outcomes, with illustrative counts. The last three examples show how the other cohorts' "
        "data bear on the first cohort. P is the posterior probability of a rate above the null rate."
    )
    return Table(caption, ["Example", "Cohort", "Responders", "P", "Decision"], rows, left=(0, 1, 4))
