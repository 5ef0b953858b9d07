"""What the committee's report and the results both say of how the trial ran, and where its data come from."""

from collections.abc import Iterator, Mapping
from typing import assert_never, cast

from ...adaptation.amendments_made import AmendmentMade
from ...adaptation.departure import Departure
from ...adaptation.error_rates import ErrorRates
from ...common.blocks import Items, Table
from ...common.wording import counted, listed, sentence_case
from ...data.source import Provenance
from ...exact.rule import Look
from ...result import LookResult
from ...spec.models import Spec
from ...tasks.analysis.overrun import may_be_overruled
from ...tasks.analysis.standing import (
    Adapted,
    AdaptedApart,
    ImpliedStop,
    OtherSizes,
    Overridden,
    Overrun,
    PassedStop,
    Standing,
)
from ...version import VERSION
from . import analysis_plan, departure, names, pairs
from .amendments import in_brief, story
from .conditions import condition_at
from .findings import by_heading, noun_of, success_criterion
from .hypotheses import type1_error
from .numbers import StatedFigures, chance
from .remedies import without_remedy


def _who(spec: Spec, group: str) -> str:
    return f"{noun_of(spec).capitalize()} {names.quoted(group)}" if group else "The trial"


def _overrun(spec: Spec, overrun: Overrun) -> str:
    who, stop = _who(spec, overrun.group), overrun.stop
    if stop.at.is_final:
        later = counted(overrun.patients, "patient")
        size = "amended" if spec.amendments else "planned"
        return f"{who} has {later} beyond its {size} size, on whom the decision does not rest."
    errors = "The error rates would not hold for any later decision."
    if may_be_overruled(spec, stop):
        errors = "That stop is non-binding, so the type-I error still holds."
    return (
        f"{who} has enrolled {counted(overrun.patients, 'more patient')} since the {stop.at.size.total} at "
        f"which the rule stops it {names.stops_for(spec, stop.decision)}. {errors}"
    )


def passed_stop(spec: Spec, passed: PassedStop) -> str:
    errors = "That stop was binding, so the error rates, and any p-value, do not hold for this result."
    if may_be_overruled(spec, passed.stop):
        errors = "That stop was non-binding, so the type-I error still holds."
    return (
        f"{_who(spec, passed.group)} met the rule to stop {names.stops_for(spec, passed.stop.decision)} "
        f"after {counted(passed.stop.at.size.total, 'patient')}, and went on. {errors}"
    )


def _each_at_its_own_size(standing: Standing, apart: AdaptedApart) -> Iterator[str | Table]:
    spec = standing.spec
    planned = departure.the_plan(spec, apart.planned, names.plan(spec))
    yield (
        f"{planned} The treatments were analysed at different sizes, and the "
        f"boundaries of each were adapted to its own. {departure.HOLD_IF_UNRELATED}"
    )
    rows = []
    for heading, group in by_heading(standing):
        stated = StatedFigures(spec, group.design.figures)
        sizes = listed(stage.size.treatment for stage in group.design.analyses)
        criterion = success_criterion(spec, group.design) or "–"
        rows.append([heading, sizes, criterion, stated.cell("freq_type1"), stated.cell("freq_power")])
    caption = "The design as adapted for each treatment, with the error rates of that treatment alone."
    error = sentence_case(type1_error(spec))
    yield Table(
        caption,
        ["", "Patients at the analyses", "Criterion for success", error, "Power"],
        rows,
        left=(0, 1, 2),
    )


def _errors_of_a_basket(rates: ErrorRates, borrows: bool) -> Iterator[str]:
    now, then = (
        {name: chance(value) for name, value in each.items() if value is not None}
        for each in (rates.actual, rates.planned)
    )
    yield (
        "The threshold was kept. At the actual sizes, if the treatment works in no cohort, the highest "
        f"one-sided type-I error of a cohort is {now['type1']} and the family-wise error is "
        f"{now['familywise']}, where the plan had {then['type1']} and {then['familywise']}."
    )
    if borrows:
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
    yield departure.HOLD_IF_UNRELATED


def _other_sizes(standing: Standing, other: OtherSizes) -> str:
    who = names.named_groups(other.names, noun_of(standing.spec))
    if not standing.spec.cohort_looks:
        return (
            f"The number of patients on {who} differs from the plan. The planned probabilities of selection "
            "do not hold exactly."
        )
    errors = "The threshold was kept, so the planned error rates do not hold exactly."
    if other.error_rates:
        errors = " ".join(_errors_of_a_basket(other.error_rates, standing.method.borrows))
    return f"The number of patients in {who} differs from the plan. {errors}"


def amendments_in_brief(standing: Standing) -> list[str]:
    return [in_brief(made) for made in standing.amendments]


def amendments_heading(standing: Standing) -> str:
    return "The amendments" if len(standing.amendments) > 1 else "The amendment"


