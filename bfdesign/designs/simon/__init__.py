"""Simon's two-stage designs: optimal, minimax, and the admissible ones between them."""

from functools import partial

from ...search.fixed_rates_wording import CLINFUN_ARGUMENTS, EXAMPLE_HYPOTHESES, EXAMPLE_TARGETS, assumptions
from ..family import Family
from . import search, wording
from .spec import CHECKS, SimonSpec

_EXAMPLE_SEARCH = """\
search:                     # or fix the sample sizes, like looks: [20, 60]
  n_max: 200                # the largest total sample size to try
  objective: en_h0          # en_h0 for Simon's optimal, n_max for minimax
"""


FAMILY = Family(
    {"simon": SimonSpec},
    CHECKS,
    lambda _: f"{EXAMPLE_HYPOTHESES}\n{EXAMPLE_TARGETS}\n{_EXAMPLE_SEARCH}",
    search.calibrate,
    wording.describe,
    partial(assumptions, in_counts=True),
    r_arguments={"clinfun": CLINFUN_ARGUMENTS},
)
