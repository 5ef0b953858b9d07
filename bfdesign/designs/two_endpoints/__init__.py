"""One arm that is of interest if either of two efficacy endpoints is good enough."""

from ...common.wording import listed, number
from ...result import Result
from ...search.allowed_sizes import optimum_in_words, size_range, two_stage_search_in_words
from ...search.fixed_rates_wording import said_parameters
from ..bop2 import BOP2_PAPER
from ..bop2.search import NAMES
from ..family import Family, Wording
from .search import find_design
from .spec import CHECKS, EndpointsSpec

_EXAMPLE = """\
endpoints:                  # the trial succeeds on either
  - {name: response, p0: 0.1, p1: 0.3}
  - {name: progression-free at 6 months, p0: 0.2, p1: 0.4}
odds_ratio: 1               # between the two in a patient; or nested: true

targets:
  type1: 0.1                # one-sided, with both rates at p0
  power: 0.9                # with just one of them at its p1
# looks: [10, 20, 30, 40]   # more than two give BOP2's boundaries
"""
_PAPER = (
    "Sill MW, Rubinstein L, Litwin S, Yothers G (2012). A method for utilizing co-primary efficacy outcome "
    "measures to screen regimens for activity in two-stage phase II clinical trials. Clinical Trials "
    "9(4):385–395."
)
_IN_ENDPOINTS = (
    "Each endpoint has its own p0 and p1, under endpoints. For success on both of two, use bryant-day."
)


def describe(spec: EndpointsSpec, result: Result) -> Wording:
    if spec.is_bop2:
        return _of_bop2(spec, result)
    stages = {1: "one-stage", 2: "two-stage"}.get(spec.look_count, "sequential")
    method = ""
    if spec.searches_by_power:
        method = "The final cut-offs have the highest power of those that control the type-I error."
    if spec.look_count == 2 and not spec.gives_counts:
        method = optimum_in_words(spec, "en_h0" if spec.sizes else None)
        method = method if spec.sizes else f"{two_stage_search_in_words(spec)} {method}"
    elif not spec.sizes:
        method = f"The sample size is the smallest {size_range(spec)} that meets the targets. {method}"
    return Wording(
        f"{stages} design with two efficacy endpoints",
        f"a {stages} design with two efficacy endpoints",
        method,
        [_PAPER],
    )


def _of_bop2(spec: EndpointsSpec, result: Result) -> Wording:
    said, share = said_parameters(result), f"(n/{spec.totals[-1]})"
    lambda_, gamma, eta = (
        f"({text})" if "/" in text else text for text in (said.get(name, "") for name in NAMES)
    )
    rules = [f"A count is high enough at the end if P ≥ {lambda_}."]
    if len(spec.totals) > 1 and gamma:
        futile = f"P < {lambda_}·{share}^{gamma}"
        rules.append(f"At an interim analysis of n patients, it is low enough for futility if {futile}.")
    if len(spec.totals) > 1 and eta:
        rules.append(f"It is high enough for an early success if P ≥ 1 − (1 − {lambda_})·{share}^{eta}.")
    method = ""
    if "grid_points" in result.search:
        method = (
            f"Of the {result.search['grid_points']:,} parameter combinations on a grid, this one has the "
            "highest "
            "probability of success if both endpoints work, among those that meet the targets."
        )
    definition = (
        "The cut-offs follow from P, the posterior probability that an endpoint's rate exceeds its null "
        "rate, "
        f"under a prior that has the null rates and is worth one patient. {' '.join(rules)}"
    )
    in_prose = "the Bayesian optimal phase II (BOP2) design with two efficacy endpoints"
    return Wording(
        "BOP2 design with two efficacy endpoints", in_prose, method, [BOP2_PAPER], definition=definition
    )


def _test(spec: EndpointsSpec) -> str:
    rates = listed(f"at most {number(each.p0)} for {each.name}" for each in spec.endpoints)
    return f"one-sided: H0 is a rate of {rates}"


FAMILY = Family(
    {"two-endpoints": EndpointsSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    find_design=find_design,
    describe=describe,
    assumptions=lambda spec, parameters: (
        [("As spec keys", text)] if parameters and (text := spec.said_all(parameters)) else []
    ),
    test=_test,
    r_arguments={
        "BOP2FE": {
            "H0": "endpoints, where each p0 is the sum of the cells in which that endpoint is met",
            "H1": "endpoints, where each p1 is such a sum",
        }
    },
    pointers={
        **dict.fromkeys(("hypotheses", "both", "co_primary", "coprimary", "require_both"), _IN_ENDPOINTS),
        "treatments": "It has one arm. Give each treatment a spec of its own.",
        "toxicity.odds_ratio": "Here toxicity is independent of both endpoints. Remove it.",
        "priors": "BOP2's prior has the rates under H0, and is worth one patient. Remove it.",
    },
)