def departures_heading(standing: Standing) -> str:
    return "Departure from the amended plan" if standing.amendments else "Departure from the plan"


def _original_plan(first: AmendmentMade) -> Iterator[str]:
    spec, final = first.before.spec, first.before.final
    if first.moved:
        looks = first.moved.planned
    else:
        looks = [LookResult.of(Look.without_stops(at.size)) for at in (*first.before.interims, final)]
    if not final.number:
        yield f"The original plan was for up to {names.sizes(spec, looks[-1:])}."
        return
    which = "analyses" if len(looks) > 1 else "one analysis"
    yield f"The original plan had {which} after {names.sizes(spec, looks)}."
    if first.moved:  # The boundary that stood had been adapted, and is not the original one.
        return
    condition = ""
    if final.pairs:
        condition = pairs.condition(spec, final.pairs, "efficacy")
    elif final.look and final.look.efficacy.any():
        look, among = LookResult.of(final.look), f"the {final.size.total}"
        condition = condition_at(spec, look, first.before.success, "efficacy", among)
    if condition:
        yield f"Under that plan, {names.conclusion(spec, 'efficacy')} if {condition}."


def amendments(standing: Standing) -> Iterator[str]:
    """What was planned at first, and then the story of each change."""
    if standing.amendments:
        yield " ".join(_original_plan(standing.amendments[0]))
    for made in standing.amendments:
        yield from story(made, is_past=True)


def _adapted(standing: Standing, departed: Departure) -> Iterator[str]:
    yield departure.what_took_place(departed)
    yield "The boundaries were adapted to these sizes."
    yield departure.error_rates_beside_the_plan(departed)
    if standing.spec.known_outcomes:
        overall = chance(standing.amendments[-1].before.figures["freq_type1"])
        yield f"The overall {type1_error(standing.spec)} stays within {overall}."
    yield departure.HOLD_IF_UNRELATED


def departures(standing: Standing) -> Iterator[str | Table]:
    spec = standing.spec
    yield from map(without_remedy, standing.corrections)
    if standing.overridden:
        yield " ".join([analysis_plan.NOT_AS_PLANNED, *map(analysis_plan.overridden, standing.overridden)])
    for each in standing.departures:
        match each:
            case Adapted(departure=departed):
                yield " ".join(_adapted(standing, departed))
                if standing.tests_response:
                    yield departure.looks(departed, has_room=True)
            case AdaptedApart():
                yield from _each_at_its_own_size(standing, each)
            case OtherSizes():
                yield _other_sizes(standing, each)
            case Overrun():
                yield _overrun(spec, each)
            case PassedStop():
                if standing.progress != "ended":  # The results have it in their summary.
                    yield passed_stop(spec, each)
            case ImpliedStop():
                yield (
                    f"{_who(spec, each.group)} went on past a stop: with these counts, it must have met a "
                    f"stopping boundary after {counted(each.stage.size.total, 'patient')}."
                )
            case Overridden():
                pass  # They share the first paragraph.
            case _:
                assert_never(each)


def _how_it_was_read(read: Provenance) -> Iterator[str]:
    """The rows and the values that were chosen say which patients and which assessment these are."""
    if read.sha256:
        where = f"the file {read.file}" if read.file else "a file with no name"
        yield f"The data are from {where}, whose SHA-256 hash is {read.sha256}."
    else:
        yield "The data are from a table of the patients."
    filters = cast("Mapping[str, list[str] | None]", read.options.get("where", {}))
    if filters:
        yield f"The outcomes are those of the rows in which {analysis_plan.conditions(filters)}."
    if len(responses := cast("list[str]", read.options.get("responses", []))) > 1:
        yield f"The values that count are {listed(responses)}."
    elif responses:
        yield f"The value that counts is {responses[0]}."


def _as_counts(standing: Standing) -> Iterator[str]:
    yield "The data were given as counts."
    has_earlier = any(group.look and group.look > 1 for group in standing.groups)
    if has_earlier and not any(isinstance(each, ImpliedStop) for each in standing.departures):
        who = "the trial" if len(standing.groups) == 1 else f"each {noun_of(standing.spec)}"
        yield f"The analysis assumes that {who} met no stopping boundary before its latest analysis."


def source(standing: Standing) -> Iterator[str | Items]:
    """The file and its hash, and no patient."""
    population = standing.population
    origin = _how_it_was_read(population.source) if population else _as_counts(standing)
    cutoff = [f"The cut-off of the data is {standing.cutoff}."] if standing.cutoff else []
    yield " ".join([*origin, *cutoff, f"The analysis used bfdesign {VERSION}."])
    if population and population.open_points:
        yield "These points about the data are still to be settled:"
        yield Items([without_remedy(each) for each in population.open_points])
