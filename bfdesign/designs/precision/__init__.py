"""Trials that only estimate, and are sized by the width of a confidence interval."""

from bisect import bisect_left
from functools import cache, partial

from ...common.figures import figure
from ...common.wording import counted, number
from ...exact.lattice import SMALL
from ...exact.precision import half_width, is_likely_narrow, widths
from ...exact.ties import at_most
from ...result import Profile, Result, Row
from ...result.model import Reason
from ...search.allowed_sizes import final_sizes, size_warnings, smallest_size_in_words
from ...search.design import Design
from ...search.table import size_columns, thinned
from ...trial.kinds import Estimation
from ...trial.scenarios import expected_rates
from ...trial.terms import Terms
from ...trial.toxicity.boundary import boundary_for
from ..family import Family, Wording
from .spec import CHECKS, DifferenceSpec, PrecisionSpec, RateSpec

_ONE_ARM = """\
hypotheses:
  p1: 0.3                   # the rate that you expect
interval: clopper-pearson   # or wilson or wald
"""
_TWO_ARMS = """\
hypotheses:
  rates: {control: 0.3, treatment: 0.45}   # the rates that you expect
interval: miettinen-nurminen   # or newcombe or wald
"""
_TARGETS = """
targets:                    # or fix the sample size, like looks: [60]
  half_width: 0.15          # half the distance between the limits
  confidence: 0.95
  # probability: 0.9        # of an interval that narrow
"""
_PAPERS = {
    "clopper-pearson": "Clopper CJ, Pearson ES (1934). The use of confidence or fiducial limits "
    "illustrated in the case of the binomial. Biometrika 26(4):404–413.",
    "wilson": "Wilson EB (1927). Probable inference, the law of succession, and statistical inference. "
    "Journal of the American Statistical Association 22(158):209–212.",
    "miettinen-nurminen": "Miettinen O, Nurminen M (1985). Comparative analysis of two rates. "
    "Statistics in Medicine 4(2):213–226.",
    "newcombe": "Newcombe RG (1998). Interval estimation for the difference between independent proportions: "
    "comparison of eleven methods. Statistics in Medicine 17(8):873–890.",
}
_PRESIZE = {
    "p": "hypotheses.p1",
    "conf.width": "targets.half_width, as half of it",
    "conf.level": "targets.confidence",
    "method": "interval",
}
_TESTS_NOTHING = "It tests nothing, and is sized by targets.half_width. For a test, see bfdesign init --list."
# A design without a target for the probability names the size that has this one, as do so many after it.
_LIKELY, _SUSTAIN = 0.9, 10
_ROWS = 40


def find_design(spec: PrecisionSpec) -> Design:
    targets, search = spec.targets, spec.search
    totals = final_sizes(spec, search.step)
    narrow = total = None
    if not spec.sizes:
        narrow = total = _first_narrow(spec, totals)
        if narrow and targets.probability:
            total = _first_likely(spec, narrow, totals[-1], targets.probability, search.sustain)
    profiles = (
        [] if spec.sizes else [Profile.by_size("By sample size", total, partial(_rows, spec, totals, total))]
    )
    if not (spec.sizes or total):
        reason = Reason(code="no_feasible_fixed", message=_why_not(spec, totals[-1], narrow))
        return Design(None, {}, profiles=profiles, reason=reason)
    size = spec.size_of(total) if total else spec.sizes[0]
    toxicity = boundary_for(spec, [size.total]) if spec.toxicity.is_given else None
    found = {"likely_narrow": _likely_size(spec)} if targets.half_width and not targets.probability else {}
    trial = Estimation(size, spec.group_names, spec.confidence, toxicity)
    return Design(trial, {}, found, profiles, size_warnings(spec, total) if total else ())


def _half_width(spec: PrecisionSpec, total: int) -> float:
    return half_width(spec.size_of(total), expected_rates(spec), spec.confidence)


def _first_narrow(spec: PrecisionSpec, totals: range) -> int | None:
    """At the expected rates, the half-width falls with every patient."""
    target = spec.all_targets["half_width"]
    first = bisect_left(totals, True, key=lambda total: at_most(_half_width(spec, total), target))
    return totals[first] if first < len(totals) else None


