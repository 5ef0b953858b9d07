"""The hypotheses, the planned rates and the type-I error, as the documents name them."""

from ...designs.registry import terms_of
from ...spec.models import Spec
from . import names
from .numbers import points, rate


def _in_one_arm(spec: Spec) -> tuple[str, str]:
    hypotheses = spec.hypotheses
    the_rate = f"the {terms_of(spec).rate_name}"
    worse, better = ("less", "higher") if hypotheses.better > 0 else ("more", "lower")
    if hypotheses.is_equivalence:
        differs = (
            f"differs from the reference of {rate(hypotheses.p0)} by {points(hypotheses.margin)} or more"
        )
        return f"{the_rate} {differs}", "it differs by less"
    if hypotheses.is_two_sided:
        return f"{the_rate} equals the reference of {rate(hypotheses.p0)}", "it differs in either direction"
    why = ""
    if hypotheses.margin:
        side = "above" if hypotheses.edge > hypotheses.p0 else "below"
        kind = "a non-inferiority margin" if hypotheses.margin < 0 else "a margin"
        why = (
            f", which is {kind} of {points(hypotheses.margin)} {side} the reference of {rate(hypotheses.p0)}"
        )
    return f"{the_rate} is {rate(hypotheses.edge)} or {worse}{why}", f"it is {better}"


def _in_two_arms(spec: Spec) -> tuple[str, str]:
    hypotheses = spec.hypotheses
    control = names.control(spec)
    own = f"the {terms_of(spec).rate_name} with {names.treatment(spec)}"
    margin = points(hypotheses.margin)
    better, worse = ("higher", "lower")[:: hypotheses.better]
    if hypotheses.is_equivalence:
        return f"{own} differs from that with {control} by {margin} or more", "it differs by less"
    if not hypotheses.is_directional:
        return (
            f"{own} equals that with {control}",
            "it differs in either direction" if hypotheses.is_two_sided else f"it is {better}",
        )
    if hypotheses.margin < 0:
        name = "" if terms_of(spec).are_own else ", the non-inferiority margin"
        return (
            f"{own} is {worse} than with {control} by {margin} or more{name}",
            f"it is {worse} by less, or not at all",
        )
    if hypotheses.margin:
        return f"{own} is at most {margin} {better} than with {control}", f"it is {better} by more"
    return f"{own} is no {better} than with {control}", f"it is {better}"


def claims(spec: Spec) -> tuple[str, str]:
    """H0, and H1 as it can follow that."""
    return _in_two_arms(spec) if spec.two_arms else _in_one_arm(spec)


def planned_rates(spec: Spec) -> str:
    if rates := spec.hypotheses.rates:
        if rates.treatment == rates.control:
            return f"a rate of {rate(rates.control)} in {'both arms' if spec.groups == 1 else 'every arm'}"
        treated = f"{rate(rates.treatment)} with {names.treatment(spec)}"
        return f"rates of {treated} and {rate(rates.control)} with {names.control(spec)}"
    return "" if spec.hypotheses.p1 is None else f"a rate of {rate(spec.hypotheses.p1)}"


def type1_error(spec: Spec) -> str:
    hypotheses = spec.hypotheses
    return (
        "type-I error at either margin" if hypotheses.is_equivalence else f"{hypotheses.sides} type-I error"
    )


def control_rates(spec: Spec) -> str:
    """Those over which an error in two arms is maximised."""
    if not (ends := spec.hypotheses.control_range):
        return "all control rates"
    low, high = map(rate, ends)
    return f"a control rate of {low}" if low == high else f"control rates of {low} to {high}"


def at_its_highest(spec: Spec) -> str:
    """The words after an error that is a maximum."""
    if not spec.two_arms:
        return ""
    if (ends := spec.hypotheses.control_range) and ends[0] == ends[1]:
        return f" at {control_rates(spec)}"
    return f", maximised over {control_rates(spec)},"
