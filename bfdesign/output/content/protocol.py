"""The paragraphs of a protocol's section on the sample size."""

import math
from collections.abc import Iterator
from fractions import Fraction

from ...calibration import describe
from ...common.wording import bound, figure, listed, percent
from ...exact.lattice import Size
from ...options.actual import words as as_it_ran
from ...options.toxicity import words as toxicity
from ...result import Result, figures_of, has_departed, occurring, plan_of
from ...search.targets import POWERS, TYPE1_ERRORS, holds
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...tasks.true_rates import worst_case
from . import characteristics, phrases
from .plan import PROTOCOL, has_plain_counts, plan, thresholds_behind

_TARGETS = {
    "power": "power",
    "type1": "type-I error",
    "ce_h0": "probability of compelling evidence for H0",
    "joint_power": "power with the stops for toxicity",
    "type1_toxicity": "probability of success at the unacceptable toxicity",
    "false_stop": "probability of a false stop for toxicity",
    "inconclusive": "probability of the conclusion consider",
    "freq_power": "frequentist power",
    "freq_type1": "frequentist type-I error",
}


# A prior worth fewer patients is a weak start, and no outside information.
_LEAST_BORROWED = 5


def to_enrol(size: Size, dropout: Fraction | int) -> Size:
    """Each arm is rounded up, so that each expects its evaluable patients."""
    return Size(*(math.ceil(patients / (1 - dropout)) for patients in (size.control, size.treatment)))


def paragraphs(result: Result, dropout: Fraction | None) -> Iterator[str]:
    """The plan, and then any departure from it."""
    yield from _plan_paragraphs(plan_of(result), dropout)
    if has_departed(result):
        sizes = listed(look.total for look in result.looks)
        happened = "took place" if result.spec.actual.final else "so far and still to come are"
        yield " ".join(
            [
                f"The trial departed from this plan: its analyses {happened} at {sizes} patients, "
                "and the plan was "
                "carried over to those sizes as stated above.",
                *plan(result, PROTOCOL),
                as_it_ran.cost(result),
                *_targets(result, "The trial as it ran"),
            ]
        )


def _plan_paragraphs(result: Result, dropout: Fraction | None) -> Iterator[str]:
    spec, wording, final = result.spec, describe(result), result.looks[-1].size
    if not spec.has_response_rule:
        yield " ".join(
            [f"Toxicity is monitored in up to {phrases.patients(final)}.", *toxicity.method(result)]
        )
        yield " ".join([*plan(result, PROTOCOL), as_it_ran.TOXICITY_IN_ADVANCE])
        yield " ".join([*toxicity.error_rates(result), *_targets(result), _software(result)])
        return
    h0, h1 = phrases.hypotheses(spec)
    at_most = "at most " if len(result.looks) > 1 else ""
    design = " ".join(
        [
            f"The trial follows a {wording.title} with {at_most}{phrases.patients(final)}.",
            *_randomisation(spec, final),
            f"The trial tests H0: {h0} against H1: {h1}, where {phrases.symbols(spec)}.",
            *_aim(spec),
            *wording.priors,
            *_borrowing(spec),
            *filter(None, [wording.method]),
            *thresholds_behind(result),
            *(toxicity.method(result) if result.toxicity else ()),
        ]
    )
    rule = plan(result, PROTOCOL)
    if "futility" in occurring(result.looks[:-1]):
        rule.append(_binding(result))
    if "actual" not in spec.unused:
        rule.append(as_it_ran.in_advance(result))
    if dropout:
        enrolled = ("up to " if at_most else "") + phrases.patients(to_enrol(final, dropout))
        rule.append(
            f"All sizes count evaluable patients. To allow for {percent(float(dropout))}% dropout, "
            f"{enrolled} will be enrolled."
        )
    # An ethics committee reads the rule first, where it needs no symbol explained.
    opening = [spec.in_terms(" ".join(rule)), design]
    yield from opening if has_plain_counts(result) else opening[::-1]
    with_toxicity = toxicity.error_rates(result) if result.toxicity else ()
    yield " ".join([*_error_rates(result), *with_toxicity, *_targets(result), _software(result)])


def _binding(result: Result) -> str:
    if not result.spec.binding:
        return (
            "Futility stops are non-binding: the type-I errors are those of a trial that ignores them, "
            "while the power and the expected sizes count them."
        )
    ignored = figure("type1", figures_of(result)["freq_type1_nonbinding"])
    return (
        "Futility stops are binding: the error rates hold only if the trial stops when the rule says so. "
        f"If they were ignored, the frequentist type-I error ({result.spec.hypotheses.sides})"
        f"{phrases.control_range(result.spec)} "
        f"would be {ignored}."
    )


