"""The single-arm boundaries with the smallest expected sample size at given looks."""

from functools import partial

from ...search.by_rule import by_rule
from ...search.fixed_rates_wording import assumptions, example_with_looks
from ...search.waits import FEWER_LOOKS, Timing, Wait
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


def _wait(spec: BoundarySpec) -> Wait:
    counts, final = sum(spec.totals), spec.totals[-1]
    if spec.boundary is not None:
        return Wait()
    if spec.stop_for_efficacy or spec.search.objective != "en_h0":
        return Wait(4e-5 * counts, FEWER_LOOKS)
    branching = Timing(6, 1200, 3).at(final) if len(spec.totals) > 4 else 0
    return Wait(2.3e-7 * counts * final + branching, FEWER_LOOKS, memory=3000 * counts)


FAMILY = Family(
    {"optimal-boundary": BoundarySpec},
    CHECKS,
    lambda _: example_with_looks() + _EXAMPLE_SEARCH,
    find_design=by_rule(best_boundary),
    describe=describe,
    assumptions=partial(assumptions, in_counts=True, in_events="efficacy"),
    wait=_wait,
    answers=answers,
    r_arguments={"curtailment": {"minstop": "looks.first", "C": "looks.every", "nmax": "looks.last"}},
)
