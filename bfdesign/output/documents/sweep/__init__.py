"""The page of a sweep, for a reader with only a browser. Its script only chooses which point is shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....common.blocks import Table
from ....common.figures import FIGURES, figure
from ....common.wording import counted, listed, simulation_notice
from ....result import Result, simulated_trials, trial_of
from ....spec import limits
from ....spec.models import Spec
from ....spec.scenarios import borrows_controls
from ....tasks.sweep import Point, Sweep
from ....tasks.true_rates import control_rate
from ....trial.kinds import safeguard
from ...render.chart import Chart
from ...words import phrases, swept
from ...words.characteristics import known_outcomes
from ...words.description import describe
from ...words.flow import Flow, flow_of
from ...words.hypotheses import claims, control_rates, planned_rates
from ...words.key_labels import key_labels, value_in_words
from ...words.names import named_groups
from ...words.numbers import StatedFigures, chance_cell, rate
from ...words.pairs import null_hypothesis
from ...words.priors import analysis_priors_in_words
from ...words.ranking import score
from ..protocol import conduct, opening, question
from ..protocol.main_table import main_table
from .charts import SuccessCharts, point_name, size_charts
from .problems import Problems

# The figures that take the treatment to work at the assumed rates.
_IF_IT_WORKS = ("joint_power", "selection", "power_alone", "type1_among_working", "freq_en_h1")
# A boundary is cut into tables of this many characters, which fit a phone.
_STRIP_CHARACTERS = 42


class Control(NamedTuple):
    """A slider if its values are numbers, and otherwise a menu. Each value has its place on the axis."""

    label: str
    values: Sequence[tuple[int, str]]
    is_slider: bool
    chosen: int


@dataclass(frozen=True)
class Shown:
    """What the page shows of a design. `figures` has a label and a value in each row."""

    sentence: str
    flow: Flow
    strips: Sequence[tuple[str, Sequence[Table]]]
    figures: Sequence[tuple[str, str]]
    notes: Sequence[str]
    chart: Chart | None
    table: Table | None


@dataclass(frozen=True)
class Panel:
    """One point. `problem` says why it has no design, or which target its design misses.

    `reason` says so in the words of the spec, for the statistician.
    """

    name: str
    headline: str
    hypothesis: str
    problem: str | None
    reason: str | None
    design: Shown | None
    spec: str


@dataclass(frozen=True)
class Page:
    """`points` has each row's name, and why it misses its targets. Past the limit there is only the table."""

    title: str
    introduction: str
    table: Table
    constant: Table
    points: Sequence[tuple[str, str | None]]
    notes: Sequence[str]
    controls: Sequence[Control]
    panels: Sequence[Panel]
    size_charts: Sequence[Chart]
    first: str = ""


def _cell(point: Point, name: str) -> str:
    """A figure that is never rounded across its point's target."""
    if point.result:
        return (
            StatedFigures(point.result.spec, point.summary.figures).cell(name) if point.result.looks else "–"
        )
    value = point.summary.figures.get(name)
    return chance_cell(value) if FIGURES[name].places is None else figure(name, value)


def _tables(spec: Spec, found: Sweep) -> tuple[Table, Table]:
    columns, constant = swept.columns(spec, found, value_in_words, _cell, chance_cell)
    rows = list(zip(*(each.cells for each in columns), strict=True))
    return Table("", [each.heading for each in columns], rows, left=()), constant


