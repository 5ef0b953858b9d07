"""From a spec to a result: find the trial, adapt it, evaluate it, count patients and time, and judge it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import assert_never

import numpy as np
import scipy

from .adaptation.amending import actual_by, as_it_ran
from .adaptation.departure import (
    ADAPTED,
    Departure,
    assumed_in_words,
    far_from_the_plan,
    lost_power,
    split_by_allocation,
)
from .adaptation.stricter import cutoff_that_holds, threshold_that_holds
from .common.strict_json import rounded
from .common.wording import simulation_notice
from .designs.registry import family_of, terms_of
from .exact.figures import Figures
from .result import Result, intended, trial_of
from .result.figures import Enrolment, Timeline
from .result.from_trial import Evaluation, enrolment_of, evaluate, timeline_of
from .result.model import RESULT_VERSION, AmendmentResult, GivenOutcomes, Planned, Reason, Step
from .search.advice import about_the_pairs, advice, low_coverage
from .search.by_rule import wait_in_all
from .search.design import AsRun, Design
from .search.targets import missed
from .search.toxicity import toxicity_advice
from .search.waits import Wait
from .spec.models import Parameters, Spec
from .trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, response_sizes
from .trial.scenarios import scenarios
from .version import VERSION


@dataclass(frozen=True)
class Assessment:
    """A design's figures as registered, as last amended and as it ran, which are often all the same."""

    planned: Evaluation
    intended: Evaluation
    actual: Evaluation
    enrol: Enrolment
    timeline: Timeline | None

    @property
    def has_departed(self) -> bool:
        return self.intended.looks != self.actual.looks


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    If no design meets the targets, the result's status is "infeasible". Actual sizes that do not fit the
    design raise InputError.
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    wait_for(spec).announce()
    design = design_of(spec)
    found = assess(spec, design)
    return result_of(spec, design, found, list(warnings_about(spec, design, found)))


def wait_for(spec: Spec) -> Wait:
    return wait_in_all(spec.as_of(0), family_of(spec.design).wait)


def design_of(spec: Spec) -> Design:
    """The family's design, after any amendments and at any actual sample sizes."""
    plan = family_of(spec.design).find_design(spec.as_of(0))
    if plan.trial and (spec.amendments or spec.actual.is_given):
        return as_it_ran(spec, plan)
    return plan


def assess(spec: Spec, design: Design) -> Assessment | None:
    """The figures under the spec's priors and rates, or None if no trial was found."""
    if not design.trial:
        return None
    planned = evaluate(spec.as_of(0), design.trial)
    amended = design.amendments[-1].after if design.amendments else None
    meant = amended.trial if amended else design.trial
    as_meant = evaluate(spec, meant) if amended else planned
    trial = design.as_run.trial if design.as_run else meant
    actual = as_meant if trial is meant else evaluate(spec, trial)
    return Assessment(
        planned, as_meant, actual, enrolment_of(spec, meant), timeline_of(spec, trial, actual.stopping)
    )


def result_of(spec: Spec, design: Design, found: Assessment | None, warnings: list[str]) -> Result:
    """With the trial as it stood before and after each amendment, of which the documents tell."""
    steps: tuple[Step, ...] = ()
    for index, (revision, each) in enumerate(zip(spec.amendments or (), design.amendments, strict=False)):
        if not (found and each.after):
            break
        then = spec.but(actual=actual_by(spec, revision.at))
        step = Step(_version(then, design, index, each.before), _version(then, design, index + 1, each.after))
        step.before._steps = steps
        steps = step.after._steps = (*steps, step)
    result = _result(spec, design, found, warnings)
    result._steps = steps
    return result


def _version(spec: Spec, design: Design, amendments: int, trial: AsRun) -> Result:
    """The result after so many amendments."""
    spec = spec.as_of(amendments)
    design = replace(design, as_run=trial, amendments=design.amendments[:amendments], extras={})
    return _result(spec, design, assess(spec, design), [])


def _amendments(spec: Spec, design: Design) -> Iterator[AmendmentResult]:
    for revision, each in zip_longest(spec.amendments or (), design.amendments):
        total = each.after.trial.sizes[-1].total if each and each.after else None
        limit, error = rounded([each.power_limit, each.conditional_error]) if each else (None, None)
        yield AmendmentResult(at=revision.at, total=total, power_limit=limit, conditional_error=error)


def _known_outcomes(spec: Spec, design: Design) -> GivenOutcomes | None:
    if not (spec.known_outcomes and len(design.amendments) == len(spec.amendments or ())):
        return None
    rule = design.amendments[-1].before.trial.response
    assert rule
    overall = Figures(rule, scenarios(spec.as_of(0)))["freq_type1"]
    return GivenOutcomes(**spec.known_outcomes._asdict(), freq_type1=rounded(overall))


