"""The go/no-go designs in words."""

from collections.abc import Iterator

import numpy as np

from ...common.wording import number
from ...result import LookResult, Result
from ...search.allowed_sizes import smallest_size_in_words
from ...spec.models import Parameters
from ...spec.values.prior_words import prior_in_words
from ..family import Wording
from .spec import Go, GoNoGoSpec, NoGo, criteria_at

_PAPER = (
    "Frewer P, Mitchell P, Watkins C, Matcham J (2016). Decision-making in early clinical drug development. "
    "Pharmaceutical Statistics 15(3):255–263."
)
_STANDARD_PAPER = (
    "Thall PF, Simon R (1994). Practical Bayesian guidelines for phase IIB clinical trials. "
    "Biometrics 50(2):337–349."
)
_CONSIDER = (
    'If neither is met at the final analysis, the conclusion is "consider": '
    "the decision then rests on other evidence."
)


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
    definition = [
        "The criteria are posterior probabilities that the effect is better than the lower reference value "
        f"({number(hypotheses.lrv)}) or the target value ({number(hypotheses.tv)}).",
        "If both the go and the no-go criteria are met, no-go takes precedence.",
        *[_CONSIDER] * any(look.leaves_open for look in result.looks[-1:]),
        *least,
    ]
    priors = [f"The prior{'' if spec.two_arms else ' of p'} is {prior_in_words(spec.analysis_priors[1])}."]
    if spec.standard and hypotheses.comparator:
        priors.append(
            "The prior of the historical standard's rate pS is "
            f"{prior_in_words(spec.standard)}, "
            "and the trial does not update it. "
            f"H0 and the error rates assume that pS = {number(hypotheses.comparator.control)}."
        )
    return Wording(
        f"{'two' if spec.two_arms else 'single'}-arm go/no-go design",
        smallest_size_in_words(spec, cutoff_is_searched=False),
        [_PAPER, _STANDARD_PAPER] if spec.standard else [_PAPER],
        criteria(spec.no_go, "<"),
        criteria(spec.go, "≥"),
        priors=priors,
        findings=least,
        definition=" ".join(definition),
        statistics={"posterior_h1": _claim(spec, "lrv"), "posterior_tv": _claim(spec, "tv")},
    )


def assumptions(spec: GoNoGoSpec, parameters: Parameters) -> Iterator[tuple[str, str]]:
    yield ("Prior", prior_in_words(spec.analysis_priors[1]) + spec.source.default_mark("priors.analysis"))
    if spec.standard:
        yield "Standard, pS", prior_in_words(spec.standard)
