"""The summary of the results of one arm or one comparison."""

from collections.abc import Iterator

from ....common.wording import counted
from ....designs.registry import family_of, terms_of
from ....spec.scenarios import borrows_controls
from ....tasks.analysis.course import TOXICITY_STOP
from ....tasks.analysis.evidence import Evidence
from ....tasks.analysis.observed import ObservedEffect
from ....tasks.analysis.standing import Group, Standing
from ...words import findings, names
from ...words.conditions import responded
from ...words.estimates import adjusted, allowing_for_the_amendment, level_of, primary_p_value
from ...words.hypotheses import claims, type1_error
from ...words.numbers import StatedFigures, chance, p_equals, rate, share, signed, span


def beside_the_plan(standing: Standing, group: Group, patients: int) -> str:
    """The patients analysed, with the planned number where that is another."""
    said = counted(patients, findings.patient_analysed(standing))
    if group.decided != group.known:
        said = f"the first {said}"
    planned = group.design.planned_total
    if planned in (None, patients):
        return said
    number = planned if group.is_final else f"up to {planned}"
    if standing.amendments:
        return f"{said} (the amended plan had {number})"
    return f"{said} ({number} were planned)"


def patients_analysed(standing: Standing, group: Group, decided: Evidence) -> Iterator[str]:
    spec, data = standing.spec, decided.data
    patients = beside_the_plan(standing, group, data.size.total)
    if data.size.control:
        yield f"The analysis has {patients}: {findings.counts_in_words(spec, data)}."
    else:
        count = data.counts[1]
        yield f"Of {patients}, {count} {responded(spec)} ({share(count / data.size.total)})."
    yield from findings.not_evaluable(standing)


def _early_stop(standing: Standing, group: Group, decision: str, p_value: str) -> Iterator[str]:
    spec = standing.spec
    stopped = f"The trial stopped {names.stops_for(spec, decision)} at {findings.analysis_of(group)}"
    if decision != "futility" and not terms_of(spec).are_own:
        stopped += f", and {names.conclusion(spec, decision, 'was')}"
    yield f"{stopped}{p_value}."
    if when := findings.condition_of(spec, group, decision):
        yield f"Its rule there was to stop if {when}."


def _verdict(standing: Standing, group: Group, decision: str) -> Iterator[str]:
    spec = standing.spec
    terms = terms_of(spec)
    level = level_of(spec, group)
    p = None if standing.method.uses_prior else primary_p_value(spec, group)
    p_value = f" ({p.sides} {p_equals(p.value, level)})" if p else ""
    conclusion = names.conclusion(spec, decision, "was")
    if not group.is_final:
        yield from _early_stop(standing, group, decision, p_value)
        return
    if decision == "harm" or spec.only_monitors:
        yield f"By the trial's rule, {conclusion}{p_value}."
        return
    aim = f"“{terms.efficacy}”" if terms.are_own else "success"
    if needed := findings.success_criterion(spec, group.design):
        aim += f", which was {needed} at this size" if standing.adaptation else f", which was {needed}"
    criterion = "amended criterion" if standing.amendments else "criterion"
    if decision == "efficacy":
        so = "" if terms.are_own else f", and {conclusion}"
        yield f"The trial met its {criterion} for {aim}{so}{p_value}."
    elif terms.are_own or spec.design_priors:
        yield f"The trial did not meet its {criterion} for {aim}, and {conclusion}{p_value}."
    else:
        yield f"The trial did not meet its {criterion} for {aim}{p_value}."
        if p and level and p.value <= level:
            yield "The decision follows that criterion, which is stricter than the p-value."


def _what_was_tested(standing: Standing, group: Group, decided: Evidence) -> Iterator[str]:
    """A p-value cannot be read without its hypothesis and its level."""
    spec, values = standing.spec, decided.statistics
    if planned := group.design.stricter_than:
        yield f"The planned criterion, {planned}, was made stricter to control the type-I error at this size."
        if group.is_final and group.criterion.needs and not spec.two_arms:
            yield f"It became {group.criterion.needs}."
    if standing.method.uses_prior or spec.only_monitors:
        return
    if spec.two_arms and "z" in values and not spec.is_nominal:
        yield f"The statistic of {family_of(spec.design).test_name(spec)} was z = {values['z']:.4g}."
    elif "fisher_p" in values and values["fisher_p"] != values.get("p_value"):
        yield f"Fisher's p, on which that criterion rests, was {values['fisher_p']:.4g}."
    how = (
        f"with a {type1_error(spec)} of {StatedFigures(spec, group.design.figures).with_target('freq_type1')}"
    )
    if spec.known_outcomes:
        overall = chance(standing.amendments[-1].before.figures["freq_type1"])
        how = f"with an overall {type1_error(spec)} of at most {overall}"
    elif spec.nominal_level:
        how = f"at a nominal {spec.hypotheses.sides} level of {rate(spec.nominal_level)}"
    elif standing.adaptation:
        how += " at the actual sample sizes"
    elif standing.amendments:
        how += " as amended"
    yield f"The design tested the null hypothesis that {claims(spec)[0]}, {how}."


