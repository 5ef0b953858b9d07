"""Bryant and Day's (1995) design: two stages for response and toxicity together, which are independent.

So each probability is a product of two from Simon's design, one in responders and one in patients without
toxicity.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...common.figures import figure
from ...exact.rule import boundary_rule
from ...exact.ties import at_most
from ...result import Profile, Result
from ...search.allowed_sizes import (
    final_sizes,
    interim_range,
    interim_sizes,
    no_interim,
    pair_warnings,
    size_range,
)
from ...search.by_rule import by_rule
from ...search.design import RuleDesign
from ...search.fixed_rates_wording import EXAMPLE_HYPOTHESES, assumptions
from ...search.single_arm import Setting
from ...search.targets import most_powerful
from ...search.waits import Timing, Wait, of_search
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets
from ...spec.fields import choice, key, section
from ...spec.fixed_rates import PointSpec
from ...spec.models import Parameters
from ...spec.reading.source import at
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, Search
from ...spec.treatments import TREATMENT_KEYS
from ...spec.values import scalars
from ...trial.terms import Terms
from ...trial.toxicity.boundary import boundary_for
from ...trial.toxicity.endings import Boundary, joint_endings
from ..family import Family, Wording
from .search import BothEndpoints, TwoRules

_PAPER = (
    "Bryant J, Day R (1995). Incorporating toxicity considerations into the design of two-stage phase II "
    "clinical trials. Biometrics 51(4):1372–1383."
)
_EXAMPLE = f"""{EXAMPLE_HYPOTHESES}
toxicity:
  acceptable: 0.1           # a rate of toxicity that you can accept
  unacceptable: 0.3         # one that you cannot

targets:                    # probabilities of success, counting both endpoints
  power: 0.8                # at p1 and the acceptable rate
  type1: 0.1                # one-sided, at p0 and the acceptable rate
  type1_toxicity: 0.1       # at p1 and the unacceptable rate
