"""Predictive probability (Lee and Liu 2008) and evidence value (Kelter and Schnurr 2024) designs."""

from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import assumptions, example_with_looks
from ..family import Family, Thresholds
from . import search, wording
from .spec import CHECKS, PredictiveSpec

_EXAMPLE_KEYS = """\
priors:
  analysis: [0.2, 0.8]      # Beta(a, b)
# theta_t and theta_l are searched, unless you give them.
# theta_t: 0.8              # success if the final evidence value exceeds this
# theta_l: 0.1              # stop if the predictive probability is below this
# nu: 1.3                   # the evidence threshold; at 0, the default, the
#                           # evidence value is the posterior probability of H1
# reference: flat           # or prior; a rate counts as evidence where the
#                           # posterior density is at least nu times this
# search: {method: four-step}   # from the values above, raise nu and lower
#                               # theta_l, as Kelter and Schnurr (2024) do
"""
_BRADA = {
    "a0 b0": "priors.analysis",
    "nInit": "looks.first",
    "batchsize": "looks.every",
    "Nmax": "looks.last",
    "p_true": "hypotheses.p1",
    "refFunc shape1 shape2": "reference",
}

FAMILY = Family(
    {"predictive": PredictiveSpec},
    CHECKS,
    lambda _: example_with_looks(_EXAMPLE_KEYS),
    find_design=by_rule(search.find_rule),
    describe=wording.describe,
    assumptions=assumptions,
    thresholds=Thresholds(search.look_at, aim_at_the_end=True),
    score=search.score,
    scale=search.scale,
    statistics=search.statistics,
    plots=wording.plots,
    wait=search.wait,
    r_arguments={"brada": _BRADA},
)
