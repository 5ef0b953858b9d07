"""The two-arm significance tests in words."""

from collections.abc import Iterator

from ...common.wording import number, probability
from ...exact.figures import Figures
from ...result import Result
from ...search.advice import harm_may_continue
from ...search.allowed_sizes import (
    optimum_in_words,
    size_range,
    smallest_size_in_words,
    two_stage_search_in_words,
)
from ...spec.values.compounds import at_look
from ..family import Wording
from .spec import ExactSpec
from .spending import Gamma

_PEARSON = (
    "Pearson K (1900). On the criterion that a given system of deviations from the probable in the case of a "
    "correlated system of variables is such that it can be reasonably supposed to have arisen from random "
    "sampling. Philosophical Magazine 50(302):157–175."
)
_PAPERS = {
    "barnard": "Barnard GA (1945). A new test for 2×2 tables. Nature 156:177.",
    "boschloo": "Boschloo RD (1970). Raised conditional level of significance for the 2×2-table when testing "
    "the equality of two probabilities. Statistica Neerlandica 24(1):1–35.",
    "fisher": "Fisher RA (1935). The logic of inductive inference. Journal of the Royal Statistical Society "
    "98(1):39–82.",
    "difference": "Jung SH (2008). Randomized phase II trials with a prospective control. "
    "Statistics in Medicine 27(4):568–583.",
    "chi-square": _PEARSON,
    "yates": "Yates F (1934). Contingency tables involving small numbers and the χ² test. Supplement to the "
    "Journal of the Royal Statistical Society 1(2):217–235.",
    "wald": "Wald A (1943). Tests of statistical hypotheses concerning several parameters when the number of "
    "observations is large. Transactions of the American Mathematical Society 54(3):426–482.",
}
_MARGIN_PAPER = (
    "Farrington CP, Manning G (1990). Test statistics and sample size formulae for comparative binomial "
    "trials with null hypothesis of non-zero risk difference or non-unity relative risk. Statistics in "
    "Medicine 9(12):1447–1454."
)
_SPENDING_PAPER = (
    "Lan KKG, DeMets DL (1983). Discrete sequential boundaries for clinical trials. Biometrika 70(3):659–663."
)
_SPENDING_NAMES = {"obrien-fleming": "an O'Brien–Fleming-type", "pocock": "a Pocock-type"}
# An exact type-I error this many times its nominal level gets a warning, and so does one this far below.
_LIBERAL, _CONSERVATIVE = 1.15, 0.75


def test_name(spec: ExactSpec) -> str:
    if spec.statistic == "chi-square" and spec.hypotheses.margin:
        return "the Farrington–Manning test"
    return spec.test.test


def _value_name(spec: ExactSpec) -> str:
    """What the criteria compare with a cut-off."""
    sides, is_two_sided = spec.hypotheses.sides, spec.hypotheses.is_two_sided
    if spec.test.is_large_sample:
        return f"{sides} p"
    if spec.test.is_p_value:
        return "Fisher's two-sided p" if is_two_sided else "Fisher's p"
    if spec.test.key == "z":
        return "|z|" if is_two_sided else "z"
    if is_two_sided:
        return "the absolute difference"
    return "the difference" if spec.hypotheses.better > 0 else "the reduction in the event rate"


def _definition(spec: ExactSpec) -> str:
    if spec.test.key == "fisher_p":
        return (
            f"The test statistic is the {spec.hypotheses.sides} p-value of Fisher's exact test (Fisher's p)."
        )
    difference = "the difference in observed rates in favour of treatment"
    if spec.test.key == "difference":
        if spec.hypotheses.better < 0:
            difference = (
                "the reduction in the event rate: the observed rate on control less that on treatment"
            )
        return f"The test statistic is {difference}."
    error = "its pooled standard error"
    if spec.hypotheses.margin:
        change = "minus" if spec.hypotheses.margin > 0 else "plus"
        difference += f", {change} the margin"
        error = "its standard error at the maximum likelihood rates that differ by the margin"
    if spec.statistic == "wald":
        error = "its standard error at the observed rates"
    if spec.statistic == "yates":
        difference += ", with Yates's continuity correction"
    normal = " Its p-value is from the normal distribution." if spec.test.is_large_sample else ""
    return f"The test statistic z is {difference}, divided by {error}.{normal}"


