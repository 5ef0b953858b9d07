"""Basket trials: one treatment in several cohorts, which borrow from each other by the EXNEX model."""

import math
from collections.abc import Iterator, Sequence

from scipy import special

from ...common.progress import listening, track
from ...common.wording import counted, number, percent
from ...result import Profile, Result, Row
from ...result.model import Reason
from ...search.design import Design
from ...search.formula import one_arm_size
from ...search.targets import missed, only, shortfall
from ...search.waits import Wait
from ...spec.models import Parameters
from ...trial.basket.figures import FALSE_SUCCESSES, BasketFigures, basket_targets
from ...trial.kinds import Basket
from ..family import Family, Wording
from .checks import CHECKS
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
_STRICTEST = 0.999


def _threshold(spec: BasketSpec, figures: BasketFigures) -> float:
    """Where no threshold holds the targets, the strictest shows by how much they are missed."""
    bounds = only(basket_targets(spec), FALSE_SUCCESSES)
    return spec.posterior.efficacy or figures.least_threshold(bounds) or _STRICTEST


def _design(spec: BasketSpec, threshold: float, profiles: Sequence[Profile] = ()) -> Design:
    return Design(Basket(spec.planned, spec.model, threshold), {"efficacy": threshold}, profiles=profiles)


def _figures(spec: BasketSpec) -> BasketFigures:
    return BasketFigures(spec.planned, spec.model, spec.binding)


def _by_size(rows: Sequence[Row], chosen: int | None) -> Profile:
    title = "By the size of each cohort"
    return Profile("size", title, "cohort_size", "Patients in each cohort", chosen, lambda: rows)


def wait(spec: BasketSpec) -> Wait:
    """Borrowing is slow in the square of the cohorts. A search costs a part of that at each size."""

    def seconds(patients: float) -> float:
        return float(25 * (len(spec.planned) / 30) ** 2 * (patients / 15) ** 0.7)

    if not spec.model.exchangeable:
        return Wait()
    if not spec.searches_size:
        patients = sum(looks[-1] for looks in spec.cohort_looks) / spec.groups
        return Wait(seconds(patients), "Fewer cohorts, or smaller looks, would shorten it.")
    targets, search = basket_targets(spec), spec.search
    level, power = min(targets.values()), max(targets.values())
    alone = max(one_arm_size(each.p0, each.p1, level, power) for each in spec.planned)
    sizes = range(search.n_min, min(alone, search.n_max), search.step)
    remedy = "A search.n_min just below the size that you expect, or a larger search.step, would shorten it."
    return Wait(0.15 * sum(map(seconds, sizes)), remedy)


def _smallest_size(spec: BasketSpec) -> Design:
    search, targets = spec.search, basket_targets(spec)
    sizes = [size for size in range(search.n_min, search.n_max + 1) if size % search.step == 0]
    tried: dict[int, dict[str, float]] = {}
    rows: list[Row] = []
    for size in track(sizes, "Cohort sizes"):
        sized = spec.but(looks=(size,))
        with listening(None):
            figures = _figures(sized)
            threshold = _threshold(spec, figures)
            tried[size] = {name: figures.get(name, threshold) for name in ("power", "type1", *targets)}
        rows.append(
            {"cohort_size": size, "efficacy": threshold, **tried[size], "simulated_trials": figures.trials}
        )
        if not missed(tried[size], targets):
            return _design(sized, threshold, [_by_size(rows, size)])
    found = shortfall(
        sizes, lambda size, name: tried[size][name], lambda size: counted(size, "patient"), targets
    )
    assert found
    message = (
        f"No cohort size from {sizes[0]} to {sizes[-1]} {found[1]}. Raise search.n_max or relax a target."
    )
    reason = Reason(code="no_feasible_design", message=message)
    return Design(None, {}, profiles=[_by_size(rows, None)], reason=reason, miss=found[0])


def calibrate(spec: BasketSpec) -> Design:
    if spec.searches_size:
        return _smallest_size(spec)
    return _design(spec, spec.posterior.efficacy or _threshold(spec, _figures(spec)))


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


FAMILY = Family(
    {"basket": BasketSpec},
    CHECKS,
    lambda _: EXAMPLE,
    calibrate,
    describe,
    assumptions,
    test=lambda spec: (
        "one-sided, in each cohort: H0 is rate ≤ p0; its effect is the log odds ratio against p0"
    ),
    wait=wait,
    r_arguments={
        "bhmbasket": {
            "w_j": "borrowing.exchangeable",
            "tau_scale": "borrowing.heterogeneity",
            "mu_sd": "borrowing.mean.sd",
            "tau_j": "borrowing.alone.sd",
            "evidence_levels": "posterior.efficacy",
        }
    },
    pointers={
        "actual": "Analyse at the sizes reached, and run bfdesign power --sizes for the error rates there.",
        "treatments": "Its groups go under cohorts.",
        "hypotheses.lower_is_better": "Count the patients without the event, and give 1 minus each rate.",
        "priors": "Its priors go under borrowing.",
    },
)
