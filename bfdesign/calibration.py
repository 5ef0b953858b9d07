"""The one way from a spec, through its family, to a result."""

from dataclasses import replace

import numpy as np
import scipy

from .common.strict_json import rounded
from .common.wording import number
from .designs.family import Wording
from .designs.registry import family_of
from .exact.figures import FIGURES, SCENARIOS, Figures
from .exact.lattice import Floats
from .options.actual.adaptation import carried_over
from .options.actual.error_rates import lost_power
from .options.toxicity.boundary import MONITORING_PAPER
from .options.toxicity.calibration import with_toxicity
from .options.toxicity.figures import counting_toxicity, toxicity_result
from .result import CONCLUSIONS, RESULT_VERSION, LookResult, Reason, Result, figures_of, has_departed, plan_of
from .search.advice import advice
from .search.design import Design
from .search.targets import missed
from .search.whole_blocks import note_whole_blocks
from .spec.models import Spec
from .spec.scenarios import scenarios
from .version import VERSION


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    No design found is an answer too: a result whose status is "infeasible". Actual sizes that do not
    fit the design raise InputError.
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    return result_of(spec, design_of(spec))


def design_of(spec: Spec) -> Design:
    calibrate = family_of(spec.design).calibrate
    design = with_toxicity(spec, calibrate) if spec.toxicity.is_given else calibrate(spec)
    note_whole_blocks(spec, design, calibrate)
    return carried_over(spec, design) if design.rule and spec.actual.is_given else design


def result_of(spec: Spec, design: Design) -> Result:
    """A design's figures, under the priors and rates of the spec and against its targets."""
    data: dict[str, object] = {
        "result_version": RESULT_VERSION,
        "software": {"bfdesign": VERSION, "numpy": np.__version__, "scipy": scipy.__version__},
        "spec": spec,
        "status": "infeasible",
        "reason": design.reason,
        "parameters": design.parameters,
        "looks": [],
        **dict.fromkeys(("characteristics", "stopping", "toxicity", "planned")),
        "search": dict.fromkeys(("first_reached", "first_feasible", "lower_bound")) | rounded(design.search),
        "warnings": [*spec.cautions(), *design.warnings],
    }
    figures = design.rule and Figures(design.rule, scenarios(spec))
    if figures:
        data |= _evaluated(spec, design, figures)
    if design.plan and design.plan.rule:
        planned = _evaluated(spec, design.plan, Figures(design.plan.rule, scenarios(spec)))
        data["planned"] = planned | {"parameters": design.plan.parameters, "narrowed": design.narrowed}
    result = Result.model_validate(data)
    result._profiles, result._is_computed = tuple(design.profiles), True
    return _judged(result, figures) if figures else result


def _evaluated(spec: Spec, design: Design, figures: Figures) -> dict[str, object]:
    characteristics = {name: figures.get(name) for name in FIGURES}
    stopping = {scenario: _stopping(figures, scenario) for scenario in SCENARIOS}
    if spec.counts_toxicity and design.toxicity:
        joint, by_look = counting_toxicity(spec, figures.rule, design.toxicity)
        characteristics, stopping = characteristics | joint, stopping | by_look
    return {
        "looks": [LookResult.of(look) for look in figures.rule.looks],
        "characteristics": rounded(characteristics),
        "stopping": rounded(stopping),
        "toxicity": design.toxicity and toxicity_result(spec, figures, design.toxicity),
    }


def _judged(result: Result, figures: Figures) -> Result:
    """With the verdict on its targets, and advice."""
    misses = missed(figures_of(result), result.spec.all_targets)
    which = "The trial as it ran" if has_departed(result) else "This design"
    reason = Reason(code="targets_missed", message=f"{which} misses {misses}.") if misses else None
    warnings = [
        *result.warnings,
        *lost_power(result),
        *advice(result, figures),
        *family_of(result.spec.design).advice(result.spec, figures.rule),
    ]
    return result.model_copy(
        update={"status": "infeasible" if misses else "feasible", "reason": reason, "warnings": warnings}
    )


def describe(result: Result) -> Wording:
    """The words are the plan's. Where the trial departed from it, only its counts say what decides."""
    wording = family_of(result.spec.design).describe(result.spec, plan_of(result))
    if asked := result.search.get("power_asked"):
        raised = (
            f"the targets (a power of {number(asked)} was asked of response alone, to reach the joint one)"
        )
        finding = (
            f"To reach the joint power, a power of {number(asked)} was asked of response alone. "
            "A design with less power that loses less to toxicity may be a little smaller."
        )
        method = wording.method.replace("the targets", raised, 1)
        wording = replace(wording, method=method, findings=[*wording.findings, finding])
    if result.toxicity and not result.spec.counts_toxicity:
        wording = replace(wording, references=[*wording.references, MONITORING_PAPER])
    return replace(wording, futility=(), efficacy=(), findings=()) if has_departed(result) else wording


def _stopping(figures: Figures, scenario: str) -> dict[str, Floats] | None:
    endings = figures.endings(scenario)
    names = (*CONCLUSIONS, "inconclusive")
    return {name: getattr(endings, name) for name in names} if endings else None
