"""Two-stage Bayes factor designs, whose interim stops for futility only."""

from collections.abc import Sequence
from dataclasses import replace

from ...common.figures import OF_A_RULE
from ...common.progress import track
from ...exact.figures import Figures
from ...search.allowed_sizes import final_sizes, interim_sizes, no_interim, pair_warnings
from ...search.best_cutoffs import best_cutoffs
from ...search.design import RuleDesign
from ...search.final_size import design_at
from ...search.smallest_size import Scan
from ...search.table import size_columns
from ...search.targets import POWERS, Miss, cushioned, holds, missed, only
from ...search.two_stages import PairSearch
from .rules import BayesFactorRules
from .spec import BayesFactorSpec


def best_two_stages(spec: BayesFactorSpec) -> RuleDesign:
    rules = BayesFactorRules(spec)
    if spec.sizes:
        design = best_cutoffs(rules)[0] if spec.k_f == "auto" else design_at(rules, spec.sizes)
        if design.rule:
            design.search = {"one_stage": _one_stage(rules.figures(design.rule.final))}
        return design
    search = spec.search
    scan = Scan(rules, 1 if search.step == spec.default_step else search.step)
    one_stage = scan.smallest(spec.targets.listed, search.sustain) or scan.first_feasible
    design = RuleDesign(
        None, rules.parameters(()), scan.search, [scan.profile(None, "One-stage designs by size")]
    )
    finals = [n for n in final_sizes(spec, search.step, search.interim_min) if scan.sizes_at(n)]
    if not any(interim_sizes(spec, final) for final in finals):
        return design.failed("no_interim_grid", no_interim(spec, search.n_max))
    if search.method == "anchored":
        targets = cushioned(spec)
        if not (anchor := next((n for n in track(finals, "Anchor") if scan.meets(n, targets)), None)):
            return design.failed(
                "no_feasible_fixed", *scan.why_not(targets, finals, "one-stage design (the anchor)")
            )
        finals = [anchor]
    design = (_best_sizes if spec.fixes_thresholds else _best_thresholds)(design, rules, scan, finals)
    if design.rule:
        beside = BayesFactorRules(spec.but(k_f=design.parameters["k_f"]) if spec.k_f == "auto" else spec)
        design.search |= {
            "one_stage": _one_stage(beside.at(scan.sizes_at(one_stage or int(design.rule.totals[-1]))))
        }
    return design


def _best_sizes(design: RuleDesign, rules: BayesFactorRules, scan: Scan, finals: Sequence[int]) -> RuleDesign:
    spec, pairs = rules.spec, PairSearch(rules)
    firsts = (scan.first_reached[name] or spec.search.n_max + 1 for name in only(pairs.targets, POWERS))
    powered = max(firsts, default=0)
    if not (best := pairs.run([final for final in finals if final >= powered])):
        return _no_design(design, spec, scan, pairs, finals)
    design.rule = pairs.figures(*best).rule
    design.profiles, design.warnings = pairs.profiles(best, chosen=True), pair_warnings(spec, *best)
    return design


def _best_thresholds(
    design: RuleDesign, rules: BayesFactorRules, scan: Scan, finals: Sequence[int]
) -> RuleDesign:
    spec = rules.spec
    best, found = best_cutoffs(rules, [spec.size_of(final) for final in finals])
    if found and spec.searches_k:
        at_the_cap = BayesFactorRules(spec.but(k_f=best.parameters["k_f"]) if spec.k_f == "auto" else spec)
        best.warnings += design_at(at_the_cap, found.sizes).warnings
    return replace(best, search=design.search, profiles=best.profiles or design.profiles)


def _one_stage(figures: Figures) -> dict[str, object]:
    characteristics = {name: figures.get(name) for name in OF_A_RULE}
    return {**size_columns(figures.rule.final.size), "characteristics": characteristics}


def _no_design(
    design: RuleDesign, spec: BayesFactorSpec, scan: Scan, pairs: PairSearch, finals: Sequence[int]
) -> RuleDesign:
    powers, last = only(pairs.targets, POWERS), finals[-1]
    if not any(scan.meets(final, powers) for final in finals):  # A futility look only lowers power.
        return design.failed(
            "no_feasible_design", *scan.why_not(powers, finals, "design, even with no interim,")
        )
    if not any(interim_sizes(spec, final) for final in finals):
        return design.failed("no_interim_grid", no_interim(spec, last))
    stopping = next(((each[-1], n) for n in reversed(finals) if (each := list(pairs.candidates(n)))), None)
    futility = "k_f" if spec.k_f else "posterior.futility"
    if not stopping:
        cause = f"No allowed interim analysis before {last} patients can ever stop for futility"
        return design.failed("no_interim_grid", f"{cause}. Relax {futility}, or allow later interims.")
    closest = pairs.closest or (stopping[0].size.total, stopping[1])
    figures = pairs.figures(*closest)
    misses = missed(figures, pairs.targets) or ""
    first = next(
        (name for name, target in pairs.targets.items() if not holds(name, figures[name], target)), ""
    )
    if spec.search.method == "anchored":
        cause = (
            f"With the one-stage sample size of {last} patients (the anchor), no interim meets the targets"
        )
        change = "Raise search.power_cushion, or use search.method: joint."
    else:
        cause = f"No design up to {spec.search.n_max} patients meets the targets"
        change = pairs.rules.remedy(first)
        if first in POWERS:
            change += f" A stricter {futility} would stop fewer effective treatments."
    which = "the closest" if pairs.has_seen_the_closest else "the closest that was evaluated"
    design.profiles += pairs.profiles(closest, chosen=False)[1:]
    miss = Miss(first, figures[first], pairs.targets[first]) if first else None
    return design.failed("no_feasible_design", f"{cause}. Even {which} misses {misses}. {change}", miss)
