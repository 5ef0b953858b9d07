"""The charts on a sweep's page: a design's chance of success, and the sample size along each control."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, cached_property, partial

import numpy as np

from ....common.wording import number, shortened
from ....designs.registry import terms_of
from ....exact.lattice import Floats
from ....result import Result, trial_of
from ....spec.models import Spec
from ....tasks.sweep import Point, Sweep
from ....tasks.true_rates import control_rate, curves, landmarks, rates_to_show
from ....trial.kinds import tested_rule
from ...render.chart import Chart, ChartAxis, Frame, Line, Mark, Shape, Tick, apart
from ...words import names, phrases, swept
from ...words.amendments import conditional_on
from ...words.key_labels import key_labels, value_in_words
from ...words.numbers import chance_cell, rate

_RATES = 81
_CHANCE = ChartAxis.over("", 0, 1, rate)
_MOST_NAMED_TICKS = 5
_ABOVE_THE_AXIS = 1.04
_MEANINGS = {
    "hollow": "At a hollow point the targets are not met.",
    "cross": "At a cross there is no design.",
}


def point_name(point: Point) -> str:
    return "-".join(map(str, point.place))


class SuccessCharts:
    """The charts of a sweep's designs. They share their axes, so that only the curve moves."""

    def __init__(self, designs: Sequence[Result]) -> None:
        self._designs = designs
        self._frame = cache(
            lambda label: Frame(ChartAxis.over(label, self._rates[0], self._rates[-1], rate), _CHANCE)
        )

    @cached_property
    def _rates(self) -> Floats:
        return rates_to_show(self._designs, _RATES)

    def of(self, result: Result) -> Chart | None:
        """A design that has neither one rule in counts nor scenarios of its groups has only its table."""
        if tested_rule(trial_of(result)):
            return self._by_true_rate(result)
        groups = result.groups
        if not (groups and groups.scenarios):
            return None
        # Where cohorts differ, the number that work does not settle a cohort's chance.
        designs = {(each.p0, each.p1, *each.looks, *each.futility) for each in groups.cohorts or ()}
        return _by_number_working(result) if len(designs) < 2 else None

    def _by_true_rate(self, result: Result) -> Chart:
        spec = result.spec
        terms = terms_of(spec)
        planned = sorted(set(landmarks(spec).values()))
        found = curves(result, np.append(self._rates, planned))
        chances, at_planned = np.split(found.conclusions[terms.aim], [_RATES])
        treated = f" with {names.treatment(spec)}" if spec.two_arms else ""
        frame = self._frame(f"True {terms.rate_name}")
        if not trial_of(result).response:
            subject, outcome = "of a stop for toxicity", "Stop for toxicity"
        else:
            outcome = "No early stop" if spec.only_monitors else names.outcome(spec, terms.aim, final=True)
            subject = f"of the outcome “{outcome}”{' for each treatment' if spec.groups > 1 else ''}"
        lines = [Line(outcome, frame.path(self._rates, chances))]
        if (stops := found.early_stops.get("futility")) is not None:
            label = f"Early stop {names.stops_for(spec, 'futility')}"
            lines.append(Line(label, frame.path(self._rates, stops[:_RATES])))
        caption = f"The chance {subject}, by the true {terms.rate_name}{treated}"
        if result.given:
            caption = (
                f"The conditional chance {subject}, {conditional_on(spec)}, by the true {terms.rate_name}"
            )
        if (control := control_rate(spec)) is not None:
            caption += f", if that with {names.control(spec)} is {rate(control)}"
        marks = [
            Mark(*place, chance_cell(min(chance, 1 - 1e-12)))
            for place, chance in zip(frame.placed(planned, at_planned), at_planned, strict=True)
        ]
        return Chart(f"{caption}{phrases.without_toxicity_stops(result)}.", frame, lines, apart(marks))


