"""The single-arm boundaries with the smallest expected sample size at given looks."""

from functools import partial

from ...search.fixed_rates_wording import assumptions, example_with_looks
from ..family import Family
from .answers import answers
from .search import best_boundary
from .spec import CHECKS, BoundarySpec
from .wording import describe

_EXAMPLE_SEARCH = """
stop_for_efficacy: false    # with true, the interims may also stop for efficacy
search:
  objective: en_h0          # the size to minimise: en_h0, en_h1 or en_mean
"""

FAMILY = Family(
    {"optimal-boundary": BoundarySpec},
    CHECKS,
    lambda _: example_with_looks() + _EXAMPLE_SEARCH,
    best_boundary,
    describe,
    partial(assumptions, in_counts=True),
    answers=answers,
    r_arguments={"curtailment": {"minstop": "looks.first", "C": "looks.every", "nmax": "looks.last"}},
)
