"""The dispatcher: each design's family, and the one way from a calibrator's design to a result."""

from typing import Any

import numpy as np
import scipy

from ..exact.figures import FIGURES, SCENARIOS, Figures
from ..result import CONCLUSIONS, RESULT_VERSION, LookResult, Reason, Result
from ..spec.cautions import cautions
from ..spec.models import Spec
from ..spec.question import scenarios
from ..spec.sections import ONE_STAGE, SEQUENTIAL, TWO_STAGE
from ..strict_json import rounded
from ..version import VERSION
from . import (
    bayes_factor,
    bayes_factor_wording,
    bop2,
    boundary,
    one_stage,
    predictive,
    sequential,
    simon,
    two_stage,
)
from .advice import advice
from .design import Design, Family, Wording
from .targets import missed

_BAYES_FACTOR = bayes_factor_wording.describe, bayes_factor.look_at, bayes_factor.statistics

FAMILIES = {
    **dict.fromkeys(ONE_STAGE, Family(one_stage.calibrate, *_BAYES_FACTOR)),
    **dict.fromkeys(TWO_STAGE, Family(two_stage.calibrate, *_BAYES_FACTOR)),
    **dict.fromkeys(SEQUENTIAL, Family(sequential.calibrate, *_BAYES_FACTOR)),
    "predictive": Family(
        predictive.calibrate, predictive.describe, predictive.look_at, predictive.statistics
    ),
    "simon": Family(simon.calibrate, simon.describe),
    "bop2": Family(bop2.calibrate, bop2.describe, bop2.look_at, bop2.statistics),
    "optimal-boundary": Family(boundary.calibrate, boundary.describe),
}


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    No design found is an answer too: a result whose status is "infeasible".
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    design = FAMILIES[spec.design].calibrate(spec)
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
    return FAMILIES[result.spec.design].describe(result)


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
