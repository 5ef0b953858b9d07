"""The monitoring committee's report, while a trial runs: what the rule says, and then the grounds for it."""

from collections.abc import Iterator, Mapping
from typing import assert_never

from ....common.blocks import Block, Document, Image, Paragraph
from ....spec.models import Spec
from ....tasks.analysis.course import PENDING
from ....tasks.analysis.standing import Standing
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words import analysis_plan, conduct, findings, names
from ...words.estimates import estimates
from ...words.needs import certain_stop
from ..layout import numbered, section
from . import enrolment, opening, progress

_UNBLINDED = "UNBLINDED: outcomes by arm, for the monitoring committee only"


def is_randomised(spec: Spec) -> bool:
    """A basket's cohorts are not."""
    return spec.has_control_arm or bool(spec.treatments and spec.groups > 1)


def _patients(standing: Standing) -> list[Block | str | None]:
    so_far = enrolment.against_the_plan(standing.spec, standing.accrual, standing.population)
    return [so_far, analysis_plan.disposition(standing), progress.patients(standing)]


def _toxicity(standing: Standing) -> list[Block | str | None]:
    return [*findings.toxicity(standing), progress.toxicity_looks(standing)]


def _changes(standing: Standing) -> Iterator[Block]:
    yield from section(conduct.amendments_heading(standing), conduct.amendments(standing))
    yield from section(conduct.departures_heading(standing), conduct.departures(standing))


def _by_a_rule(standing: Standing, path: Image | None) -> Iterator[Block]:
    first, *others = standing.groups
    needed: list[Block | str] = []
    if others:
        yield opening.of_the_groups(standing)
        needed += progress.needed_by_group(standing)
    else:
        # What a pending decision waits for belongs with it, and so does a stop that is sure to come.
        needs = progress.still_needed(standing.spec, first)
        awaits_response = first.decision == PENDING and first.look and first.entry and first.entry.pending
        waits = needs[:1] if awaits_response else []
        stop = list(certain_stop(first.outlook, "the trial")) if first.is_open and first.outlook else []
        yield opening.of_one_group(standing, first, [*waits, *(stop or opening.prospect(standing, first))])
        needed.append(" ".join(each for each in needs if each not in (*waits, *stop)))
    yield opening.role(standing)
    by_counts = findings.by_group(standing) if others and not standing.population else None
    yield from section("Patients", [*_patients(standing), *findings.not_evaluable(standing), by_counts])
    yield from section("The analyses so far", [progress.history(standing), path])
    yield from _changes(standing)
    yield from section("Toxicity", _toxicity(standing))
    yield from section("The reference arm", findings.reference_arm(standing))
    yield from section("What is still needed", needed)
    yield from section("Forecasts", [progress.forecasts(standing)])
    if first.estimate and not others:
        yield from section("Estimates, if the trial ends here", estimates(standing))


def _of_two_endpoints(standing: Standing, path: Image | None) -> Iterator[Block]:
    (group,) = standing.groups
    yield opening.of_one_group(standing, group)
    yield opening.role(standing)
    yield from section("Patients", _patients(standing))
    yield from section("The analyses so far", [progress.history(standing), path])
    yield from _changes(standing)
    yield from section("Toxicity", _toxicity(standing))
    yield from section("What is still needed", [" ".join(progress.still_needed(standing.spec, group))])
    yield from section("Estimates so far", [*estimates(standing), *findings.reference_arm(standing)])


def _of_estimates(standing: Standing, path: Image | None) -> Iterator[Block]:
    yield opening.of_estimates(standing)
    yield from section("Patients", _patients(standing))
    yield from section("Toxicity", [*_toxicity(standing), path])
    yield from _changes(standing)
    yield from section("Estimates so far", [*estimates(standing), *findings.reference_arm(standing)])


def committee_report(standing: Standing, images: Mapping[str, Image]) -> Document:
    spec = standing.spec
    match standing.trial:
        case None | Arm() | Safety() | Several() | Basket():
            outline = _by_a_rule
        case TwoEndpoints():
            outline = _of_two_endpoints
        case Estimation():
            outline = _of_estimates
        case _:
            assert_never(standing.trial)
    verdict, *grounds = outline(standing, images.get("path"))
    blocks = [
        *enrolment.cut_off(standing.cutoff),
        verdict,
        *opening.amended(standing),
        *map(Paragraph, analysis_plan.caveats(standing)),
        *grounds,
        *section("Source", conduct.source(standing)),
    ]
    marking = _UNBLINDED if is_randomised(spec) else ""
    return names.document(
        spec, "report to the monitoring committee", numbered(blocks), marking, standing.file_names
    )
