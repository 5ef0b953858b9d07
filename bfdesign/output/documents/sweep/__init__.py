"""The page of a sweep, for a reader with only a browser. Its script only chooses which point is shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ....common.blocks import Table
from ....common.figures import FIGURES, figure
from ....common.wording import counted, simulation_notice
from ....result import Result, simulated_trials, trial_of
from ....spec import limits
from ....spec.checks.common import alternative_lies_in_h1
from ....spec.models import Spec
from ....spec.scenarios import borrows_controls
from ....tasks.sweep import Point, Sweep
from ....trial.kinds import safeguard
from ...render.chart import Chart
from ...words import phrases, swept
from ...words.characteristics import known_outcomes
from ...words.description import describe
from ...words.flow import Flow, flow_of
from ...words.hypotheses import claims, planned_rates
from ...words.key_labels import key_labels, value_in_words
from ...words.numbers import StatedFigures, chance_cell
from ...words.priors import analysis_priors_in_words
from ..protocol import conduct, opening, question
from ..protocol.main_table import main_table
from .charts import SuccessCharts, point_name, size_charts


class Control(NamedTuple):
    """A slider if its values are numbers, and otherwise a menu."""

    label: str
    values: Sequence[str]
    is_slider: bool
    chosen: int


@dataclass(frozen=True)
class Shown:
    """What the page shows of a design. `figures` has a label and a value in each row."""

    sentence: str
    flow: Flow
    figures: Sequence[tuple[str, str]]
    notes: Sequence[str]
    chart: Chart | None
    table: Table


@dataclass(frozen=True)
class Panel:
    """One point. `problem` says why it has no design, or which target its design misses."""

    name: str
    headline: str
    problem: str | None
    design: Shown | None
    spec: str


@dataclass(frozen=True)
class Page:
    """`points` has each row's name, and why it misses its targets. Past the limit there is only the table."""

    title: str
    introduction: str
    table: Table
    points: Sequence[tuple[str, str | None]]
    notes: Sequence[str]
    controls: Sequence[Control]
    panels: Sequence[Panel]
    size_charts: Sequence[Chart]


def _cell(point: Point, name: str) -> str:
    """A figure that is never rounded across its point's target."""
    if point.result:
        return (
            StatedFigures(point.result.spec, point.summary.figures).cell(name) if point.result.looks else "–"
        )
    value = point.summary.figures.get(name)
    return chance_cell(value) if FIGURES[name].places is None else figure(name, value)


def _table(spec: Spec, found: Sweep, names: Sequence[str]) -> Table:
    points, labels = found.points, key_labels(spec, found.keys)
    columns = [
        (labels[key], [value_in_words(spec, key, point.values[key]) for point in points])
        for key in found.keys
    ]
    columns += [*swept.size_columns(found).items(), *swept.rule_columns(found).items()]
    columns += [
        (swept.figure_heading(spec, found, name), [_cell(point, name) for point in points]) for name in names
    ]
    columns += swept.bound_columns(found, chance_cell).items()
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table("", [heading for heading, _ in columns], rows)


def _notes(result: Result, names: Sequence[str]) -> list[str]:
    notes = [known_outcomes(result, chance_cell)] if result.given else []
    trial = trial_of(result)
    if trial.response and not result.spec.only_monitors:
        notes.append(f"H0, the null hypothesis, is that {claims(result.spec)[0]}.")
    if result.spec.two_arms and (definition := describe(result).definition):
        notes.append(definition)
    if result.spec.design_priors and {"power", "type1", "en_h0", "en_h1"} & set(names):
        notes.append(
            "A figure “over the prior” is averaged over the design prior, and ignores the assumed rates."
        )
    if borrows_controls(result.spec) and describe(result).uses_prior:
        notes.append(" ".join(analysis_priors_in_words(result.spec)))
    if safeguard(trial):
        notes.append("Unless its name says so, a figure does not count the stops for toxicity.")
    if trials := simulated_trials(result):
        notes.append(simulation_notice(trials))
    return notes


