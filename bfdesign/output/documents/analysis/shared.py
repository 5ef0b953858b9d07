"""What the committee's report and the results both say: the counts, the evidence, toxicity and the source."""

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

from ....common.blocks import Items, Table
from ....common.wording import counted, from_log, listed, sentence_case
from ....data.source import Provenance
from ....designs.registry import terms_of
from ....exact.intervals import METHOD_NAMES, Confidence
from ....result import has_departed, plan_of, trial_of
from ....spec.models import Spec
from ....tasks.analysis.course import TOXICITY_STOP
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.observed import ObservedEffect, observed_rate
from ....tasks.analysis.overrun import may_be_overruled, patients_after
from ....tasks.analysis.reference import contrasts
from ....tasks.analysis.toxicity import unchecked_looks
from ....tasks.audit import corrections
from ....trial.kinds import Basket
from ....trial.stages import GOES_ON, Stage
from ....version import VERSION
from ...terminal.files_read import patients_by_arm
from ...words import departure, names, phrases
from ...words.conditions import success_criterion
from ...words.description import describe
from ...words.hypotheses import claims, type1_error
from ...words.numbers import StatedFigures, chance, chance_cell, p_value, rate, share, signed, span
from ..protocol.conduct import UNRELATED, error_rates_beside_the_plan, what_took_place
from .standing import GroupData, TrialData, counts_of, size_of

ROLE = (
    "The committee recommends whether the trial continues, and may weigh evidence that the rule does not see."
)


def endpoint(spec: Spec) -> str:
    given = spec.protocol.endpoint
    return f"The primary endpoint was {given.rstrip('.')}." if given else ""


def patients_so_far(data: TrialData) -> Iterator[Table]:
    if not data.followed:
        return
    spec, table = data.spec, patients_by_arm(data.spec, data.followed)
    outcome = {"responders": "response", "events": "event", "toxicities": "toxicity"}[terms_of(spec).counted]
    labels = [*[names.arm_headings(spec)[0]] * spec.has_control_arm, *headings_of(data)]
    if spec.joint_rates:
        labels = [
            f"{arm}: {name}" if spec.has_control_arm else name
            for arm in labels
            for name in spec.endpoint_names
        ]
    rows = [[label, *row[1:]] for label, row in zip(labels, table.rows, strict=True)]
    renamed = {
        "Patients": "Enrolled",
        "Others": "Not met" if spec.joint_rates else f"No {outcome}",
        "Pending": "In follow-up",
    }
    yield Table("All patients so far.", [renamed.get(each, each) for each in table.header], rows)


def _failures(data: TrialData) -> int:
    """The patients who were not evaluable, and are counted as failures."""
    return len(data.followed.patients.failures) if data.followed else 0


def patient_analysed(data: TrialData) -> str:
    return "patient" if _failures(data) else "evaluable patient"


def population(data: TrialData) -> str:
    if _failures(data):
        return "All participants, with those who were not evaluable counted as failures"
    return "Evaluable participants"


def not_evaluable(data: TrialData) -> Iterator[str]:
    excluded = len(data.followed.patients.excluded) if data.followed else 0
    if count := excluded or _failures(data):
        were = "was" if count == 1 else "were"
        fate = "excluded" if excluded else f"counted as {'a failure' if count == 1 else 'failures'}"
        yield f"In all, {counted(count, 'patient')} {were} not evaluable, and {were} {fate}."


def responded(spec: Spec) -> str:
    return "responded" if spec.hypotheses.better > 0 else "had the event"


def noun_of(data: TrialData) -> str:
    return "cohort" if data.spec.cohort_looks else "treatment"


def headings_of(data: TrialData) -> list[str]:
    """The row or column of each treatment or cohort."""
    if len(data.groups) == 1:
        return [names.arm_headings(data.spec)[1]]
    return names.group_headings(data.spec, noun_of(data).capitalize())


def fraction(count: int, patients: int) -> str:
    return f"{count} of {patients} ({share(count / patients)})" if patients else "–"


