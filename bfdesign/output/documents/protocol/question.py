"""What the trial is and what it asks: its design, its size, its endpoint and its hypotheses."""

from fractions import Fraction

from ....common.wording import counted, listed
from ....designs.registry import terms_of
from ....result import Result, has_departed, intended, trial_of
from ....spec.models import Spec
from ....trial.enrolment import everyone_enrolled
from ....trial.kinds import Arm, Several, Trial, whole_total
from ...words import names
from ...words.description import describe
from ...words.hypotheses import claims, planned_rates
from ...words.numbers import rate

_ADAPTED = "adapted to the actual sample sizes"


def _as_amended(result: Result) -> str:
    return f"as amended and {_ADAPTED}" if has_departed(result) else "as amended"


def uses_and_needs(result: Result, trial: Trial) -> str:
    """What stands between the trial and its size."""
    design = describe(result).in_prose
    if result.amendments:
        return f"was planned with {design} and, {_as_amended(result)}, {needs(result, trial)}"
    adapted = f", {_ADAPTED}," if has_departed(result) else ""
    return f"uses {design}{adapted} and {needs(result, trial)}"


def needs(result: Result, trial: Trial) -> str:
    verb = "has" if has_departed(result) or result.amendments else "needs"
    return f"{verb} at most" if len(trial.sizes) > 1 else verb


def endpoint(spec: Spec) -> str:
    given = spec.protocol.endpoint
    if spec.hypotheses.better < 0:
        what = f"{given}, which counts as an event" if given else "an unwanted event"
        return f"The primary endpoint is {what.rstrip('.')}, so lower rates are better."
    if not given:
        return "The primary endpoint is response."
    responder = "" if "respon" in given.casefold() else " A patient who meets it counts as a responder."
    return f"The primary endpoint is {given.rstrip('.')}.{responder}"


def _ratio(result: Result) -> str:
    """The allocation, if the final sizes are in that ratio."""
    spec = result.spec
    final = result.looks[-1].size
    if final != spec.size_of(final.total) or has_departed(result):
        return ""
    treatment, control = spec.allocation.treatment, spec.allocation.control
    if treatment == control:
        return ", in equal numbers"
    if spec.groups > 1:
        return f", with {treatment} on each treatment for {control} on control"
    return f" in the ratio {treatment}:{control}"


def kind_of_trial(spec: Spec) -> str:
    if spec.reference_arm:
        return "randomised, non-comparative"
    return "two-arm" if spec.two_arms else "single-arm"


def reference_arm(result: Result) -> str:
    spec = result.spec
    trial = trial_of(intended(result))
    if not spec.reference_arm:
        return ""
    ratio = Fraction(spec.reference_arm).limit_denominator(100)
    size = everyone_enrolled(spec, trial)
    treated = names.treatment(spec) if spec.groups == 1 else "each treatment"
    up_to = "up to " if len(trial.sizes) > 1 else ""
    return (
        f"Patients are also randomised to {names.control(spec)}, {ratio.numerator} for every "
        f"{ratio.denominator} on {treated}. That adds {up_to}{counted(size.control, 'patient')}, so the "
        f"trial enrols {up_to}{whole_total(trial, size)} in all. The control arm serves only as a "
        "reference: it enters no decision, and all other numbers of patients leave it out."
    )


def randomisation(result: Result) -> str:
    spec = result.spec
    ratio = "" if result.looks[-1].size.control * 2 == result.looks[-1].total else _ratio(result)
    return f"Patients are randomised to {names.treatment(spec)} or to {names.control(spec)}{ratio}."


def randomisation_to_several(result: Result) -> str:
    spec = result.spec
    which = f" ({listed(names.all_quoted(spec.group_names))})" if isinstance(spec.treatments, tuple) else ""
    shared = f" or to {names.control(spec)}{_ratio(result)}" if spec.two_arms else ", in equal numbers"
    return f"Patients are randomised to one of {spec.groups} treatments{which}{shared}."


def opening(result: Result, trial: Arm) -> str:
    spec = result.spec
    size = names.patients(spec, result.looks[-1].size, "evaluable patient")
    uses = f"{uses_and_needs(result, trial)} {size}"
    if spec.two_arms:
        return f"This two-arm trial {uses}. {randomisation(result)} {endpoint(spec)}"
    if spec.reference_arm:
        return f"This {kind_of_trial(spec)} trial {uses} on {names.treatment(spec)}. {endpoint(spec)}"
    return f"This {kind_of_trial(spec)} trial{of_treatment(spec)} {uses}. {endpoint(spec)}"


def of_treatment(spec: Spec) -> str:
    return f" of {spec.protocol.treatment}" if spec.protocol.treatment else ""


def _this(result: Result, kind: str) -> str:
    start = "As amended, this" if result.amendments else "This"
    return f"{start} {kind}{of_treatment(result.spec)}"


def opening_of_safety(result: Result) -> str:
    spec = result.spec
    size = counted(result.looks[-1].total, "evaluable patient")
    defined = None if spec.protocol.toxicity else spec.protocol.endpoint
    what = f" Toxicity is defined as {defined.rstrip('.')}." if defined else ""
    adapted = " The rule is adapted to the actual sample size." if has_departed(result) else ""
    return f"{_this(result, 'single-arm trial')} monitors toxicity in up to {size}.{what}{adapted}"


def opening_of_several(result: Result, trial: Several) -> str:
    spec = result.spec
    final = trial.sizes[-1]
    used = describe(result).in_prose
    if result.amendments:
        used += f", {_as_amended(result)}"
    elif has_departed(result):
        used += f", {_ADAPTED}"
    follows = f"The trial uses {used}."
    if trial.response:
        unit = f"comparison with {names.control(spec)}" if spec.two_arms else "arm"
        follows = f"Each {unit} follows {used}."
    size = f"{whole_total(trial, final)} evaluable patients ({names.patients(spec, final)})"
    return (
        f"{_this(result, 'trial')} {needs(result, trial)} {size}. {randomisation_to_several(result)} "
        f"{follows} {endpoint(spec)}"
    )


def hypotheses(spec: Spec, start: str = "The") -> str:
    if spec.only_monitors:
        return "The trial is only monitored: it has no criterion for success, and tests no hypothesis."
    h0, h1 = claims(spec)
    planned = f" The trial is planned for {rates}." if (rates := planned_rates(spec)) else ""
    if not (spec.two_arms or spec.hypotheses.margin) and spec.hypotheses.is_directional:
        h0 += ", which would be of no interest"
    return f"{start} null hypothesis (H0) is that {h0}. The alternative (H1) is that {h1}.{planned}"


def hypotheses_of_several(spec: Spec, trial: Several) -> str:
    if trial.response:
        return hypotheses(spec, "For each treatment, the")
    assert spec.hypotheses.p1 is not None
    rates = f"{rate(spec.hypotheses.p1)} with one treatment and {rate(spec.hypotheses.edge)} with"
    return (
        "No hypothesis is tested: the trial only ranks the treatments. It is planned for a "
        f"{terms_of(spec).rate_name} of {rates} {'the other' if len(trial.names) == 2 else 'the others'}."
    )
