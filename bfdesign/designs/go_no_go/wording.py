"""The go/no-go designs in words."""

from collections.abc import Iterator

import numpy as np

from ...common.wording import number, percent
from ...result import LookResult, Result
from ...search.allowed_sizes import smallest_size_in_words
from ...search.hypotheses_wording import symbols
from ...spec.models import Parameters
from ...spec.values.prior_words import prior_in_words, prior_sentences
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
