"""The documents of a trial with two efficacy endpoints: the committee's report, and the results."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import cast

from ....common.blocks import Block, Image, Paragraph, Table
from ....common.wording import counted, listed
from ....exact.intervals import METHOD_NAMES
from ....result import plan_of
from ....result.to_trial import pair_looks
from ....tasks.analysis.course import TOXICITY_STOP, Tally
from ....tasks.analysis.observed import ObservedRate, observed_rate
from ....tasks.analysis.overrun import about_the_reason
from ....trial.kinds import TwoEndpoints
from ...terminal.analysis.endpoints import still_needed
from ...words import names, pairs
from ...words.numbers import rate, share, span
from ...words.pairs import null_hypothesis
from ..layout import section
from ..protocol.endpoints import ignored_by_the_intervals
from . import committee, shared
from .registry import estimate_rows, fields_table, outcome_rows, reference_row
from .standing import GroupData, TrialData, counts_of, size_of


def report_on_both(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    (group,), trial = data.groups, cast(TwoEndpoints, data.subject.trial)
    course = None if group.is_placed else group.course
    grounds = (
        [*committee.on_toxicity(group, course.deciding if course else None)]
        if group.decision == TOXICITY_STOP or (course and course.toxicities)
        else []
    )
    grounds += [*_grounds(data, group), *(about_the_reason(data.spec, course) if course else ())]
    yield Paragraph(" ".join(grounds), lead=committee.lead(data, group))
    yield Paragraph(" ".join(committee.role(data)))
    yield from section("Patients", shared.patients_so_far(data))
    yield from section("The analyses so far", [*committee.history(data), *filter(None, [images.get("path")])])
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("Toxicity", shared.toxicity(data))
    needs = still_needed(trial, data.found, course, partial(names.analysis, count=len(trial.looks)))
    yield from section("What is still needed", [" ".join(needs)])
    yield from section("Estimates so far", [*_estimates(data), *shared.reference_arm(data)])
    yield from section("Source", shared.source(data))


def results_of_both(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    yield from section("Summary", [" ".join(_summary(data, data.groups[0]))])
    yield from section("Estimates", _estimates(data))
    yield from section("The reference arm", shared.reference_arm(data))
    yield from section("Toxicity", shared.toxicity(data))
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("For ClinicalTrials.gov", _registry(data))
    yield from section("Source", shared.source(data))


def _deciding(data: TrialData, group: GroupData) -> list[Tally]:
    """Each endpoint's outcomes in the patients on whom the decision rests."""
    entry = group.course.deciding if group.course and not group.is_placed else None
    if entry and entry.second and entry.at.number:
        return [entry.treatment, entry.second]
    return [Tally(size_of(arm).total, counts_of(arm)[1], 0) for arm in data.found.by_endpoint.values()]


def _counts(data: TrialData, tallies: Sequence[Tally]) -> str:
    return listed(
        f"{tally.count} met {pairs.outcome_name(name)}"
        + f" ({tally.pending} still in follow-up)" * bool(tally.pending)
        for name, tally in zip(data.spec.endpoint_names, tallies, strict=True)
    )


def _grounds(data: TrialData, group: GroupData) -> Iterator[str]:
    if group.decision == TOXICITY_STOP or not data.found.look:
        return
    looks, tallies = pair_looks(data.subject.result), _deciding(data, group)
    look = looks[data.found.look - 1]
    yield f"Of the first {counted(look.total, 'patient')}, {_counts(data, tallies)}."
    if look is looks[-1]:
        yield f"The trial succeeds if {pairs.condition(data.spec, look, 'efficacy')}."
    elif stops := [
        f"for {name} if {pairs.condition(data.spec, look, name)}" for name in pairs.stops_of(look)
    ]:
        yield f"At this analysis the trial stops {'; and '.join(stops)}."


