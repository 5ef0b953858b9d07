"""The error rates and sample sizes in sentences. Each figure stands beside its target."""

from collections.abc import Iterator

from ....common.wording import listed, sentence_case
from ....designs.registry import terms_of
from ....exact.figures import Figures
from ....exact.mass import Rates
from ....result import Result, occurring, rule_of, simulated_trials
from ....result.groups import Groups
from ....spec.models import Spec
from ....tasks.true_rates import fixed_scenarios, open_interims, worst_case
from ....trial.kinds import Arm, Several, safeguard
from ....trial.scenarios import scenarios
from ....trial.toxicity.endings import Boundary
from ...words import names
from ...words.amendments import conditional_on
from ...words.description import describe
from ...words.hypotheses import at_its_highest, type1_error
from ...words.numbers import StatedFigures, chance, rate
from ...words.priors import plans_on_its_priors
from ...words.ranking import preferred_first


def scope(result: Result) -> str:
    """From where an amended trial's figures are counted."""
    if result.given:
        return (
            "The conditional figures below describe the rest of the amended trial, "
            f"{conditional_on(result.spec)}."
        )
    if result.amendments:
        return "The figures below are those of the amended trial as a whole, counted from its first patient."
    return ""


def overall_error(result: Result) -> str:
    """The sentence that stands beside conditional figures."""
    assert result.given
    return f"The overall {type1_error(result.spec)} is at most {chance(result.given.freq_type1)}."


def _conditional(result: Result, arm: Arm, said: StatedFigures) -> Iterator[str]:
    spec, allowed = result.spec, result.amendments[-1].conditional_error
    assert allowed is not None
    start = "Not counting stops for toxicity, the" if safeguard(arm) else "The"
    yield f"{start} conditional type-I error is {said['freq_type1']}, where {chance(allowed)} is allowed."
    yield overall_error(result)
    if said.has("freq_power"):
        yield f"At the planned rate, the conditional power is {said.with_target('freq_power')}."
    if spec.design_priors and plans_on_its_priors(spec):
        yield (
            "Averaged over the design prior, as updated with these outcomes, the conditional power is "
            f"{said.with_target('power')}."
        )


def _conditional_stops(result: Result, said: StatedFigures) -> Iterator[str]:
    spec = result.spec
    stops = occurring(open_interims(result))
    if not (stops and said.values["freq_pet_h0"]):
        return
    yield (
        f"{names.if_true(spec, Rates(spec.hypotheses.edge))}, the trial stops at a later interim analysis "
        f"with a conditional probability of {said['freq_pet_h0']}. Its conditional expected size is then "
        f"{said['freq_en_h0']} {names.patient(spec)}s, counting those so far."
    )
    reason = names.stops_for(spec, "futility")
    if "futility" in stops and spec.binding:
        yield f"A stop {reason} is binding, and the error rates assume that it is followed."
    elif "futility" in stops:
        yield binding(spec, said)


def of_arm(result: Result, arm: Arm) -> Iterator[str]:
    said = StatedFigures.of(result)
    if result.given:
        yield " ".join(_conditional(result, arm, said))
        yield " ".join(_conditional_stops(result, said))
    elif result.spec.only_monitors:
        yield _of_monitoring(result, said)
    elif arm.response:
        yield " ".join([*_error_rates(result, arm, said), *_over_the_design_priors(result, said)])
        stops = list(_early_stops(result, arm, said))
        if "futility" in occurring(result.looks[:-1]):
            stops.append(binding(result.spec, said))
        yield " ".join(stops)
    if arm.toxicity:
        yield " ".join(_with_toxicity(result.spec, arm, arm.toxicity, said))


def _on_average(spec: Spec, size: str) -> str:
    return f", and analyses {size} {names.patient(spec)}s on average"


def _of_monitoring(result: Result, said: StatedFigures) -> str:
    spec = result.spec
    planned = fixed_scenarios(result)
    sentences = []
    for rates, undecided, stopped, size in (
        (planned.freq_h0, "freq_inconclusive_h0", "freq_pet_h0", "freq_en_h0"),
        (planned.freq_h1, "freq_inconclusive_h1", "freq_pet_h1", "freq_en_h1"),
    ):
        assert rates
        ends = chance(1 - said.values[undecided])
        early = ""
        if len(result.looks) > 1:
            early = f", stops early with one of {said[stopped]}{_on_average(spec, said[size])}"
        sentences.append(
            f"{names.if_true(spec, rates)}, {names.who_stops(spec)} ends {names.stops_for(spec, 'futility')} "
            f"with a probability of {ends}{early}."
        )
    return " ".join(sentences)


