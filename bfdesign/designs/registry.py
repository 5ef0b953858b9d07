"""The registry of designs. A family's module is imported only when needed, so that commands start fast."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..spec.models import Spec
    from ..trial.terms import Terms
    from .family import Family

# The designs, grouped by the question that they answer. Each has its module and a short description.
CATALOGUE = {
    "Is the treatment better than control, or as good?": {
        "two-arm-one-stage": ("bayes_factor", "Bayes factor or posterior probability, one analysis"),
        "two-arm-two-stage": ("bayes_factor", "the same, with an optimal futility interim"),
        "two-arm-sequential": ("bayes_factor", "the same, with any interims and efficacy stops"),
        "two-arm-predictive": ("predictive.two_arms", "stops when success has become unlikely"),
        "two-arm-exact": ("exact_tests", "chi-square, Fisher, Barnard and other tests"),
    },
    "Is the rate better than a known one?": {
        "single-arm-one-stage": ("bayes_factor", "Bayes factor or posterior probability, one analysis"),
        "single-arm-two-stage": ("bayes_factor", "the same, with an optimal futility interim"),
        "single-arm-sequential": ("bayes_factor", "the same, with any interims and efficacy stops"),
        "predictive": ("predictive", "stops when success has become unlikely"),
        "simon": ("simon", "Simon's optimal and minimax two-stage designs"),
        "bop2": ("bop2", "the most powerful BOP2 design at given sample sizes"),
        "optimal-boundary": ("optimal_boundary", "the boundaries with the smallest expected size"),
        "single-stage": ("single_stage", "A'Hern's exact test, or a large-sample one"),
    },
    "Is either of two rates better than a known one?": {
        "two-endpoints": ("two_endpoints", "such as response, or no progression at six months")
    },
    "Which treatment is best? Most other designs also take treatments.": {
        "selection": ("selection", "pick the winner among several arms, with no test")
    },
    "In which cohorts does it work?": {
        "basket": ("basket", "cohorts that borrow: EXNEX or the hierarchical model")
    },
    "How large is the rate, or the difference?": {
        "precision": ("precision", "one arm, sized by the width of a confidence interval"),
        "two-arm-precision": ("precision", "the same for the difference from a control arm"),
    },
    "Go, no-go or consider?": {
        "go-no-go": ("go_no_go", "one arm, against two values or a historical standard"),
        "two-arm-go-no-go": ("go_no_go", "against a control arm"),
    },
    "Is it too toxic? Any single arm also takes a toxicity section.": {
        "safety": ("safety", "a stopping rule for toxicity alone"),
        "bryant-day": ("bryant_day", "two stages for response and toxicity together"),
    },
    "What are the error rates of a published rule?": {
        "counts": ("counts", "any single-arm boundaries, such as Fleming's")
    },
}
DESIGNS = {design: module for group in CATALOGUE.values() for design, (module, _) in group.items()}
DEFAULT_DESIGN = "two-arm-two-stage"
OTHER_NAMES = {"ahern": "single-stage", "a'hern": "single-stage"}
# Names that people try, but that could mean more than one design.
_POINTERS = {
    "fleming": "For Fleming's one-stage design use single-stage with statistic: fleming; for two stages "
    "with an efficacy stop, simon with stop_for_efficacy: true; and to evaluate a published one, counts.",
    "primary": "For success on either of two efficacy endpoints use two-endpoints, and for success on both "
    "of two endpoints bryant-day.",
}


def design_named(written: object) -> str:
    from ..spec.values.scalars import Invalid, choice, shown

    if pointer := next((text for name, text in _POINTERS.items() if name in str(written).lower()), None):
        raise Invalid(f"{shown(written)} is not the name of a design. {pointer}")
    return choice(written, DESIGNS, OTHER_NAMES)


def family_of(design: str) -> "Family[Spec]":
    family: Family[Spec] = import_module(f".{DESIGNS[design]}", __package__).FAMILY
    return family


def terms_of(spec: "Spec") -> "Terms":
    return family_of(spec.design).terms.of_spec(spec)


def families() -> "list[Family[Spec]]":
    return [family_of(design) for design in {module: design for design, module in DESIGNS.items()}.values()]


def model_of(design: str) -> "type[Spec]":
    return family_of(design).models[design]


def default_spec(two_arms: bool, has_margin: bool, lower_is_better: bool) -> dict[str, object]:
    """The default spec to which the flags are applied when no spec file is given."""
    from .bayes_factor.examples import plain_spec

    return plain_spec(two_arms, has_margin, lower_is_better)
