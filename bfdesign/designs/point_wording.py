"""The words that the designs planned at p0 and p1 have in common."""

from collections.abc import Iterator

from ..result import Result
from ..spec.models import Parameters, PointSpec
from ..spec.values.compounds import prior_in_words
from ..wording import number

EXAMPLE_HYPOTHESES = """\
hypotheses:
  p0: 0.2                   # a response rate of no interest
  p1: 0.4                   # the response rate that you hope for
  # lower_is_better: true   # if the counts are bad events
"""
EXAMPLE_LOOKS = "looks: {first: 10, every: 5, last: 40}   # patients in all; or a list\n"
EXAMPLE_TARGETS = """\
targets:                    # each one listed must hold
  power: 0.85               # at p1
  type1: 0.1                # at p0
"""


def example_with_looks(keys: str = "") -> str:
    return f"{EXAMPLE_HYPOTHESES}\n{keys}{EXAMPLE_LOOKS}\n{EXAMPLE_TARGETS}"


def prior_sentence(spec: PointSpec) -> str:
    return f"The prior of p is {prior_in_words(spec.prior)}."


def assumptions(
    spec: PointSpec, parameters: Parameters, in_counts: bool = False
) -> Iterator[tuple[str, str]]:
    """A rule in counts uses its prior only in an analysis, which shows no parameters."""
    if not (in_counts and parameters):
        yield "Prior", prior_in_words(spec.prior) + spec.source.default_mark("priors.analysis")
    if text := spec.said_all(parameters):
        of_good = in_counts and spec.hypotheses.lower_is_better
        yield "Parameters", f"{text}, counting patients without an event" if of_good else text


def said_parameters(result: Result) -> dict[str, str]:
    """The parameters in force, as text."""
    parameters = result.parameters.items()
    return {name: number(value) for name, value in parameters if isinstance(value, int | float)}