def _error_rates(result: Result, arm: Arm, said: StatedFigures) -> Iterator[str]:
    spec = result.spec
    whose = "the amended trial" if spec.amendments else "this design"
    whose = whose if spec.groups == 1 else "the test of each treatment"
    whose = f"Not counting stops for toxicity, {whose}" if safeguard(arm) else sentence_case(whose)
    if level := spec.nominal_level:
        yield f"The test is run at a nominal {spec.hypotheses.sides} level of {rate(level)}."
    error = f"exact {type1_error(spec)}" if spec.is_nominal else type1_error(spec)
    an_error = f"an {error}" if spec.is_nominal else f"a {error}"
    if spec.two_arms:
        each = "" if spec.groups == 1 else " of each comparison"
        yield f"The {error}{each}{at_its_highest(spec)} is {said.with_target('freq_type1')}."
        yield from _at_other_control_rates(result, said)
        if said.has("freq_power"):
            yield f"At the planned rates, the power{each} is {said.with_target('freq_power')}."
    elif said.has("freq_power"):
        where = " at the planned rate" if spec.design_priors else ""
        yield (
            f"{whose} has {an_error} of {said.with_target('freq_type1')} and a power of "
            f"{said.with_target('freq_power')}{where}."
        )
    else:
        yield f"{whose} has {an_error} of {said.with_target('freq_type1')}."
    if spec.hypotheses.is_two_sided and "harm" in occurring(result.looks):
        yield "A result in either direction counts towards these figures."
    if spec.targets.inconclusive:
        yield (
            f"At either reference value, the probability of “{terms_of(spec).inconclusive}” is at most "
            f"{said.with_target('inconclusive')}."
        )


def _at_other_control_rates(result: Result, said: StatedFigures) -> Iterator[str]:
    spec = result.spec
    figures = Figures(rule_of(result), scenarios(spec))
    if spec.hypotheses.control_range:
        worst = worst_case(result, anywhere=True)
        if chance(worst.value) != said["freq_type1"]:
            near = f"near a control rate of {worst.at.control:.0%}"
            yield f"Outside that range it reaches {chance(worst.value)}, {near}."
    if spec.nominal_level and figures.null_rates:
        yield f"At the planned control rate it is {chance(figures.type1_at(figures.null_rates))}."


def _over_the_design_priors(result: Result, said: StatedFigures) -> Iterator[str]:
    if not (priors := result.spec.design_priors) or not plans_on_its_priors(result.spec):
        return
    over = "the design priors" if priors[0] else "the design prior"
    text = f"Averaged over {over}, the power is {said.with_target('power')}"
    if priors[0] or "type1" in said.targets:
        text += f", and the type-I error is {said.with_target('type1')}"
    yield f"{text}."
    if "ce_h0" in said.targets:
        criteria = set(describe(result).compelling)
        which = f" ({criteria.pop()})" if len(criteria) == 1 else ""
        yield (
            f"If H0 is true, the probability of ending with compelling evidence for it{which} is "
            f"{said.with_target('ce_h0')}."
        )


def _early_stops(result: Result, arm: Arm, said: StatedFigures) -> Iterator[str]:
    spec = result.spec
    stops = occurring(result.looks[:-1])
    if not (stops and said.has("en_h0")):
        return
    planned = fixed_scenarios(result)
    # A trial that cannot stop for futility stops early mostly where the treatment works.
    if "futility" not in stops and planned.freq_h1:
        case = names.if_true(spec, planned.freq_h1)
        futility, efficacy, size = "freq_early_futility_h1", "freq_early_efficacy_h1", "freq_en_h1"
    elif planned.freq_h0:
        case = names.if_true(spec, planned.freq_h0)
        futility, efficacy, size = "freq_early_futility_h0", "freq_early_efficacy_h0", "freq_en_h0"
    else:
        case = "Under the design prior of H0"
        futility, efficacy, size = "early_futility_h0", "early_efficacy_h0", "en_h0"
    reasons = {futility: names.stops_for(spec, "futility")} if "futility" in stops else {}
    if rejections := [name for name in ("efficacy", "harm") if name in stops]:
        reasons[efficacy] = " or ".join(names.stops_for(spec, name) for name in rejections)
    chances = listed(f"{reason} with a probability of {said[name]}" for name, reason in reasons.items())
    average = "" if spec.groups > 1 else _on_average(spec, said[size])
    yield f"{case}, {names.who_stops(spec)} stops early {chances}{average}."
    if safeguard(arm):
        yield "Stops for toxicity are not counted here either."


def binding(spec: Spec, said: StatedFigures) -> str:
    """Whether a trial's stops for futility must be followed."""
    reason = names.stops_for(spec, "futility")
    if not spec.binding:
        what = "The power and the sample sizes" if said.has("power") else "The sample sizes"
        return (
            f"A stop {reason} is non-binding: the type-I error holds even if it is overruled. {what} assume "
            "that it is followed."
        )
    if (ignored := said["freq_type1_nonbinding"]) != chance(said.values["freq_type1"]):
        return f"A stop {reason} is binding: if it were overruled, the type-I error could reach {ignored}."
    return f"A stop {reason} is binding, and the error rates assume that it is followed."


