"""From a spec to a result: the family finds a rule, and each option changes it or adds its figures."""

from collections.abc import Callable
from functools import partial

import numpy as np
import scipy

from .common.strict_json import rounded
from .common.wording import simulation_notice
from .designs.registry import family_of, terms_of
from .exact.figures import SCENARIOS, Figures
from .options import registry as options
from .options.actual.stricter import cutoff_that_holds
from .result import (
    OPTION_KEYS,
    RESULT_VERSION,
    Characteristics,
    LookResult,
    Reason,
    Result,
    Stopping,
    figures_of,
    has_departed,
    simulated_trials,
)
from .search.advice import advice
from .search.design import Design
from .search.targets import missed
from .search.waits import Wait
from .search.whole_blocks import with_whole_blocks
from .spec.models import Spec
from .spec.scenarios import scenarios
from .version import VERSION


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    If no design meets the targets, the result's status is "infeasible". Actual sizes that do not fit the
    design raise InputError.
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    wait_for(spec).announce()
    result = result_of(spec, design_of(spec))
    return result.model_copy(update={"warnings": [*result.warnings, *cutoff_that_holds(result)]})


def wait_for(spec: Spec) -> Wait:
    estimate = family_of(spec.design).wait
    for option in options.calibrating(spec):
        estimate = partial(option.wait, estimate=estimate)
    return estimate(spec)


def design_of(spec: Spec) -> Design:
    find: Callable[[Spec], Design] = partial(with_whole_blocks, calibrate=family_of(spec.design).calibrate)
    for option in options.calibrating(spec):
        find = partial(option.design, calibrate=find)
    return find(spec)


def result_of(spec: Spec, design: Design) -> Result:
    """A design with its figures under the spec's priors and rates, judged against the spec's targets."""
    if not design.rule:
        return with_figures(spec, design, None)
    family, warnings = family_of(spec.design), []
    if family.evaluate:
        result = with_enrolment(family.evaluate(without_figures(spec, design)))
    else:
        figures = Figures(design.rule, scenarios(spec))
        result = with_figures(spec, design, figures)
        warnings += [*advice(spec, figures, terms_of(spec)), *family.advice(spec, figures)]
    for option in options.calibrating(spec):
        warnings += option.advice(result)
    if trials := simulated_trials(result):
        warnings.append(simulation_notice(trials))
    reason = None
    if misses := missed(figures_of(result), spec.all_targets):
        which = "At the actual sample sizes, the trial" if has_departed(result) else "This design"
        reason = Reason(code="targets_missed", message=f"{which} misses {misses}.")
    status = "infeasible" if reason else "feasible"
    return result.model_copy(
        update={"status": status, "reason": reason, "warnings": result.warnings + warnings}
    )


def without_figures(spec: Spec, design: Design) -> Result:
    """A result with only the design's looks and parameters, for a family that evaluates it by itself."""
    assert design.rule
    update = {
        "looks": [LookResult.of(look) for look in design.rule.looks],
        "stopping": dict.fromkeys(SCENARIOS),
    }
    return with_figures(spec, design, None).model_copy(update=update)


def with_figures(spec: Spec, design: Design, figures: Figures | None) -> Result:
    """The result before it is judged."""
    result = Result(
        result_version=RESULT_VERSION,
        software={"bfdesign": VERSION, "numpy": np.__version__, "scipy": scipy.__version__},
        spec=spec,
        status="infeasible",
        reason=design.reason,
        parameters=design.parameters,
        looks=[LookResult.of(look) for look in figures.rule.looks] if figures else [],
        characteristics=Characteristics.of(figures) if figures else None,
        stopping={name: Stopping.of(figures.endings(name)) for name in SCENARIOS} if figures else None,
        search=dict.fromkeys(("first_reached", "first_feasible", "lower_bound")) | rounded(design.search),
        warnings=[*spec.cautions(), *design.warnings],
        **dict.fromkeys(OPTION_KEYS),
    )
    result._profiles, result._is_computed = tuple(design.profiles), True
    if not figures:
        return result
    for option in options.calibrating(spec):
        result = option.with_figures(result, design, figures)
    return with_enrolment(result)


def with_enrolment(result: Result) -> Result:
    """The result with the figures that depend on its spec's dropout."""
    for option in options.calibrating(result.spec):
        result = option.with_enrolment(result)
    return result
