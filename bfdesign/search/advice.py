"""Warnings about a design that was found or given."""

from collections.abc import Iterator, Mapping

from ..common.wording import listed, number, percent, probability
from ..exact.figures import Figures
from ..exact.intervals import METHOD_NAMES, OF_A_DIFFERENCE, OF_A_RATE
from ..exact.mass import Rates
from ..exact.rule import Rule
from ..exact.ties import at_most
from ..spec.models import Spec
from ..spec.scenarios import expected_control, observed_in_h0
from ..trial.kinds import TwoEndpoints
from ..trial.terms import Terms
from ..trial.toxicity.endings import Boundary


def advice(spec: Spec, figures: Figures, toxicity: Boundary | None, terms: Terms) -> Iterator[str]:
    """`figures` are those of the rule for response."""
    yield from _frequentist_twins(spec, figures)
    yield from _regions(spec, figures.rule, terms)
    if not (toxicity and toxicity.is_co_primary):
        yield from _idle_last_look(spec, figures, terms)


def _for_a_plan(spec: Spec, remedy: str) -> str:
    """A further sentence, unless following it would change the registered plan of an amended trial."""
    return "" if spec.amendments else f" {remedy}"


def _frequentist_twins(spec: Spec, figures: Figures) -> Iterator[str]:
    targets, power, type1 = spec.targets, figures.get("freq_power"), figures["freq_type1"]
    if power is not None and not targets.freq_power and power < figures["power"] - 0.15:
        rates = "hypotheses.rates" if spec.two_arms else "hypotheses.p1"
        kind = "conditional frequentist" if spec.known_outcomes else "frequentist"
        where = " to the last amendment, in place of any final size" if spec.amendments else ""
        yield (
            f"The {kind} power at {rates} is only {probability(power, 2)}, "
            f"against {probability(figures['power'], 2)} under "
            "the design prior, which expects larger effects. To set a target for the frequentist power, "
            f"add targets.freq_power{where}."
        )
    if spec.known_outcomes:  # The conditional error bounds the type-I error, however large that is.
        return
    tolerated = max(2 * figures["type1"], targets.type1 or 0.05)
    if far := _far_worst_case(spec, figures):
        yield far
    elif not (targets.freq_type1 or targets.familywise) and type1 > tolerated:
        where = " in control_range" if spec.hypotheses.control_range else ""
        remedy = _for_a_plan(spec, "To control it too, add targets.freq_type1.")
        yield (
            f"The frequentist type-I error ({spec.hypotheses.sides}){where} is {probability(type1, 3)}, "
            f"against {probability(figures['type1'], 3)} "
            f"averaged over the design prior.{remedy}"
        )


def _far_worst_case(spec: Spec, figures: Figures) -> str | None:
    """A warning if the type-I error peaks far from the expected control rate, as with borrowed controls."""
    expected, worst, edge = expected_control(spec), figures.supremum, spec.hypotheses.edge
    if (
        expected is None
        or spec.is_nominal
        or spec.hypotheses.control_range
        or spec.hypotheses.is_equivalence
        or not 0 <= expected + edge <= 1
    ):
        return None
    there = figures.type1_at(Rates(expected + edge, expected))
    bound = spec.shown_targets.get("freq_type1", 0.05)
    if abs(worst.at.control - expected) < 0.15 or worst.value <= max(1.5 * there, bound):
        return None
    ends = f"[{max(expected - 0.15, 0):.2g}, {min(expected + 0.15, 1):.2g}]"
    remedy = f"To control it at plausible rates only, add hypotheses.control_range: {ends}."
    return (
        f"The {spec.hypotheses.sides} type-I error of {probability(worst.value)} is reached near a "
        f"control rate of {worst.at.control:.2f}. "
        f"At the expected rate of {number(expected)} it is {probability(there)}.{_for_a_plan(spec, remedy)}"
    )


