"""The documents of a trial that only estimates: its results, or a report while it runs."""

from collections.abc import Iterable, Iterator, Mapping

from ....common.blocks import Block, Image, Paragraph, Table
from ....common.wording import percent, sentence_case
from ....tasks.analysis.course import PENDING, TOXICITY_STOP
from ...terminal.analysis.estimation import half_width_of
from ...words import names
from ..layout import section
from . import shared
from .estimates import estimates
from .registry import registry_table
from .results import counts_of_the_groups, estimate_in_words, patients_analysed
from .standing import TrialData


def report_while_running(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    decisions = {group.name: group.decision for group in data.groups}
    lead, text = (
        "No decision is due.",
        "The trial only estimates, and has no rule that stops it for its outcomes.",
    )
    if data.subject.trial and data.subject.trial.toxicity:
        lead, text = (
            "The rule calls for no stop.",
            "The trial only estimates, and stops early only for toxicity.",
        )
        if not any(group.found.toxicity for group in data.groups):
            lead = "The rule gives no decision on these data."
    if PENDING in decisions.values():
        lead, text = (
            "No decision can be taken yet.",
            "Outcomes still in follow-up could lead to a stop for toxicity.",
        )
    if stopped := [name for name, decision in decisions.items() if decision == TOXICITY_STOP]:
        whom = f" {names.named_groups(stopped, 'treatment')}" if len(decisions) > 1 else ""
        lead = f"The rule says to stop{whom} for toxicity."
    yield Paragraph(f"{text} {shared.ROLE}", lead=lead)
    yield from section("Patients", shared.patients_so_far(data))
    yield from section("Toxicity", [*shared.toxicity(data), *filter(None, [images.get("path")])])
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("Estimates so far", [*_tables(data), *shared.reference_arm(data)])
    yield from section("Source", shared.source(data))


def final_results(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    yield from section("Summary", [" ".join(filter(None, [shared.endpoint(data.spec), *_summary(data)]))])
    yield from section("Estimates", [*_tables(data), *filter(None, [images.get("analysis")])])
    yield from section("The reference arm", shared.reference_arm(data))
    yield from section("Toxicity", shared.toxicity(data))
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("For ClinicalTrials.gov", registry_table(data))
    yield from section("Source", shared.source(data))


def _tables(data: TrialData) -> Iterable[Table]:
    return [shared.by_group(data, outcomes=())] if len(data.groups) > 1 else estimates(data)


def _summary(data: TrialData) -> Iterator[str]:
    spec, (first, *others) = data.spec, data.groups
    if others:
        yield counts_of_the_groups(data)
    elif first.found.observed:
        yield from (
            patients_analysed(data, first),
            *shared.not_evaluable(data),
            estimate_in_words(data, first),
        )
    seen = [half_width_of(group.found.observed) for group in data.groups if group.found.observed]
    if seen and (target := spec.all_targets.get("half_width")) and data.found.confidence == spec.confidence:
        which = "The largest half-width" if others else "Its half-width"
        yield (
            f"{which} is {100 * max(seen):.1f} percentage points, where the trial was planned for "
            f"{percent(target)}."
        )
    if stopped := [group.name for group in data.groups if group.decision == TOXICITY_STOP]:
        whom = sentence_case(names.named_groups(stopped, "treatment")) if others else "The trial"
        yield f"{whom} reached the stopping boundary for toxicity."
    yield "No hypothesis was tested."
    yield from shared.reference_in_words(data)
