"""Every design, with the module that holds its `FAMILY`. That is imported late, so commands start fast."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..spec.models import Spec
    from .family import Family

DESIGNS = {
    "two-arm-one-stage": "bayes_factor",
    "single-arm-one-stage": "bayes_factor",
    "two-arm-two-stage": "bayes_factor",
    "single-arm-two-stage": "bayes_factor",
    "two-arm-sequential": "bayes_factor",
    "single-arm-sequential": "bayes_factor",
    "predictive": "predictive",
    "simon": "simon",
    "bop2": "bop2",
    "optimal-boundary": "optimal_boundary",
    "single-stage": "single_stage",
    "counts": "counts",
    "two-arm-exact": "exact_tests",
    "go-no-go": "go_no_go",
    "two-arm-go-no-go": "go_no_go",
    "two-arm-predictive": "predictive.two_arms",
    "safety": "toxicity.safety",
    "bryant-day": "toxicity.bryant_day",
}
DEFAULT_DESIGN = "two-arm-two-stage"
OTHER_NAMES = {"ahern": "single-stage", "a'hern": "single-stage"}
# Names that people try, and that stand for more than one design.
_POINTERS = {
    "fleming": "For Fleming's one-stage design use single-stage; for two stages with an efficacy stop, "
    "simon with "
    "stop_for_efficacy: true; and to evaluate a published one, counts."
}


def design_named(written: object) -> str:
    from ..spec.values.scalars import Invalid, choice, shown

    if pointer := next((text for name, text in _POINTERS.items() if name in str(written).lower()), None):
        raise Invalid(f"{shown(written)} is no design here. {pointer}")
    return choice(written, DESIGNS, OTHER_NAMES)


def family_of(design: str) -> "Family[Spec]":
    family: Family[Spec] = import_module(f".{DESIGNS[design]}", __package__).FAMILY
    return family


def model_of(design: str) -> "type[Spec]":
    return family_of(design).models[design]


def default_spec(two_arms: bool, has_margin: bool, lower_is_better: bool) -> dict[str, object]:
    """The spec that flags change when there is no other."""
    from .bayes_factor.examples import plain_spec

    return plain_spec(two_arms, has_margin, lower_is_better)