def _hypothesis(spec: Spec, result: Result | None = None) -> str:
    """Nothing for a trial that tests none. Of cohorts, only a trial has each one's rate."""
    trial = trial_of(result) if result and result.looks else None
    start = "H0, the null hypothesis, is that"
    if result and result.groups and (cohorts := result.groups.cohorts):
        if len({(each.p0, each.p1) for each in cohorts}) == 1:
            return f"In each cohort, {start} the response rate is {rate(cohorts[0].p0)} or less."
        own = listed(
            f"{rate(each.p0)} in {named_groups([name], 'cohort')} (assumed: {rate(each.p1)})"
            for name, each in zip(result.groups.names, cohorts, strict=True)
        )
        return f"{start} the response rate is at most {own}."
    if spec.joint_rates:
        return f"{start} {null_hypothesis(spec)}."
    is_tested = trial.response if trial else {"power", "freq_power"} & set(spec.all_targets)
    if is_tested and not (spec.only_monitors or spec.cohort_looks):
        return f"{start} {claims(spec)[0]}."
    return ""


def _beside_the_table(result: Result, names: Sequence[str]) -> Iterator[str]:
    """How a main figure differs from the one in the table that answers nearly the same question."""
    spec = result.spec
    errors = {"freq_type1": "type-I error", "familywise": "family-wise error"}
    maxima = [error for name, error in errors.items() if name in names]
    if (
        maxima
        and (control := control_rate(spec)) is not None
        and spec.hypotheses.control_range != (control, control)
    ):
        yield (
            f"The {listed(maxima)} {'is' if len(maxima) == 1 else 'are'} the highest over "
            f"{control_rates(spec)}. The chances under “What to expect” are for a control rate of "
            f"{rate(control)} alone."
        )
    if spec.prefer and "selection" in names:
        yield "Correct selection is that of the least preferred treatment, if it alone works."


def _notes(result: Result, names: Sequence[str]) -> list[str]:
    notes = [known_outcomes(result, chance_cell)] if result.given else []
    trial = trial_of(result)
    notes += _beside_the_table(result, names)
    if result.spec.two_arms and (definition := describe(result).definition):
        notes.append(definition)
    if result.spec.design_priors and {"power", "type1", "en_h0", "en_h1"} & set(names):
        notes.append(
            "A figure “over the prior” is averaged over the design prior, and ignores the assumed rates."
        )
    if borrows_controls(result.spec) and describe(result).uses_prior:
        notes.append(" ".join(analysis_priors_in_words(result.spec)))
    if result.spec.toxicity.cost:
        notes.append(f"A treatment's score is {score(result.spec)}.")
    if safeguard(trial):
        notes.append("Unless its name says so, a figure does not count the stops for toxicity.")
    if trials := simulated_trials(result):
        notes.append(simulation_notice(trials))
    return notes


def _figures(result: Result, names: Sequence[str], assumes_h0: bool) -> Iterator[tuple[str, str]]:
    stated = StatedFigures.of(result)
    for name in filter(stated.has, names):
        if assumes_h0 and name == "freq_power":
            kind = "Conditional chance" if result.given else "Chance"
            each = " per treatment" if result.groups else ""
            yield f"{kind} of a false success{each} at these rates", stated[name]
        elif not (assumes_h0 and name in _IF_IT_WORKS):
            yield swept.figure_label(result.spec, name), stated.with_target(name)


def _strips(flow: Flow) -> Iterator[tuple[str, list[Table]]]:
    for strip in flow.strips:
        header, *rows = strip.rows
        yield strip.title, Table("", header, rows).split(_STRIP_CHARACTERS, repeating=1)


def _shown(result: Result, names: Sequence[str], charts: SuccessCharts, assumes_h0: bool) -> Shown:
    sentences = [opening(result), conduct.dropout(result), question.reference_arm(result)]
    flow = flow_of(result)
    # A table by the number of groups that work has no meaning at rates at which none does.
    has_table = not (assumes_h0 and result.groups)
    return Shown(
        sentence=" ".join(filter(None, sentences)),
        flow=flow,
        strips=list(_strips(flow)),
        figures=list(_figures(result, names, assumes_h0)),
        notes=_notes(result, names),
        chart=charts.of(result) if has_table or trial_of(result).response else None,
        table=main_table(result, planned="assumed") if has_table else None,
    )


