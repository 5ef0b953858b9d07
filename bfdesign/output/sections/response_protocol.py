"""What a protocol says about a rule for response: its hypotheses, its rules and its error rates."""

from collections.abc import Iterator, Sequence

from ...common.figures import figure
from ...common.wording import listed, percent
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...result import Result, figures_of, occurring
from ...search.hypotheses_wording import hypotheses_in_symbols, symbols
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...tasks.true_rates import worst_case
from . import characteristics, phrases
from .nominal import against_nominal
from .response_rule import has_plain_counts, response_rule, thresholds_behind
from .voice import Voice

# A prior worth fewer patients is a weak start, and no outside information.
_LEAST_BORROWED = 5


def hypotheses(spec: Spec) -> Iterator[str]:
    h0, h1 = hypotheses_in_symbols(spec)
    yield f"The trial tests H0: {h0} against H1: {h1}, where {symbols(spec)}."
    if spec.hypotheses.better < 0 and not spec.hypotheses.is_equivalence:
        yield "Lower rates are better."
    if (margin := spec.hypotheses.margin) and not terms_of(spec).are_own:
        aim = "superiority by" if margin > 0 else "non-inferiority with"
        aim = "equivalence within" if spec.hypotheses.is_equivalence else aim
        yield f"This is a test of {aim} a margin of {percent(abs(margin))} percentage points."


def rules(result: Result, wording: Wording, voice: Voice, introduction: Sequence[str]) -> Iterator[str]:
    rule = " ".join([*introduction, *response_rule(result, voice)])
    statistic = [wording.definition, " ".join(thresholds_behind(result))]
    # An ethics committee reads the rule first, where it needs no symbol explained.
    yield from (rule, *statistic) if has_plain_counts(result) else (*statistic, rule)
    if wording.priors:  # A design names its priors only if its decisions use them.
        yield " ".join([*wording.priors, *_borrowing(result.spec)])
    if "futility" in occurring(result.looks[:-1]):
        yield _binding(result)


def _borrowing(spec: Spec) -> Iterator[str]:
    if spec.two_arms and (size := arm_priors(spec).control.effective_size or 0) >= _LEAST_BORROWED:
        yield (
            f"The control arm thus borrows external information worth about {size:.0f} patients. "
            "If the true control rate is not what that information suggests, "
            "the type-I error can be higher, or the power lower."
        )


def _binding(result: Result) -> str:
    futility = terms_of(result.spec).futility
    if not result.spec.binding:
        return (
            f"{futility.capitalize()} stops are non-binding: the type-I error is controlled even if they are "
            "ignored. "
            "The power and the expected sample sizes assume that they are followed."
        )
    ignored = figure("type1", figures_of(result)["freq_type1_nonbinding"])
    return (
        f"{futility.capitalize()} stops are binding: the stated error rates assume that the trial stops "
        f"whenever a {futility} boundary is reached. "
        f"If these stops were ignored, the maximum type-I error ({result.spec.hypotheses.sides})"
        f"{phrases.control_range(result.spec)} would be {ignored}."
    )


def _written(result: Result) -> dict[str, str]:
    targets = result.spec.targets.listed
    return {name: figure(name, value, targets.get(name)) for name, value in figures_of(result).items()}


def error_rates(result: Result, wording: Wording) -> Iterator[str]:
    spec, said = result.spec, _written(result)
    if spec.design_priors:
        yield (
            f"Averaged over the design priors, the power is {said['power']} "
            f"and the type-I error ({spec.hypotheses.sides}) is {said['type1']}."
        )
    if figures_of(result)["ce_h0"] is not None:
        criteria = wording.compelling
        evidence = criteria[0] if len(set(criteria)) == 1 else f"{'; '.join(criteria)}, look by look"
        yield (
            f"Under H0 the trial ends with compelling evidence for H0 ({evidence}) with probability "
            f"{said['ce_h0']}."
        )
    if alternative := phrases.point_alternative(spec):
        yield f"The power at {alternative} is {said['freq_power']}."
    where = ""
    if spec.two_arms:
        worst = worst_case(result).at
        where = f", reached near pC = {worst.control:.2f}, pT = {worst.treatment:.2f}"
    yield (
        f"The maximum type-I error ({spec.hypotheses.sides}){phrases.control_range(spec)} "
        f"is {said['freq_type1']}{where}."
    )
    if spec.hypotheses.control_range:
        anywhere = worst_case(result, anywhere=True)
        near = f"near pC = {anywhere.at.control:.2f}"
        yield f"Over all control rates it would reach {figure('type1', anywhere.value)} ({near})."
    yield from against_nominal(result)
    if spec.hypotheses.is_two_sided:
        yield "Power and type-I error count rejections on both sides."


def early_stops(result: Result) -> Iterator[str]:
    if len(result.looks) == 1:
        return
    spec, said = result.spec, _written(result)
    scenarios = {"": "Under the design prior of H0"} if spec.design_priors and spec.design_priors[0] else {}
    if null := phrases.null_point(result):
        scenarios["freq_"] = f"At {null}"
    reasons = {"futility": terms_of(spec).futility, "efficacy": phrases.rejection(spec)}
    for kind, under in scenarios.items():
        stops = [
            f"for {reason} with probability {said[f'{kind}early_{name}_h0']}"
            for name, reason in reasons.items()
            if f"early_{name}_h0" in characteristics.response_labels(result)
        ]
        stopping = f"stops early {listed(stops)}" if stops else "never stops early"
        size = f"{said[kind + 'en_h0']} patients (standard deviation {said[kind + 'sd_n_h0']})"
        yield f"{under} the trial {stopping}, and its expected sample size is {size}."
