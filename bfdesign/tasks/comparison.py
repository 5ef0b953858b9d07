"""Designs side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Self

from ..common.wording import listed
from ..result import Result, trial_of
from ..result.model import tabulated_figures
from ..spec.models import Parameters, Spec
from ..trial.kinds import tested_rule
from .audit import corrections


def condition_columns(result: Result) -> dict[str, float | None]:
    """What marks a row of conditional figures: the outcomes, the bound, and the overall type-I error."""
    if not (given := result.given):
        return {}
    return {
        "conditional_on_responders": given.responders,
        "conditional_on_patients": given.patients,
        "conditional_error": result.amendments[-1].conditional_error,
        "overall_freq_type1": given.freq_type1,
    }


@dataclass(frozen=True)
class Digest:
    """A result in a few figures, for a table of many."""

    status: str
    reason: str | None
    looks: list[int] = field(default_factory=list)
    parameters: Parameters = field(default_factory=dict)
    figures: dict[str, float | None] = field(default_factory=dict)
    control_range: tuple[float, ...] | None = None
    condition: dict[str, float | None] = field(default_factory=dict)

    @classmethod
    def of(cls, result: Result) -> Self:
        figures = tabulated_figures(result)
        reason = result.reason.message if result.reason else None
        totals = [look.total for look in result.looks]
        controls = result.spec.hypotheses.control_range
        return cls(
            result.status, reason, totals, result.parameters, figures, controls, condition_columns(result)
        )

    @property
    def total(self) -> int | None:
        return self.looks[-1] if self.looks else None

    def columns(self) -> dict[str, object]:
        sizes = {"looks": self.looks, "total": self.total} if self.figures else {}
        controls = {"control_range": list(self.control_range)} if self.control_range else {}
        return {
            "status": self.status,
            **sizes,
            **self.parameters,
            **self.condition,
            **self.figures,
            **controls,
            "reason": self.reason,
        }


@dataclass(frozen=True)
class Comparison:
    """The JSON of `compare`."""

    designs: list[dict[str, object]]
    same_question: bool
    warnings: list[str]


def _hypotheses(spec: Spec) -> object:
    hypotheses = spec.tested_hypotheses
    if spec.joint_rates:
        return spec.joint_rates
    return hypotheses.edges, hypotheses.better, hypotheses.is_directional, hypotheses.is_two_sided


# An aspect that is None for a spec does not apply to it.
_ASPECTS: dict[str, Callable[[Spec], object]] = {
    "number of arms": lambda spec: spec.two_arms,
    "hypotheses": _hypotheses,
    "cohorts": lambda spec: len(spec.cohort_looks),
    "point alternative": lambda spec: spec.hypotheses.rates or spec.tested_hypotheses.p1,
    "control range": lambda spec: (spec.hypotheses.control_range or (0, 1)) if spec.two_arms else None,
    "targets": lambda spec: spec.shown_targets or None,
    "design priors": lambda spec: spec.design_priors,
    "known outcomes": lambda spec: spec.known_outcomes or (),
}


def compare(results: Mapping[str, Result]) -> Comparison:
    differing = []
    for aspect, of in _ASPECTS.items():
        values = [value for result in results.values() if (value := of(result.spec)) is not None]
        if any(value != values[0] for value in values):
            differing.append(aspect)
    warning = f"These specs do not ask the same question: they differ in their {listed(differing)}."
    designs = [
        {"spec": label, "name": result.spec.name, "design": result.spec.design} | Digest.of(result).columns()
        for label, result in results.items()
    ]
    stored = [f"{label}: {text}" for label, result in results.items() for text in corrections(result)]
    return Comparison(designs, not differing, [warning, *stored] if differing else stored)


def with_rules(results: Mapping[str, Result]) -> dict[str, Result]:
    """The results that have a rule in counts, and so a power and an expected size at any true rate."""
    return {label: each for label, each in results.items() if each.looks and tested_rule(trial_of(each))}