def estimate_in_words(standing: Standing, group: Group, decided: Evidence) -> str:
    spec, seen = standing.spec, decided.observed
    level = rate(standing.confidence.level)
    rate_name = terms_of(spec).rate_name
    if standing.method.uses_prior and standing.trial and spec.two_arms:
        posterior = decided.posterior["difference"]
        return (
            f"The posterior mean of the difference is {signed(posterior.mean)} percentage points ({level} "
            f"credible interval {span(posterior.interval, signed)})."
        )
    if standing.method.uses_prior and standing.trial:
        posterior = decided.posterior["treatment"]
        return (
            f"The posterior mean of the {rate_name} is {share(posterior.mean)} ({level} credible interval "
            f"{span(posterior.interval)})."
        )
    interims = len(group.design.analyses[:-1])
    unadjusted = f", without allowance for {names.interim_analyses(interims)}" if interims else ""
    if spec.known_outcomes:
        unadjusted = ", without allowance for the stopping rule or the amendment"
    if isinstance(seen, ObservedEffect):
        return (
            f"The difference is {signed(seen.difference)} percentage points ({level} confidence interval "
            f"{span(seen.difference_limits, signed)}){unadjusted}."
        )
    if (amended := allowing_for_the_amendment(group)) and amended.confidence_limits:
        return (
            f"Allowing for the amendment, the approximate {level} confidence interval of the {rate_name} is "
            f"{span(amended.confidence_limits)}."
        )
    if (estimate := adjusted(group)) and estimate.unbiased is not None and estimate.confidence_limits:
        return (
            f"Allowing for {names.interim_analyses(interims)}, the estimated {rate_name} is "
            f"{share(estimate.unbiased)} ({level} confidence interval {span(estimate.confidence_limits)})."
        )
    return f"The {level} confidence interval of the {rate_name} is {span(seen.rate_limits)}{unadjusted}."


def _borrowed_controls(standing: Standing, group: Group, decided: Evidence) -> Iterator[str]:
    yield "The prior of the control rate holds external information, on which these figures partly rest."
    by_weight = group.sensitivity.by_weight if group.sensitivity else None
    if by_weight and group.is_final and (flat := by_weight[0]["decision"]) not in (None, group.decision):
        yield f"With flat priors, {names.conclusion(standing.spec, flat, 'would be')}."
    if isinstance(seen := decided.observed, ObservedEffect):
        yield (
            f"In this trial's patients alone, the difference is {signed(seen.difference)} points "
            f"({rate(standing.confidence.level)} confidence interval {span(seen.difference_limits, signed)})."
        )


def of_one_arm(standing: Standing, group: Group) -> Iterator[str]:
    uses_prior = standing.method.uses_prior
    if decided := group.decided:
        yield from patients_analysed(standing, group, decided)
        if uses_prior:
            yield findings.evidence_in_words(standing, decided, "was")
            yield from findings.hypotheses_of_the_bayes_factor(standing, decided)
        if group.decision and group.decision != TOXICITY_STOP:
            yield from _verdict(standing, group, group.decision)
            yield from _what_was_tested(standing, group, decided)
        yield estimate_in_words(standing, group, decided)
        if uses_prior and borrows_controls(standing.spec):
            yield from _borrowed_controls(standing, group, decided)
    if toxic := group.toxicity:
        yield (
            f"Of {counted(toxic.patients, 'patient')} assessed for toxicity, {toxic.toxicities} had one "
            f"({share(toxic.toxicities / toxic.patients)})."
        )
    if group.decision == TOXICITY_STOP:
        yield "This reached the stopping boundary for toxicity, which overrides any other conclusion."
    elif toxic and toxic.stops is False:
        yield "This did not reach the stopping boundary for toxicity."
