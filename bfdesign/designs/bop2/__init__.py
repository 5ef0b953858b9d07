"""BOP2 (Zhou, Lee and Yuan 2017): thresholds on the posterior probability that tighten with the size."""

from ...result import Result
from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import assumptions, example_with_looks, said_parameters
from ..family import Family, Thresholds, Wording
from . import rules, search
from .spec import CHECKS, Bop2Spec

BOP2_PAPER = (
    "Zhou H, Lee JJ, Yuan Y (2017). BOP2: Bayesian optimal design for phase II clinical trials with simple "
    "and complex endpoints. Statistics in Medicine 36(21):3302–3314."
)
_EXAMPLE_KEYS = """\
# lambda and gamma are searched, unless you give them.
stop_for_efficacy: false    # true also allows early stopping for efficacy
"""


def describe(spec: Bop2Spec, result: Result) -> Wording:
    said = said_parameters(result)
    lambda_, gamma, eta = (
        f"({text})" if "/" in text else text for text in (said.get(n, "") for n in search.NAMES)
    )
    interims, share = len(result.looks) - 1, f"(n/{spec.totals[-1]})"
    futility = [f"P(H1 | data) < {lambda_}·{share}^{gamma}"] * interims + [f"P(H1 | data) < {lambda_}"]
    efficacy = [f"P(H1 | data) ≥ 1 − (1 − {lambda_})·{share}^{eta}"] * interims
    efficacy.append(f"P(H1 | data) ≥ {lambda_}")
    definition = "Evidence is measured by P(H1 | data), the posterior probability of H1 after n patients."
    method = ""
    if "grid_points" in result.search:
        method = (
            "The thresholds were chosen to maximise power while controlling the type-I error, "
            f"over a grid of {result.search['grid_points']:,} parameter combinations."
        )
    return Wording(
        "single-arm BOP2 design",
        "the Bayesian optimal phase II (BOP2) design",
        method,
        [BOP2_PAPER],
        futility,
        efficacy,
        uses_prior=True,
        definition=definition,
    )


FAMILY = Family(
    {"bop2": Bop2Spec},
    CHECKS,
    lambda _: example_with_looks(_EXAMPLE_KEYS),
    find_design=by_rule(search.find_rule),
    describe=describe,
    assumptions=assumptions,
    thresholds=Thresholds(rules.look_at, aim_at_the_end=True),
    scale=rules.scale,
    statistics=rules.statistics,
)
