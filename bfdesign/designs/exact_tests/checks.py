"""The checks of the two-arm significance tests."""

from ...common.wording import counted, listed, number
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets, type1_target
from ...spec.reading.source import at
from ...spec.significance import ALPHA_HAS_ITS_SIDES
from .spec import CUTOFFS, ExactSpec
from .statistic import STATISTICS

CHECKS = Checks[ExactSpec]([ALPHA_HAS_ITS_SIDES])
_GIVE_LOOKS = "Add looks: [40, 80, 120], or search.fractions: [1/3, 2/3, 1] to have the sample size searched"
_SHAPE = ("statistic", "stages", "looks", "search.fractions", "spending", *CUTOFFS)


@CHECKS.needing("statistic", "hypotheses.test", "hypotheses.margin")
def _margin_fits_the_test(spec: ExactSpec) -> Problems:
    if not spec.hypotheses.margin:
        return
    if spec.hypotheses.is_two_sided:
        level = spec.level or 0.05
        remedy = f"For a two-sided {number(level)}, write test: one-sided and alpha: {number(level / 2)}"
        yield at("hypotheses.test", f"a test with a margin is one-sided. {remedy}.")
    if not spec.test.takes_margin:
        others = listed((name for name, each in STATISTICS.items() if each.takes_margin), "or")
        yield at(
            "hypotheses.margin", f"{spec.statistic} tests only for equal rates. Use statistic: {others}."
        )


@CHECKS.needing(*_SHAPE)
def _looks_fit_the_stops(spec: ExactSpec) -> Problems:
    looks = len(spec.sizes or spec.search.fractions or ())
    if looks and looks != spec.stages:
        where = "looks" if spec.looks else "search.fractions"
        yield at(where, f"{counted(looks, 'look')} and stages: {spec.stages} disagree. Correct one of them.")
    elif spec.spending and looks < 2:
        yield at("spending", f"needs interim analyses at given shares of the patients. {_GIVE_LOOKS}.")
    elif not looks and (spec.stages > 2 or spec.may_stop_for_efficacy):
        yield at("stages", f"only one interim analysis, for futility, can be searched. {_GIVE_LOOKS}.")
    elif spec.stages == 1 and spec.futility_cutoff not in (None, "none"):
        yield at("futility_cutoff", "applies only to an interim analysis. Add stages: 2, or remove it.")
    elif spec.searches_interim and spec.futility_cutoff in ("none", (None,)):
        yield at(
            "futility_cutoff",
            "with none, the interim analysis can never stop the trial. Use stages: 1, or give looks.",
        )
    elif (
        (spec.stages > 2 or spec.search.fractions)
        and looks > 1
        and spec.futility_cutoff is None
        and not spec.may_stop_for_efficacy
    ):
        remedy = "Add spending, a futility_cutoff, or a list as efficacy_cutoff"
        yield at(
            "looks" if spec.looks else "search.fractions",
            f"the interim analyses have no stopping rule. {remedy}.",
        )
    elif (
        spec.statistic == "fisher"
        and spec.stages > 1
        and not spec.spending
        and (spec.efficacy_cutoff is None or not looks)
    ):
        remedy = "For two, use statistic: boschloo, which ranks outcomes in the same order"
        yield at("stages", f"fisher has one stage, unless its looks and cut-offs are given. {remedy}.")


@CHECKS.needing(*_SHAPE)
def _spending_fits_the_test(spec: ExactSpec) -> Problems:
    if spec.spending and spec.test.runs_at_its_level:
        exact = "boschloo" if spec.statistic == "fisher" else "barnard"
        remedy = (
            f"Use statistic: {exact}; or, to check a published boundary, list its p-values as efficacy_cutoff"
        )
        yield at(
            "spending",
            f"needs cut-offs that can be calibrated, and {spec.statistic} has nominal ones. {remedy}.",
        )
    elif spec.spending and not isinstance(spec.efficacy_cutoff, tuple | None):
        yield at(
            "efficacy_cutoff",
            "spending sets a cut-off for every look. Remove one of the two, or list them all.",
        )


@CHECKS.needing(*_SHAPE, "hypotheses.test")
def _cutoffs_fit_the_test(spec: ExactSpec) -> Problems:
    for name, length, each in zip(CUTOFFS, (spec.stages, spec.stages - 1), ("look", "interim"), strict=True):
        given = getattr(spec, name)
        if isinstance(given, tuple) and length and len(given) != length:
            cause = f"has {counted(len(given), 'value')} for {counted(length, each)}"
            yield at(name, f"{cause}. Give one per {each}, with none where there is no such stop.")
        for value in given if isinstance(given, tuple) else (given,):
            if isinstance(value, float) and (problem := _out_of_range(spec, value)):
                yield at(name, f"{number(value)} {problem}.")


def _out_of_range(spec: ExactSpec, cutoff: float) -> str | None:
    if spec.test.is_p_value and not 0 < cutoff <= 1:
        return "is not a p-value. Give one above 0 and at most 1"
    if spec.statistic == "difference" and abs(cutoff) > 1:
        return "is not a difference in rates. Divide the difference in responders by the sample size per arm"
    if spec.hypotheses.is_two_sided and cutoff < 0:
        return (
            "is negative, but a two-sided test uses the absolute value. Give 0 or more, or a one-sided test"
        )
    return None


@CHECKS.needing(*_SHAPE, "targets")
def _is_searched_or_given(spec: ExactSpec) -> Problems:
    searches = not spec.looks or spec.searches_futility
    if spec.is_nominal:
        if spec.efficacy_cutoff is None and not spec.targets.alpha:
            remedy = "Add one like alpha: 0.05"
            if familywise := spec.targets.familywise:
                remedy = (
                    f"Add that of one comparison, such as Bonferroni's {familywise / spec.groups:.3g}; "
                    "or use statistic: barnard, whose cut-off is searched"
                )
            yield at("targets.alpha", f"is missing, and {spec.statistic} runs at a nominal level. {remedy}.")
        if searches and not spec.targets.has_power:
            yield at("targets.power", "is missing, and this search needs it. Add one like power: 0.8.")
    elif searches:
        yield from both_error_targets(spec)
    elif spec.efficacy_cutoff is None or spec.spending:
        yield from type1_target(spec, "efficacy_cutoff")


CHECKS.extend(COMMON_CHECKS)
