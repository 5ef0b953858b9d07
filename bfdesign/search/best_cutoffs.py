"""The optimal two-stage design of any family whose cut-offs are searched along with its sample sizes."""

from collections.abc import Sequence

from ..exact.lattice import Size
from .allowed_sizes import final_sizes, interim_sizes, no_interim, pair_warnings
from .cutoffs import BestRule, CutoffSearch
from .design import RuleDesign
from .final_size import design_at
from .ladder import LadderRules
from .targets import missed


def best_cutoffs(
    rules: LadderRules, finals: Sequence[Size] | None = None
) -> tuple[RuleDesign, BestRule | None]:
    """The optimal design and what the search found. `finals` overrides the maximum sample sizes to try."""
    spec, search, design = rules.spec, CutoffSearch(rules), design_at(rules)
    allowed = (
        n for n in final_sizes(spec, spec.search.step, spec.search.interim_min) if interim_sizes(spec, n)
    )
    if not (finals := spec.sizes[1:] or finals or list(map(spec.size_of, allowed))):
        return design.failed("no_interim_grid", no_interim(spec, spec.search.n_max)), None
    if found := search.run(finals):
        design = design_at(found.rules, found.sizes)
        if not spec.sizes:
            design.profiles = [search.profile()]
            design.warnings += pair_warnings(spec, *(size.total for size in found.sizes))
        return design, found
    if not (cautious := search.most_cautious(finals[-1])):
        cause = f"No allowed interim analysis before {finals[-1].total} patients can ever stop for futility"
        return design.failed(
            "no_interim_grid", f"{cause}. Relax the futility cut-off, or allow later interims."
        ), None
    which = "at these looks" if spec.sizes else f"up to {finals[-1].total} patients"
    nearest = f"Even with the least early stopping, one of {finals[-1].total} patients"
    misses = missed(cautious.figures, spec.targets.listed)
    change = "Increase the sample sizes in looks" if spec.sizes else "Raise search.n_max"
    message = f"No design {which} meets the targets. {nearest} misses {misses}. {change} or relax a target."
    return design.failed("no_feasible_design", message), None
