"""A design in words: what its family says, as the options amend it."""

from ...designs.family import Wording
from ...designs.registry import family_of
from ...options import registry as options
from ...result.model import Result, plan_of


def describe(result: Result) -> Wording:
    wording = family_of(result.spec.design).describe(result.spec, plan_of(result))
    for option in options.words(result.spec):
        wording = option.amend(result, wording)
    return wording


def left_out(result: Result) -> list[str]:
    """The stops of the options that the design's own figures do not count."""
    return [stops for option in options.words(result.spec) if (stops := option.left_out(result))]
