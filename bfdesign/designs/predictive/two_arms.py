"""The predictive probability design in two arms."""

import math
from collections.abc import Sequence

import numpy as np

from ...common.progress import track
from ...common.wording import number
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Floats, Size
from ...exact.rule import Look
from ...result import Profile
from ...search.allowed_sizes import fills_its_arms, final_sizes, size_warnings
from ...search.by_rule import by_rule
from ...search.design import RuleDesign
from ...search.fixed_rates_wording import EXAMPLE_RATES, assumptions
from ...search.power_bound import first_powered
from ...search.table import table_row
from ...search.targets import missed
from ...search.waits import FEWER_LOOKS, NARROWER_RANGE, Wait, likely_size, may_have_power
from ...search.widest import Regions, Widest
from ...spec.fixed_rates import TwoArmPointSpec
from ...spec.models import Parameters
from ...spec.scenarios import models
from ...trial.scenarios import scenarios
from ..family import Family, Scale, Thresholds
from .spec import CHECKS, ThresholdSpec
from .two_arm_rules import Chosen, TwoArmRules, posterior
from .wording import by_posterior

_EXAMPLE = f"""{EXAMPLE_RATES}
priors:
  analysis: [0.5, 0.5]      # or per arm: {{control: [1, 3], treatment: [1, 1]}}
# theta_t and theta_l are searched, unless you give them.
looks: {{first: 20, every: 20, last: 80}}   # total patients; or a list

targets:                    # every target listed must be met
  power: 0.8                # at the rates above
  type1: 0.1                # one-sided; halve a two-sided alpha
"""
_PPSEQ = {
    "p_null p_alt": "hypotheses.rates",
    "pp_threshold theta": "theta_t",
    "ppp_threshold ppp": "theta_l",
    "delta": "hypotheses.margin",
    "prior": "priors.analysis",
}


class TwoArmPredictiveSpec(ThresholdSpec, TwoArmPointSpec):
    requests = (*ThresholdSpec.requests, "margin")


def find_rule(spec: TwoArmPredictiveSpec) -> RuleDesign:
    given: Parameters = {"theta_t": spec.theta_t, "theta_l": spec.theta_l, "theta_u": spec.theta_u}
    if spec.theta_t is not None and spec.theta_l is not None and not spec.searches_size:
        rules = TwoArmRules(spec, spec.sizes)
        return RuleDesign(rules.figures(rules.forecast(spec.theta_t), spec.theta_l).rule, given)
    schedules, targets = [spec.sizes], spec.shown_targets
    if spec.searches_size:
        schedules = [
            spec.ending_at(n) for n in final_sizes(spec, spec.search.step) if fills_its_arms(spec, n)
        ]
    powered = first_powered(scenarios(spec), targets, "freq_power", [sizes[-1] for sizes in schedules])
    found: list[Chosen] = []
    for sizes in track(schedules[powered:], "Sample sizes"):
        least = found[-1].figures[spec.search.expected_size] if found else math.inf
        found += filter(None, [TwoArmRules(spec, sizes).best(least, targets["freq_type1"])])
        if found and spec.search.objective == "n_max":
            break
    if not found:
        return RuleDesign(None, given).failed("no_feasible_design", _why_not(spec, schedules))
    best, total = found[-1], found[-1].figures.rule.final.size.total
    design = RuleDesign(best.figures.rule, given | {"theta_t": best.theta_t, "theta_l": best.theta_l})
    if spec.searches_size:
        title = "Maximum sample sizes that lower the expected sample size"
        design.profiles = [Profile.by_size(title, total, lambda: [table_row(each.figures) for each in found])]
        design.warnings = size_warnings(spec, total)
    return design


def _why_not(spec: TwoArmPredictiveSpec, schedules: Sequence[Sequence[Size]]) -> str:
    which = f"up to {spec.search.n_max} patients" if spec.searches_size else "at these looks"
    change = "Raise search.n_max" if spec.searches_size else "Increase the maximum sample size"
    nearest = ""
    if schedules:
        rules, theta_l = TwoArmRules(spec, schedules[-1]), spec.futility_threshold
        regions = gaps(posterior(spec, schedules[-1][-1]), 0, 1)[::-1]
        regions = regions if spec.theta_t is None else np.full((1, 2), spec.theta_t)
        figures, gap = Widest(spec.shown_targets).find(
            Regions(regions, lambda each: rules.figures(rules.forecast(each), theta_l))
        )
        thresholds = f"theta_t {number(spec.theta_t or short_decimal(gap))} and theta_l {number(theta_l)}"
        nearest = f" With {thresholds} it misses {missed(figures, spec.targets.listed)}."
    return f"No predictive design {which} meets the targets.{nearest} {change} or relax a target."


def _rules_from(spec: TwoArmPredictiveSpec, size: Size, final: bool) -> TwoArmRules:
    """The rules for one look. At an interim they predict success at the planned maximum sample size."""
    return TwoArmRules(spec, (size,) if final else (size, spec.sizes[-1].or_later(size)))


def look_at(spec: TwoArmPredictiveSpec, size: Size, final: bool, index: int) -> Look:
    assert spec.theta_t is not None
    rules = _rules_from(spec, size, final)
    return rules.figures(rules.forecast(spec.theta_t), spec.futility_threshold).rule.looks[0]


def score(spec: TwoArmPredictiveSpec, size: Size, final: bool) -> Floats:
    if final:
        h0, h1 = models(spec.hypotheses, spec.analysis_priors)
        return h1.log_sequence(size) - h0.log_sequence(size)
    assert spec.theta_t is not None
    return np.log(np.maximum(_rules_from(spec, size, final).forecast(spec.theta_t).chances[0], 1e-300))


def scale(spec: TwoArmPredictiveSpec, size: Size, final: bool, index: int) -> Scale:
    if final:
        return Scale("P(H1 | data)", ">", spec.theta_t, lambda: posterior(spec, size))
    return Scale("the predictive probability", ">", spec.theta_u, lambda: np.exp(score(spec, size, final)))


def _wait(spec: TwoArmPredictiveSpec) -> Wait:
    seconds_per_outcome = 1.4e-5 if spec.theta_t is None else 1e-6
    if not spec.searches_size:
        outcomes = sum(size.outcomes for size in spec.sizes)
        remedy = FEWER_LOOKS if spec.theta_t else f"{FEWER_LOOKS} So would a given theta_t."
        return Wait(seconds_per_outcome * outcomes, remedy, memory=140 * outcomes)
    finals = final_sizes(spec, spec.search.step)
    first = likely_size(spec, may_have_power(spec), finals[-1] if finals else 0)
    outcomes = sum(size.outcomes for final in finals if final >= first for size in spec.ending_at(final))
    return Wait(seconds_per_outcome * outcomes, NARROWER_RANGE)


FAMILY = Family(
    {"two-arm-predictive": TwoArmPredictiveSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    find_design=by_rule(find_rule),
    describe=by_posterior,
    assumptions=assumptions,
    thresholds=Thresholds(look_at, aim_at_the_end=True),
    score=score,
    scale=scale,
    statistics=lambda spec, size, counts: {"posterior_h1": float(posterior(spec, size)[counts])},
    wait=_wait,
    r_arguments={"ppseq": _PPSEQ},
)
