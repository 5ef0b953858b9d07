"""The checks of the single-arm designs that plan at p0 and p1."""

import math

from ...wording import number
from .. import limits
from ..models import Bop2Spec, BoundarySpec, PredictiveSpec, SimonSpec, Spec
from ..reading.source import at
from .registry import Problems, check


def _both_error_targets(spec: Spec) -> Problems:
    targets = spec.targets
    if not ((targets.power or targets.freq_power) and (targets.type1 or targets.freq_type1)):
        yield at("targets", "this search needs both error rates, like targets: {power: 0.9, type1: 0.1}.")


@check(PredictiveSpec, "theta_t", "theta_l", "theta_u")
def _predictive_thresholds_fit(spec: PredictiveSpec) -> Problems:
    if spec.theta_l is not None and spec.theta_l > spec.theta_u:
        cause = f"{number(spec.theta_l)} is above theta_u, {number(spec.theta_u)}"
        yield at("theta_l", f"{cause}, so a trial could be both futile and a success. Lower it.")
    if spec.theta_t == 1:
        yield at("theta_t", "1 can never be exceeded, so no trial would succeed. Give less, like 0.9.")


@check(PredictiveSpec, "theta_t", "theta_l", "targets", "search")
def _predictive_is_searched_or_given(spec: PredictiveSpec) -> Problems:
    four_step = spec.search.method == "four-step"
    missing = [key for key in ("theta_t", "theta_l") if getattr(spec, key) is None]
    for key in missing if four_step else ():
        yield at(key, "is missing, and four-step starts from it. Usual are theta_t: 0.8 and theta_l: 0.1.")
    if missing or four_step or spec.searches_size:
        yield from _both_error_targets(spec)


@check(SimonSpec, "r1", "r", "looks", "targets")
def _simon_is_searched_or_given(spec: SimonSpec) -> Problems:
    if spec.r1 is None and spec.r is None:
        yield from _both_error_targets(spec)
    elif spec.r1 is None or spec.r is None or len(spec.sizes) != 2:
        yield at(
            "r" if spec.r1 is None else "r1", "a given design needs r1, r and looks: [n1, n]. Add the rest."
        )
    elif not (spec.r1 < spec.sizes[0].total and spec.r1 <= spec.r < spec.sizes[1].total):
        yield at("r1", "must be below the interim size, and r from r1 to below the final size. Correct them.")


@check(Bop2Spec, "lambda", "gamma", "eta", "stop_for_efficacy", "search", "targets")
def _bop2_can_be_calibrated(spec: Bop2Spec) -> Problems:
    grid = spec.search.grid
    if spec.eta is not None and not spec.stop_for_efficacy:
        yield at("eta", "sets an efficacy boundary, but stop_for_efficacy is false. Remove one of the two.")
    if grid.eta and not spec.stop_for_efficacy:
        yield at("search.grid.eta", "is only used with efficacy stops. Add stop_for_efficacy: true.")
    searched = spec.lambda_ is None or spec.gamma is None or (spec.stop_for_efficacy and spec.eta is None)
    if searched and not (spec.targets.type1 or spec.targets.freq_type1):
        yield at(
            "targets", "BOP2 is calibrated to a type-I error. Add targets: {type1: 0.1}, or its parameters."
        )
    if (points := math.prod(len(values or [0]) for _, values in grid)) > limits.GRID_POINTS:
        yield at(
            "search.grid", f"{points:,} points are over the limit of {limits.GRID_POINTS:,}. Give fewer."
        )


@check(BoundarySpec, "boundary", "looks", "targets")
def _boundary_is_searched_or_given(spec: BoundarySpec) -> Problems:
    if spec.boundary is None:
        yield from _both_error_targets(spec)
    elif len(spec.boundary) != len(spec.sizes):
        yield at(
            "boundary", f"has {len(spec.boundary)} values for {len(spec.sizes)} looks. Give one per look."
        )
    elif any(most >= size.total for most, size in zip(spec.boundary, spec.sizes, strict=True)):
        yield at("boundary", "stops every trial at one of the looks. Keep each value below its look's size.")