def _result(spec: Spec, design: Design, found: Assessment | None, warnings: list[str]) -> Result:
    reason = _missed_targets(spec, found) if found else design.reason
    result = Result(
        result_version=RESULT_VERSION,
        software={"bfdesign": VERSION, "numpy": np.__version__, "scipy": scipy.__version__},
        spec=spec,
        status="infeasible" if reason else "feasible",
        reason=reason,
        parameters=(design.as_run or design).parameters,
        looks=found.actual.looks if found else [],
        characteristics=found.actual.characteristics if found else None,
        stopping=found.actual.stopping if found else None,
        toxicity=found.actual.toxicity if found else None,
        groups=found.actual.groups if found else None,
        precision=found.actual.precision if found else None,
        endpoints=found.actual.endpoints if found else None,
        planned=_plan(design.parameters, found.planned, design.as_run) if found and design.as_run else None,
        amendments=list(_amendments(spec, design)),
        given=_known_outcomes(spec, design),
        enrol=found.enrol if found else None,
        timeline=found.timeline if found else None,
        search=dict.fromkeys(("first_reached", "first_feasible", "lower_bound"))
        | rounded(design.record_of_search()),
        warnings=warnings,
    )
    result._profiles, result._is_computed = tuple(design.profiles), True
    return result


def _missed_targets(spec: Spec, found: Assessment) -> Reason | None:
    if not (misses := missed(found.actual.figures(spec), spec.all_targets)):
        return None
    which = "The amended trial" if spec.amendments else "This design"
    if found.has_departed:
        which = "At the actual sample sizes, the trial"
    known = " These figures are conditional on the known outcomes." if spec.known_outcomes else ""
    return Reason(code="targets_missed", message=f"{which} misses {misses}.{known}")


def _plan(parameters: Parameters, planned: Evaluation, as_run: AsRun) -> Planned:
    return Planned(
        looks=planned.looks,
        parameters=parameters,
        characteristics=planned.characteristics,
        toxicity=planned.toxicity,
        groups=planned.groups,
        endpoints=planned.endpoints,
        narrowed=as_run.narrowed,
    )


def warnings_about(spec: Spec, design: Design, found: Assessment | None) -> Iterator[str]:
    yield from spec.cautions()
    if not design.amendments:  # Advice on the plan's search comes too late for a running trial.
        yield from design.warnings
    if not (design.trial and found):
        return
    match trial := design.as_run.trial if design.as_run else design.trial:
        case Arm() | Several() | Safety():
            yield from _about_the_rules(spec, trial, design.parameters, found)
        case Basket():
            yield from threshold_that_holds(spec, trial, found.actual.figures(spec))
            if found.actual.groups and found.actual.groups.trials:
                yield simulation_notice(found.actual.groups.trials)
        case Estimation():
            figures = found.actual.figures(spec)
            yield from low_coverage(spec, figures["coverage"])
            yield from toxicity_advice(spec, trial.toxicity, figures) if trial.toxicity else ()
        case TwoEndpoints():
            yield from about_the_pairs(spec, trial, found.actual.figures(spec))
            yield from _about_the_rules(spec, trial, design.parameters, found)
        case _:
            assert_never(trial)


def _about_the_rules(spec: Spec, trial: Trial, parameters: Parameters, found: Assessment) -> Iterator[str]:
    figures, response, toxicity = found.actual.figures(spec), found.actual.of_response, trial.toxicity
    yield from [ADAPTED] if found.has_departed and response_sizes(trial) else []
    if response:
        yield from advice(spec, response, toxicity, terms_of(spec))
        yield from family_of(spec.design).advice(spec, response)
    if toxicity:
        yield from toxicity_advice(spec, toxicity, figures)
    if not found.has_departed:
        yield from split_by_allocation(spec)
        if response and not (spec.amendments or (toxicity and toxicity.is_co_primary)):
            yield from cutoff_that_holds(spec, response.rule, parameters, figures)
        return
    departure = Departure(
        spec, found.intended.looks, found.actual.looks, found.intended.figures(spec), figures
    )
    if assumed := departure.assumed_interims:
        yield f"{assumed_in_words(assumed)} Otherwise give actual.interims, or [] for none."
    yield from far_from_the_plan(departure)
    yield from split_by_allocation(spec)
    yield from lost_power(departure) if response_sizes(trial) else ()


def with_dropout(result: Result, dropout: float) -> Result:
    """The same design, with the enrolment and the time at another dropout."""
    spec = result.spec.but(dropout=dropout)
    enrol = enrolment_of(spec, trial_of(intended(result)))
    timeline = timeline_of(spec, trial_of(result), result.stopping or {})
    return result.model_copy(update={"spec": spec, "enrol": enrol, "timeline": timeline})