def counts_in_words(spec: Spec, found: Analysis) -> str:
    """A clause such as "15 of 46 patients responded (32.6%)"."""
    size, (control, treatment) = size_of(found), counts_of(found)
    whose = f" on {names.treatment(spec)}" if size.control else ""
    text = (
        f"{treatment} of {counted(size.treatment, 'patient')}{whose} {responded(spec)} "
        f"({share(treatment / size.treatment)})"
    )
    if not size.control:
        return text
    return (
        f"{text}, against {control} of {size.control} on {names.control(spec)} "
        f"({share(control / size.control)})"
    )


def statistics(data: TrialData, found: Analysis) -> dict[str, str]:
    """The values of what the design decides by, unless that is only the counts."""
    if not data.subject.evaluated:
        return {} if found.log_bf01 is None else {"BF01": from_log(found.log_bf01)}
    labels, values = describe(data.subject.result).statistics, found.statistics
    if p_name := next((name for name in ("p_value", "nominal_p") if name in values), None):
        shown = (
            []
            if data.spec.is_nominal
            else [name for name in ("z", "difference") if values.get(name) is not None]
        )
        return {labels[name]: f"{values[name]:.3g}" for name in shown} | {
            labels[p_name]: p_value(values[p_name])
        }
    if values:
        written = chance if data.uses_prior else "{:.4g}".format
        return {labels[name]: written(value) for name, value in values.items() if value is not None}
    if data.spec.design_priors and found.log_bf01 is not None:
        return {"BF01": from_log(found.log_bf01)}
    return {}


def evidence_in_words(data: TrialData, found: Analysis, verb: str) -> str:
    if not (values := statistics(data, found)):
        return ""
    if "BF01" in values:
        grade = f"which on Jeffreys' scale is {found.grade}"
        return f"The Bayes factor of H0 against H1, BF01, {verb} {values['BF01']}, {grade}."
    equations = listed(f"{label} = {value}" for label, value in values.items())
    symbols = describe(data.subject.result).symbols
    return (
        f"The data {'give' if verb == 'is' else 'gave'} {equations}{f', where {symbols}' if symbols else ''}."
    )


def hypotheses_of_the_bayes_factor(data: TrialData, found: Analysis) -> Iterator[str]:
    if "BF01" in statistics(data, found):
        h0, h1 = claims(data.spec)
        yield f"H0 is that {h0}, and H1 that {h1}."


def toxicity(data: TrialData) -> Iterator[str | Table]:
    if not (data.subject.trial and data.subject.trial.toxicity):
        return
    level, rows = data.found.level, []
    for heading, group in zip(headings_of(data), data.groups, strict=True):
        if seen := group.found.toxicity:
            limits = span(observed_rate(seen.toxicities, seen.patients, Confidence(level)).rate_limits)
            state = "Not reached" if seen.stops is False else "Not assessed"
            if group.decision == TOXICITY_STOP:
                state = "Reached"
            if seen.boundary and not group.course:
                state += f" (it is at {seen.boundary})"
            rows.append([heading, fraction(seen.toxicities, seen.patients), limits, state])
    if not rows:
        yield (
            "No data on toxicity were analysed."
            + " A stop for toxicity would override the decision."
            * any(group.decision for group in data.groups)
        )
        return
    acceptable, unacceptable = map(rate, data.spec.toxicity.rates.values())
    caption = (
        "Patients with a toxicity, among those whose toxicity is known. The protocol takes a rate of "
        f"{acceptable} as acceptable and {unacceptable} as not. The exact interval does not allow for the "
        "stopping rule."
    )
    header = ["", "Toxicities", f"{rate(level)} confidence interval", "Stopping boundary"]
    yield Table(caption, header, rows, left=(0, 3))
    yield from _toxicity_assumed(data)


def _toxicity_assumed(data: TrialData) -> Iterator[str]:
    """A count does not say which patients had the toxicities, and so cannot clear every earlier look."""
    for group in data.groups:
        seen, trial = group.found.toxicity, trial_of(group.design) if group.design else data.subject.trial
        if group.course or not (seen and trial and trial.toxicity) or seen.stops:
            continue
        if unchecked := unchecked_looks(trial.toxicity, seen):
            whose = f" on treatment {names.quoted(group.name)}" if group.name else ""
            yield (
                f"The counts do not show when the toxicities{whose} occurred. It is assumed that the "
                f"boundary was not reached after {phrases.schedule(unchecked)} patients."
            )