def _shown(result: Result, names: Sequence[str], charts: SuccessCharts) -> Shown:
    stated = StatedFigures.of(result)
    known = filter(stated.has, names)
    figures = [(swept.figure_label(result.spec, name), stated.with_target(name)) for name in known]
    sentences = [opening(result), conduct.dropout(result), question.reference_arm(result)]
    return Shown(
        sentence=" ".join(filter(None, sentences)),
        flow=flow_of(result),
        figures=figures,
        notes=_notes(result, names),
        chart=charts.of(result),
        table=main_table(result, planned="assumed"),
    )


def _assumes_h0(result: Result) -> bool:
    """Whether a held design is shown at rates for which no design could be planned."""
    return any(alternative_lies_in_h1.run(result.spec))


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
        what = "chance of a false success" if _assumes_h0(result) else "power"
        what = f"conditional {what}" if result.given else what
        size += f", with a {what} of {stated['freq_power']} at these rates"
    return f"{size}; a target is missed" if point.summary.reason else size


def _problem(point: Point) -> str | None:
    """In plain words, and then in those of the spec, with their remedy."""
    if not (reason := point.summary.reason):
        return None
    if point.summary.status == "invalid":
        plain = "No trial can be planned with these values together."
    elif point.summary.looks:
        plain = "With these values, the design does not meet all its targets."
    else:
        plain = "No design within the sizes that were searched meets the targets."
    return f"{plain} For the statistician: {reason}"


def _panel(point: Point, names: Sequence[str], charts: SuccessCharts, is_held: bool) -> Panel:
    result = point.result
    design = _shown(result, names, charts) if result and result.looks else None
    spec = phrases.spec_yaml(result.spec) if result and not (is_held and _assumes_h0(result)) else ""
    return Panel(point_name(point), _headline(point, is_held), _problem(point), design, spec)


def _first_shown(spec: Spec, found: Sweep, panels: Sequence[Panel]) -> Point:
    """The point with the spec's own values, or else the first that meets its targets."""
    own = phrases.spec_yaml(spec)
    same = (point for point, panel in zip(found.points, panels, strict=True) if panel.spec == own)
    met = (point for point in found.points if not point.summary.reason)
    return next(same, None) or next(met, found.points[0])


def _controls(spec: Spec, found: Sweep, first: Point) -> list[Control]:
    controls = []
    for (key, label), chosen in zip(key_labels(spec, found.keys).items(), first.place, strict=True):
        values = found.values_of(key)
        is_slider = len(values) > 1 and not any(isinstance(value, str) for value in values)
        controls.append(
            Control(label, [value_in_words(spec, key, each) for each in values], is_slider, chosen)
        )
    return controls


def sweep_page(spec: Spec, found: Sweep) -> Page:
    names = swept.figure_names(spec, found)
    title = f"{spec.name}: the design at other values" if spec.name else "The design at other values"
    points = [(point_name(point), _problem(point)) for point in found.points]
    introduction = swept.introduction(found)
    if found.is_held and (rates := planned_rates(spec)):
        introduction += f" It was planned for {rates}."
    start = title, introduction, _table(spec, found, names), points
    notes = list(swept.notes(spec, found, names, chance_cell))
    if not found.has_results:
        notes.append(f"With more than {limits.PAGE_POINTS} points, this page holds only their table.")
        if found.simulated and (trials := found.simulated[0].summary.figures["simulated_trials"]):
            notes.append(simulation_notice(int(trials)))
        return Page(*start, notes, (), (), ())
    charts = SuccessCharts(found.designs)
    panels = [_panel(point, names, charts, found.is_held) for point in found.points]
    controls = _controls(spec, found, _first_shown(spec, found, panels))
    return Page(*start, notes, controls, panels, list(size_charts(spec, found)))
