"""A basket's model and search in words."""

import math
from collections.abc import Iterator

from scipy import special

from ...common.wording import number, percent
from ...result import Result
from ...search.targets import only
from ...spec.models import Parameters
from ...trial.basket.figures import FALSE_SUCCESSES, basket_targets
from ..family import Wording
from .spec import BasketSpec, Normal

EXAMPLE = """cohorts: 4                  # or a list of names, or of {name, p0, p1, looks, futility}
hypotheses:                 # one-sided; these serve each cohort that lacks its own
  p0: 0.15                  # the response rate of no interest
  p1: 0.45                  # the rate in a cohort where the treatment works
looks: [7, 19]              # each cohort's analyses; without them, one size is searched
futility: [1]               # a cohort stops with this many responders or fewer
borrowing:                  # or none
  exchangeable: 0.5         # 1 is the hierarchical model
  heterogeneity: 1          # the larger, the less is borrowed
targets:
  familywise: 0.1           # of any false success, when no cohort works
  power: 0.8                # in each cohort, when all work
"""
_REFERENCES = (
    "Berry SM, Broglio KR, Groshen S, Berry DA (2013). Bayesian hierarchical modeling of patient "
    "subpopulations: efficient designs of phase II oncology clinical trials. Clinical Trials 10(5):720–734.",
    "Neuenschwander B, Wandel S, Roychoudhury S, Bailey S (2016). Robust exchangeability designs for early "
    "phase clinical trials with multiple strata. Pharmaceutical Statistics 15(2):123–134.",
)
_BOUNDED = {
    "type1": "the type-I error",
    "familywise": "the family-wise error",
    "type1_among_working": "the type-I error among working cohorts",
}


def _normal(prior: Normal) -> str:
    return f"a normal prior with mean {number(prior.centre)} and standard deviation {number(prior.sd)}"


def _title(spec: BasketSpec) -> str:
    kind = {0.0: "no borrowing", 1.0: "hierarchical model"}.get(spec.borrowing.exchangeable, "EXNEX model")
    return f"basket design ({kind})"


def _priors(spec: BasketSpec) -> Iterator[str]:
    given = spec.borrowing
    yield "The effect in a cohort is the log odds ratio of its response rate against its null rate."
    if not given.exchangeable:
        yield f"Each effect has {_normal(given.alone)}, and no information is shared between cohorts."
        return
    common = "from a common normal distribution"
    if given.exchangeable < 1:
        yield (
            f"With a prior probability of {percent(given.exchangeable)}%, a cohort is exchangeable with the "
            f"others: its effect comes {common}. Otherwise its effect has {_normal(given.alone)}."
        )
    else:
        yield f"The cohorts are exchangeable: their effects come {common}."
    median = given.heterogeneity * special.ndtri(0.75)
    yield (
        f"The mean of the common distribution has {_normal(given.mean)}, and its standard deviation has a "
        f"half-normal prior with scale {number(given.heterogeneity)}."
    )
    if median < 1.5:
        yield (
            f"If that standard deviation is {median:.2g}, its prior median, 95% of exchangeable cohorts have "
            f"an odds ratio within a factor of {math.exp(special.ndtri(0.975) * median):.3g} of the "
            "common one."
        )


def _method(spec: BasketSpec) -> Iterator[str]:
    if not spec.fixes_thresholds:
        errors = " and ".join(_BOUNDED[name] for name in only(basket_targets(spec), FALSE_SUCCESSES))
        yield f"The threshold for success is the least multiple of 0.001 that controls {errors}."
    if spec.searches_size:
        yield f"The cohort size is the smallest, from {spec.search.n_min} patients, that meets all targets."


def describe(spec: BasketSpec, result: Result) -> Wording:
    in_prose = {0.0: "with no borrowing between cohorts", 1.0: "with a Bayesian hierarchical model"}.get(
        spec.borrowing.exchangeable, "with a Bayesian exchangeability–nonexchangeability (EXNEX) model"
    )
    return Wording(
        _title(spec),
        f"a basket design {in_prose}",
        " ".join(_method(spec)),
        _REFERENCES if spec.borrowing.exchangeable else (),
        uses_prior=True,
        model=[" ".join(_priors(spec))],
    )


def assumptions(spec: BasketSpec, parameters: Parameters | None) -> Iterator[tuple[str, str]]:
    given, mark = spec.borrowing, spec.source.default_mark

    def normal(prior: Normal) -> str:
        return f"N({number(prior.centre)}, {number(prior.sd)}²)"

    if given.exchangeable:
        common = f"mean {normal(given.mean)}, SD half-normal({number(given.heterogeneity)})"
        yield "Exchangeable", f"with probability {number(given.exchangeable)}: {common}{mark('borrowing')}"
    if given.exchangeable < 1:
        yield "Otherwise" if given.exchangeable else "Prior", normal(given.alone) + mark("borrowing.alone")
