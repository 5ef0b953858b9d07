"""The one way from a spec, through its family, to a result."""

from dataclasses import replace

import numpy as np
import scipy

from ..exact.figures import FIGURES, SCENARIOS, Figures
from ..exact.lattice import Floats
from ..result import CONCLUSIONS, RESULT_VERSION, LookResult, Reason, Result, has_departed, plan_of
from ..search.targets import missed
from ..spec.models import Spec
from ..spec.scenarios import scenarios
from ..strict_json import rounded
from ..version import VERSION
from .advice import advice
from .as_it_ran import carried_over
from .family import Design, Wording
from .registry import family_of


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    No design found is an answer too: a result whose status is "infeasible". Actual sizes that do not
    fit the design raise InputError.
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    return result_of(spec, design_of(spec))


def design_of(spec: Spec) -> Design:
    design = family_of(spec.design).calibrate(spec)
    return carried_over(spec, design) if design.rule and spec.actual.is_given else design


def result_of(spec: Spec, design: Design) -> Result:
    """A design's figures, under the priors and rates of the spec and against its targets."""
    result = Result.model_validate(
        {
            "result_version": RESULT_VERSION,
            "software": {"bfdesign": VERSION, "numpy": np.__version__, "scipy": scipy.__version__},
            "spec": spec,
            "parameters": design.parameters,
            "planned": design.plan and _planned(spec, design.plan, design.narrowed),
            "search": dict.fromkeys(("first_reached", "first_feasible", "lower_bound"))
            | rounded(design.search),
        }
        | _evaluated(spec, design)
    )
    result._profiles = tuple(design.profiles)
    return result


def describe(result: Result) -> Wording:
    """The words are the plan's. Where the trial departed from it, only its counts say what decides."""
    wording = family_of(result.spec.design).describe(result.spec, plan_of(result))
    return replace(wording, futility=(), efficacy=(), findings=()) if has_departed(result) else wording


def _characteristics(figures: Figures) -> dict[str, float | None]:
    return rounded({name: figures.get(name) for name in FIGURES})


def _planned(spec: Spec, plan: Design, narrowed: list[int]) -> dict[str, object]:
    assert plan.rule
    return {
        "looks": [LookResult.of(look) for look in plan.rule.looks],
        "parameters": plan.parameters,
        "characteristics": _characteristics(Figures(plan.rule, scenarios(spec))),
        "narrowed": narrowed,
    }


def _evaluated(spec: Spec, design: Design) -> dict[str, object]:
    warnings = [*spec.cautions(), *design.warnings]
    if design.rule is None:
        nothing: dict[str, object] = {"looks": [], "characteristics": None, "stopping": None}
        return {"status": "infeasible", "reason": design.reason, "warnings": warnings} | nothing
    figures = Figures(design.rule, scenarios(spec))
    which = "The trial as it ran" if design.plan else "This design"
    misses = missed(figures, spec.targets.listed)
    return {
        "status": "infeasible" if misses else "feasible",
        "reason": Reason(code="targets_missed", message=f"{which} misses {misses}.") if misses else None,
        "looks": [LookResult.of(look) for look in design.rule.looks],
        "characteristics": _characteristics(figures),
        "stopping": {scenario: _stopping(figures, scenario) for scenario in SCENARIOS},
        "warnings": warnings + advice(spec, figures),
    }


def _stopping(figures: Figures, scenario: str) -> dict[str, Floats] | None:
    endings = figures.endings(scenario)
    names = (*CONCLUSIONS, "inconclusive")
    return rounded({name: getattr(endings, name) for name in names}) if endings else None
