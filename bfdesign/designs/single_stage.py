"""One arm and one analysis: the exact binomial test of A'Hern (2001), or a large-sample test."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from scipy import special

from ..common.wording import listed
from ..exact.beta import binomial
from ..exact.lattice import Floats, Size
from ..exact.rule import Look
from ..exact.ties import at_most
from ..result import Result
from ..search.allowed_sizes import smallest_size_in_words
from ..search.by_rule import by_rule
from ..search.design import RuleDesign
from ..search.final_size import smallest_final_size
from ..search.fixed_rates_wording import CLINFUN_ARGUMENTS, EXAMPLE_HYPOTHESES, assumptions
from ..search.formula import one_arm_size
from ..search.implied_targets import with_implied_targets
from ..search.question import Candidate, Question
from ..search.rules import Rules
from ..search.single_arm import Setting
from ..spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets, type1_target
from ..spec.fields import choice, key
from ..spec.fixed_rates import PointSpec
from ..spec.models import Parameters
from ..spec.reading.source import at
from ..spec.sections import SIZE_KEYS, Search
from ..spec.significance import ALPHA_HAS_ITS_SIDES, SignificanceSpec
from ..spec.values import scalars
from .family import Family, Thresholds, Wording, by_counts

_PAPER = (
    "A'Hern RP (2001). Sample size tables for exact single-stage phase II designs. "
    "Statistics in Medicine 20(6):859–866."
)
_FLEMINGS_PAPER = (
    "Fleming TR (1982). One-sample multiple testing procedure for phase II clinical trials. "
    "Biometrics 38(1):143–151."
)
_LARGE_SAMPLE_TESTS = {"score": "the score test", "wald": "Wald's test", "fleming": "Fleming's test"}
_EXAMPLE = """\
  test: one-sided           # or two-sided

targets:
  alpha: 0.1                # the level, with the sides of the test above
  power: 0.85               # at p1

search:                     # or fix the size, like looks: [40]
  n_max: 200                # the largest sample size to try
