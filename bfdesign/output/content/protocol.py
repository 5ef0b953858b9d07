"""The text of a protocol's section on the sample size: short paragraphs under the usual headings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...common.figures import FIGURES, bound, figure
from ...common.wording import listed, percent, simulation_notice
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...options import registry as options
from ...result.looks import occurring
from ...result.model import Result, figures_of, has_departed, simulated_trials
from ...search.targets import holds
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...tasks.true_rates import worst_case
from . import characteristics, phrases
from .description import describe
from .nearby_sizes import formula_size
from .nominal import against_nominal
from .plan import (
    PROTOCOL,
    Voice,
    for_each_treatment,
    has_plain_counts,
    introduction,
    response_rule,
    thresholds_behind,
)

DESIGN = "Design"
HYPOTHESES = "Hypotheses"
RULES = "Decision rules"
CHARACTERISTICS = "Operating characteristics"
DURATION = "Duration"
DEVIATIONS = "Deviations from the planned sample sizes"
# A prior worth fewer patients is a weak start, and no outside information.
_LEAST_BORROWED = 5


@dataclass(frozen=True)
class TextSection:
    heading: str
    paragraphs: list[str]


def sections(result: Result, table: str) -> list[TextSection]:
    """The protocol text. `table` is what it calls the decision table.

    After a deviation it describes the trial as adapted, and only its last section has the original plan.
    """
    voice = replace(PROTOCOL, table=table)
    if "treatments" in result.spec.options:
        voice = for_each_treatment(voice)
    wording, version = describe(result), result.software.get("bfdesign", "")
    texts: dict[str, list[str]] = {
        each: [] for each in (DESIGN, HYPOTHESES, RULES, CHARACTERISTICS, DURATION, DEVIATIONS)
    }
    if result.spec.has_response_rule:
        texts[DESIGN] += [
            " ".join(_design(result, wording)),
            "" if has_departed(result) else " ".join([wording.method, *formula_size(result)]).strip(),
        ]
    if result.spec.has_response_rule and result.spec.tests_by_rule:
        texts[HYPOTHESES].append(" ".join(_hypotheses(result.spec)))
        texts[RULES] += _rules(result, wording, voice)
        texts[CHARACTERISTICS] += [" ".join(_error_rates(result, wording)), " ".join(_early_stops(result))]
    for option in options.words(result.spec):
        for heading, paragraph in option.protocol(result, voice):
            texts[heading].append(paragraph)
    how = (
        "All operating characteristics were calculated exactly, without simulation, "
        f"using bfdesign {version}."
    )
    if trials := simulated_trials(result):
        how = f"{simulation_notice(trials)} The calculations used bfdesign {version}."
    texts[CHARACTERISTICS].append(" ".join([*verdicts(result), how]))
    return [TextSection(heading, list(filter(None, each))) for heading, each in texts.items() if any(each)]


def _design(result: Result, wording: Wording) -> Iterator[str]:
    spec, final = result.spec, result.looks[-1].size
    at_most = "at most " if len(result.looks) > 1 else ""
    patients = f"{at_most}{phrases.whole_trial(result, final)}"
    if spec.groups > 1 and spec.tests_by_rule:
        unit = "comparison with control" if spec.two_arms else "treatment"
        yield f"The trial has {patients}. Each {unit} follows a {wording.title}."
    else:
        yield f"The trial uses a {wording.title} with {patients}."
    if has_departed(result):
        yield "The design is adapted to the actual sample sizes, which differ from those first planned."
    if spec.two_arms and spec.groups > 1:
        shares = ":".join(map(str, [spec.allocation.control, *[spec.allocation.treatment] * spec.groups]))
        ratio = f" in the ratio {shares}" if final == spec.size_of(final.total) else ""
        yield f"Patients are randomised to the shared control arm or one of the treatments{ratio}."
    elif spec.two_arms:
        ratio = f" in the ratio {spec.allocation.treatment}:{spec.allocation.control}"
        is_planned = final == spec.size_of(final.total)
        yield f"Patients are randomised to treatment or control{ratio if is_planned else ''}."


def _hypotheses(spec: Spec) -> Iterator[str]:
    h0, h1 = phrases.hypotheses(spec)
    yield f"The trial tests H0: {h0} against H1: {h1}, where {phrases.symbols(spec)}."
    if spec.hypotheses.better < 0 and not spec.hypotheses.is_equivalence:
        yield "Lower rates are better."
    if (margin := spec.hypotheses.margin) and not terms_of(spec).are_own:
        aim = "superiority by" if margin > 0 else "non-inferiority with"
        aim = "equivalence within" if spec.hypotheses.is_equivalence else aim
        yield f"This is a test of {aim} a margin of {percent(abs(margin))} percentage points."


def _rules(result: Result, wording: Wording, voice: Voice) -> Iterator[str]:
    rule = " ".join([*introduction(result), *response_rule(result, voice)])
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


def _error_rates(result: Result, wording: Wording) -> Iterator[str]:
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


def _early_stops(result: Result) -> Iterator[str]:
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
            if f"early_{name}_h0" in characteristics.labels(result)
        ]
        stopping = f"stops early {listed(stops)}" if stops else "never stops early"
        size = f"{said[kind + 'en_h0']} patients (standard deviation {said[kind + 'sd_n_h0']})"
        yield f"{under} the trial {stopping}, and its expected sample size is {size}."


def _target_names(result: Result) -> dict[str, str]:
    names = {
        name: each.as_target.format(sides=result.spec.hypotheses.sides) for name, each in FIGURES.items()
    }
    for option in options.words(result.spec):
        names |= option.target_names(result)
    return names


def verdicts(result: Result, which_design: str = "The design") -> Iterator[str]:
    """A sentence on the targets that are met, and one on any that are not."""
    values, targets, names = figures_of(result), result.spec.all_targets.items(), _target_names(result)
    for verdict, is_met in (("meets", True), ("does NOT meet", False)):
        which = [
            f"{names[name]} {bound(name, target)}"
            for name, target in targets
            if holds(name, values[name], target) == is_met
        ]
        if which:
            yield f"{which_design} {verdict} the target{'s' if len(which) > 1 else ''} of {listed(which)}."
