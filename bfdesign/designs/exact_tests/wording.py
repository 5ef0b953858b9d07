"""The exact tests in words."""

from ...result import Result
from ...search.allowed_sizes import optimum_in_words, smallest_size_in_words, two_stage_search_in_words
from ...search.fixed_rates_wording import said_parameters
from ..family import Wording
from .spec import ExactSpec
from .statistic import STATISTICS

_PAPERS = {
    "barnard": "Barnard GA (1945). A new test for 2×2 tables. Nature 156:177.",
    "boschloo": "Boschloo RD (1970). Raised conditional level of significance "
    "for the 2×2-table when testing the "
    "equality of two probabilities. Statistica Neerlandica 24(1):1–35.",
    "fisher": "Fisher RA (1935). The logic of inductive inference. Journal of the Royal Statistical Society "
    "98(1):39–82.",
    "difference": "Jung SH (2008). Randomized phase II trials with a prospective control. "
    "Statistics in Medicine "
    "27(4):568–583.",
}
_MEANINGS = {
    "z": "The test statistic z is the difference in observed rates in favour of treatment, "
    "divided by its pooled standard error.",
    "fisher_p": "The test statistic is the one-sided p-value of Fisher's exact test (Fisher's p).",
    "difference": "The test statistic is the difference in observed rates in favour of treatment.",
}


def describe(spec: ExactSpec, result: Result) -> Wording:
    statistic, said = STATISTICS[spec.statistic], said_parameters(result)
    worse, better = ("≥", "≤") if statistic.is_p_value else ("≤", "≥")

    def criteria(sign: str, name: str) -> list[str]:
        return [f"{statistic.name} {sign} {said[name]}" if name in said else ""] * spec.stages

    method = []
    if spec.stages == 1:
        method.append(
            smallest_size_in_words(spec, spec.efficacy_cutoff is None and spec.statistic != "fisher")
        )
    elif not spec.looks:
        method.append(two_stage_search_in_words(spec))
        if spec.efficacy_cutoff is not None or spec.futility_cutoff is not None:
            method.append("The prespecified cut-offs were held fixed.")
        method.append(optimum_in_words(spec))
    if spec.efficacy_cutoff is None and spec.statistic != "fisher":
        method.append(
            "The final cut-off is the least strict that controls the exact type-I error "
            "and requires an observed advantage of treatment."
        )
    return Wording(
        f"two-arm {'one' if spec.stages == 1 else 'two'}-stage design with {statistic.test}",
        " ".join(filter(None, method)),
        [_PAPERS[spec.statistic]],
        criteria(worse, "futility_cutoff"),
        criteria(better, "efficacy_cutoff"),
        definition=_MEANINGS[statistic.key],
        statistics={statistic.key: statistic.name.replace("the ", "The ")},
    )