def _by_number_working(result: Result) -> Chart:
    assert result.groups
    groups = result.groups
    noun = "cohort" if result.groups.cohorts else "treatment"
    counts = range(len(groups.names) + 1)
    frame = Frame(
        ChartAxis.over(f"Number of {noun}s that work", 0, counts[-1], number, least_step=1), _CHANCE
    )
    standard = list(zip(counts, groups.scenarios, strict=False))
    if groups.familywise is None:
        chosen = [sum((each.selected or [])[:count]) if count else math.nan for count, each in standard]
        series = {"A working treatment is selected": chosen}
    else:
        working = [min(each.efficacy[:count], default=math.nan) for count, each in standard]
        others = [max(each.efficacy[count:], default=math.nan) for count, each in standard]
        series = {f"A working {noun} succeeds": working, f"An ineffective {noun} succeeds": others}
    lines = [Line(label, frame.path(counts, values)) for label, values in series.items()]
    caption = f"The chance of success, by the number of {noun}s that work{phrases.by_simulation(result)}."
    if prefer := result.spec.prefer:
        which = "most" if prefer == "first" else "least"
        caption += f" Those that work are the first, which are the {which} preferred."
    return Chart(caption, frame, lines, ())


def _along(
    label: str, values: Sequence[float | str], written: Callable[[float | str], str], is_numeric: bool
) -> tuple[ChartAxis, list[float]]:
    """A control's axis, and the places of its values on it."""
    if is_numeric:
        places = list(map(float, values))
        least_step = 1 if all(place.is_integer() for place in places) else 0
        return ChartAxis.over(label, min(places), max(places), written, least_step), places
    stride = math.ceil(len(values) / _MOST_NAMED_TICKS)
    texts = shortened(list(map(written, values)), 50 // min(len(values), _MOST_NAMED_TICKS))
    ticks = [Tick(index, text) for index, text in enumerate(texts)][::stride]
    return ChartAxis(label, -0.5, len(values) - 0.5, ticks), list(map(float, range(len(values))))


def size_charts(spec: Spec, found: Sweep) -> Iterator[Chart]:
    """For each control, a chart for every setting of the others. None if the size never moves."""
    sizes = {size for point in found.points if (size := swept.patients(point.summary))}
    if len(sizes) < 2:
        return
    patients = ChartAxis.over("", 0, 1.15 * max(sizes), number, least_step=1)
    for axis, (key, label) in enumerate(key_labels(spec, found.keys).items()):
        if len(values := found.values_of(key)) < 2:
            continue
        is_numeric = key not in spec.reciprocals and not any(isinstance(value, str) for value in values)
        order = found.ascending(key)
        ascending = [values[place] for place in order]
        scale, along = _along(label, ascending, partial(value_in_words, spec, key), is_numeric)
        places = dict(zip(order, along, strict=True))
        frame = Frame(scale, patients)
        by_others = defaultdict(list)
        for point in found.points:
            by_others[point.place[:axis] + point.place[axis + 1 :]].append((places[point.place[axis]], point))
        for row in by_others.values():
            yield _size_chart(frame, sorted(row, key=lambda each: each[0]))


def _size_chart(frame: Frame, row: Sequence[tuple[float, Point]]) -> Chart:
    """A point with no design stands above the axis, where it cannot be read as a size."""
    x, sizes = [place for place, _ in row], [swept.patients(point.summary) for _, point in row]
    places = frame.placed(x, [size or _ABOVE_THE_AXIS * frame.y.high for size in sizes])
    marks = [
        Mark(*place, str(size or "no design"), point_name(point), _shape(size, point))
        for place, size, (_, point) in zip(places, sizes, row, strict=True)
    ]
    line = Line("", frame.path(x, [size or math.nan for size in sizes]))
    meanings = [text for shape, text in _MEANINGS.items() if any(mark.shape == shape for mark in marks)]
    return Chart(" ".join(["The maximum number of patients.", *meanings]), frame, [line], marks)


def _shape(size: int | None, point: Point) -> Shape:
    if not size:
        return "cross"
    return "hollow" if point.summary.reason else "dot"