def _spending(spec: ExactSpec) -> Iterator[str]:
    if not (spec.spending and spec.searches_efficacy):
        return
    if isinstance(spec.spending, Gamma):
        function = f"a Hwang–Shih–DeCani alpha-spending function with γ = {number(spec.spending.gamma)}"
    else:
        function = f"{_SPENDING_NAMES[spec.spending]} alpha-spending function"
    yield f"The efficacy boundaries follow {function}."


def _method(spec: ExactSpec) -> Iterator[str]:
    if spec.stages == 1:
        yield smallest_size_in_words(spec, spec.searches_efficacy)
    elif spec.search.fractions:
        yield f"The maximum sample size is the smallest {size_range(spec)} that meets the targets."
    elif not spec.looks:
        yield two_stage_search_in_words(spec)
        if spec.efficacy_cutoff is not None or spec.futility_cutoff is not None:
            yield "The prespecified cut-offs were held fixed."
        yield optimum_in_words(spec)
    if spec.spending and spec.searches_efficacy:
        yield (
            "Each efficacy boundary is the least strict whose exact cumulative type-I error is within the "
            "error that the spending function allows by then."
        )
    elif spec.searches_efficacy:
        error = "family-wise" if spec.targets.familywise else "type-I"
        yield (
            f"The final cut-off is the least strict that controls the exact {error} error. "
            "It never declares success with an observed effect in H0."
        )


def describe(spec: ExactSpec, result: Result) -> Wording:
    worse, better = ("≥", "≤") if spec.test.is_p_value else ("≤", "≥")
    interims = range(spec.stages - 1)
    efficacy, futility = result.parameters["efficacy_cutoff"], result.parameters["futility_cutoff"]

    def criteria(sign: str, cutoffs: list[float | None]) -> list[str]:
        return ["" if each is None else f"{_value_name(spec)} {sign} {number(each)}" for each in cutoffs]

    stages = {1: "one-stage", 2: "two-stage"}.get(spec.stages, "group-sequential")
    cited = [_PAPERS[spec.statistic]]
    cited += [_MARGIN_PAPER] if spec.hypotheses.margin and spec.statistic in ("barnard", "chi-square") else []
    cited += [_SPENDING_PAPER] if spec.spending else []
    return Wording(
        f"two-arm {stages} design with {test_name(spec)}",
        f"a {stages} design with {test_name(spec)}",
        " ".join(filter(None, _method(spec))),
        cited,
        criteria(worse, [*(at_look(futility, index) for index in interims), None]),
        criteria(better, efficacy if isinstance(efficacy, list) else [*(None for _ in interims), efficacy]),
        definition=" ".join([_definition(spec), *_spending(spec)]),
        statistics={
            "z": "z",
            "difference": "Difference" if spec.hypotheses.better > 0 else "Reduction in the event rate",
            "fisher_p": "Fisher's p",
            "p_value": "p-value",
            "nominal_p": "Nominal p-value",
        },
    )


def advice(spec: ExactSpec, figures: Figures) -> Iterator[str]:
    if harm_may_continue(spec, figures.rule) and not spec.may_stop_for_efficacy:
        yield (
            "This two-sided interim analysis lets a harmful treatment continue: a clearly worse result has a "
            "large absolute statistic, and is not futility. Consider test: one-sided, or spending."
        )
    if not (level := spec.nominal_level):
        return
    worst, exact = figures["freq_type1"], "statistic: barnard is the exact test"
    if worst > _LIBERAL * level:
        yield (
            f"The exact type-I error reaches {probability(worst)}, well above the nominal {number(level)}. "
            f"{exact} that controls it at every control rate."
        )
    elif figures["freq_type1_nonbinding"] < _CONSERVATIVE * level:
        yield (
            f"The exact type-I error is at most {probability(worst)}, well below the nominal "
            f"{number(level)}, which costs power. {exact} that uses more of the level."
        )
