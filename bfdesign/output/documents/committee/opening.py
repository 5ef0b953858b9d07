"""The opening of the committee's report: what the rule says, and the grounds for it."""

from collections.abc import Iterator, Sequence

from ....common.blocks import Paragraph
from ....common.wording import counted, sentence_case
from ....result import LookResult, occurring
from ....spec.models import Spec
from ....tasks.analysis.course import PENDING, TOXICITY_STOP, Entry, Tally
from ....tasks.analysis.overrun import about_the_reason
from ....tasks.analysis.standing import Group, Standing
from ....trial.stages import GOES_ON
from ...words import conduct, findings, names, pairs, selection
from ...words.conditions import respond, responded
from ...words.numbers import chance

_ROLE = (
    "The committee recommends whether the trial continues, and may weigh evidence that the rule does not see."
)


def _lead(spec: Spec, group: Group) -> str:
    if group.decision is None:
        return "No analysis is due yet." if group.course else "The rule gives no decision on these data."
    if group.decision == PENDING:
        return "No decision can be taken yet."
    if group.decision == GOES_ON:
        return "The rule says to continue."
    if group.is_final:
        return f"The final decision is settled: {names.conclusion(spec, group.decision)}."
    return f"The rule says to stop {names.stops_for(spec, group.decision)}."


def _while_pending(spec: Spec, entry: Entry) -> str:
    def said(tally: Tally, whose: str) -> str:
        others = tally.known - tally.count
        if not tally.pending:
            verb = "has" if tally.count == 1 else "have"
            return (
                f"Of the first {counted(tally.patients, 'patient')}{whose}, {tally.count} {verb} "
                f"{responded(spec)}."
            )
        return (
            f"Of the first {counted(tally.patients, 'patient')}{whose}, {tally.count} "
            f"{'has' if tally.count == 1 else 'have'} {responded(spec)}, {others} "
            f"{'has' if others == 1 else 'have'} not, and {tally.pending} "
            f"{'is' if tally.pending == 1 else 'are'} still in follow-up."
        )

    if not spec.two_arms:
        return said(entry.treatment, "")
    treated = said(entry.treatment, f" on {names.treatment(spec)}")
    return f"{treated} {said(entry.control, f' on {names.control(spec)}')}"


def _on_toxicity(group: Group) -> Iterator[str]:
    """Only where it is what decides, or what is waited for."""
    is_too_toxic = group.decision == TOXICITY_STOP
    if (entry := group.entry) and (tally := entry.toxicities):
        if is_too_toxic or tally.pending or not entry.at.number:
            waiting = f", and for {tally.pending} it is not yet known" if tally.pending else ""
            yield (
                f"Of the first {counted(entry.at.size.total, 'patient')}, {tally.count} had a "
                f"toxicity{waiting}."
            )
            if entry.at.toxicity:
                yield f"At that size, {entry.at.toxicity} or more toxicities stop the trial."
    elif (seen := group.toxicity) and not entry and (is_too_toxic or not group.known):
        yield f"Of {counted(seen.patients, 'patient')}, {seen.toxicities} had a toxicity."
        yield (
            "No assessment is planned at that size."
            if seen.stops is None
            else findings.boundary_in_words(seen)
        )


def _boundaries(spec: Spec, group: Group, control: int | None) -> Iterator[str]:
    """The stops at the deciding interim. With the `control` responders, they are given in counts too."""
    assert group.stage and group.stage.look
    look = LookResult.of(group.stage.look)
    clauses = []
    for decision in occurring([look]):
        when = findings.condition_of(spec, group, decision)
        if control is not None and (ranges := look.rows(decision)[control]):
            counts = respond(spec, ranges, look.size.treatment, f"those on {names.treatment(spec)}")
            when = f"{when} (with these control outcomes, if {counts})" if when else counts
        if when:
            clauses.append(f"{names.stops_for(spec, decision)} if {when}")
    if clauses:
        yield (
            f"At this analysis {'a treatment' if group.name else 'the trial'} stops {', and '.join(clauses)}."
        )


def _on_response(standing: Standing, group: Group) -> Iterator[str]:
    """The counts at the deciding analysis, and its boundaries."""
    spec = standing.spec
    if not group.look:
        if group.known:
            yield f"So far, {findings.counts_in_words(spec, group.known.data)}."
        if group.known and not (group.course or group.decision):
            yield f"{sentence_case(names.plan(spec))} has no analysis at that size."
        return
    control = None
    if (entry := group.entry) and entry.pending:
        yield _while_pending(spec, entry)
        if group.decision != PENDING and not (group.course and group.course.other_reasons):
            yield "The outcomes still to come cannot change this decision."
    elif decided := group.decided:
        yield f"At {findings.analysis_of(group)}, {findings.counts_in_words(spec, decided.data)}."
        yield findings.evidence_in_words(standing, decided, "is")
        yield from findings.hypotheses_of_the_bayes_factor(standing, decided)
        control = decided.data.counts[0] if spec.two_arms else None
    if group.decision != PENDING and not group.is_final:
        yield from _boundaries(spec, group, control)


