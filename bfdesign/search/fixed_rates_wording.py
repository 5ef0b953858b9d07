"""Wording and example specs shared by the designs that are planned at fixed rates p0 and p1."""

from collections.abc import Iterator

from ..common.wording import listed, number
from ..result import Result
from ..spec.fixed_rates import PointSpec, TwoArmPointSpec
from ..spec.models import Parameters
from ..spec.values.prior_words import prior_in_words

EXAMPLE_POINTS = """\
  p0: 0.2                   # the response rate under H0, too low to pursue
  p1: 0.4                   # the response rate under H1, which you hope for
  # lower_is_better: true   # if the counts are adverse events
"""
EXAMPLE_HYPOTHESES = f"hypotheses:\n{EXAMPLE_POINTS}"
EXAMPLE_RATES = """\
hypotheses:
  rates: {control: 0.2, treatment: 0.5}   # the true rates that you hope for
  # control_range: [0.1, 0.3]   # control type-I error in this range only
  # lower_is_better: true   # if the counts are adverse events
"""
EXAMPLE_LOOKS = "looks: {first: 10, every: 5, last: 40}   # total patients; or a list\n"
EXAMPLE_STEP = "  step: 2                   # whole blocks of the allocation; 3 for 1:2\n"
EXAMPLE_TARGETS = """\
targets:                    # every target listed must be met
  power: 0.85               # at p1
  type1: 0.1                # one-sided, at p0; halve a two-sided alpha
"""


def example_with_looks(keys: str = "") -> str:
    return f"{EXAMPLE_HYPOTHESES}\n{keys}{EXAMPLE_LOOKS}\n{EXAMPLE_TARGETS}"


def assumptions(
    spec: PointSpec | TwoArmPointSpec,
    parameters: Parameters | None,
    in_counts: bool = False,
    in_events: str | None = None,
) -> Iterator[tuple[str, str]]:
    """Labelled lines on the prior and the parameters.

    A design given by counts uses its prior only in an analysis of data, which shows no parameters. Where
    lower rates are better its keys count patients without an event, but for the key `in_events`.
    """
    if parameters is None or not in_counts:
        yield ("Prior", prior_in_words(spec.prior) + spec.source.default_mark("priors.analysis"))
    if parameters and (text := spec.said_all(parameters)):
        of_good = in_counts and spec.hypotheses.lower_is_better and not spec.two_arms
        if of_good and in_events in parameters:
            others = listed(name for name in parameters if name != in_events)
            text += f"; {in_events} counts events, and {others} counts patients without an event"
        elif of_good:
            text += ", counting patients without an event"
        yield "As spec keys", text


def said_parameters(result: Result) -> dict[str, str]:
    """The design's numeric parameters, as text."""
    parameters = result.parameters.items()
    return {name: number(value) for name, value in parameters if isinstance(value, int | float)}


CLINFUN_ARGUMENTS = {
    "pu": "hypotheses.p0",
    "pa": "hypotheses.p1",
    "ep1": "targets.type1, one-sided",
    "ep2": "targets.power, as 1 − ep2",
    "nmax": "search.n_max",
}