def _randomisation(spec: Spec, final: Size) -> Iterator[str]:
    if spec.two_arms:
        ratio = f" in the ratio {spec.allocation.treatment}:{spec.allocation.control}"
        is_planned = final == spec.size_of(final.total)
        yield f"Patients are randomised to treatment or control{ratio if is_planned else ''}."


def _borrowing(spec: Spec) -> Iterator[str]:
    if spec.two_arms and (size := arm_priors(spec).control.effective_size or 0) >= _LEAST_BORROWED:
        yield (
            f"The control arm thus borrows outside information worth about {size:.0f} patients. "
            "If the true control rate is not what that information suggests, "
            "the type-I error can be higher, or the power lower."
        )


def _aim(spec: Spec) -> Iterator[str]:
    if spec.hypotheses.better < 0 and not spec.hypotheses.is_equivalence:
        yield "Lower rates are better."
    if (margin := spec.hypotheses.margin) and "efficacy" not in spec.terms:
        aim = "superiority by" if margin > 0 else "non-inferiority with"
        aim = "equivalence within" if spec.hypotheses.is_equivalence else aim
        yield f"This is a test of {aim} a margin of {percent(abs(margin))} percentage points."


def _error_rates(result: Result) -> Iterator[str]:
    spec, values = result.spec, figures_of(result)
    said = {name: figure(name, value, spec.targets.listed.get(name)) for name, value in values.items()}
    if spec.design_priors:
        yield (
            f"Averaged over the design priors, the power is {said['power']} "
            f"and the type-I error ({spec.hypotheses.sides}) is {said['type1']}."
        )
    if values["ce_h0"] is not None:
        criteria = describe(result).compelling
        evidence = criteria[0] if len(set(criteria)) == 1 else f"{'; '.join(criteria)}, look by look"
        yield (
            f"Under H0 the trial ends with compelling evidence for H0 ({evidence}) "
            f"with probability {said['ce_h0']}."
        )
    power = ""
    if alternative := phrases.point_alternative(spec):
        power = f", and the power at {alternative} is {said['freq_power']}"
    where = " (at the acceptable toxicity)" if spec.counts_toxicity else ""
    if spec.two_arms:
        worst = worst_case(result).at
        where = f" (near pC = {worst.control:.2f}, pT = {worst.treatment:.2f})"
    yield (
        f"The frequentist type-I error ({spec.hypotheses.sides}), "
        f"at its greatest over H0{phrases.control_range(spec)}, "
        f"is {said['freq_type1']}{where}{power}."
    )
    if spec.hypotheses.control_range:
        anywhere = worst_case(result, anywhere=True)
        near = f"near pC = {anywhere.at.control:.2f}"
        yield f"Over all control rates it would reach {figure('type1', anywhere.value)} ({near})."
    if spec.hypotheses.is_two_sided:
        yield "Power and type-I error count rejections on both sides."
    scenarios = {"": "Under the design prior of H0"} if spec.design_priors and spec.design_priors[0] else {}
    if null := phrases.null_point(result):
        scenarios["freq_"] = f"At {null}"
    for kind, under in scenarios.items() if len(result.looks) > 1 else ():
        reasons = {"futility": spec.term("futility"), "efficacy": phrases.rejection(spec)}
        stops = [
            f"for {reason} with probability {said[f'{kind}early_{name}_h0']}"
            for name, reason in reasons.items()
            if f"early_{name}_h0" in characteristics.labels(result)
        ]
        stopping = f"stops early {listed(stops)}" if stops else "never stops early"
        size = f"{said[kind + 'en_h0']} patients (standard deviation {said[kind + 'sd_n_h0']})"
        yield f"{under} the trial {stopping}, and its expected size is {size}."


def _targets(result: Result, which_design: str = "The design") -> Iterator[str]:
    values, targets = figures_of(result), result.spec.all_targets.items()
    names = dict(_TARGETS)
    names |= {name: f"{names[name]} ({result.spec.hypotheses.sides})" for name in TYPE1_ERRORS}
    if result.toxicity and not result.spec.counts_toxicity:
        names |= {name: f"{names[name]} for response alone" for name in POWERS}
    for verdict, met in (("meets", True), ("does NOT meet", False)):
        if which := [
            f"{names[n]} {bound(n, target)}" for n, target in targets if holds(n, values[n], target) == met
        ]:
            yield f"{which_design} {verdict} the target{'s' if len(which) > 1 else ''} of {listed(which)}."


def _software(result: Result) -> str:
    version = result.software.get("bfdesign", "")
    return (
        "All figures are exact sums over the possible outcomes, without simulation, "
        f"computed with bfdesign {version}."
    )