"""
_EUROSARC = {
    "r0": "hypotheses.p0",
    "t0": "toxicity.unacceptable",
    "t1": "toxicity.acceptable",
    "alpha.r": "targets.type1",
    "alpha.t": "targets.type1_toxicity",
}


class BryantDaySearch(Search):
    interim_min: int = key(1, scalars.whole, "whole", "Earliest interim analysis, in patients. Default 1.")
    objective: str = choice(
        ("en_worst", "n_max"),
        "What the search minimises: en_worst (default), the larger expected sample size of the two null "
        "scenarios; or n_max.",
        optimal="en_worst",
        minimax="n_max",
    )

    @property
    def expected_size(self) -> str:
        return "en_h0"


class BryantDaySpec(PointSpec):
    looks_taken = 2
    with_more_looks = "optimal-boundary"
    counts_keys = ("r1", "r", "toxicity.boundary")
    required_sections = ("toxicity",)
    unused = ("actual", "amendments", "binding")

    search: BryantDaySearch = section(BryantDaySearch)
    r1: int | None = key(
        None,
        scalars.count_or_none,
        "cutoff",
        "With looks, r and toxicity.boundary: stop at r1 responders or fewer.",
    )
    r: int | None = key(
        None, scalars.count, "whole", "With looks, r1 and toxicity.boundary: succeed above r responders."
    )

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        own = ("p0", "p1", "alpha", "toxicity", "type1_toxicity", "reference_arm")
        return (*own, *SIZE_KEYS, *INTERIM_KEYS, *TREATMENT_KEYS)

    def default_search(self) -> Search:
        return super().default_search().but(interim_min=1)

    @property
    def searches_by_power(self) -> bool:
        return self.r is None

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        return {"r1": parameters["r1"], "r": parameters["r"]}


CHECKS = Checks[BryantDaySpec](COMMON_CHECKS)


@CHECKS.needing("r1", "r", "toxicity", "looks", "targets")
def _is_searched_or_given(spec: BryantDaySpec) -> Problems:
    given = [value is not None for value in (spec.r1, spec.r, spec.toxicity.boundary)]
    if spec.targets.type1_toxicity and spec.hypotheses.p1 is None and all(given):
        yield at("targets.type1_toxicity", "is a probability at p1. Add hypotheses.p1, or drop the target.")
    if not any(given):
        yield from both_error_targets(spec)
        if not spec.targets.type1_toxicity:
            yield at(
                "targets.type1_toxicity",
                "is missing. Add the maximum probability of success at that rate, like 0.1.",
            )
    elif spec.r1 is None or spec.r is None or not all(given) or len(spec.sizes) != 2:
        yield at(
            "r1", "a given design needs looks, r1, r and toxicity.boundary. Add the rest, or search them all."
        )
    elif not (spec.r1 < spec.totals[0] and spec.r1 <= spec.r < spec.totals[1]):
        yield at("r1", "must be below the interim size, and r from r1 to below the final size. Correct them.")


def _design(
    spec: BryantDaySpec, totals: tuple[int, ...], response: tuple[int, int], boundary: Boundary
) -> RuleDesign:
    setting = Setting.of(spec)
    rule, toxic = setting.as_counted(boundary_rule(totals, response)), spec.toxicity.rates
    nulls = [(spec.hypotheses.p0, toxic["acceptable"]), (spec.hypotheses.p1, toxic["unacceptable"])]
    worst = None
    if spec.hypotheses.p1 is not None:
        worst = float(
            joint_endings(rule, boundary, np.array(nulls)[:, 0], np.array(nulls)[:, 1], 1).expected_size.max()
        )
    parameters: Parameters = {"r1": response[0], "r": response[1]}
    return RuleDesign(rule, parameters, {"en_worst": worst}, toxicity=replace(boundary, is_co_primary=True))


def _given(spec: BryantDaySpec, r1: int, r: int) -> RuleDesign:
    """The design with these counts. If it misses the type-I target, a warning names the r that holds it."""
    boundary, setting = boundary_for(spec, spec.totals), Setting.of(spec)
    null = np.array([spec.hypotheses.p0]), np.array([spec.toxicity.rates["acceptable"]])

    def holds(cutoff: int) -> bool:
        rule = setting.as_counted(boundary_rule(spec.totals, (r1, cutoff)))
        return at_most(float(joint_endings(rule, boundary, *null, 1).total("efficacy")[0]), setting.type1)

    design = _design(spec, spec.totals, (r1, r), boundary)
    if r < (least := bisect_left(range(spec.totals[-1]), True, lo=r, key=holds)) < spec.totals[-1]:
        design.warnings.append(f"The type-I target would be met by r: {least}.")
    return design


def find_rule(spec: BryantDaySpec) -> RuleDesign:
    if spec.r1 is not None and spec.r is not None:
        return _given(spec, spec.r1, spec.r)
    finals = spec.totals[1:] or final_sizes(spec, spec.search.step)
    if not (spec.looks or any(interim_sizes(spec, final) for final in finals)):
        return RuleDesign(None, {"r1": None, "r": None}).failed(
            "no_interim_grid", no_interim(spec, spec.search.n_max)
        )
    setting = Setting.of(spec)
    if not (found := BothEndpoints(spec, setting).improving(finals, spec.search.objective == "n_max")):
        return RuleDesign(None, {"r1": None, "r": None}).failed(
            "no_feasible_design", _why_not(spec, setting, finals)
        )
    best = found[-1]
    design = _design(spec, best.totals, best.response, best.boundary)
    if not spec.looks:
        rows = [
            {"total": each.totals[1], "interim": each.totals[0], "power": each.power, "en_worst": each.size}
            for each in found
        ]
        title = "Each maximum sample size that lowers the expected sample size"
        design.profiles = [Profile.by_size(title, best.totals[1], lambda: rows)]
        design.warnings = pair_warnings(spec, *best.totals)
    return design


def _why_not(spec: BryantDaySpec, setting: Setting, finals: Sequence[int]) -> str:
    def with_power(power: float) -> TwoRules | None:
        return next(
            iter(BothEndpoints(spec, replace(setting, power=power)).improving(finals[-1:], True)), None
        )

    which, change = (
        ("at these looks", "Give larger looks")
        if spec.looks
        else (f"up to {finals[-1]} patients", "Raise search.n_max")
    )
    nearest = ""
    if best := most_powerful(with_power, lambda each: each.power, setting.power):
        power = figure("power", best.power, setting.power)
        nearest = f" With {finals[-1]} patients, the highest power within both type-I targets is {power}."
    return f"No Bryant and Day design {which} meets the targets.{nearest} {change} or relax a target."


def describe(spec: BryantDaySpec, result: Result) -> Wording:
    method = "Response and toxicity are assumed to be independent, and the error rates count both."
    if not spec.looks:
        is_minimax = spec.search.objective == "n_max"
        smallest = "maximum sample size" if is_minimax else "expected sample size in the worse null scenario"
        method += (
            f" The search covered maximum sample sizes {size_range(spec)} with {interim_range(spec)}."
            f" Of the designs that meet the targets, this one has the smallest {smallest}."
        )
    return Wording("Bryant and Day two-stage design", "Bryant and Day's two-stage design", method, [_PAPER])


def _wait(spec: BryantDaySpec) -> Wait:
    if spec.looks:
        return Wait()
    search = BothEndpoints(spec, Setting.of(spec))
    return of_search(spec, Timing(14, 200, 3.5), lambda size: search.may_do(size.total))


FAMILY = Family(
    {"bryant-day": BryantDaySpec},
    CHECKS,
    lambda _: _EXAMPLE,
    find_design=by_rule(find_rule),
    describe=describe,
    assumptions=partial(assumptions, in_counts=True),
    terms=Terms(harm="toxicity"),
    wait=_wait,
    r_arguments={"EurosarcBayes": _EUROSARC},
    pointers=dict.fromkeys(
        (
            "actual",
            "binding",
            "toxicity.false_stop",
            "toxicity.odds_ratio",
            "toxicity.looks",
            "targets.joint_power",
        ),
        "For that, use design: simon with a toxicity section.",
    ),
)