def _on_both_endpoints(spec: Spec, group: Group) -> Iterator[str]:
    if not (group.stage and (look := group.stage.pairs)):
        return
    yield f"Of the first {counted(look.total, 'patient')}, {findings.endpoints_met(group)}."
    if group.stage.is_final:
        yield f"The trial succeeds if {pairs.condition(spec, look, 'efficacy')}."
    elif stops := [f"for {name} if {pairs.condition(spec, look, name)}" for name in pairs.stops_of(look)]:
        yield f"At this analysis the trial stops {'; and '.join(stops)}."


def prospect(standing: Standing, group: Group) -> Iterator[str]:
    if group.forecasts and group.is_open:
        alone = ", not counting stops for toxicity" if standing.watches_toxicity else ""
        yield (
            "On the data so far, the probability that the trial will end in success is "
            f"{chance(group.forecasts.with_stops)}{alone}."
        )


def of_one_group(standing: Standing, group: Group, closing: Sequence[str] = ()) -> Paragraph:
    spec = standing.spec
    is_too_toxic = group.decision == TOXICITY_STOP
    is_of_note = not spec.endpoint_names or is_too_toxic or group.follows_the_looks
    sentences = list(_on_toxicity(group)) if is_of_note else []
    if not is_too_toxic:
        sentences += _on_both_endpoints(spec, group) if spec.endpoint_names else _on_response(standing, group)
    if group.course and group.follows_the_looks:
        sentences += about_the_reason(spec, group.course)
    return Paragraph(" ".join(filter(None, [*sentences, *closing])), lead=_lead(spec, group))


def _lead_of_the_groups(groups: Sequence[Group]) -> str:
    if all(group.decision in (None, PENDING) for group in groups):
        return "The rule can give no decision yet."
    if any(group.is_open for group in groups):
        return "The rule says that the trial goes on."
    if any(group.is_final for group in groups):
        return "Enrolment is complete, and some outcomes are still to come."
    return "The rule says to stop the trial."


def of_the_groups(standing: Standing) -> Paragraph:
    spec, groups = standing.spec, standing.groups
    by_outcome: dict[str, list[str]] = {}
    for group in groups:
        by_outcome.setdefault(findings.outcome_of(standing, group), []).append(group.name)
    sentences = [
        f"For {names.named_groups(some, findings.noun_of(spec))} the rule says: "
        f"{outcome[0].lower()}{outcome[1:]}."
        for outcome, some in by_outcome.items()
    ]
    has_final = any(group.is_final for group in groups)
    look, *others = {group.look for group in groups}
    if look and not (others or has_final) and standing.has_one_rule and standing.tests_response:
        sentences += _boundaries(spec, groups[0], control=None)
    sentences += selection.outcome(standing, "is")
    if spec.cohort_looks and has_final:
        sentences.append(
            "Where cohorts borrow from each other, a final decision is provisional until all have ended."
        )
    return Paragraph(" ".join(sentences), lead=_lead_of_the_groups(groups))


def of_estimates(standing: Standing) -> Paragraph:
    lead = "No decision is due."
    text = "The trial only estimates, and has no rule that stops it for its outcomes."
    if standing.watches_toxicity:
        is_judged = any(group.toxicity for group in standing.groups)
        lead = "The rule calls for no stop." if is_judged else "The rule gives no decision on these data."
        text = "The trial only estimates, and stops early only for toxicity."
    if standing.named(PENDING):
        lead = "No decision can be taken yet."
        text = "Outcomes still in follow-up could lead to a stop for toxicity."
    if stopped := standing.named(TOXICITY_STOP):
        whom = f" {names.named_groups(stopped, 'treatment')}" if len(standing.groups) > 1 else ""
        lead = f"The rule says to stop{whom} for toxicity."
    return Paragraph(f"{text} {_ROLE}", lead=lead)


def amended(standing: Standing) -> list[Paragraph]:
    return [Paragraph(" ".join(conduct.amendments_in_brief(standing)))] if standing.amendments else []


def role(standing: Standing) -> Paragraph:
    """Only the latest analysis and those to come are still the committee's matter."""
    interims = [at for group in standing.groups for at in group.design.analyses[(group.look or 1) - 1 : -1]]
    if not any((at.look and at.look.futility.any()) or (at.pairs and at.pairs.futility) for at in interims):
        return Paragraph(_ROLE)
    stop = f"A stop {names.stops_for(standing.spec, 'futility')}"
    if standing.spec.binding:
        return Paragraph(f"{_ROLE} {stop} is binding: the trial's error rates assume that it is followed.")
    return Paragraph(
        f"{_ROLE} {stop} is non-binding, so there the rule only advises: the type-I error holds even if it "
        "is overruled."
    )
