"""Warnings about a design that was found or given."""

from collections.abc import Iterator

from ..common.wording import figure, listed, number, probability
from ..exact.figures import Figures
from ..exact.mass import Rates
from ..exact.rule import Rule
from ..exact.ties import TIE
from ..result import Result, figures_of
from ..spec.models import Spec
from ..spec.scenarios import expected_control, observed_in_h0


def advice(result: Result, figures: Figures) -> list[str]:
    spec = result.spec
    if not spec.has_response_rule:
        return list(_toxicity(result))
    of_rule = map(spec.in_terms, [*_regions(spec, figures.rule), *_idle_last_look(spec, figures)])
    return [*_frequentist_twins(spec, figures), *of_rule, *_toxicity(result)]


def _toxicity(result: Result) -> Iterator[str]:
    spec, values = result.spec, figures_of(result)
    if not result.toxicity:
        return
    if not any(result.toxicity.boundary):
        yield "No number of toxicities stops this trial. Raise toxicity.false_stop, or ease the boundary."
    if late := [
        size.total for size in spec.sizes_of(spec.toxicity.looks) if size.total > result.looks[-1].total
    ]:
        yield f"toxicity.looks from {late[0]} on lie past the trial's end, and are left out."
    target, joint = spec.shown_targets.get("freq_power", spec.targets.power), values["joint_power"]
    if (
        target
        and joint is not None
        and not spec.targets.joint_power
        and joint < target <= values["freq_power"] + TIE
    ):
        yield (
            "With the stops for toxicity, "
            f"the power at the acceptable rate is {figure('power', joint, target)}, under "
            f"the target of {number(target)}. To hold it, add targets.joint_power."
        )


def _frequentist_twins(spec: Spec, figures: Figures) -> Iterator[str]:
    targets, power, type1 = spec.targets, figures.get("freq_power"), figures["freq_type1"]
    if power is not None and not targets.freq_power and power < figures["power"] - 0.15:
        rates = "hypotheses.rates" if spec.two_arms else "hypotheses.p1"
        yield (
            f"Power at {rates} is only {probability(power, 2)}, "
            f"against {probability(figures['power'], 2)} under "
            "the design prior, which expects larger effects. To hold it too, add targets.freq_power."
        )
    if far := _far_worst_case(spec, figures):
        yield far
    elif not targets.freq_type1 and type1 > max(2 * figures["type1"], targets.type1 or 0.05):
        yield (
            f"The frequentist type-I error ({spec.hypotheses.sides})"
            f"{' in control_range' * bool(spec.hypotheses.control_range)} "
            f"is {probability(type1, 3)}, "
            f"against {probability(figures['type1'], 3)} "
            "averaged over the design prior. To hold it too, add targets.freq_type1."
        )


def _far_worst_case(spec: Spec, figures: Figures) -> str | None:
    """A prior that borrows controls is worst where history is most wrong, perhaps at rates no one fears."""
    expected, worst, edge = expected_control(spec), figures.supremum, spec.hypotheses.edge
    if (
        expected is None
        or spec.hypotheses.control_range
        or spec.hypotheses.is_equivalence
        or not 0 <= expected + edge <= 1
    ):
        return None
    there = figures.type1_at(Rates(expected + edge, expected))
    bound = spec.shown_targets.get("freq_type1", 0.05)
    if abs(worst.at.control - expected) < 0.15 or worst.value <= max(1.5 * there, bound):
        return None
    return (
        f"The {spec.hypotheses.sides} type-I error of {probability(worst.value)} is reached near a "
        f"control rate of {worst.at.control:.2f}. "
        f"At the expected {number(expected)} it is {probability(there)}. "
        "To hold it over plausible rates only, "
        f"add hypotheses.control_range: [{max(expected - 0.15, 0):.2g}, {min(expected + 0.15, 1):.2g}]."
    )


def _regions(spec: Spec, rule: Rule) -> Iterator[str]:
    interims = rule.looks[:-1]
    best = (0, -1)[:: spec.hypotheses.better]
    if not any(look.efficacy.any() for look in rule.looks):
        yield "No outcome of this design shows efficacy. It needs more patients or an easier threshold."
    elif not spec.hypotheses.is_equivalence and (
        futile := [look.size.total for look in rule.looks if look.futility[best]]
    ):
        yield (
            f"At {listed(futile[:5])} patients even the best possible outcome "
            "counts as futility. Check the thresholds."
        )
    if interims and all(look.goes_on.all() for look in interims):
        yield "No outcome stops the trial early. The interim looks are too early for their thresholds."


def _idle_last_look(spec: Spec, figures: Figures) -> Iterator[str]:
    """Where a binding stop holds the type-I error by itself, the widest final region tests nothing."""
    rule, last = figures.rule, len(figures.rule.looks) - 1
    if not last or not spec.binding or spec.counts_toxicity:
        return
    efficacy = rule.final.efficacy
    remedy = "make the last look stricter, as a search does with binding: false"
    if rule.arriving(last, efficacy).any() and not rule.arriving(last, ~efficacy).any():
        yield (
            "Every trial that reaches the last look passes it, "
            f"so the test makes no use of the patients after {rule.looks[-2].size.total}. "
            f"End the trial there, or {remedy}."
        )
    elif (ignored := figures["freq_type1_nonbinding"]) > max(0.3, 2 * figures["freq_type1"]):
        in_h0 = observed_in_h0(spec.hypotheses, rule.final.size)
        even_so = ", and a trial can succeed although its observed effect lies in H0"
        yield (
            "The last look is hardly a test: without the stops for futility, "
            f"the type-I error ({spec.hypotheses.sides}) would be {probability(ignored, 2)}"
            f"{even_so if rule.arriving(last, efficacy & in_h0).any() else ''}. To prevent that, {remedy}."
        )