def _regions(spec: Spec, rule: Rule, terms: Terms) -> Iterator[str]:
    interims = rule.looks[:-1]
    best = (0, -1)[:: spec.hypotheses.better]
    if not (spec.only_monitors or any(look.efficacy.any() for look in rule.looks)):
        yield (
            f"No outcome of this design shows {terms.efficacy}. "
            "It needs more patients or a less strict threshold."
        )
    elif not spec.hypotheses.is_equivalence and (
        futile := [look.size.total for look in rule.looks if look.futility[best]]
    ):
        yield (
            f"At {listed(futile[:5])} patients even the best possible outcome "
            f"counts as {terms.futility}. Check the thresholds."
        )
    if interims and not spec.amendments and all(look.goes_on.all() for look in interims):
        yield "No outcome stops the trial early. The interim looks are too early for their thresholds."


def _idle_last_look(spec: Spec, figures: Figures, terms: Terms) -> Iterator[str]:
    """A warning if a binding futility stop controls the type-I error, so that the final test adds little."""
    rule, last = figures.rule, len(figures.rule.looks) - 1
    if not last or not spec.binding:
        return
    efficacy = rule.final.efficacy
    remedy = "make the final analysis stricter, as a search does with binding: false"
    if spec.amendments:
        remedy = "give the last amendment a larger final size"
    if rule.arriving(last, efficacy).any() and not rule.arriving(last, ~efficacy).any():
        yield (
            "Every trial that reaches the final analysis succeeds, "
            f"so the test makes no use of the patients after {rule.looks[-2].size.total}. "
            f"End the trial there, or {remedy}."
        )
    elif spec.known_outcomes:
        return
    elif (ignored := figures["freq_type1_nonbinding"]) > max(0.3, 2 * figures["freq_type1"]):
        in_h0 = observed_in_h0(spec.hypotheses, rule.final.size)
        even_so = ", and a trial can succeed although its observed effect lies in H0"
        yield (
            f"The final analysis is hardly a test: without the stops for {terms.futility}, "
            f"the type-I error ({spec.hypotheses.sides}) would be {probability(ignored, 2)}"
            f"{even_so if rule.arriving(last, efficacy & in_h0).any() else ''}. To prevent that, {remedy}."
        )


def about_the_pairs(spec: Spec, trial: TwoEndpoints, figures: Mapping[str, float]) -> Iterator[str]:
    *interims, final = trial.looks
    if interims and not any(look.futility or look.efficacy for look in interims):
        yield "No outcome stops the trial early. The interim looks are too early for a stop."
    if final.efficacy and min(final.efficacy) > final.total:
        yield "No outcome of this design shows efficacy. It needs more patients or less strict cut-offs."
    worst, target = figures["type1_any_association"], spec.shown_targets.get("freq_type1")
    if target and at_most(figures["type1"], target) and worst > 1.1 * target:
        yield (
            "The type-I error rests on the odds ratio between the endpoints: at another it can reach "
            f"{probability(worst)}. "
            "A lower odds_ratio gives a safer design."
        )


def low_coverage(spec: Spec, coverage: float) -> Iterator[str]:
    """A warning if the interval misses the truth half as often again as its level says."""
    level, method = spec.confidence
    if 1 - coverage > 1.5 * (1 - level):
        better = (OF_A_DIFFERENCE if spec.two_arms else OF_A_RATE)[0]
        remedy = f"Take interval: {better}" if method != better else "More patients would mend that"
        yield (
            f"The {percent(level)}% {METHOD_NAMES[method]} interval covers the truth in only {coverage:.1%} "
            f"of trials. {remedy}."
        )


def harm_may_continue(spec: Spec, rule: Rule) -> bool:
    """Whether an interim analysis of a two-sided test lets the worst possible outcome continue."""
    worst = (-1, 0)[:: spec.hypotheses.better]
    return spec.hypotheses.is_two_sided and any(look.goes_on[worst] for look in rule.looks[:-1])
