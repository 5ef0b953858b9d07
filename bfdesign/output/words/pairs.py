"""A rule for two efficacy endpoints in words, for the terminal, the documents and the flow diagram."""

from ...common.wording import listed, number, shortened
from ...exact.endpoints import PairLook
from ...spec.models import Spec
from ...trial.endpoints import joint_rates
from ...trial.kinds import TwoEndpoints
from .numbers import rate


def condition(spec: Spec, look: PairLook, decision: str) -> str:
    """A clause that can follow "if", such as "at least 8 meet A, or at least 12 meet B"."""
    names = list(map(outcome_name, spec.endpoint_names))
    if decision == "futility":
        assert look.futility
        limits = [(most, name) for most, name in zip(look.futility, names, strict=True) if most < look.total]
        clauses = (f"{f'at most {most}' if most else 'none'} {_have(most)} {name}" for most, name in limits)
        return " and ".join(clauses) or "any patients are enrolled"
    assert look.efficacy
    cutoffs = zip(look.efficacy, names, strict=True)
    clauses = (f"at least {n} {_have(n)} {name}" for n, name in cutoffs if n <= look.total)
    return ", or ".join(clauses) or "more patients respond than are enrolled"


def _have(count: int) -> str:
    return "meets" if count < 2 else "meet"


def outcome_name(name: str) -> str:
    return name if name.startswith("the ") else f"“{name}”"


def stops_of(look: PairLook) -> list[str]:
    return [name for name in ("futility", "efficacy") if getattr(look, name)]


def cells(look: PairLook, decision: str) -> list[str]:
    """For a table, each endpoint's cut-off."""
    if decision == "futility":
        return [f"≤{most}" if most else "0" for most in look.futility] if look.futility else ["–"] * 2
    if not look.efficacy:
        return ["–", "–"]
    return [f"≥{fewest}" if fewest <= look.total else "–" for fewest in look.efficacy]


def association(spec: Spec) -> str:
    """A clause that can follow "assume that"."""
    first, second = map(outcome_name, spec.endpoint_names)
    if not (ratio := joint_rates(spec).odds_ratio):
        return f"every patient who meets {first} also meets {second}"
    if ratio == 1:
        return "the two endpoints are independent"
    return f"the two endpoints have an odds ratio of {number(ratio)} within a patient"


def scenario_names(trial: TwoEndpoints, most: int) -> dict[str, str]:
    first, second = shortened(trial.names, most)
    return {"neither": "Neither", "first": f"Only {first}", "second": f"Only {second}", "both": "Both"}


def null_hypothesis(spec: Spec) -> str:
    rates = zip(joint_rates(spec).null, spec.endpoint_names, strict=True)
    limits = listed(f"at most {rate(value)} for {outcome_name(name)}" for value, name in rates)
    return f"the rates are {limits}"


def planned_for(spec: Spec) -> str:
    rates = zip(joint_rates(spec).hoped or (), spec.endpoint_names, strict=False)
    return listed((f"a rate of {rate(value)} for {outcome_name(name)}" for value, name in rates), "or")
