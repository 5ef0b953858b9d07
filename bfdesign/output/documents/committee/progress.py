"""For the committee: the patients and the analyses so far, what is still needed, and the forecasts."""

from collections.abc import Iterator
from functools import partial

from ....common.blocks import Paragraph, Table
from ....common.wording import sentence_case
from ....designs.registry import terms_of
from ....result import LookResult
from ....spec.models import Spec
from ....spec.values.prior_words import is_flat
from ....tasks.analysis.course import PENDING, TOXICITY_STOP, Entry
from ....tasks.analysis.standing import Group, Standing
from ...words import findings, names
from ...words.conditions import condition_at
from ...words.monitoring import counts_at, enrolled_cells
from ...words.needs import Naming, needs, needs_of_two_endpoints
from ...words.numbers import chance_cell

_MOST_ROWS = 40
_WITHOUT = {"responders": "No response", "events": "No event", "toxicities": "No toxicity"}


def patients(standing: Standing) -> Table | None:
    if not standing.population:
        return None
    spec, arms = standing.spec, standing.population.arms
    rows = []
    for row in arms:
        label = names.arm_headings(spec)[0] if row.arm is None else findings.headings_of(spec)[row.arm]
        if spec.endpoint_names:
            endpoint = spec.endpoint_names[row.endpoint]
            label = f"{label}: {endpoint}" if spec.has_control_arm else endpoint
        rows.append([label, *enrolled_cells(row, arms)])
    counted = terms_of(spec).counted
    outcomes = ["Met", "Not met"] if spec.endpoint_names else [counted.capitalize(), _WITHOUT[counted]]
    header = ["", "Enrolled", *outcomes, "In follow-up", "Not evaluable"]
    if any(row.no_row for row in arms):
        header.append("No assessment")
    return Table(
        "All patients so far.", header if arms[0].toxicities is None else [*header, "Toxicities"], rows
    )


def history(standing: Standing) -> Table | None:
    spec = standing.spec
    rows = []
    for heading, group in findings.by_heading(standing):
        for entry in group.history:
            if group.course and entry.at.number:
                cells = {"": heading} if group.name else {}
                cells |= counts_at(spec, group.course, entry)
                rows.append(cells | {"The rule says": names.outcome(spec, entry.decision, entry.at.is_final)})
    if not rows:
        return None
    analyses = "analyses of efficacy" if standing.watches_toxicity else "analyses"
    which = analyses if standing.amendments else f"planned {analyses}"
    caption = f"The {which} that the trial has reached"
    caption += f" (the latest {_MOST_ROWS})." if len(rows) > _MOST_ROWS else "."
    renamed = {"Look": "Analysis", "Pending": "In follow-up"}
    renamed |= zip(("Control", "Treatment"), names.arm_headings(spec), strict=True)
    header = [renamed.get(each, each) for each in rows[0]]
    texts = (0, len(header) - 1) if spec.groups > 1 else (len(header) - 1,)
    return Table(caption, header, [list(row.values()) for row in rows[-_MOST_ROWS:]], left=texts)


def _on_toxicity(spec: Spec, entry: Entry) -> str:
    """What toxicity alone says, whatever response does at the same analysis."""
    if TOXICITY_STOP in entry.possible:
        decision = TOXICITY_STOP if entry.decision == TOXICITY_STOP else PENDING
        return names.outcome(spec, decision, entry.at.is_final)
    return "Boundary not reached"


def toxicity_looks(standing: Standing) -> Table | None:
    """Only a list shows the earlier ones."""
    spec = standing.spec
    planned = standing.trial.toxicity.totals if standing.trial and standing.trial.toxicity else ()
    rows = []
    for heading, group in findings.by_heading(standing):
        for entry in group.course.history if group.course else ():
            at, seen = entry.at, entry.toxicities
            if seen and (at.toxicity or at.size.total in planned):
                boundary = f"{at.toxicity} or more" if at.toxicity else "None"
                cells = [str(seen.patients), str(seen.count), str(seen.pending), boundary]
                cells.append(_on_toxicity(spec, entry))
                rows.append([heading, *cells] if spec.groups > 1 else cells)
    if not rows:
        return None
    header = ["Patients", "Toxicities", "Not yet known", "Stopping boundary", "The rule says"]
    caption = "Every assessment of toxicity so far. Each takes the first patients who were treated."
    if spec.groups > 1:
        return Table(caption, ["", *header], rows, left=(0, len(header)))
    return Table(caption, header, rows, left=(len(header) - 1,))


def still_needed(spec: Spec, group: Group) -> list[str]:
    if not (group.is_open and group.outlook):
        return []
    analysis = partial(names.analysis, count=len(group.design.analyses))
    if spec.endpoint_names:
        return list(needs_of_two_endpoints(spec, group.outlook, analysis))
    subject = f"the {findings.noun_of(spec)}" if group.name else "the trial"
    sentences = list(needs(spec, group.outlook, Naming(analysis, subject)))
    # In two arms no number of responders is needed, since that depends on the control.
    if group.design.success and (final := group.design.analyses[-1].look):
        when = condition_at(spec, LookResult.of(final), group.design.success, "efficacy")
        sentences.append(f"At the final analysis, {names.conclusion(spec, 'efficacy')} if {when}.")
    return sentences


def needed_by_group(standing: Standing) -> Iterator[Paragraph]:
    """Groups that need the same share a paragraph."""
    by_need: dict[str, list[str]] = {}
    for group in standing.groups:
        if sentences := still_needed(standing.spec, group):
            by_need.setdefault(" ".join(sentences), []).append(group.name)
    for need, some in by_need.items():
        whose = names.named_groups(some, findings.noun_of(standing.spec))
        yield Paragraph(need, lead=f"Each of {whose}." if len(some) > 1 else f"{sentence_case(whose)}.")


def forecasts(standing: Standing) -> Table | None:
    spec = standing.spec
    shown = [
        (heading, group.forecasts)
        for heading, group in findings.by_heading(standing)
        if group.forecasts and (group.is_open or (group.decision == "futility" and not spec.binding))
    ]
    if not shown:
        return None
    headings, found = zip(*shown, strict=True)
    is_amended = any(made.before.spec.hypotheses != spec.hypotheses for made in standing.amendments)
    planned = {"h0": "H0", "h1": "as amended" if is_amended else "as planned"}
    rates = found[0].rates
    labels = {
        name: f"{names.if_true(spec, rates[name])} ({note})"
        for name, note in planned.items()
        if name in rates
    }
    labels["observed"] = f"If the true {'rates are' if spec.two_arms else 'rate is'} as observed so far"
    rows = [
        [label, *(chance_cell(each.conditional_power.get(name)) for each in found)]
        for name, label in labels.items()
    ]
    with_stops = [chance_cell(each.with_stops) for each in found]
    without_stops = [chance_cell(each.without_stops) for each in found]
    rows.append(["Predictive probability", *with_stops])
    if not spec.binding and without_stops != with_stops:
        rows.append(["Predictive probability, if no interim analysis could stop the trial", *without_stops])
    who = "a treatment" if spec.groups > 1 else "the trial"
    despite = "" if any(group.is_open for group in standing.groups) else ", if it went on despite the stop"
    prior = "a flat prior" if is_flat(spec.analysis_priors[1]) else "the analysis prior"
    caption = (
        f"The probability that {who} ends in success{despite}, given the data so far. The predictive "
        f"probability is its average over the posterior distribution from {prior}."
    )
    if standing.watches_toxicity:
        caption += " Stops for toxicity are not counted."
    return Table(caption, ["", *headings] if spec.groups > 1 else ["", "Probability"], rows)