# statistic: score          # or wald or fleming, in place of the exact test
"""


class SingleStageSpec(SignificanceSpec, PointSpec):
    looks_taken = 1
    with_more_looks = "simon"
    requests = (*SIZE_KEYS, "sustain", "power_cushion")
    counts_keys = ("r", "r_harm")

    statistic: str = choice(
        ("exact", *_LARGE_SAMPLE_TESTS),
        "exact (default), or a large-sample test at its nominal level: score (also chi-square or z), wald "
        "or fleming.",
        False,
        **dict.fromkeys(("chi-square", "chi-squared", "z"), "score"),
    )
    r: int | None = key(
        None,
        scalars.count,
        "whole",
        "With looks: reject H0 with more than r responders (or patients without an event). "
        "Searched unless given.",
    )
    r_harm: int | None = key(
        None,
        scalars.count_or_none,
        "cutoff",
        "With looks, in a two-sided test: also reject H0 with r_harm responders or fewer. "
        "Searched unless given.",
    )

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0)

    @property
    def is_nominal(self) -> bool:
        return self.statistic in _LARGE_SAMPLE_TESTS

    @property
    def nominal_level(self) -> float | None:
        return with_implied_targets(self).level if self.is_nominal else None

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        """A large-sample test is fixed by its level, at any size."""
        return {} if self.is_nominal else super().keys_fixing(parameters)


CHECKS = Checks[SingleStageSpec]([*COMMON_CHECKS, ALPHA_HAS_ITS_SIDES])


@CHECKS.needing("r", "r_harm", "statistic", "looks", "targets", "hypotheses.test")
def _is_searched_or_given(spec: SingleStageSpec) -> Problems:
    cutoffs = {name: getattr(spec, name) for name in spec.counts_keys[: spec.sides]}
    given = [name for name, count in cutoffs.items() if count is not None]
    if spec.r_harm is not None and spec.sides == 1:
        yield at("r_harm", "is the other cut-off of a two-sided test. Add hypotheses.test: two-sided.")
    if given and spec.is_nominal:
        yield at(given[0], "fixes the cut-off, so statistic has no use. Keep one or the other.")
    elif spec.is_nominal:
        if not spec.level:
            yield at("targets.alpha", "is missing. Add the level of the test, like alpha: 0.05.")
        if not (spec.looks or spec.targets.has_power):
            yield at(
                "targets.power", "is missing. Add one like power: 0.8, or fix the size with looks: [40]."
            )
    elif given and not spec.sizes:
        yield at(given[0], "a given cut-off needs its sample size. Add looks: [40].")
    elif searched := [name for name in cutoffs if name not in given]:
        yield from type1_target(spec, listed(searched)) if spec.looks else both_error_targets(spec)
    if spec.sizes and spec.r is not None and spec.r > spec.totals[-1]:
        yield at("r", f"{spec.r} is more than the {spec.totals[-1]} patients. Lower it.")
    elif spec.sizes and given:
        r, r_harm = _cutoffs(spec, spec.totals[-1])
        if r_harm > r:
            yield at(given[-1], "a count would mean both efficacy and harm. Keep r_harm at r or below.")


def _cutoffs(spec: SingleStageSpec, patients: int) -> tuple[int, int]:
    """r and r_harm. Unless given, each is the least strict whose tail is within the level of its side."""
    setting = Setting.of(spec)
    level = (spec.level or 0) / spec.sides
    better, worse = _tails(spec, patients)[:, :: spec.hypotheses.better]
    r = max(int((~at_most(better[1:], level)).sum()), setting.least_cutoff(patients))
    r_harm = int(at_most(worse, level).sum()) - 1 if spec.sides == 2 else -1
    return r if spec.r is None else spec.r, r_harm if spec.r_harm is None else spec.r_harm


class _Rules(Rules):
    spec: SingleStageSpec

    def __init__(self, spec: SingleStageSpec) -> None:
        super().__init__(spec)
        self.holds_type1 = not spec.is_nominal

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        r, r_harm = _cutoffs(self.spec, size.total)
        counts = np.arange(size.total + 1)[None, :: self.spec.hypotheses.better]
        return Look(size, (counts > r_harm) & (counts <= r), counts > r, counts <= r_harm)

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        cutoffs = _cutoffs(self.spec, sizes[-1].total) if sizes else (None, None)
        return dict(zip(self.spec.counts_keys[: self.spec.sides], cutoffs, strict=False))

    def remedy(self, target: str) -> str:
        return "Raise search.n_max or relax a target."


def find_rule(spec: SingleStageSpec) -> RuleDesign:
    design, setting = smallest_final_size(_Rules(spec)), Setting.of(spec)
    if spec.searches_size and spec.level and setting.power:
        design.search["formula_size"] = one_arm_size(
            setting.p0, setting.p1, spec.level / spec.sides, setting.power
        )
    return design


def _look_at_its_level(spec: SingleStageSpec, size: Size, final: bool, index: int) -> Look:
    """A large-sample test keeps its level at any size, and a two-sided one has half of it in each tail."""
    return _Rules(spec.but(r=None, r_harm=None)).look(size, final)


def _tails(spec: SingleStageSpec, patients: int) -> Floats:
    """For each count, the one-sided p-values towards the better side and towards the worse."""
    p0, counts = spec.hypotheses.p0, np.arange(patients + 1.0)
    if spec.is_nominal:
        rates = counts / patients if spec.statistic == "wald" else p0
        deviations = np.maximum(np.sqrt(patients * rates * (1 - rates)), 1e-100)
        # To round the critical number of responders, as Fleming does, is to correct for continuity.
        correction = 0.5 if spec.statistic == "fleming" else 0.0
        excess = counts - patients * p0
        tails = special.ndtr(np.array([correction - excess, correction + excess]) / deviations)
    else:
        masses = binomial(patients, p0)
        tails = np.array([masses[::-1].cumsum()[::-1], masses.cumsum()])
    ordered: Floats = tails[:: spec.hypotheses.better]
    return ordered


def _p_values(spec: SingleStageSpec, patients: int) -> Floats:
    """A two-sided one is twice the smaller tail."""
    tails = _tails(spec, patients)
    p_values: Floats = np.minimum(2 * tails.min(axis=0) if spec.sides == 2 else tails[0], 1)
    return p_values


def _score(spec: SingleStageSpec, size: Size, final: bool) -> Floats:
    if spec.sides == 1:
        return by_counts(spec, size, final)
    return -np.log(np.maximum(_p_values(spec, size.total), 1e-305))[None, :]


def describe(spec: SingleStageSpec, result: Result) -> Wording:
    if name := _LARGE_SAMPLE_TESTS.get(spec.statistic):
        return Wording(
            f"single-stage design with {name}",
            f"a single-stage design with {name}",
            smallest_size_in_words(spec),
            [_FLEMINGS_PAPER] if spec.statistic == "fleming" else [],
            statistics={"p_value": "p-value"},
        )
    test = "The cut-off is the least strict that controls the type-I error."
    if spec.sides == 2:
        test = "The cut-offs are the least strict that leave at most half of the level in each tail."
    return Wording(
        "single-stage design (A'Hern)"
        if spec.sides == 1
        else "single-stage design with a two-sided exact test",
        "a single-stage design with an exact binomial test",
        f"{smallest_size_in_words(spec)} {test if spec.r is None else ''}".strip(),
        [_PAPER],
        statistics={"p_value": "p-value"},
    )


def _answers(question: Question) -> Iterator[Candidate]:
    if not question.two_arms:
        spec = {
            "design": ("single-stage", "the exact binomial test, with no interim analysis"),
            "hypotheses": question.hypotheses(takes_margin=False),
            "targets": question.targets(level="alpha"),
            "search": question.search(),
        }
        yield Candidate(
            "one-stage", "The exact single-stage design", [spec], standard=True, one_stage_rules=_Rules
        )


FAMILY = Family(
    {"single-stage": SingleStageSpec},
    CHECKS,
    lambda _: f"{EXAMPLE_HYPOTHESES}{_EXAMPLE}",
    find_design=by_rule(find_rule),
    describe=describe,
    assumptions=lambda spec, parameters: (
        () if parameters and spec.is_nominal else assumptions(spec, parameters, in_counts=True)
    ),
    thresholds=Thresholds(
        _look_at_its_level, apply=lambda spec: spec.is_nominal or (spec.sides == 2 and bool(spec.level))
    ),
    test_name=lambda spec: _LARGE_SAMPLE_TESTS.get(spec.statistic, ""),
    score=_score,
    statistics=lambda spec, size, counts: {"p_value": float(_p_values(spec, size.total)[counts[1]])},
    answers=_answers,
    r_arguments={"clinfun": CLINFUN_ARGUMENTS},
)
