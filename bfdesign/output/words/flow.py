"""A trial's flow diagram as a plain value: its steps from top to bottom, and the ways out of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import assert_never

from ...common.wording import counted, listed, percent, sentence_case, shortened
from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...result import Result, occurring, trial_of
from ...result.to_trial import pair_looks
from ...spec.models import Spec
from ...trial.basket.cohorts import Cohort
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, whole_total
from ...trial.toxicity.endings import Boundary
from . import estimation, names, pairs, phrases
from .conditions import at_most, condition, decisions_at, interims_over, respond
from .description import describe
from .ranking import close_call, preferred_first, selected_by

_MOST_STAGES = 4
_MOST_COLUMNS = 60
_LONGEST_NAME = 40
_IN_THE_TABLE = "as in the decision table"
_OTHERWISE, _WHATEVER = "otherwise", "whatever the outcome"


@dataclass(frozen=True)
class Exit:
    """`decision` is its name in JSON, which sets its colour.

    A condition that points to the diagram's table or boxes has another wording `without_diagram`.
    """

    condition: str
    outcome: str
    decision: str
    without_diagram: str = ""

    @property
    def in_words(self) -> str:
        if self.condition in (_OTHERWISE, _WHATEVER):
            return f"{sentence_case(self.condition)}: {self.outcome}."
        return f"{self.outcome}: {self.without_diagram or self.condition}."


@dataclass(frozen=True)
class FlowStep:
    """`onward` labels the arrow to the next step."""

    action: str
    detail: str = ""
    exits: Sequence[Exit] = ()
    onward: str = ""


@dataclass(frozen=True)
class Lanes:
    """Groups side by side, each with its name and a few words."""

    groups: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Strip:
    """A table under the diagram, for more boundaries than its boxes hold. A row starts with its label."""

    title: str
    rows: Sequence[Sequence[str]]

    @property
    def columns(self) -> list[tuple[str, ...]]:
        return list(zip(*self.rows, strict=True))


@dataclass(frozen=True)
class Flow:
    steps: Sequence[FlowStep | Lanes]
    strips: Sequence[Strip] = ()


def flow_of(result: Result) -> Flow:
    match trial := trial_of(result):
        case Arm() | TwoEndpoints():
            lanes = _arms(result.spec, trial) if result.spec.reference_arm else ()
            one = _of_arm(result, trial)
            return Flow([*lanes, *one.steps], one.strips)
        case Safety():
            return _of_safety(result.spec, trial)
        case Several():
            one = _of_arm(result, trial.arm)
            return Flow([*_arms(result.spec, trial), *one.steps, *_choice(result.spec, trial)], one.strips)
        case Basket():
            return Flow(list(_of_basket(result.spec, trial)))
        case Estimation():
            return _of_estimation(result.spec, trial)
        case _:
            assert_never(trial)


def _exit_by_table(counts: str, outcome: str, decision: str) -> Exit:
    """Its boundaries are in the table under the diagram."""
    return Exit(f"{counts} as in the table", outcome, decision, f"{counts} {_IN_THE_TABLE}")


def _enrolment(result: Result, index: int, is_folded: bool) -> str:
    """The patients of one analysis."""
    spec = result.spec
    size = result.looks[index].size
    if index < interims_over(result):
        return f"The first {names.patients(spec, size if spec.groups > 1 else Size(0, size.total))}"
    if spec.amendments and spec.groups > 1:
        return f"Continue to {names.patients(spec, size)}"
    if spec.amendments:
        which = f"on {names.treatment(spec)}" if spec.reference_arm else "in all"
        return f"Continue to {size.total} patients {which}"
    if spec.groups > 1:  # The lanes above have enrolled them.
        if len(result.looks) == 1:
            return f"Analyse {'each comparison' if spec.two_arms else 'each arm'}"
        return f"{'Continue to' if index else 'Start with'} {names.patients(spec, size)}"
    if spec.reference_arm:
        start = "Analyse" if len(result.looks) == 1 else "Continue to" if index else "Start with"
        return f"{start} {counted(size.total, 'patient')} on {names.treatment(spec)}"
    if not index:
        return f"{'Randomise' if spec.two_arms else 'Enrol'} {counted(size.total, 'patient')}"
    if spec.two_arms or is_folded:
        return f"Continue to {size.total} patients"
    return f"Enrol {size.total - result.looks[index - 1].total} more, to {size.total} in all"


def _analysis_step(result: Result, index: int, exits: Sequence[Exit], is_folded: bool) -> FlowStep:
    spec = result.spec
    count = len(result.looks)
    details = [names.by_arm(spec, result.looks[index].size)] if spec.two_arms and spec.groups == 1 else []
    if count > 1:
        details.append(sentence_case(names.analysis(index + 1, count, article="")))
    onward = _OTHERWISE if exits and index < count - 1 else ""
    return FlowStep(_enrolment(result, index, is_folded), "\n".join(details), exits, onward)


def _amendment_step(spec: Spec, at: int) -> FlowStep:
    """Only the last one is drawn, since the steps below it are the rule that it left."""
    start = "Last amended" if len(spec.amendments or ()) > 1 else "Amended"
    whose = ""
    if spec.groups > 1:
        whose = " in each comparison" if spec.two_arms else " on each treatment"
    known = ""
    if given := spec.known_outcomes:
        known = f"With {counted(given.responders, terms_of(spec).counted[:-1])} known"
    return FlowStep(f"{start} after {counted(at, 'patient')}{whose}", known)


def _exits(result: Result, index: int) -> list[Exit]:
    spec = result.spec
    look = result.looks[index]
    wording = describe(result)
    is_final = look is result.looks[-1]
    decisions = decisions_at(result, index)
    exits: list[Exit] = []
    for decision in decisions:
        is_stated = decision != "inconclusive"
        when = condition(result, wording, index, decision, str(look.total)) if is_stated else ""
        if is_final and decision == decisions[-1] and (spec.two_arms or not when):
            when = _OTHERWISE if exits else _WHATEVER
        elif when and spec.two_arms and wording.precedence and decision == "efficacy":
            when = f"{when}, unless it is “{terms_of(spec).futility}”"
        exits.append(Exit(when or _IN_THE_TABLE, names.outcome(spec, decision, is_final), decision))
    return exits


def _exits_by_pairs(result: Result, index: int) -> list[Exit]:
    looks = pair_looks(result)
    look = looks[index]
    is_final = index == len(looks) - 1
    exits = [
        Exit(pairs.condition(result.spec, look, name), names.outcome(result.spec, name, is_final), name)
        for name in (["efficacy"] if is_final else pairs.stops_of(look))
    ]
    if is_final:
        exits.append(Exit(_OTHERWISE, names.outcome(result.spec, "futility", final=True), "futility"))
    return exits


def final_exits(result: Result) -> list[Exit]:
    """How the final analysis of response ends. A trial without one has none."""
    last = len(result.looks) - 1
    if result.endpoints:
        return _exits_by_pairs(result, last)
    return _exits(result, last) if trial_of(result).response else []


def _folded_step(result: Result, places: range, exits: Sequence[Exit]) -> FlowStep:
    """Several interim analyses in one box."""
    spec = result.spec
    analyses = f"{len(places)} interim analyses" if len(places) > 1 else "1 interim analysis"
    action = f"{'Randomise' if spec.two_arms and spec.groups == 1 else 'Enrol'}, with {analyses}"
    if spec.amendments:
        action = f"{analyses} so far" if places[0] < interims_over(result) else f"Continue, with {analyses}"
    detail = f"After {names.sizes(spec, [result.looks[index] for index in places])}"
    return FlowStep(action, detail, exits, _OTHERWISE)


def _interims_by_pairs(result: Result, places: range) -> tuple[list[Exit], list[Strip]]:
    """The ways out of some interim analyses, and the tables of them all."""
    interims = pair_looks(result)[:-1]
    exits = []
    strips = []
    for name, which in (("futility", "both counts"), ("efficacy", "either count")):
        if deciding := [look for look in interims if getattr(look, name)]:
            outcome = names.outcome(result.spec, name, final=False)
            is_drawn = len(deciding) <= _MOST_COLUMNS
            if any(getattr(interims[index], name) for index in places):
                elsewhere = Exit(f"{which} {_IN_THE_TABLE}", outcome, name)
                exits.append(_exit_by_table(which, outcome, name) if is_drawn else elsewhere)
            if not is_drawn:
                continue
            columns = [("Patients", *shortened(result.spec.endpoint_names, 24))]
            columns += [(str(look.total), *pairs.cells(look, name)) for look in deciding]
            strips.append(Strip(f"A stop for {name} needs {which}", list(zip(*columns, strict=True))))
    return exits, strips


def _toxicity_exit(boundary: Boundary, totals: Sequence[int], is_final: bool) -> list[Exit]:
    """For a step that holds the assessments at these sizes."""
    stops = [f"{count} of {total}" for total, count in boundary.stopping_counts.items() if total in totals]
    outcome = "Too toxic" if is_final else "Stop for toxicity"
    if len(stops) == 1:
        return [Exit(f"toxicity in at least {stops[0]}", outcome, "toxicity")]
    return [_exit_by_table("toxicities", outcome, "toxicity")] if stops else []


def _of_arm(result: Result, arm: Arm | TwoEndpoints) -> Flow:
    looks = result.looks
    toxicity = arm.toxicity
    last = len(result.looks) - 1
    is_folded = len(looks) > _MOST_STAGES
    # Toxicity that is assessed between the analyses too has a table of its own.
    is_between = toxicity is not None and not {*toxicity.totals} <= {each.total for each in looks}
    steps: list[FlowStep] = []
    strips: list[Strip] = []
    over = interims_over(result)
    for places in filter(None, (range(over), range(over, last))) if is_folded else ():
        exits, strips = (_interims_together if arm.response else _interims_by_pairs)(result, places)
        stops = _toxicity_exit(toxicity, toxicity.totals[:-1], is_final=False) if toxicity else []
        steps.append(_folded_step(result, places, [*stops, *exits]))
    for index in [last] if is_folded else range(len(looks)):
        total = looks[index].total
        before = looks[index - 1].total if index else 0
        exits = []
        if toxicity:
            totals = [total] if is_folded else range(before + 1, total + 1)
            exits += _toxicity_exit(toxicity, totals, index == last and (is_folded or not is_between))
        if arm.response:
            exits += _exits(result, index)
        elif result.endpoints:
            exits += _exits_by_pairs(result, index)
        steps.append(_analysis_step(result, index, exits, is_folded))
    if amendments := result.spec.amendments:
        steps.insert(min(over, 1) if is_folded else over, _amendment_step(result.spec, amendments[-1].at))
    if toxicity and (is_folded or is_between):
        strips += _toxicity_strip(toxicity)
    return Flow(steps, strips)


def _interims_together(result: Result, places: range) -> tuple[list[Exit], list[Strip]]:
    """The ways out of some interim analyses, and the table of them all."""
    spec = result.spec
    interims = result.looks[:-1]
    wording = describe(result)
    decisions = occurring(interims)
    terms = terms_of(spec)
    deciding = [look for look in interims if occurring([look])]
    strips = []
    if not spec.two_arms and 0 < len(deciding) <= _MOST_COLUMNS:
        rows = [["Patients", *(str(look.total) for look in deciding)]]
        for name in decisions:
            cells = (phrases.count_cell(getattr(look, name), look.total) for look in deciding)
            rows.append([terms.heading(name), *cells])
        strips.append(Strip(f"The numbers of {terms.counted} that stop {names.who_stops(spec)}", rows))
    exits = []
    for decision in occurring([interims[index] for index in places]):
        stopping = [index for index in places if decision in occurring([interims[index]])]
        texts = {condition(result, wording, index, decision) for index in stopping}
        when = texts.pop() if spec.two_arms and len(texts) == 1 else ""
        outcome = names.outcome(spec, decision, final=False)
        if strips:
            exits.append(_exit_by_table(terms.counted, outcome, decision))
        else:
            exits.append(Exit(when or _IN_THE_TABLE, outcome, decision))
    return exits, strips


def _toxicity_strip(boundary: Boundary) -> list[Strip]:
    """Consecutive sizes with the same boundary share a column."""
    columns = []
    for count, run in groupby(boundary.stopping_counts.items(), lambda pair: pair[1]):
        totals = [total for total, _ in run]
        is_range = len(totals) > 1 and totals[-1] - totals[0] == len(totals) - 1
        sizes = [f"{totals[0]}–{totals[-1]}"] if is_range else list(map(str, totals))
        columns += [(size, f"≥{count}") for size in sizes]
    if not 0 < len(columns) <= _MOST_COLUMNS:
        return []
    rows = list(zip(("Patients", "Toxicities"), *columns, strict=True))
    return [Strip("The numbers of toxicities that are too many, whatever the response", rows)]


def _of_safety(spec: Spec, trial: Safety) -> Flow:
    boundary = trial.toxicity
    steps = []
    safe = Exit(_OTHERWISE, "Within the boundary", "efficacy")
    if len(boundary.totals) > _MOST_STAGES or spec.amendments:
        title = "The numbers of toxicities that stop the trial"
        strips = [replace(each, title=title) for each in _toxicity_strip(boundary)]
        stop = Exit(_IN_THE_TABLE, "Stop for toxicity", "toxicity")
        exits = [_exit_by_table("toxicities", stop.outcome, stop.decision) if strips else stop, safe]
        detail = f"Toxicity is assessed after {phrases.schedule(boundary.totals)} patients"
        if not spec.amendments:
            return Flow([FlowStep(f"Enrol up to {boundary.totals[-1]} patients", detail, exits)], strips)
        rest = FlowStep(f"Continue to at most {boundary.totals[-1]} patients in all", detail, exits)
        return Flow([_amendment_step(spec, spec.amendments[-1].at), rest], strips)
    for before, total in pairwise((0, *boundary.totals)):
        is_final = total == boundary.totals[-1]
        patients = f"{total - before} more, to {total} in all" if before else counted(total, "patient")
        exits = _toxicity_exit(boundary, [total], is_final)
        if is_final:
            exits.append(safe)
        onward = _OTHERWISE if exits and not is_final else ""
        steps.append(FlowStep(f"Enrol {patients}", "Assess toxicity", exits, onward))
    return Flow(steps)


def _of_estimation(spec: Spec, trial: Estimation) -> Flow:
    boundary = trial.toxicity
    steps: list[FlowStep | Lanes] = []
    if len(trial.names) > 1 or spec.has_control_arm:
        steps += _arms(spec, trial)
    else:
        patients = counted(trial.size.total, "patient")
        steps.append(FlowStep(f"Enrol up to {patients}" if boundary else f"Enrol {patients}"))
    if boundary:
        exits = _toxicity_exit(boundary, boundary.totals, is_final=len(boundary.totals) == 1)
        detail = f"After {phrases.schedule(boundary.totals)} patients"
        steps.append(FlowStep("Assess toxicity", detail, exits, _OTHERWISE if exits else ""))
    report = Exit(_WHATEVER, f"Report the {estimation.interval_in_words(spec)}", "")
    steps.append(FlowStep(f"Estimate {estimation.estimand(spec)}", "", [report]))
    return Flow(steps, _toxicity_strip(boundary) if boundary and len(boundary.stopping_counts) > 1 else ())


def _arms(spec: Spec, trial: Trial) -> Iterator[FlowStep | Lanes]:
    up_to = "up to " if len(trial.sizes) > 1 else ""
    size = spec.with_reference_arm(trial.sizes[-1])
    in_all = " in all, as amended" if spec.amendments else ""
    yield FlowStep(f"Randomise {up_to}{whole_total(trial, size)} patients{in_all}")
    treatments = names.group_headings(spec, "Treatment") if spec.groups > 1 else names.arm_headings(spec)[1:]
    headings = shortened(treatments, _LONGEST_NAME)
    arms = [(name, f"{up_to}{size.treatment} patients") for name in headings]
    if size.control:
        role = "" if spec.two_arms else ", who enter no decision"
        arms.append((names.arm_headings(spec)[0], f"{up_to}{size.control} patients{role}"))
    yield Lanes(arms)


def _choice(spec: Spec, trial: Several) -> Iterator[FlowStep]:
    if trial.choice == "in sequence":
        order = ", then ".join(shortened(trial.names, 16))
        exits = [
            Exit("it and all before it succeed", "The treatment succeeds", "efficacy"),
            Exit("one before it fails", "Not tested", ""),
        ]
        yield FlowStep("Test the treatments in order", order, exits)
        return
    if trial.choice == "side by side":
        return
    among = "that succeeded" if trial.response else "within the toxicity boundary" if trial.toxicity else ""
    if spec.prefer:
        first, *others = shortened(preferred_first(spec), 16)
        goes_to = first if len(others) == 1 else f"the first of {', '.join([first, *others])}"
        in_a_close_call = Exit(close_call(spec), f"A close call, which goes to {goes_to}", "efficacy")
    else:
        in_a_close_call = Exit(close_call(spec), "Chosen on other grounds", "")
    exits = [Exit(selected_by(spec), "Selected", "efficacy"), in_a_close_call]
    yield FlowStep(f"Compare the treatments {among}".strip(), "", exits)


def _of_basket(spec: Spec, trial: Basket) -> Iterator[FlowStep | Lanes]:
    cohorts = trial.cohorts
    may_stop = any(each.stops for each in trial.cohorts)
    up_to = "up to " if may_stop else ""
    is_alike = len({each[3:] for each in cohorts}) == 1
    yield FlowStep(f"Enrol {up_to}{trial.sizes[-1].total} patients in {len(cohorts)} cohorts")

    def plan(cohort: Cohort) -> str:
        stops = listed((f"{at_most(most)} of {size}" for most, size in cohort.stops), "or")
        size = f"up to {cohort.looks[-1]} patients" if cohort.stops else f"{cohort.looks[-1]} patients"
        return f"{size}; stops with {stops}" if stops and not is_alike else size

    headings = shortened(names.group_headings(spec, "Cohort"), _LONGEST_NAME)
    yield Lanes(list(zip(headings, map(plan, cohorts), strict=True)))
    if may_stop:
        stop = Exit("responders as in its box", "The cohort stops", "futility", f"responders {_IN_THE_TABLE}")
        detail = "On its own responders"
        if is_alike:
            when = ", or ".join(respond(spec, [[0, most]], n, str(n)) for most, n in cohorts[0].stops)
            stop = Exit(when, stop.outcome, stop.decision)
            detail = f"After {phrases.schedule(cohorts[0].looks[:-1])} patients"
        yield FlowStep("Interim analysis of each cohort", detail, [stop], _OTHERWISE)
    null = names.null_rate(trial)
    success = Exit(f"P(rate > {null}) ≥ {percent(trial.threshold)}%", "Promising in that cohort", "efficacy")
    detail = "The cohorts borrow from each other" if trial.model.exchangeable else "Each cohort stands alone"
    failure = Exit(_OTHERWISE, "Not promising in that cohort", "futility")
    yield FlowStep("Final analysis", detail, [success, failure])
