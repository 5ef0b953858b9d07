"""Priors as people write them: a Beta or a mixture, for one rate or for each arm."""

from dataclasses import dataclass, replace
from fractions import Fraction

from ...common.wording import number
from ...exact.beta import Beta
from ...exact.mixture import Mixture, RatePrior
from .. import limits
from ..reading.source import Problem
from . import scalars
from .bounds import Bounds
from .compounds import ARMS, as_list, items, mapping
from .prior_forms import FORMS, Form
from .scalars import Invalid, shown

FLAT = Beta(1, 1)
SHAPE = Bounds(*limits.SHAPES)
_BETA_FORMS = "Write [a, b], Beta(a, b), {a: 1, b: 3} or {mean: 0.25, ess: 4}"
# The keys of which a prior that is written as a mapping has at least one.
PRIOR_KEYS = (*ARMS, "a", "b", "mean", "ess", *FORMS)
# The keys that belong to one form alone, so that they point to it if its own key is missing or misspelt.
_MARKS = {"probability": "interval", "discount": "study", "robust": "studies", "heterogeneity": "studies"}


@dataclass(frozen=True)
class ArmPriors:
    """A prior per arm. None means the default."""

    control: RatePrior | None = None
    treatment: RatePrior | None = None


Prior = RatePrior | ArmPriors
# The priors under H0 and H1. A point null needs none.
PriorPair = tuple[Prior | None, Prior | None]


def _shape(value: object) -> float:
    low, high = limits.SHAPES
    if (shape := scalars.real(value)) <= 0:
        raise Invalid(f"{shown(value)} is not above 0, as a shape must be. Write decimals with a point: 0.5.")
    if shape not in SHAPE:
        raise Invalid(
            f"the shape {shown(value)} is outside the limits of {low:g} to {high:g}. Give one within them."
        )
    return shape


def fit_of(form: Form, stored: object = None) -> RatePrior:
    """The prior that a form gives. Shapes that were `stored` are used as they are, if they fit it."""
    prior = form.fit() if stored is None else rate_prior(stored)
    if stored is not None and not form.is_fitted_by(prior):
        raise Invalid(Problem(("fitted",), "does not fit the prior as it is stated. Remove it, to fit anew."))
    if not all(shape in SHAPE for _, part in prior.parts for shape in (part.a, part.b)):
        low, high = limits.SHAPES
        raise Invalid(f"needs shapes outside the limits of {low:g} to {high:g}. State it less extremely.")
    return replace(prior, origin=form)


def _stated(value: object) -> RatePrior | None:
    """The prior, if it is written in one of the `FORMS`."""
    keys = list(value)[:20] if isinstance(value, dict) else []
    marks = (
        _MARKS.get(key) or key if key in (*FORMS, *_MARKS) else scalars.misspelt(key, FORMS) for key in keys
    )
    if not (isinstance(value, dict) and (mark := next(filter(None, marks), None))):
        return None
    form = FORMS[mark].read({key: item for key, item in value.items() if key != "fitted"})
    return fit_of(form, value.get("fitted"))


def beta(value: object) -> Beta:
    if stated := _stated(value):
        if not isinstance(stated, Beta):
            raise Invalid(
                "studies give a mixture, which cannot be a component. Give them alone, with robust."
            )
        return stated
    parts = as_list(value)
    if isinstance(parts, list) and len(parts) == 2 and all(str(part).count("=") == 1 for part in parts):
        parts = {key.strip().lower(): item for key, item in (str(part).split("=") for part in parts)}
    if isinstance(parts, str) and parts.strip().lower() in ("flat", "uniform"):
        return FLAT
    if isinstance(parts, dict) and {"mean", "ess"} & set(parts):
        mapping(parts, {"mean": scalars.probability, "ess": _shape}, "{mean: 0.25, ess: 4}")
        mean, ess = scalars.exact(parts["mean"]), scalars.exact(parts["ess"])
        return Beta(_shape(float(mean * ess)), _shape(float((1 - mean) * ess)))
    if isinstance(parts, dict) and not {*ARMS, "h0", "h1"} & set(parts):
        return Beta(**mapping(parts, {"a": _shape, "b": _shape}, "{a: 1, b: 3}"))
    if isinstance(parts, list) and len(parts) == 2 and not any(isinstance(p, list | dict) for p in parts):
        return Beta(*items(parts, _shape))
    commas = ", with decimal points, not commas" if isinstance(parts, list) and len(parts) > 2 else ""
    raise Invalid(f"{shown(value)} is not one Beta prior. {_BETA_FORMS}{commas}.")


def _part(value: object) -> tuple[Fraction, Beta]:
    if not isinstance(value, dict) or value.get("weight") is None:
        raise Invalid(
            f"{shown(value)} has no weight. Write each component like {{weight: 0.8, a: 11, b: 32}}."
        )
    mapping({"weight": value["weight"]}, {"weight": scalars.share}, "")
    return scalars.exact(value["weight"]), beta({key: item for key, item in value.items() if key != "weight"})


def rate_prior(value: object) -> RatePrior:
    """A Beta, a list of them with weights, or a form that gives either."""
    if not (isinstance(value, list) and any(isinstance(part, dict) for part in value)):
        return _stated(value) or beta(value)
    if len(value) > limits.MIXTURE_PARTS:
        raise Invalid(f"{len(value)} components are over the limit of {limits.MIXTURE_PARTS}. Merge some.")
    parts = [(weight, part) for weight, part in items(value, _part) if weight]
    total = sum((weight for weight, _ in parts), Fraction(0))
    if abs(total - 1) > Fraction(2, 100):
        raise Invalid(f"the weights add up to {number(float(total))}, not 1. Correct them.")
    if len(parts) == 1:
        return parts[0][1]
    # Weights that were rescaled once must read back as they are.
    scale = total if abs(total - 1) > 1e-12 else 1
    return Mixture(tuple((float(weight / scale), part) for weight, part in parts))


def any_prior(value: object) -> Prior:
    """The prior of one rate, or one per arm."""
    if (
        isinstance(value, dict)
        and not FORMS.keys() & value.keys()
        and any(scalars.nearest(key, ARMS) for key in list(value)[:20])
    ):
        like = "{control: [1, 3], treatment: [3, 1]}"
        return ArmPriors(**mapping(value, dict.fromkeys(ARMS, rate_prior), like, optional=ARMS))
    return rate_prior(value)


def is_one_prior(value: object) -> bool:
    """Whether a value stands for the priors of both hypotheses, and does not name h0 or h1."""
    if isinstance(value, dict):
        return bool(value.keys() & {*PRIOR_KEYS, *_MARKS}) and not value.keys() & {"h0", "h1"}
    return not (value == "" or scalars.is_none(value))