def _first_likely(spec: PrecisionSpec, first: int, last: int, least: float, sustain: int) -> int | None:
    """The smallest size that starts a run with that probability. Each run is tried from its far end."""
    target = spec.all_targets["half_width"]
    rates, step = expected_rates(spec), spec.search.step

    @cache
    def fails(total: int) -> bool:
        return not is_likely_narrow(spec.size_of(total), rates, spec.confidence, target, least)

    while first <= last:
        run = range(first, first + (sustain + 1) * step, step)
        if not (failed := next(filter(fails, reversed(run)), None)):
            return first
        first = failed + step
    return None


def _likely_size(spec: PrecisionSpec) -> dict[str, float | None]:
    """What the spec would give with a target for the probability, whatever its limits on the size."""
    totals = range(spec.search.step, spec.default_search().n_max + 1, spec.search.step)
    narrow = _first_narrow(spec, totals)
    return {
        "probability": _LIKELY,
        "total": narrow and _first_likely(spec, narrow, totals[-1], _LIKELY, _SUSTAIN),
    }


def _why_not(spec: PrecisionSpec, most: int, narrow: int | None) -> str:
    target = spec.all_targets["half_width"]
    larger = "Raise search.n_max or relax" if most < spec.default_search().n_max else "Relax"
    if not narrow:
        return (
            f"No size up to {most} patients has a half-width of at most {number(target)}; at {most} it is "
            f"{figure('half_width', _half_width(spec, most), target)}. {larger} the target."
        )
    there = widths(spec.size_of(most), expected_rates(spec), spec.confidence, target).probability
    sustained = f", as must the next {counted(spec.search.sustain, 'size')}" if spec.search.sustain else ""
    return (
        f"No size up to {most} patients has that half-width with a probability of "
        f"{number(spec.all_targets['probability'])}{sustained}; at {most} it is "
        f"{figure('probability', there)}. {larger} a target."
    )


def _rows(spec: PrecisionSpec, totals: range, chosen: int | None) -> list[Row]:
    """Sizes around the chosen one. Where the sums over all outcomes would take long, only the half-width."""
    middle = chosen or totals[-1]
    near = [total for total in totals if 0.5 * middle <= total <= 1.5 * middle + 2 * totals.step]
    rows: list[Row] = []
    for total in thinned(near, _ROWS, [middle]):
        size, sums = spec.size_of(total), {}
        if size.outcomes <= SMALL // 4:
            sums = widths(size, expected_rates(spec), spec.confidence, spec.targets.half_width)._asdict()
        rows.append({**size_columns(size), "half_width": _half_width(spec, total), **sums})
    return rows


def describe(spec: PrecisionSpec, result: Result) -> Wording:
    method = smallest_size_in_words(spec, cutoff_is_searched=False)
    if method and spec.groups > 1:
        method += f" The search counts the patients of one {'comparison' if spec.two_arms else 'treatment'}."
    return Wording(
        f"{'two' if spec.two_arms else 'single'}-arm trial sized by precision",
        "a design sized by the precision of its estimate",
        method,
        [_PAPERS[spec.interval]] if spec.interval in _PAPERS else [],
    )


FAMILY = Family[PrecisionSpec](
    {"precision": RateSpec, "two-arm-precision": DifferenceSpec},
    CHECKS,
    lambda model: (_TWO_ARMS if model.two_arms else _ONE_ARM) + _TARGETS,
    find_design=find_design,
    describe=describe,
    assumptions=lambda spec, parameters: (),
    test=lambda spec: "",
    terms=Terms(inconclusive="no stop"),
    r_arguments={"presize": _PRESIZE},
    pointers={
        **dict.fromkeys(
            (
                "hypotheses.p0",
                "hypotheses.test",
                "hypotheses.margin",
                "targets.power",
                "targets.type1",
                "targets.alpha",
            ),
            _TESTS_NOTHING,
        ),
        "actual": "It has no boundary to adapt. bfdesign power --n gives its figures at another size.",
        "toxicity.odds_ratio": "None of its figures depends on that. Remove it.",
    },
)
