"""Go/no-go designs with two reference values: single-arm, against a historical standard, or two-arm."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...common.wording import equals, listed, number, percent
from ...exact.lattice import Counts, Floats, Region, Size
from ...exact.rule import Look
from ...exact.ties import at_least
from ...exact.truncated import OneRate, Truncation, TwoRates, posterior_kept
from ...result import LookResult, Result
from ...search import waits
from ...search.allowed_sizes import smallest_size_in_words
from ...search.by_rule import by_rule
from ...search.final_size import smallest_final_size
from ...search.fixed_rates_wording import EXAMPLE_STEP
from ...search.hypotheses_wording import symbols, test_in_words
from ...search.rules import Rules
from ...search.waits import Timing, Wait
from ...spec.models import Parameters
from ...spec.scenarios import arm_priors
from ...spec.values.prior_words import prior_in_words, prior_sentences
from ...trial.terms import Terms
from ..family import Family, Scale, Thresholds, Wording
from .spec import CHECKS, Go, GoNoGoSpec, NoGo, SingleArmSpec, TwoArmSpec, criteria_at

_SINGLE_ARM = """\
hypotheses:
  lrv: 0.2                  # the lower reference value: a rate of no interest
  tv: 0.35                  # the target value: the rate that you hope for
# priors: {standard: [15, 35]}   # historical rate; makes lrv, tv differences
"""
_TWO_ARMS = """\
hypotheses:
  lrv: 0                    # the lower reference value, as treatment - control
  tv: 0.25                  # the target value
  rates: {control: 0.3}     # the assumed true control rate
"""
_CRITERIA = """
go: {lrv: 0.9}              # go if P(effect > lrv) >= 0.9; may add tv
no_go: {tv: 0.1}            # no-go if P(effect > tv) < 0.1; may add lrv

targets:                    # or fix the sample sizes, like looks: [30, 60]
  power: 0.8                # the probability of go at tv
  type1: 0.15               # the same at lrv: the one-sided type-I error
  inconclusive: 0.15        # maximum probability of consider, at lrv or tv
