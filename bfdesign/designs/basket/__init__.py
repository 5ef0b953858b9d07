"""Basket trials: one treatment in several cohorts, which borrow from each other by the EXNEX model."""

from ..family import Family
from .checks import CHECKS
from .search import calibrate, wait
from .spec import BasketSpec
from .wording import EXAMPLE, assumptions, describe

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