def reference_arm(data: TrialData) -> Iterator[Table]:
    control, treatment = names.arm_headings(data.spec)
    rows = []
    for name, seen, effect in contrasts(data.found, data.request.reference):
        arms = map(fraction, seen.counts[::-1], (seen.size.treatment, seen.size.control))
        rows.append([name, *arms, f"{signed(effect.difference)} ({span(effect.difference_limits, signed)})"])
    caption = (
        f"All known outcomes beside those with {names.control(data.spec)}, which enter no decision. The "
        "difference is in "
        f"percentage points, with its {METHOD_NAMES[data.found.confidence.of_a_difference]} confidence "
        "interval (CI), "
        "which does not allow for any stopping rule."
    )
    if rows:
        yield Table(caption, ["", treatment, control, f"Difference ({rate(data.found.level)} CI)"], rows)


def reference_in_words(data: TrialData) -> Iterator[str]:
    if controls := next((each.known for each in data.request.reference), 0):
        yield (
            f"Another {counted(controls, patient_analysed(data))} had been randomised to "
            f"{names.control(data.spec)}, as a reference that entered no decision."
        )


def _overrun(data: TrialData, group: GroupData) -> Iterator[str]:
    if not (group.course and (stop := group.course.first_stop)) or group.is_placed:
        return
    if not (later := patients_after(data.spec, group.course, stop)):
        return
    who = _subject(data, group)
    if stop.at.is_final and data.subject.evaluated and data.subject.evaluated.precision:
        return  # All patients enter an estimate.
    if stop.at.is_final:
        yield (
            f"{who} has {counted(later, 'patient')} beyond its planned size, on whom the decision does not "
            "rest."
        )
        return
    errors = "That stop is non-binding, so the type-I error still holds."
    if not may_be_overruled(data.spec, stop):
        errors = "The error rates would not hold for any later decision."
    yield (
        f"{who} has enrolled {counted(later, 'more patient')} since the {stop.at.size.total} at which the "
        f"rule stops it {names.stops_for(data.spec, stop.decision)}. {errors}"
    )


def stop_passed(data: TrialData, group: GroupData) -> Iterator[str]:
    """Where all the patients decide, a stop at one of the analyses that took place before."""
    if not (group.course and group.is_placed and (stop := group.course.stop_passed)):
        return
    errors = "That stop was binding, so the error rates, and any p-value, do not hold for this result."
    if may_be_overruled(data.spec, stop):
        errors = "That stop was non-binding, so the type-I error still holds."
    yield (
        f"{_subject(data, group)} met the rule to stop {names.stops_for(data.spec, stop.decision)} after "
        f"{counted(stop.at.size.total, 'patient')}, and went on. {errors}"
    )


def _implied_stop(data: TrialData, group: GroupData) -> Stage | None:
    """An earlier analysis at which one arm's counts, in any order of its patients, would have stopped it."""
    if group.course or data.spec.two_arms:
        return None
    patients, count = size_of(group.found).total, counts_of(group.found)[1]
    for at in data.planned[group.name][:-1]:
        if at.look and (since := patients - at.size.total) > 0:
            possible = range(max(count - since, 0), min(count, at.size.total) + 1)
            if all(at.look.decide((0, each), False) != GOES_ON for each in possible):
                return at
    return None


def _subject(data: TrialData, group: GroupData) -> str:
    return f"{noun_of(data).capitalize()} {names.quoted(group.name)}" if group.name else "The trial"


