"""The dispatcher: each design's family, and the one way from a calibrator's design to a result."""

from importlib import import_module
from typing import Any

import numpy as np
import scipy

from ..exact.figures import FIGURES, SCENARIOS, Figures
from ..result import CONCLUSIONS, RESULT_VERSION, LookResult, Reason, Result
from ..search.targets import missed
from ..spec.cautions import cautions
from ..spec.models import Spec
from ..spec.scenarios import scenarios
from ..spec.sections import ONE_STAGE, SEQUENTIAL, TWO_STAGE
from ..strict_json import rounded
from ..version import VERSION
from .advice import advice
from .family import Design, Family, Wording

# Each design's module, which holds its `FAMILY`. It is imported when needed, so that commands start fast.
_MODULES = {
    **dict.fromkeys(ONE_STAGE, "bayes_factor.final_size"),
    **dict.fromkeys(TWO_STAGE, "bayes_factor.two_stage"),
    **dict.fromkeys(SEQUENTIAL, "bayes_factor.final_size"),
    "predictive": "predictive.search",
    "simon": "simon",
    "bop2": "bop2",
    "optimal-boundary": "optimal_boundary.search",
}


def family_of(spec: Spec) -> Family:
    family: Family = import_module(f".{_MODULES[spec.design]}", __package__).FAMILY
    return family


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    No design found is an answer too: a result whose status is "infeasible".
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    design = family_of(spec).calibrate(spec)
    result = Result.model_validate(
        {
            "result_version": RESULT_VERSION,
            "software": {"bfdesign": VERSION, "numpy": np.__version__, "scipy": scipy.__version__},
            "spec": spec,
            "parameters": design.parameters,
            "search": dict.fromkeys(("first_reached", "first_feasible", "lower_bound"))
            | rounded(design.search),
        }
        | _evaluated(spec, design)
    )
    result._profiles = tuple(design.profiles)
    return result


def describe(result: Result) -> Wording:
    return family_of(result.spec).describe(result)


def _evaluated(spec: Spec, design: Design) -> dict[str, Any]:
    warnings = cautions(spec) + design.warnings
    if design.rule is None:
        nothing: dict[str, Any] = {"looks": [], "characteristics": None, "stopping": None}
        return {"status": "infeasible", "reason": design.reason, "warnings": warnings} | nothing
    figures = Figures(design.rule, scenarios(spec))
    misses = missed(figures, spec.targets.listed)
    return {
        "status": "infeasible" if misses else "feasible",
        "reason": Reason(code="targets_missed", message=f"This design misses {misses}.") if misses else None,
        "looks": [LookResult.of(look) for look in design.rule.looks],
        "characteristics": rounded({name: figures.get(name) for name in FIGURES}),
        "stopping": {scenario: _stopping(figures, scenario) for scenario in SCENARIOS},
        "warnings": warnings + advice(spec, figures),
    }


def _stopping(figures: Figures, scenario: str) -> Any:
    endings = figures.endings(scenario)
    return endings and rounded({name: getattr(endings, name) for name in (*CONCLUSIONS, "inconclusive")})
