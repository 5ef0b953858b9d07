"""The monitoring committee's report: what the rule says, and then the grounds for it."""

from collections.abc import Iterator, Mapping

from ....common.blocks import Block, Image, Paragraph, Table
from ....common.wording import counted
from ....exact.mass import Rates
from ....spec.values.prior_words import is_flat
from ....tasks.analysis.course import PENDING, TOXICITY_STOP, Entry, Tally
from ....tasks.analysis.overrun import about_the_reason
from ....tasks.true_rates import fixed_scenarios
from ....trial.stages import ELIGIBLE, GOES_ON, Stage
from ...terminal.analysis.toxicity import boundary_in_words
from ...words import names
from ...words.conditions import condition, decisions_at, respond
from ...words.description import describe
from ...words.monitoring import counts_at
from ...words.numbers import chance, chance_cell
from ..layout import section
from . import shared
from .estimates import estimates
from .outlook import needed_by_group, still_needed, stop_to_come
from .standing import GroupData, TrialData, counts_of

_MOST_ROWS = 40


def committee_report(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    first, *others = data.groups
    needed = [] if others else still_needed(data, first)
    if others:
        yield from _on_the_groups(data)
    else:
        # What a pending decision waits for belongs with it, and so does a stop that is sure to come.
        entry = first.course.deciding if first.course else None
        waits = (
            needed[:1] if first.decision == PENDING and entry and entry.pending and entry.at.number else []
        )
        stop = stop_to_come(data, first)
        needed = [each for each in needed if each not in (*waits, *stop)]
        sentences = [*_grounds(data, first), *waits, *(stop or _prospect(data, first))]
        yield Paragraph(" ".join(filter(None, sentences)), lead=lead(data, first))
    yield Paragraph(" ".join(role(data)))
    yield from section("Patients", _patients(data))
    yield from section("The analyses so far", [*history(data), *filter(None, [images.get("path")])])
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("Toxicity", shared.toxicity(data))
    yield from section("The reference arm", shared.reference_arm(data))
    yield from section("What is still needed", needed_by_group(data) if others else [" ".join(needed)])
    yield from section("Forecasts", _forecasts(data))
    has_stopped = not others and not first.is_open and first.decided.estimate.unbiased is not None
    yield from section("Estimates, if the trial ends here", estimates(data) if has_stopped else ())
    yield from section("Source", shared.source(data))


def lead(data: TrialData, group: GroupData) -> str:
    spec, decision = data.spec, group.decision
    if decision is None:
        return "No analysis is due yet." if group.course else "The rule gives no decision on these data."
    if decision in (PENDING, GOES_ON):
        return "No decision can be taken yet." if decision == PENDING else "The rule says to continue."
    if group.is_final:
        return f"The final decision is settled: {names.conclusion(spec, decision)}."
    return f"The rule says to stop {names.stops_for(spec, decision)}."


def _while_pending(data: TrialData, entry: Entry) -> str:
    spec, verb = data.spec, shared.responded(data.spec)

    def said(tally: Tally, whose: str) -> str:
        have = "has" if tally.count == 1 else "have"
        waiting = f"{tally.pending} {'is' if tally.pending == 1 else 'are'} still in follow-up"
        others = tally.known - tally.count
        return (
            f"Of the first {counted(tally.patients, 'patient')}{whose}, {tally.count} {have} {verb}, "
            f"{others} {'has' if others == 1 else 'have'} not, and {waiting}."
        )

    if not spec.two_arms:
        return said(entry.treatment, "")
    treated = said(entry.treatment, f" on {names.treatment(spec)}")
    return f"{treated} {said(entry.control, f' on {names.control(spec)}')}"


def on_toxicity(group: GroupData, entry: Entry | None) -> Iterator[str]:
    """Only where it is what decides, or what is waited for."""
    is_too_toxic = group.decision == TOXICITY_STOP
    if entry and (tally := entry.toxicities):
        if is_too_toxic or tally.pending or not entry.at.number:
            waiting = f", and for {tally.pending} it is not yet known" if tally.pending else ""
            patients = counted(entry.at.size.total, "patient")
            yield f"Of the first {patients}, {tally.count} had a toxicity{waiting}."
            if entry.at.toxicity:
                yield f"At that size, {entry.at.toxicity} or more toxicities stop the trial."
    elif (seen := group.found.toxicity) and not entry and (is_too_toxic or not group.found.arms):
        yield f"Of {counted(seen.patients, 'patient')}, {seen.toxicities} had a toxicity."
        yield boundary_in_words(seen) if seen.stops is not None else "No assessment is planned at that size."


def _grounds(data: TrialData, group: GroupData) -> Iterator[str]:
    """The counts at the deciding analysis, and its boundaries."""
    spec, found = data.spec, group.found
    entry = group.course.deciding if group.course and not group.is_placed else None
    yield from on_toxicity(group, entry)
    if entry and group.course and group.decision == TOXICITY_STOP:
        yield from about_the_reason(spec, group.course)
    if group.decision == TOXICITY_STOP or not (found.arms or entry):
        return
    if not found.look:
        if found.arms:
            yield f"So far, {shared.counts_in_words(spec, found)}."
        if not (group.course or group.decision):
            yield "The plan has no analysis at that size."
        return
    if entry and entry.pending:
        yield _while_pending(data, entry)
        if group.decision != PENDING and not (group.course and group.course.other_reasons):
            yield "The outcomes still to come cannot change this decision."
    else:
        analysis = names.analysis(found.look, len(data.subject.result.looks))
        yield f"At {analysis}, {shared.counts_in_words(spec, group.decided)}."
        yield shared.evidence_in_words(data, group.decided, "is")
        yield from shared.hypotheses_of_the_bayes_factor(data, group.decided)
    if group.decision != PENDING and not group.is_final:
        yield from _boundaries(data, group, found.look - 1, is_complete=not (entry and entry.pending))
    if entry and group.course:
        yield from about_the_reason(spec, group.course)


def _boundaries(data: TrialData, group: GroupData, index: int, is_complete: bool) -> Iterator[str]:
    spec, result, clauses = data.spec, group.result, []
    look, wording, control = result.looks[index], describe(result), counts_of(group.decided)[0]
    for decision in decisions_at(result, index):
        when = condition(result, wording, index, decision)
        if spec.two_arms and is_complete and (ranges := look.rows(decision)[control]):
            counts = respond(spec, ranges, look.size.treatment, f"those on {names.treatment(spec)}")
            when = f"{when} (with these control outcomes, if {counts})" if when else counts
        if when:
            clauses.append(f"{names.stops_for(spec, decision)} if {when}")
    if clauses:
        who = "the trial" if len(data.groups) == 1 else "a treatment"
        yield f"At this analysis {who} stops {', and '.join(clauses)}."


def _prospect(data: TrialData, group: GroupData) -> Iterator[str]:
    success = group.found.predictive_probability_with_stops
    if success is not None and group.is_open:
        alone = (
            ", not counting stops for toxicity" if data.subject.trial and data.subject.trial.toxicity else ""
        )
        yield (
            "On the data so far, the probability that the trial will end in success is "
            f"{chance(success)}{alone}."
        )


def _on_the_groups(data: TrialData) -> Iterator[Block]:
    spec, noun = data.spec, shared.noun_of(data)
    by_decision: dict[str, list[str]] = {}
    for group in data.groups:
        by_decision.setdefault(shared.outcome_of(data, group), []).append(group.name)
    sentences = [
        f"For {names.named_groups(some, noun)} it says: {state[0].lower()}{state[1:]}."
        for state, some in by_decision.items()
    ]
    lead = "The rule says to stop the trial."
    if any(group.is_open for group in data.groups):
        lead = "The rule says that the trial goes on."
    if all(group.decision in (None, PENDING) for group in data.groups):
        lead = "The rule can give no decision yet."
    elif not any(group.is_open for group in data.groups) and any(group.is_final for group in data.groups):
        lead = "Enrolment is complete, and some outcomes are still to come."
    look, *others = {group.found.look for group in data.groups}
    is_one_interim = not (others or data.sizes_differ or any(each.is_final for each in data.groups))
    if look and is_one_interim and data.subject.trial and data.subject.trial.response:
        sentences += _boundaries(data, data.groups[0], look - 1, is_complete=False)
    if data.found.selected:
        sentences.append(f"Treatment {names.quoted(data.found.selected)} is selected.")
    if spec.cohort_looks and any(group.is_final for group in data.groups):
        sentences.append(
            "Where cohorts borrow from each other, a final decision is provisional until all have ended."
        )
    yield Paragraph(" ".join(sentences), lead=lead)


def role(data: TrialData) -> Iterator[str]:
    spec = data.spec
    interims: list[Stage] = []
    for group in data.groups:  # Only the latest analysis and those to come are still the committee's matter.
        interims += data.planned[group.name][max((group.found.look or 1) - 1, 0) : -1]
    yield shared.ROLE
    if any((at.look and at.look.futility.any()) or (at.pairs and at.pairs.futility) for at in interims):
        stop = f"A stop {names.stops_for(spec, 'futility')}"
        if spec.binding:
            yield f"{stop} is binding: the trial's error rates assume that it is followed."
        else:
            yield (
                f"{stop} is non-binding, so there the rule only advises: the type-I error holds even if it "
                "is overruled."
            )


def _patients(data: TrialData) -> Iterator[Table | str]:
    yield from shared.patients_so_far(data)
    yield from shared.not_evaluable(data)
    if len(data.groups) > 1 and not data.followed:
        yield shared.by_group(data, shared.outcomes_of(data))


def history(data: TrialData) -> Iterator[Table]:
    spec, has_several, rows = data.spec, len(data.groups) > 1, []
    for heading, group in zip(shared.headings_of(data), data.groups, strict=True):
        if not group.course:
            continue
        for entry, written in zip(group.course.history, group.found.history or (), strict=False):
            decision = str(written["decision"] or ELIGIBLE)
            if entry.at.number or decision != GOES_ON or not group.course.has_responses:
                cells = {"": heading} if has_several else {}
                cells |= counts_at(spec, group.course, entry)
                rows.append(cells | {"The rule says": names.outcome(spec, decision, entry.at.is_final)})
    if not rows:
        return
    caption = "The planned analyses that the trial has reached"
    caption += f" (the latest {_MOST_ROWS})." if len(rows) > _MOST_ROWS else "."
    renamed = {"Look": "Analysis", "Pending": "In follow-up"}
    renamed |= zip(("Control", "Treatment"), names.arm_headings(spec), strict=True)
    header = [renamed.get(each, each) for each in rows[0]]
    texts = (0, len(header) - 1) if has_several else (len(header) - 1,)
    yield Table(caption, header, [list(row.values()) for row in rows[-_MOST_ROWS:]], left=texts)


def _forecasts(data: TrialData) -> Iterator[Table]:
    spec, result = data.spec, data.subject.evaluated
    shown = [
        (heading, group.found)
        for heading, group in zip(shared.headings_of(data), data.groups, strict=True)
        if group.found.predictive_probability_with_stops is not None
        and (group.is_open or (group.decision == "futility" and not spec.binding))
    ]
    if not (result and shown):
        return
    planned = fixed_scenarios(result)

    def at(rates: Rates | None, name: str) -> str:
        if not rates:
            return ""
        return f"{names.if_true(spec, rates)} ({name})"

    labels = {
        "h0": at(planned.freq_h0, "H0"),
        "h1": at(planned.freq_h1, "as planned"),
        "observed": f"If the true rate{'s are' if spec.two_arms else ' is'} as observed so far",
    }
    rows = [
        [label, *(chance_cell(found.conditional_power[name]) for _, found in shown)]
        for name, label in labels.items()
        if label
    ]
    predictive = [
        [chance_cell(found.predictive_probability_with_stops), chance_cell(found.predictive_probability)]
        for _, found in shown
    ]
    rows.append(["Predictive probability", *(each[0] for each in predictive)])
    if any(with_stops != without for with_stops, without in predictive):
        label = "Predictive probability, if no interim analysis could stop the trial"
        rows.append([label, *(each[1] for each in predictive)])
    despite = "" if any(group.is_open for group in data.groups) else ", if it went on despite the stop"
    prior = "a flat prior" if is_flat(spec.analysis_priors[1]) else "the analysis prior"
    who = "the trial" if len(data.groups) == 1 else "a treatment"
    caption = (
        f"The probability that {who} ends in success{despite}, given the data so far. The predictive "
        f"probability is its average over the posterior distribution from {prior}."
    )
    if data.subject.trial and data.subject.trial.toxicity:
        caption += " Stops for toxicity are not counted."
    headings = [heading for heading, _ in shown] if len(data.groups) > 1 else ["Probability"]
    yield Table(caption, ["", *headings], rows)
