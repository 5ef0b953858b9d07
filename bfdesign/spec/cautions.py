"""What is valid in a spec but probably not meant."""

from collections.abc import Iterator

from ..wording import LOWER_BOUNDS, listed, number
from .defaults import default_search
from .models import BayesFactorSpec, Bop2Spec, PredictiveSpec, Spec
from .scenarios import prior_masses


def cautions(spec: Spec) -> list[str]:
    """Warnings that depend on the spec's values alone, so that its filled copy gives the same."""
    return [*_unused_search_keys(spec), *_odd_targets(spec), *_bayes_factor(spec)]


def _unused_search_keys(spec: Spec) -> Iterator[str]:
    search, defaults = spec.search.written(spec.design), default_search(spec).written(spec.design)
    changed = [key for key, value in search.items() if value != defaults.get(key)]
    if isinstance(spec, Bop2Spec):
        unused = [f"grid.{key}" for key in search.get("grid", {}) if key in spec.to_dict()]
        why = "a parameter that is given is not searched"
    elif isinstance(spec, PredictiveSpec):
        used = ("method", "n_max") if spec.search.method == "four-step" else ("method",)
        unused = [] if spec.searches_size else [key for key in changed if key not in used]
        why = "only the exhaustive method, given both n_min and n_max, searches the final size"
    elif spec.looks:
        unused, why = changed, "looks fixes the sizes"
    else:
        unused = ["power_cushion"] if spec.search.method == "joint" and "power_cushion" in changed else []
        why = "the joint search needs no anchor"
    if unused:
        yield f"{listed(f'search.{key}' for key in unused)} had no effect: {why}."


def _odd_targets(spec: Spec) -> Iterator[str]:
    for name, target in spec.targets.listed.items():
        if name.endswith("power") and target <= 0.3:
            yield f"targets.{name} is only {number(target)}. It is the power, not the type-II error."
        elif name not in LOWER_BOUNDS and target >= 0.5:
            yield f"targets.{name} allows a type-I error of {number(target)}. Five per cent is 0.05."


def _bayes_factor(spec: Spec) -> Iterator[str]:
    if not isinstance(spec, BayesFactorSpec):
        return
    for key, mass, flat_mass in prior_masses(spec):
        if mass < flat_mass / 25:
            cause = f"{key} has only {mass:.2g} of its mass in {key[-2:].upper()}"
            yield f"{cause}, and truncation drops the rest. Is it the right way round?"
    for key, value in (("k", spec.k), ("posterior.efficacy", spec.posterior.efficacy)):
        if isinstance(value, tuple) and len(set(value)) > 1 and not spec.stop_for_efficacy:
            yield f"Only the last value of {key} is used. Add stop_for_efficacy: true to use the others."