def _headline(point: Point, is_held: bool) -> str:
    """With the design held, its size says nothing of the point, and its power does."""
    if not (patients := swept.patients(point.summary)):
        return "These values do not fit together" if point.summary.status == "invalid" else "No design"
    noun = "evaluable patient" if point.result and point.result.spec.dropout else "patient"
    size = f"{'At most ' if len(point.summary.looks) > 1 else ''}{counted(patients, noun)}"
    result = point.result
    if (
        is_held
        and result
        and trial_of(result).response is not None
        and (stated := StatedFigures.of(result)).has("freq_power")
    ):
        what = "chance of a false success" if point.assumes_h0 else "power"
        what = f"conditional {what}" if result.given else what
        each = " for each treatment" if result.groups else ""
        size += f", with a {what} of {stated['freq_power']}{each} at these rates"
    return f"{size}; a target is missed" if point.summary.reason and not point.assumes_h0 else size


def _panel(
    point: Point, problem: str | None, names: Sequence[str], charts: SuccessCharts, is_held: bool
) -> Panel:
    result = point.result
    return Panel(
        name=point_name(point),
        headline=_headline(point, is_held),
        hypothesis=_hypothesis(point.spec, result) if point.spec else "",
        problem=problem,
        reason=None if point.summary.looks else point.summary.reason,
        design=_shown(result, names, charts, point.assumes_h0) if result and result.looks else None,
        spec=phrases.spec_yaml(result.spec) if result and not point.assumes_h0 else "",
    )


def _first_shown(found: Sweep, panels: Sequence[Panel]) -> Point:
    """The point with the spec's own values, or else the first that meets its targets or has a design."""
    own = phrases.spec_yaml(found.start)
    designs = [(point, panel) for point, panel in zip(found.points, panels, strict=True) if panel.design]
    same = [point for point, panel in designs if panel.spec == own]
    met = [point for point, _ in designs if not (point.summary.reason or point.assumes_h0)]
    return [*same, *met, *(point for point, _ in designs), *found.points][0]


def _controls(spec: Spec, found: Sweep, first: Point) -> list[Control]:
    controls = []
    for (key, label), chosen in zip(key_labels(spec, found.keys).items(), first.place, strict=True):
        values = found.values_of(key)
        is_slider = len(values) > 1 and not any(isinstance(value, str) for value in values)
        order = found.ascending(key)
        texts = [(place, value_in_words(spec, key, values[place])) for place in order]
        controls.append(Control(label, texts, is_slider, order.index(chosen)))
    return controls


def sweep_page(spec: Spec, found: Sweep) -> Page:
    names = swept.figure_names(spec, found)
    title = f"{spec.name}: the design at other values" if spec.name else "The design at other values"
    problems = list(map(Problems(spec, found).of, found.points))
    points = list(zip(map(point_name, found.points), problems, strict=True))
    introduction = swept.introduction(found)
    if found.is_held and (rates := planned_rates(spec)):
        introduction += f" The {'amendment' if spec.amendments else 'design'} was planned for {rates}."
    start = title, introduction, *_tables(spec, found), points
    notes = list(swept.notes(spec, found, names, chance_cell))
    if not found.has_results:
        if len(hypotheses := {_hypothesis(point.spec) for point in found.points if point.spec}) == 1:
            notes += hypotheses
        notes.append(f"With more than {limits.PAGE_POINTS} points, this page holds only their table.")
        if found.simulated and (trials := found.simulated[0].summary.figures["simulated_trials"]):
            notes.append(simulation_notice(int(trials)))
        return Page(*start, notes, (), (), ())
    charts = SuccessCharts(found.designs)
    panels = [
        _panel(point, problem, names, charts, found.is_held)
        for point, problem in zip(found.points, problems, strict=True)
    ]
    first = _first_shown(found, panels)
    sizes = list(size_charts(spec, found))
    return Page(*start, notes, _controls(spec, found, first), panels, sizes, point_name(first))
