"""Designs side by side."""

from collections.abc import Callable, Mapping
from typing import Any

from ..result import Characteristics, Result, Row, figures_of
from ..spec.models import BayesFactorSpec, Spec
from ..wording import listed


def summary(result: Result) -> Row:
    """A result as one row of a table."""
    totals = [look.total for look in result.looks]
    sizes = {"looks": totals, "total": totals[-1] if totals else None}
    figures = dict.fromkeys(Characteristics.model_fields) | figures_of(result)
    message = result.reason.message if result.reason else None
    return {"status": result.status} | sizes | result.parameters | figures | {"reason": message}


def _hypotheses(spec: Spec) -> object:
    hypotheses = spec.hypotheses
    return hypotheses.edge, hypotheses.better, hypotheses.is_directional, hypotheses.is_two_sided


def _targets(spec: Spec) -> object:
    return (spec.targets.listed if isinstance(spec, BayesFactorSpec) else spec.targets.at_points) or None


# An aspect that is None for a spec does not apply to it.
_ASPECTS: dict[str, Callable[[Spec], Any]] = {
    "number of arms": lambda spec: spec.two_arms,
    "hypotheses": _hypotheses,
    "point alternative": lambda spec: spec.hypotheses.rates or spec.hypotheses.p1,
    "targets": _targets,
    "design priors": lambda spec: spec.to_dict()["priors"].get("design"),
}


def compare(results: Mapping[str, Result]) -> dict[str, Any]:
    differing = []
    for aspect, of in _ASPECTS.items():
        values = [value for result in results.values() if (value := of(result.spec)) is not None]
        if any(value != values[0] for value in values):
            differing.append(aspect)
    warning = f"These specs do not ask the same question: they differ in their {listed(differing)}."
    return {
        "designs": [
            {"spec": label, "name": result.spec.name, "design": result.spec.design} | summary(result)
            for label, result in results.items()
        ],
        "same_question": not differing,
        "warnings": [warning] if differing else [],
    }