"""
_PHASE1B = {
    "parE": "priors.analysis",
    "parS": "priors.standard",
    "nnE nnF": "looks",
    "tU": "go.lrv",
    "deltaE": "hypotheses.lrv",
}
_PAPER = (
    "Frewer P, Mitchell P, Watkins C, Matcham J (2016). Decision-making in early clinical drug development. "
    "Pharmaceutical Statistics 15(3):255–263."
)
_STANDARD_PAPER = (
    "Thall PF, Simon R (1994). Practical Bayesian guidelines for phase IIB clinical trials. "
    "Biometrics 50(2):337–349."
)


def _beyond(spec: GoNoGoSpec, name: str, side: int = 1) -> OneRate | TwoRates:
    """The prior truncated to effects better than a reference value, or with side −1 to worse ones.

    A historical standard is a control arm with no patients.
    """
    priors, better, value = arm_priors(spec), spec.hypotheses.better, getattr(spec.hypotheses, name)
    if spec.two_arms or spec.standard:
        return TwoRates(
            spec.standard or priors.control, priors.treatment, Truncation(side * better, better * value)
        )
    return OneRate(priors.treatment, Truncation(side * better, value))


def probabilities(spec: GoNoGoSpec, name: str, size: Size) -> Floats:
    """P(effect > the reference value | data), for every outcome."""
    return posterior_kept(_beyond(spec, name), size)


def score(spec: GoNoGoSpec, size: Size, final: bool) -> Floats:
    """The log odds of an effect beyond lrv, up to a constant."""
    return _beyond(spec, "lrv").log_sequence(size) - _beyond(spec, "lrv", -1).log_sequence(size)


def scale(spec: GoNoGoSpec, size: Size, final: bool, index: int) -> Scale:
    planned = criteria_at(spec.go, index).get("lrv")
    return Scale("P(effect > lrv)", "≥", planned, lambda: probabilities(spec, "lrv", size))


def statistics(spec: GoNoGoSpec, size: Size, counts: Counts) -> dict[str, float]:
    keys = {"posterior_h1": "lrv", "posterior_tv": "tv"}
    return {key: float(probabilities(spec, name, size)[counts]) for key, name in keys.items()}


class GoNoGoRules(Rules):
    spec: GoNoGoSpec

    def _regions(self, size: Size, final: bool, index: int) -> tuple[Region, Region]:
        """The outcomes that meet the go criteria, and those that meet the no-go criteria."""
        spec = self.spec
        go = criteria_at(spec.go, index) if final or spec.stop_for_efficacy else {}
        no_go = criteria_at(spec.no_go, index)
        values = {name: probabilities(spec, name, size) for name in go | no_go}
        goes, stops = np.full(size.shape, bool(go)), np.full(size.shape, bool(no_go))
        for name, least in go.items():
            goes &= at_least(values[name], least)
        for name, least in no_go.items():
            stops &= ~at_least(values[name], least)
        return goes, stops

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        goes, stops = self._regions(size, final, index)
        return Look(size, stops, goes & ~stops, np.zeros_like(goes))

    def warnings(self, sizes: Sequence[Size]) -> list[str]:
        regions = [self._regions(size, size == sizes[-1], index) for index, size in enumerate(sizes)]
        both = [
            size.total for size, (goes, stops) in zip(sizes, regions, strict=True) if (goes & stops).any()
        ]
        found = list(self._out_of_reach(sizes[-1], len(sizes) - 1)) if sizes else []
        if both:
            found.append(
                f"At {listed(both[:5])} patients some outcomes meet both the go and the no-go criteria. "
                "No-go takes precedence."
            )
        return found

    def _out_of_reach(self, size: Size, index: int) -> Iterator[str]:
        for conclusion, sign in (("go", 1), ("no_go", -1)):
            for name, threshold in criteria_at(getattr(self.spec, conclusion), index).items():
                extreme = sign * float((sign * probabilities(self.spec, name, size)).max())
                if at_least(extreme, threshold) != (sign > 0):
                    yield (
                        f"{conclusion}.{name}, {number(threshold)}, can never be met: "
                        f"even the {'best' if sign > 0 else 'worst'} "
                        f"outcome of {size.total} patients has P(effect > {name}) {equals(extreme)}. "
                        "Increase the sample size, or relax the criterion."
                    )

    def remedy(self, target: str) -> str:
        if target.endswith("type1"):
            return "Raise go.lrv, or relax the target."
        if target == "inconclusive":
            return "Raise search.n_max, or bring go and no_go closer together."
        if criteria_at(self.spec.go, 0).get("tv", 0) > 1 - self.spec.shown_targets["freq_power"]:
            return (
                "At a true effect of tv, go.tv is met about 1 − go.tv of the time, at any sample size. "
                "Lower it."
            )
        return "Raise search.n_max, lower go.lrv or lower the target."


def _claim(spec: GoNoGoSpec, name: str) -> str:
    value, is_mirrored = number(getattr(spec.hypotheses, name)), spec.hypotheses.better < 0
    if not (spec.two_arms or spec.standard):
        return f"P(p {'<' if is_mirrored else '>'} {value} | data)"
    rates = ("pT", "pC") if spec.two_arms else ("p", "pS")
    return f"P({' − '.join(rates[:: spec.hypotheses.better])} > {value} | data)"


def _least_for_go(spec: GoNoGoSpec, final: LookResult) -> Iterator[str]:
    control, treatment = np.nonzero(final.region("efficacy"))
    if not treatment.size:
        return
    better, size = spec.hypotheses.better, final.size
    if spec.two_arms:
        advantage = (better * (treatment / size.treatment - control / size.control)).min()
        yield (
            "The smallest observed advantage of treatment that gives a final go "
            f"is {100 * advantage:.1f} percentage points."
        )
    else:
        count, end = (treatment.min(), "lowest") if better > 0 else (treatment.max(), "highest")
        yield (
            f"The {end} observed rate that gives a final go is {count / size.total:.1%} "
            f"({count} of {size.total})."
        )


def _may_overlap(spec: GoNoGoSpec) -> bool:
    """They cannot if they hold one probability above a threshold and below one that is no higher."""
    go, no_go = criteria_at(spec.go, -1), criteria_at(spec.no_go, -1)
    return bool(go and no_go) and not any(go[name] >= no_go[name] for name in go.keys() & no_go.keys())


def describe(spec: GoNoGoSpec, result: Result) -> Wording:
    def criteria(section: Go | NoGo, sign: str) -> list[str]:
        return [
            " and ".join(
                f"{_claim(spec, name)} {sign} {number(value)}"
                for name, value in criteria_at(section, index).items()
            )
            for index in range(len(result.looks))
        ]

    hypotheses = spec.hypotheses
    least = list(_least_for_go(spec, result.looks[-1])) if result.looks else []
    is_difference = spec.two_arms or spec.standard
    lrv, tv = (
        f"{percent(value)}{' percentage points' if is_difference else '%'}"
        for value in (hypotheses.lrv, hypotheses.tv)
    )
    standard = ", and pS is that of the historical standard" if spec.standard else ""
    definition = (
        f"The decision rests on the posterior probabilities that the {'effect' if is_difference else 'rate'} "
        f"is better than a lower reference value of {lrv} and than a target value of {tv}. In the criteria, "
        f"{symbols(spec)}{standard}."
    )
    model = []
    if spec.standard and hypotheses.comparator:
        model.append(
            f"{prior_sentences('The prior of the historical standard', spec.standard)} The trial does not "
            "update it. The hypotheses and the error rates take the standard's true rate to be "
            f"{percent(hypotheses.comparator.control)}%."
        )
    return Wording(
        f"{'two' if spec.two_arms else 'single'}-arm go/no-go design",
        "a Bayesian go/no-go design",
        smallest_size_in_words(spec, cutoff_is_searched=False),
        [_PAPER, _STANDARD_PAPER] if spec.standard else [_PAPER],
        criteria(spec.no_go, "<"),
        criteria(spec.go, "≥"),
        uses_prior=True,
        model=model,
        findings=least,
        definition=definition,
        symbols=f"{symbols(spec)}{standard}",
        precedence="If both criteria are met, “no-go” takes precedence." if _may_overlap(spec) else "",
        statistics={"posterior_h1": _claim(spec, "lrv"), "posterior_tv": _claim(spec, "tv")},
    )


def assumptions(spec: GoNoGoSpec, parameters: Parameters | None) -> Iterator[tuple[str, str]]:
    yield ("Prior", prior_in_words(spec.analysis_priors[1]) + spec.source.default_mark("priors.analysis"))
    if spec.standard:
        yield "Standard, pS", prior_in_words(spec.standard)


def _wait(spec: GoNoGoSpec) -> Wait:
    if spec.sizes or not spec.two_arms:
        return waits.of_looks(spec)
    return waits.of_search(spec, Timing(70, 1850, 3), waits.may_have_power(spec, GoNoGoRules(spec)))


FAMILY = Family[GoNoGoSpec](
    {"go-no-go": SingleArmSpec, "two-arm-go-no-go": TwoArmSpec},
    CHECKS,
    lambda model: (
        f"{_TWO_ARMS}{_CRITERIA}\nsearch:\n{EXAMPLE_STEP}" if model.two_arms else _SINGLE_ARM + _CRITERIA
    ),
    find_design=by_rule(lambda spec: smallest_final_size(GoNoGoRules(spec))),
    describe=describe,
    assumptions=assumptions,
    test=lambda spec: "" if spec.only_monitors else test_in_words(spec),
    terms=Terms(
        efficacy="go", futility="no-go", final_futility="no-go", inconclusive="consider", are_own=True
    ),
    thresholds=Thresholds(lambda spec, *where: GoNoGoRules(spec).look(*where)),
    score=score,
    scale=scale,
    statistics=statistics,
    wait=_wait,
    r_arguments={"phase1b": _PHASE1B},
    pointers={f"hypotheses.{key}": "Its hypotheses are lrv and tv." for key in ("p0", "p1", "margin")},
)