def _each_at_its_own_size(data: TrialData) -> Iterator[str | Table]:
    plan = plan_of(data.subject.result)
    yield (
        f"The plan had {'analyses' if len(plan.looks) > 1 else 'one analysis'} after "
        f"{names.sizes(plan.spec, plan.looks)}. The treatments were analysed at different sizes, and the "
        f"boundaries of each were adapted to its own. {UNRELATED}"
    )
    rows = []
    for heading, group in zip(headings_of(data), data.groups, strict=True):
        result, stated = group.result, StatedFigures.of(group.result)
        sizes = listed(look.size.treatment for look in result.looks)
        power = stated.cell("freq_power")
        rows.append([heading, sizes, success_criterion(result) or "–", stated.cell("freq_type1"), power])
    caption = "The design as adapted for each treatment, with the error rates of that treatment alone."
    error = sentence_case(type1_error(plan.spec))
    header = ["", "Patients at the analyses", "Criterion for success", error, "Power"]
    yield Table(caption, header, rows, left=(0, 1, 2))


def _basket_errors(data: TrialData) -> Iterator[str]:
    if not (rates := data.found.error_rates):
        yield "The threshold was kept, so the planned error rates do not hold exactly."
        return
    now, then = (
        {name: chance(value) for name, value in each.items() if value is not None}
        for each in (rates.actual, rates.planned)
    )
    yield (
        "The threshold was kept. At the actual sizes, if the treatment works in no cohort, the highest "
        f"one-sided type-I error of a cohort is {now['type1']} and the family-wise error is "
        f"{now['familywise']}, where the plan had {then['type1']} and {then['familywise']}."
    )
    if cast(Basket, data.subject.trial).model.exchangeable:
        yield (
            "If it works in all cohorts but one, the highest type-I error of the remaining one is "
            f"{now['type1_among_working']}, where the plan had {then['type1_among_working']}. The lowest "
            f"power of a cohort is {now['power']} if it works in all, and {now['power_alone']} if it works "
            f"in that cohort alone, where the plan had {then['power']} and {then['power_alone']}."
        )
    else:
        yield f"The lowest power of a cohort is {now['power']}, where the plan had {then['power']}."
    if rates.trials:
        yield f"These figures are estimated from {rates.trials:,} simulated trials per scenario."
    yield UNRELATED


def departures(data: TrialData) -> Iterator[str | Table]:
    result = data.subject.evaluated
    if result:
        yield from corrections(result)
    if result and data.sizes_differ:
        yield from _each_at_its_own_size(data)
    elif result and has_departed(result):
        adapted = "The boundaries were adapted to these sizes."
        yield " ".join([what_took_place(result), adapted, error_rates_beside_the_plan(result), UNRELATED])
        if data.subject.trial and data.subject.trial.response:
            yield departure.looks(result, has_room=True)
    elif result and result.precision:
        pass  # Any size will do for an estimate, and the summary gives the planned one.
    elif other := [group.name for group in data.groups if group.name and _has_another_size(data, group)]:
        who = names.named_groups(other, noun_of(data))
        if data.spec.cohort_looks:
            yield " ".join([f"The number of patients in {who} differs from the plan.", *_basket_errors(data)])
        elif not (data.subject.trial and data.subject.trial.response):
            yield (
                f"The number of patients on {who} differs from the plan. The planned probabilities of "
                "selection do not hold exactly."
            )
    for group in data.groups:
        yield from _overrun(data, group)
        yield from () if data.has_ended else stop_passed(data, group)
        if data.subject.trial and (at := _implied_stop(data, group)):
            yield (
                f"{_subject(data, group)} went on past a stop: with these counts, it must have met a "
                f"stopping boundary after {counted(at.size.total, 'patient')}."
            )


def _has_another_size(data: TrialData, group: GroupData) -> bool:
    if group.decision is None or (group.course and not group.is_placed):
        return False
    size = size_of(group.found)
    if data.spec.cohort_looks:
        return group.is_final and size.total != data.planned[group.name][-1].size.total
    return bool(size.total) and size not in [look.size for look in data.subject.result.looks]


def _how_it_was_read(read: Provenance) -> Iterator[str]:
    """The rows and the values that were chosen say which patients and which assessment these are."""
    filters = cast("Mapping[str, list[str] | None]", read.options.get("where", {}))
    conditions = [
        f"{heading} is {listed(values, 'or') if values else 'one of the values chosen'}"
        for heading, values in filters.items()
    ]
    if conditions:
        yield f"The outcomes are those of the rows in which {listed(conditions)}."
    if responses := cast("list[str]", read.options.get("responses", [])):
        yield (
            f"The values that count are {listed(responses)}."
            if responses[1:]
            else f"The value that counts is {responses[0]}."
        )