def _summary(data: TrialData, group: GroupData) -> Iterator[str]:
    spec, result, tallies = data.spec, data.subject.result, _deciding(data, group)
    if tallies:
        planned, patients = plan_of(result).looks[-1].total, tallies[0].patients
        note = f" ({'' if group.is_final else 'up to '}{planned} were planned)" * (planned != patients)
        yield f"Of {counted(patients, shared.patient_analysed(data))}{note}, {_counts(data, tallies)}."
        yield from shared.not_evaluable(data)
    criterion = (
        f"criterion for success, which was that {pairs.condition(spec, pair_looks(result)[-1], 'efficacy')}"
    )
    if group.decision == TOXICITY_STOP:
        yield "The trial reached the stopping boundary for toxicity, which overrides any other conclusion."
    elif group.decision and data.found.look and not group.is_final:
        analysis = names.analysis(data.found.look, len(result.looks))
        when = pairs.condition(spec, pair_looks(result)[data.found.look - 1], group.decision)
        yield f"The trial stopped for {group.decision} at {analysis}. Its rule there was to stop if {when}."
    elif group.decision == "efficacy":
        yield f"The trial met its {criterion}, and {names.conclusion(spec, 'efficacy', 'was')}."
        needs = zip(spec.endpoint_names, tallies, pair_looks(result)[-1].efficacy or (), strict=False)
        met = [pairs.outcome_name(name) for name, tally, fewest in needs if tally.count >= fewest]
        yield (
            f"Only {met[0]} reached its cut-off."
            if len(met) == 1
            else "Both endpoints reached their cut-offs."
        )
    else:
        yield f"The trial did not meet its {criterion}."
    rates = [
        f"{share(seen.rate)} ({span(seen.rate_limits)}) for {pairs.outcome_name(name)}"
        for name, (_, seen) in zip(spec.endpoint_names, _observed(data, tallies), strict=False)
    ]
    if rates:
        yield (
            f"The rates, with their {rate(data.found.level)} confidence intervals, are {listed(rates)}. "
            f"They are not adjusted for {ignored_by_the_intervals(result)}."
        )
    yield from shared.reference_in_words(data)


def _observed(data: TrialData, tallies: Sequence[Tally]) -> Iterator[tuple[Tally, ObservedRate]]:
    return (
        (each, observed_rate(each.count, each.known, data.found.confidence)) for each in tallies if each.known
    )


def _estimates(data: TrialData) -> Iterator[Table]:
    rows = [
        [name, shared.fraction(counts_of(arm)[1], size_of(arm).total), span(arm.observed.rate_limits)]
        for name, arm in data.found.by_endpoint.items()
        if isinstance(arm.observed, ObservedRate)
    ]
    method = METHOD_NAMES[data.found.confidence.of_a_rate]
    if rows:
        caption = (
            f"All known outcomes of each endpoint, with {method} limits that are not adjusted for the design."
        )
        yield Table(
            caption,
            ["Endpoint", "Patients who met it", f"{rate(data.found.level)} confidence interval"],
            rows,
        )


def _registry(data: TrialData) -> Iterator[Table]:
    """Each endpoint is an outcome measure of its own."""
    (heading,), method = shared.headings_of(data), METHOD_NAMES[data.found.confidence.of_a_rate]
    observed = _observed(data, _deciding(data, data.groups[0]))
    for index, (name, (tally, seen)) in enumerate(zip(data.spec.endpoint_names, observed, strict=False)):
        arms = [(heading, tally.count, tally.known), *reference_row(data, index)]
        rows = [
            *outcome_rows(data, f"who met {pairs.outcome_name(name)}", arms),
            ("Type of Statistical Test", "Superiority"),
            (
                "Comments",
                f"The null hypothesis was that {null_hypothesis(data.spec)}. One rule tested both endpoints.",
            ),
            *estimate_rows(
                "Rate (%)",
                seen.rate,
                seen.rate_limits,
                data.found.level,
                f"As observed, with {method} limits",
            ),
        ]
        yield fields_table(f"The outcome measure for {pairs.outcome_name(name)}", rows)
