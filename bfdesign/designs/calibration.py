"""The one way from a spec, through its family, to a result."""

import numpy as np
import scipy

from ..exact.figures import FIGURES, SCENARIOS, Figures
from ..exact.lattice import Floats
from ..result import CONCLUSIONS, RESULT_VERSION, LookResult, Reason, Result
from ..search.targets import missed
from ..spec.models import Spec
from ..spec.scenarios import scenarios
from ..strict_json import rounded
from ..version import VERSION
from .advice import advice
from .family import Design, Wording
from .registry import family_of


def calibrate(spec: Spec) -> Result:
    """Find the design that a spec asks for, or evaluate the one that it fixes.

    No design found is an answer too: a result whose status is "infeasible".
    """
    if not isinstance(spec, Spec):
        raise TypeError("calibrate takes a Spec. Get one from load_spec.")
    design = family_of(spec.design).calibrate(spec)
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
    return family_of(result.spec.design).describe(result.spec, result)


def _evaluated(spec: Spec, design: Design) -> dict[str, object]:
    warnings = [*spec.cautions(), *design.warnings]
    if design.rule is None:
        nothing: dict[str, object] = {"looks": [], "characteristics": None, "stopping": None}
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


def _stopping(figures: Figures, scenario: str) -> dict[str, Floats] | None:
    endings = figures.endings(scenario)
    names = (*CONCLUSIONS, "inconclusive")
    return rounded({name: getattr(endings, name) for name in names}) if endings else None