def source(data: TrialData) -> Iterator[str | Items]:
    """The file and its hash, and no patient."""
    read, has_earlier = data.found.source, any((group.found.look or 0) > 1 for group in data.groups)
    if read and read.sha256:
        where = f"the file {read.file}" if read.file else "a file with no name"
        text = f"The data are from {where}, whose SHA-256 hash is {read.sha256}."
    elif read:
        text = "The data are from a table of the patients."
    else:
        text = "The data were given as counts."
        if has_earlier and not any(_implied_stop(data, group) for group in data.groups):
            who = "the trial" if len(data.groups) == 1 else f"each {noun_of(data)}"
            text += f" The analysis assumes that {who} met no stopping boundary before its latest analysis."
    if read:
        text = " ".join([text, *_how_it_was_read(read)])
    yield f"{text} The analysis used bfdesign {VERSION}."
    if data.followed and data.followed.warnings:
        yield "These points about the data are still to be settled:"
        yield Items(data.followed.warnings)


def outcome_of(data: TrialData, group: GroupData) -> str:
    if group.decision is None:
        return "No analysis due yet" if group.course else "No decision at this size"
    has_run_on = group.decision == "futility" and _implied_stop(data, group) is not None
    return names.outcome(data.spec, group.decision, group.is_final or has_run_on)


def outcomes_of(data: TrialData) -> list[str]:
    return [outcome_of(data, group) for group in data.groups]


def by_group(data: TrialData, outcomes: Sequence[str]) -> Table:
    """A row for each treatment or cohort, with the patients on whom any decision rests."""
    spec, level, noun = data.spec, rate(data.found.level), noun_of(data)
    rows: list[dict[str, str]] = []
    for heading, group in zip(headings_of(data), data.groups, strict=True):
        found, seen = group.decided, group.decided.observed
        size, (control, treatment) = size_of(found), counts_of(found)
        cells = {"": heading, terms_of(spec).counted.capitalize(): fraction(treatment, size.treatment)}
        if isinstance(seen, ObservedEffect):
            cells[names.arm_headings(spec)[0]] = fraction(control, size.control)
            limits = span(seen.difference_limits, signed)
            cells[f"Difference ({level} CI)"] = f"{signed(seen.difference)} ({limits})"
        elif seen:
            cells[f"{level} CI"] = span(seen.rate_limits)
        if spec.cohort_looks:
            posterior, beyond = found.summaries["treatment"], found.posterior["probability_h1"]
            assert isinstance(beyond, float)
            limits = span(posterior.interval)
            cells[f"Posterior mean ({level} credible interval)"] = f"{share(posterior.mean)} ({limits})"
            basket = cast(Basket, data.subject.trial)
            if len({each.p0 for each in basket.cohorts}) > 1:
                cells["Null rate"] = rate(basket.cohorts[len(rows)].p0)
            cells[f"P(rate > {names.null_rate(basket)})"] = chance_cell(beyond)
        else:
            cells |= dict(list(statistics(data, found).items())[-1:])
        rows.append(cells | ({"Outcome": outcomes[len(rows)]} if outcomes else {}))
    header = list(sorted(rows, key=len)[-1])
    ignored = f"the number of {noun}s"
    if any(len(own) > 1 for own in data.planned.values()):
        ignored += " or for the stopping rule"
    caption = f"The outcomes by {noun}. The confidence intervals (CI) do not allow for {ignored}."
    if spec.cohort_looks:
        caption += " P is a posterior probability."
    if "BF01" in header:
        caption += (
            f" BF01 is the Bayes factor for H0, that {claims(spec)[0]}, so small values favour the treatment."
        )
    if spec.two_arms:
        caption += " Differences are in percentage points."
    lines = [[row.get(name, "–") for name in header] for row in rows]
    return Table(caption, header, lines, left=(0, len(header) - 1) if outcomes else (0,))
