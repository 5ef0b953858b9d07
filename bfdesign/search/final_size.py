"""The smallest sample size of a design with one look, or with looks at given fractions of that size."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from ..exact.lattice import Size
from ..result.model import Code
from ..spec.models import Spec
from .allowed_sizes import fills_its_arms, size_warnings
from .design import RuleDesign
from .rules import Rules
from .smallest_size import Scan
from .targets import cushioned


def _sizes_at(spec: Spec, final: int) -> list[Size]:
    """The looks for a maximum sample size, with interims rounded up to the step; empty if not allowed."""
    search = spec.search
    shares = [Fraction(share).limit_denominator(10**6) for share in search.fractions or ()]
    totals = [math.ceil(share * final / search.step) * search.step for share in shares]
    too_early = len(totals) > 1 and totals[0] < search.interim_min
    too_late = len(totals) > 1 and totals[-2] > (search.interim_max or final)
    if too_early or too_late or len(set(totals)) < len(totals) or not fills_its_arms(spec, totals[0]):
        return []
    return list(map(spec.size_of, totals))


def design_at(rules: Rules, sizes: Sequence[Size] = ()) -> RuleDesign:
    """The design at these sample sizes. Without sizes it has no rule, and only the given cut-offs."""
    rule = rules.at(sizes).rule if sizes else None
    return RuleDesign(rule, rules.parameters(sizes), warnings=rules.warnings(sizes))


def smallest_final_size(rules: Rules) -> RuleDesign:
    spec, search = rules.spec, rules.spec.search
    if spec.sizes:
        return design_at(rules, spec.sizes)
    scan = Scan(rules, search.step, partial(_sizes_at, spec) if search.fractions else None)
    total = scan.smallest(cushioned(spec), 0 if search.fractions else search.sustain)
    design = design_at(rules, scan.sizes_at(total) if total else ())
    design.search = scan.search
    design.profiles = [
        scan.profile(total, "By maximum sample size" if search.fractions else "By sample size")
    ]
    if total:
        design.extras["larger_sizes"] = partial(scan.larger_sizes, total)
        design.warnings += (on_a_bound := size_warnings(spec, total))
        if search.fractions and not on_a_bound and not scan.sizes_at(total - search.step):
            design.warnings.append(
                "No smaller maximum sample size gives distinct looks with the first at or after "
                f"search.interim_min, {search.interim_min}. Lower it to try a smaller design."
            )
        return design
    if search.fractions and not any(map(scan.sizes_at, scan.totals)):
        cause = (
            f"No maximum sample size up to {search.n_max} gives distinct looks with the first "
            f"at {search.interim_min}"
        )
        latest = f" and the last interim at {search.interim_max} or less" if search.interim_max else ""
        change = "Raise search.n_max, or relax the limits on the interim analyses"
        return design.failed("no_interim_grid", f"{cause} or more{latest}. {change}.")
    code: Code = "no_feasible_design" if search.fractions else "no_feasible_fixed"
    return design.failed(code, *scan.why_not(cushioned(spec), scan.totals))
