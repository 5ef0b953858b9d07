"""A spec's hypotheses in symbols and words."""

from ..common.wording import number
from ..spec.models import Spec
from ..trial.terms import Terms


def hypotheses_in_symbols(spec: Spec) -> tuple[str, str]:
    """H0 and H1. pC and pT are the rates of the control and treatment arms."""
    given = spec.hypotheses
    if given.is_equivalence:
        distance = "|pT − pC|" if spec.two_arms else f"|p − {number(given.p0)}|"
        return f"{distance} ≥ {number(given.margin)}", f"{distance} < {number(given.margin)}"
    left, right = ("pT − pC", number(given.edge)) if spec.two_arms else ("p", number(given.edge))
    if spec.two_arms and not given.edge:
        left, right = "pT", "pC"
    null, alternative = ("≤", ">") if given.better > 0 else ("≥", "<")
    signs = null if given.is_directional else "=", "≠" if given.is_two_sided else alternative
    return f"{left} {signs[0]} {right}", f"{left} {signs[1]} {right}"


def symbols(spec: Spec) -> str:
    if spec.two_arms:
        return f"pC and pT are the {Terms().under(spec.hypotheses).rate_name}s under control and treatment"
    return f"p is the {Terms().under(spec.hypotheses).rate_name}"


def test_in_words(spec: Spec) -> str:
    h0, h1 = hypotheses_in_symbols(spec)
    sides = spec.hypotheses.sides
    name = sides if spec.hypotheses.test in (None, sides) else f"{spec.hypotheses.test} ({sides})"
    return f"{name}: H0 is {h0}, H1 is {h1}; {symbols(spec)}"
