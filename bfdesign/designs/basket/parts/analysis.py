"""The analysis of a basket: every cohort's posterior at once, and its decision."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from ....common.blocks import Block, Heading, Paragraph, Table
from ....common.strict_json import rounded
from ....common.wording import listed, number, percent, probability
from ....errors import InputError
from ....exact.lattice import Size
from ....exact.rule import Look
from ....exact.ties import at_least
from ....options.parts import Analysing
from ....options.treatments.analysis import per_group
from ....output.content import tables
from ....result import Result
from ....spec import limits
from ....spec.values import scalars
from ....tasks.analysis import Analysis
from ....tasks.observed import usual_summaries
from ....tasks.request import Request
from ..cohorts import Counts
from ..estimates import estimates
from ..evaluation import sized_spec, threshold_of
from ..spec import Planned
from .monitoring import with_courses

_NO_PATIENTS = re.compile(r"\s*0\s*/\s*0\s*")


def _named(names: Collection[str]) -> str:
    return f"cohort{'s' * (len(names) > 1)} {listed(names)}"


def _counts(text: str) -> tuple[int, int]:
    return (0, 0) if _NO_PATIENTS.fullmatch(text) else scalars.counts_of(text, most=2 * limits.COHORT_SIZE)


def _data(result: Result, request: Request) -> list[tuple[int, int]]:
    """Each cohort's responders and patients."""
    given = {"control": request.control, "treatment": request.treatment, **request.flags}
    if others := [name for name, value in given.items() if value and name != "look"]:
        raise InputError(f"--{others[0]}: a basket does not use it. Give --responders once for each cohort.")
    if request.courses:
        tallies = (course.treatment.whole for course in request.courses)
        return [(each.count, each.patients - each.pending) for each in tallies]
    texts = (each.responders[0] for each in per_group(result.spec, request))
    return [scalars.flag_value("--responders", _counts, text) for text in texts]


def _by_own_counts(cohort: Planned, responders: int, patients: int, role: str | None) -> str | None:
    """The decision of a cohort that has stopped or goes on, or None if its posterior is to decide."""
    stops = dict(zip(cohort.looks, cohort.futility, strict=False))
    if responders <= stops.get(patients, -1):
        return "futility"
    is_running = role == "interim" or (role is None and patients in stops) or not patients
    return "continue" if is_running and patients < cohort.looks[-1] else None


def _went_past_a_stop(cohort: Planned, responders: int, patients: int) -> bool:
    stops = zip(cohort.looks, cohort.futility, strict=False)
    return any(size < patients and responders <= most for size, most in stops)


def _past_stops(result: Result, data: Sequence[tuple[int, int]]) -> Iterator[str]:
    spec = sized_spec(result)
    if past := [
        plan.name for plan, counts in zip(spec.planned, data, strict=True) if _went_past_a_stop(plan, *counts)
    ]:
        binding = " The stop is binding, which rules out a success." if spec.binding else ""
        yield f"With so few responders, {_named(past)} went on past a futility stop.{binding}"


def _warnings(
    result: Result, cohorts: Sequence[dict[str, Any]], data: Sequence[tuple[int, int]]
) -> Iterator[str]:
    spec = sized_spec(result)
    plans = list(zip(spec.planned, data, cohorts, strict=True))
    running = [each["name"] for each in cohorts if each["decision"] in ("continue", None)]
    if running and spec.model.exchangeable and any(each["by_posterior"] for each in cohorts):
        yield (
            "The decisions by posterior probability are provisional, since further data from "
            f"{_named(running)} will move every posterior."
        )
    ended = [(plan, counts[1]) for plan, counts, found in plans if found["by_posterior"]]
    if departed := {plan.name: patients for plan, patients in ended if patients != plan.looks[-1]}:
        sizes = ",".join(str(departed.get(plan.name, plan.looks[-1])) for plan in spec.planned)
        yield (
            f"The size of {_named(departed)} is not as planned, and is taken as final. "
            "The threshold is kept, "
            f"so the planned error rates do not hold; bfdesign power --sizes {sizes} gives them at "
            "these sizes. "
            "If the trial is still enrolling, add --look interim."
        )


def _answer(result: Result, request: Request) -> Analysis:
    spec, data, level = sized_spec(result), _data(result, request), request.confidence
    role = request.flags.get("look") and scalars.flag_value(
        "--look", lambda text: scalars.choice(text, ("interim", "final")), request.flags["look"]
    )
    seen = [Counts(plan.p0, *np.array([counts]).T) for plan, counts in zip(spec.planned, data, strict=True)]
    cohorts = []
    for plan, (responders, patients), estimate in zip(
        spec.planned, data, estimates(spec.model, seen, level), strict=True
    ):
        own = _by_own_counts(plan, responders, patients, role)
        if spec.binding and _went_past_a_stop(plan, responders, patients):
            own = "futility"
        succeeds = at_least(estimate.probability_h1, threshold_of(result))
        cohorts.append(
            {
                "name": plan.name,
                "p0": plan.p0,
                "data": {"treatment": {"responders": responders, "patients": patients}},
                "observed": usual_summaries(Size(0, patients), (0, responders), level) if patients else None,
                **rounded(vars(estimate), digits=8),
                "look": plan.looks.index(patients) + 1 if patients in plan.looks else None,
                "decision": own or ("efficacy" if succeeds else "futility"),
                "by_posterior": own is None,
            }
        )
    found = Analysis.empty(level)
    if request.courses:
        found.warnings = with_courses(result, cohorts, request.courses, role)
        data = [
            (count, course.size.treatment) for (count, _), course in zip(data, request.courses, strict=True)
        ]
    else:
        found.warnings = list(_past_stops(result, data))
    found.cohorts = rounded(cohorts)
    found.warnings += _warnings(result, cohorts, data)
    return found


def _verdict(result: Result, cohorts: Sequence[dict[str, Any]]) -> str:
    successful, running = (
        [each["name"] for each in cohorts if each["decision"] == name] for name in ("efficacy", "continue")
    )
    is_open = any(each["decision"] not in ("efficacy", "futility") for each in cohorts)
    verdict = f"No cohort has succeeded{' yet' * is_open}."
    sentences = [
        f"Successful: {_named(successful)}." if successful else verdict,
        *([f"Continue with {_named(running)}."] if running else []),
        f"Success needs P(rate > p0) ≥ {number(threshold_of(result))} at a cohort's final analysis.",
    ]
    return " ".join(sentences)


def _posterior(value: float, threshold: float) -> str:
    """A probability that just misses the threshold gets the digits that show it."""
    return probability(value, 6 if value < threshold <= round(value, 4) else 4)


def _shown(result: Result, found: Analysis) -> Iterator[Block]:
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


class _Analysing(Analysing):
    def answer(self, result: Result, request: Request) -> Analysis:
        return _answer(result, request)

    def group_looks(self, result: Result) -> list[Sequence[Look]]:
        """At a cohort's last look no count decides by itself."""
        rules = (each.design.rule for each in sized_spec(result).planned)
        return [(*rule.looks[:-1], Look.without_stops(rule.final.size)) for rule in rules]

    def show(self, result: Result, found: Analysis) -> Iterator[Block]:
        return _shown(result, found)


PART = _Analysing()
