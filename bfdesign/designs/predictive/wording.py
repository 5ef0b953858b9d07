"""The predictive designs in words, and their plot."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import listed, number
from ...result import Result, has_departed
from ...search.allowed_sizes import optimum_in_words, size_range
from ...search.fixed_rates_wording import said_parameters
from ...search.table import thinned
from ..family import StatisticMap, Wording
from .reference import reference_in_words
from .spec import PredictiveSpec, ThresholdSpec
from .statistic import predictive_probabilities

EVIDENCE_VALUE_PAPER = (
    "Kelter R, Schnurr A (2024). The Bayesian group-sequential predictive evidence value design for phase II "
    "clinical trials with binary endpoints. Statistics in Biosciences."
)


PREDICTIVE_PAPER = (
    "Lee JJ, Liu DD (2008). A predictive probability design for phase II cancer clinical trials. "
    "Clinical Trials 5(2):93–106."
)


_MOST_STEPS = 16


def by_posterior(spec: ThresholdSpec, result: Result, final: str = "P(H1 | data)") -> Wording:
    """The wording of a predictive design. `final` names the statistic of the final analysis."""
    interims, said = len(result.looks) - 1, said_parameters(result)
    posterior = "P(H1 | data) is the posterior probability of H1. " if final == "P(H1 | data)" else ""
    definition = (
        f"{posterior}The predictive probability is the probability, given the data so far, that the final "
        "analysis will be a success if the trial continues to it."
    )
    given = [
        which for which, value in (("final", spec.theta_t), ("futility", spec.theta_l)) if value is not None
    ]
    fixed = (
        f"The {listed(given)} threshold{'s were' if len(given) > 1 else ' was'} prespecified. "
        if given
        else ""
    )
    method = ""
    cited = [PREDICTIVE_PAPER]
    if spec.search.method == "four-step":
        method = "The thresholds were chosen by the four-step calibration of Kelter and Schnurr (2024)."
        cited.append(EVIDENCE_VALUE_PAPER)
    elif spec.searches_size:
        covered = "" if len(given) > 1 else f"all {'values of the other' if given else 'thresholds'} and "
        method = (
            f"{fixed}The search covered {covered}maximum sample sizes {size_range(spec)}. "
            f"{optimum_in_words(spec)}"
        )
    elif len(given) < 2:
        method = (
            f"{fixed}The search covered all {'values of the other' if given else 'thresholds'} "
            f"at these sample sizes. {optimum_in_words(spec, spec.search.expected_size)}"
        )
    theta_t, theta_l = said.get("theta_t"), said.get("theta_l")
    return Wording(
        f"{'two' if spec.two_arms else 'single'}-arm predictive probability design",
        "a Bayesian predictive probability design",
        method,
        cited,
        [f"the predictive probability < {theta_l}"] * interims + [f"{final} ≤ {theta_t}"],
        [f"the predictive probability > {said.get('theta_u')}"] * interims + [f"{final} > {theta_t}"],
        uses_prior=True,
        definition=definition,
    )


def describe(spec: PredictiveSpec, result: Result) -> Wording:
    nu = result.parameters["nu"] and said_parameters(result)["nu"]
    wording = by_posterior(spec, result, "the evidence value" if nu else "P(H1 | data)")
    steps = [_steps(result.search["steps"])] if result.search.get("steps") else []
    wording = replace(
        wording,
        search_notes=steps,
        statistics={"evidence_value": "The evidence value" if nu else "P(H1 | data)"},
    )
    if not nu:
        return wording
    meaning = (
        "The evidence value is the posterior probability of the rates in H1 at which the posterior density "
        f"is at least {nu} times {reference_in_words(spec.reference_prior)}."
    )
    return replace(
        wording,
        title="single-arm predictive evidence value design",
        in_prose="a Bayesian predictive evidence value design",
        references=[EVIDENCE_VALUE_PAPER, PREDICTIVE_PAPER],
        definition=f"{meaning} {wording.definition}",
    )


def _steps(steps: list[dict[str, Any]]) -> Table:
    rows: list[list[str]] = [
        [step["step"].capitalize(), *(number(step[key]) for key in ("total", "nu", "theta_l"))]
        + [figure(name, step[name]) for name in ("type1", "power", "en_h0")]
        for step in steps
    ]
    if len(rows) > _MOST_STEPS:
        rows[4:-8] = [[f"… {len(rows) - 12} more", *[""] * 6]]
    return Table(
        "The calibration steps. Level is the evidence threshold nu, Futility is theta_l, "
        "and Type-I is one-sided.",
        ["Step", "Patients", "Level", "Futility", "Type-I", "Power", "E[N] H0"],
        rows,
    )


def _thresholds(result: Result) -> dict[str, float]:
    """Those that can stop the trial. After a departure from the plan, they may no longer apply."""
    if has_departed(result):
        return {}
    given = {"futility": result.parameters["theta_l"], "efficacy": result.parameters["theta_u"]}
    return {name: value for name, value in given.items() if isinstance(value, float) and 0 < value < 1}


def plots(spec: PredictiveSpec, result: Result) -> Iterator[StatisticMap]:
    *interims, final = result.looks
    if interims:
        success = final.region("efficacy")[0]
        sizes = thinned(range(1, final.total), 300, [look.total for look in interims])
        yield StatisticMap(
            "predictive",
            "The predictive probability and the boundaries",
            "Predictive probability of success",
            "The predictive probability of final success, with the stopping boundaries at each analysis.",
            [*predictive_probabilities(success, spec.prior, sizes), success],
            _thresholds(result),
        )
