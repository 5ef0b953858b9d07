"""The single-arm futility boundary with the smallest expected sample size at given looks."""

import math
from functools import partial

from ...common.blocks import Paragraph
from ...common.wording import figure
from ...result import Result
from ...search.design import Design
from ...search.fixed_rates_wording import assumptions, example_with_looks
from ...search.single_arm import Trial
from ...spec.checks import COMMON_CHECKS, Checks, Problems, both_error_targets
from ...spec.fields import key
from ...spec.models import PointSpec
from ...spec.reading.source import at
from ...spec.values import compounds, scalars
from ..family import Family, Wording
from ..predictive.wording import PREDICTIVE_PAPER
from ..simon.wording import SIMON_PAPER
from .search import best_boundary


class BoundarySpec(PointSpec):
    counts_keys = ("boundary",)

    boundary: tuple[int, ...] | None = key(
        None,
        partial(compounds.items, read=scalars.count_or_none),
        "cutoffs",
        "Fixes the design: per look, stop for futility with this many responders (or patients without an "
        "event) or fewer; none (or -1) for no stop.",
    )


CHECKS = Checks[BoundarySpec](COMMON_CHECKS)


@CHECKS.needing("boundary", "looks", "targets")
def _is_searched_or_given(spec: BoundarySpec) -> Problems:
    if spec.boundary is None:
        yield from both_error_targets(spec)
    elif len(spec.boundary) != len(spec.sizes):
        yield at(
            "boundary", f"has {len(spec.boundary)} values for {len(spec.sizes)} looks. Give one per look."
        )
    elif any(most >= size.total for most, size in zip(spec.boundary, spec.sizes, strict=True)):
        yield at(
            "boundary", "stops every trial at one of the looks. Keep each value below its look's sample size."
        )


def calibrate(spec: BoundarySpec) -> Design:
    return best_boundary(Trial.of(spec), spec.totals, spec.boundary)


def describe(spec: BoundarySpec, result: Result) -> Wording:
    proven, lower_bound = result.search.get("proven_optimal"), result.search.get("lower_bound")
    method = ""
    if proven:
        method = (
            "Of all futility boundaries at these analyses that meet the targets and reject H0 only with an "
            "observed rate in H1, this one is proven to have the smallest expected sample size under H0."
        )
    elif proven is not None:
        method = "This is the best boundary that the search found, but it is not proven to be optimal."
    if lower_bound and spec.targets.listed:
        method += (
            " No futility rule at these analyses, even a randomised one, meets the targets with an expected "
            f"sample size below {math.floor(lower_bound * 10) / 10}."
        )
    method, predictive = method.strip(), result.search.get("predictive_en_h0")
    other = f" The best predictive design has E[N] = {figure('en_h0', predictive)}." if predictive else ""
    notes = [Paragraph(method + other)] if lower_bound and result.looks else []
    return Wording(
        "single-arm futility boundary design", method, [SIMON_PAPER, PREDICTIVE_PAPER], search_notes=notes
    )


FAMILY = Family(
    {"optimal-boundary": BoundarySpec},
    CHECKS,
    lambda _: example_with_looks(),
    calibrate,
    describe,
    partial(assumptions, in_counts=True),
)
