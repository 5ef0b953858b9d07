"""Bayes factor designs with any number of looks, at given sizes or at given shares of the final size."""

import math
from fractions import Fraction
from functools import partial

from ...exact.lattice import Size
from ...spec.models import BayesFactorSpec
from ..allowed_sizes import fills_its_arms, size_warnings
from ..family import Design, Family
from ..smallest_size import Scan
from .rules import Rules, look_at, statistics
from .wording import describe


def _sizes_at(spec: BayesFactorSpec, final: int) -> list[Size]:
    """Each interim is rounded up to the step. A final size whose looks then coincide has no design."""
    search = spec.search
    shares = [Fraction(share).limit_denominator(10**6) for share in search.fractions or ()]
    totals = [math.ceil(share * final / search.step) * search.step for share in shares]
    too_early = len(totals) > 1 and totals[0] < search.interim_min
    if too_early or len(set(totals)) < len(totals) or not fills_its_arms(spec, spec.size_of(totals[0])):
        return []
    return list(map(spec.size_of, totals))


def calibrate(spec: BayesFactorSpec) -> Design:
    rules = Rules(spec)
    if spec.sizes:
        return rules.design(spec.sizes)
    search = spec.search
    scan = Scan(rules, search.step, partial(_sizes_at, spec))
    total = scan.smallest(spec.targets.listed, sustain=0)
    design = rules.design(scan.sizes_at(total)) if total else Design(None, rules.parameters())
    design.search, design.profiles = scan.search, [scan.profile(total, "By final size")]
    if total:
        design.warnings = size_warnings(spec, total)
        if not design.warnings and not scan.sizes_at(total - search.step):
            cause = (
                f"No smaller final size has distinct looks from search.interim_min, {search.interim_min}, on"
            )
            design.warnings = [f"{cause}. Lower it to try a smaller design."]
        return design
    if not any(map(scan.sizes_at, scan.totals)):
        cause = (
            f"No final size up to {search.n_max} has distinct looks, "
            f"the first at {search.interim_min} or more"
        )
        return design.failed("no_interim_grid", f"{cause}. Raise search.n_max or lower search.interim_min.")
    return design.failed("no_feasible_design", scan.why_not(spec.targets.listed, scan.totals))


FAMILY = Family(calibrate, describe, look_at, statistics)