def stop_chances(spec: Spec, said: StatedFigures) -> str:
    acceptable, unacceptable = map(rate, spec.toxicity.rates.values())
    return (
        f"with a probability of {said.with_target('false_stop')} if the true toxicity rate is {acceptable}, "
        f"and of {said['true_stop']} if it is {unacceptable}"
    )


def _with_toxicity(spec: Spec, arm: Arm, boundary: Boundary, said: StatedFigures) -> Iterator[str]:
    ratio = spec.toxicity.association
    related = "are independent" if ratio == 1 else f"have an odds ratio of {ratio:g} within a patient"
    if boundary.is_co_primary:
        yield "These figures count the stops for toxicity, at the acceptable rate."
        if said.has("type1_toxicity"):
            yield (
                "At the planned response rate and the unacceptable toxicity rate, the probability of "
                f"success is {said.with_target('type1_toxicity')}."
            )
    else:
        yield f"By itself, the toxicity rule stops {names.who_stops(spec)} {stop_chances(spec, said)}."
    if spec.known_outcomes:
        yield "These two figures are counted from the first patient, and are not conditional."
        return
    if arm.response and not boundary.is_co_primary and said.has("joint_power"):
        joint = said.with_target("joint_power")
        yield f"Counting these stops, at the acceptable toxicity rate, the power is {joint}."
    if said.has("joint_power"):
        yield f"This assumes that response and toxicity {related}."


def of_safety(result: Result) -> str:
    who = "The trial stops" if result.spec.groups == 1 else "An arm stops"
    if result.precision:
        who += " for toxicity"
    return f"{who} {stop_chances(result.spec, StatedFigures.of(result))}."


def of_several(result: Result, trial: Several) -> Iterator[str]:
    assert result.groups
    said = StatedFigures.of(result)
    sentences = []
    yield from of_arm(result, trial.arm)
    if trial.response and not result.spec.only_monitors:
        # Only single arms have a rule for toxicity, and only comparisons a highest error.
        asides = ", not counting the stops for toxicity," if safeguard(trial) else at_its_highest(result.spec)
        how = " The fixed order allows for the number of treatments." if trial.choice == "in sequence" else ""
        sentences.append(
            "The family-wise error is the probability of any false positive result if no treatment works. "
            f"That error{asides} is {said.with_target('familywise')}.{how}"
        )
    one = result.groups.scenarios[1]
    if one.selected and one.clear:
        counting = ", counting the stops for toxicity at the acceptable rate" if safeguard(trial) else ""
        case = "At the planned rates, the best treatment"
        if trial.response:
            case = "If only one treatment works, at the planned rate, it"
        selected = said.with_target("selection")
        sentences.append(f"{case} is selected with a probability of {selected}{counting}.")
        if result.spec.prefer:
            last = names.named_groups(preferred_first(result.spec)[-1:], "treatment")
            sentences.append(
                f"That holds if it is {last}, which is the least preferred and has the lowest chance."
            )
        elif chance(one.clear[0]) != chance(one.selected[0]):
            sentences.append("This takes any choice on other grounds to be made at random.")
    if result.spec.toxicity.cost or result.spec.prefer:
        sentences += _when_one_is_less_toxic(result.spec, result.groups)
    yield " ".join(sentences)


def _when_one_is_less_toxic(spec: Spec, groups: Groups) -> Iterator[str]:
    """The scenario with unequal toxicity in which the response rates are most alike."""
    unequal = [each for each in groups.scenarios if len(set(each.other_rates.get("toxicity", ()))) > 1]
    scenario = min(unequal, key=lambda each: max(each.rates) - min(each.rates), default=None)
    if not (scenario and scenario.selected):
        return
    treatments = names.named_groups(groups.names, "treatment")
    rate_name = terms_of(spec).rate_name
    responses = f"{rate_name}s of {listed(map(rate, scenario.rates))}"
    if len(set(scenario.rates)) == 1:
        responses = f"the same {rate_name} of {rate(scenario.rates[0])}"
    toxicities = listed(map(rate, scenario.other_rates["toxicity"]))
    yield (
        f"If {treatments} have {responses}, with toxicity rates of {toxicities}, they are selected with "
        f"probabilities of {listed(map(chance, scenario.selected))}."
    )


def method(result: Result) -> str:
    how = "calculated exactly, without simulation"
    if trials := simulated_trials(result):
        how = (
            f"estimated from {trials:,} simulated trials per scenario (standard errors at most "
            f"{50 / trials**0.5:.2g} percentage points)"
        )
    version = result.software.get("bfdesign", "")
    return f"The operating characteristics (Table 1) were {how}, with bfdesign {version}."
