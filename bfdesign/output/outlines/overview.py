"""What `compare` and `sweep` print: many designs in one table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import assert_never

from ...common.blocks import Block, Items, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, simulation_notice
from ...designs.registry import terms_of
from ...result import Result, simulated_trials, trial_of
from ...spec.models import Spec
from ...tasks.comparison import Digest, with_rules
from ...tasks.sweep import Point, Sweep
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, safeguard
from ..sections import endpoints, estimation, phrases, timeline
from ..sections.basket import design as basket
from ..sections.treatments import design as treatments

_COMPARED = ("type1", "power", "early_futility_h0", "en_h0", "en_h1")
_WIDTH = 80
_MOST_ROWS = 200
_MOST_REASONS = 5


def _looks(summary: Digest) -> str:
    if len(looks := summary.looks) > 3:
        return f"{looks[0]}…{looks[-1]} ({len(looks)})"
    return ", ".join(map(str, looks)) or "none"


def _sides(results: Mapping[str, Result]) -> str:
    """The sides of the type-I errors, by design where they differ."""
    designs: dict[str, list[str]] = {}
    for label, result in results.items():
        designs.setdefault(result.spec.hypotheses.sides, []).append(label)
    if len(designs) == 1:
        return next(iter(designs))
    return "; ".join(f"{sides} for {listed(labels)}" for sides, labels in designs.items())


def _further_cells(result: Result) -> Iterator[tuple[str, dict[str, str]]]:
    match trial := trial_of(result):
        case Arm() | Safety():
            pass
        case Several():
            yield treatments.compared(result)
        case Basket():
            yield basket.compared(result)
        case Estimation():
            yield estimation.compared(result)
        case TwoEndpoints():
            yield endpoints.compared(result)
        case _:
            assert_never(trial)
    if result.timeline:
        yield timeline.compared(result)


def _further_tables(results: Mapping[str, Result]) -> Iterator[Block]:
    """The tables of the trials with several treatments, of the baskets, and of time."""
    tables: dict[tuple[str, ...], list[list[str]]] = {}
    for label, result in results.items():
        for caption, cells in _further_cells(result) if result.looks else ():
            tables.setdefault((caption, *cells), []).append([label, *cells.values()])
    for (caption, *headings), rows in tables.items():
        yield Table(caption, ["", *headings], rows)
    for label, result in results.items():
        if trials := simulated_trials(result):
            yield Paragraph(f"{label}: {simulation_notice(trials)}")


def comparison(results: Mapping[str, Result]) -> Iterator[Block]:
    designs = {label: Digest.of(result) for label, result in results.items()}
    bayesian = {label: each for label, each in designs.items() if results[label].spec.design_priors}
    terms = sorted({terms_of(each.spec).futility for each in results.values() if len(each.looks) > 1}) or [
        "futility"
    ]
    early_stop = f"{terms[0].capitalize() if len(terms) == 1 else 'Futility'} H0"
    header = ["Type-I", "Power", early_stop, "E[N] H0", "E[N] H1"]
    ruled = with_rules(results)
    # A search for a rule that found none has a row too.
    sought = [label for label, each in results.items() if not each.looks and each.spec.shown_targets]
    tests = {
        label: each
        for label, each in designs.items()
        if label in ruled or (label in sought and not results[label].spec.cohort_looks)
    }
    for heading, prefix, shown in (
        ("At fixed true rates:", "freq_", tests),
        ("Averaged over the design priors:", "", bayesian),
    ):
        rows = []
        for label, each in shown.items():
            figures = (figure(name, each.figures[prefix + name]) for name in _COMPARED)
            rows.append([f"{label} *" if each.reason else label, _looks(each), *figures])
        if rows:
            yield Table(heading, ["", "Looks", *header], rows, left=(0, 1))
    if tests:
        per_treatment = " With several treatments, these figures are for one of them."
        yield Paragraph(
            f"Type-I is {_sides(results)}, and at fixed rates the maximum over H0. "
            f"{early_stop} is the probability of an early stop for {listed(terms, 'or')}, "
            "and E[N] the expected sample size. Many looks are shown as first…last (number)."
            + per_treatment
            * any(result.spec.groups > 1 and not result.spec.cohort_looks for result in results.values())
        )
    yield from _further_tables(results)
    ranges = {label: phrases.control_range(result.spec) for label, result in results.items()}
    if narrowed := [f"{label}: Type-I is the maximum{text} only." for label, text in ranges.items() if text]:
        yield Paragraph("\n".join(narrowed))
    if alone := [label for label, result in ruled.items() if safeguard(trial_of(result))]:
        yield Paragraph(
            f"For {listed(alone)}, the error rates and expected sizes do not count the stops for toxicity."
        )
    if failed := [f"* {label}: {each.reason}" for label, each in designs.items() if each.reason]:
        yield Paragraph("\n".join(failed))


def swept_figures(spec: Spec, found: Sweep) -> list[str]:
    """The figures that a sweep is about: frequentist ones where those are planned for or varied."""
    summaries, listed = [point.summary for point in found.points], spec.targets.listed
    at_points = not spec.design_priors
    of_rates = ("hypotheses.rates", "hypotheses.p1", "targets.freq_power")
    names = [] if at_points else ["power"]
    if at_points or "freq_power" in listed or any(key.startswith(of_rates) for key in found.keys):
        names.append("freq_power")
    names.append("freq_type1" if at_points or "freq_type1" in listed else "type1")
    names += ["ce_h0"] if "ce_h0" in listed and len(names) < 3 else []
    if any(len(each.looks) > 1 for each in summaries):
        sizes = spec.search.shown_sizes
        names += (f"freq_{size.removeprefix('freq_')}" if at_points else size for size in sizes)
    names += [*_of_the_whole_trial(found), "half_width", "probability", "coverage"]
    return [name for name in names if any(each.figures.get(name) is not None for each in summaries)]


def _of_the_whole_trial(found: Sweep) -> Iterator[str]:
    """The figures of several groups and of time that are worth showing, if the points have them."""
    spec = found.last
    if spec.cohort_looks:
        yield from ("power_alone", "type1_among_working", *["familywise"] * bool(spec.targets.familywise))
    else:
        is_untested = all(point.summary.figures.get("power") is None for point in found.points)
        yield from ("n_max", "familywise", *["selection"] * bool(spec.targets.selection or is_untested))
    kind = "" if spec.design_priors and not spec.search.expected_size.startswith("freq_") else "freq_"
    yield from ("months", f"{kind}months_h0", f"{kind}enrolled_h0")


def short_keys(keys: Sequence[str]) -> list[str]:
    return [".".join(key.split(".")[-2:]).removeprefix("hypotheses.").removeprefix("search.") for key in keys]


def sweep(spec: Spec, found: Sweep) -> Iterator[Block]:
    points, names = found.points, swept_figures(spec, found)
    failed = [point for point in points if point.summary.reason]
    start = "The design is recalibrated at each point."
    if found.is_held:
        looks = next(point.summary.looks for point in points if point.summary.looks)
        start = f"The design with looks at {phrases.schedule(looks)} patients is kept fixed."
    yield Paragraph(f"{start} The targets are met at {len(points) - len(failed)} of {len(points)} points.")

    def place(point: Point) -> list[str]:
        return [spec.said(key, value) for key, value in point.values.items()]

    rows = []
    for point in points[:_MOST_ROWS]:
        verdict = {"feasible": "met", "invalid": "invalid"}.get(point.summary.status, "MISSED")
        figures = (figure(name, point.summary.figures.get(name)) for name in names)
        rows.append([*place(point), *([] if found.is_held else [_looks(point.summary)]), *figures, verdict])
    words = short_keys(found.keys) + ([] if found.is_held else ["looks"])
    caption = f"The first {_MOST_ROWS} points; sweep.csv has them all." if len(points) > _MOST_ROWS else ""
    table = Table(caption, [*words, *names, "targets"], rows, left=(*range(len(words)), len(words + names)))
    yield from table.split(_WIDTH, repeating=len(found.keys))
    if errors := [name for name in names if name.endswith("type1")]:
        sides = (
            "has the sides of each point's test"
            if "hypotheses.test" in found.keys
            else f"is {spec.hypotheses.sides}"
        )
        yield Paragraph(f"The type-I error, {errors[0]}, {sides}.")
    if simulated := found.simulated:
        which = (
            "At every point"
            if len(simulated) == len(points)
            else f"At {listed(', '.join(place(each)) for each in simulated)}"
        )
        yield Paragraph(
            f"{which}: {simulation_notice(int(simulated[0].summary.figures['simulated_trials'] or 0))}"
        )
    if "freq_type1" in names and spec.hypotheses.control_range:
        is_varied = "hypotheses.control_range" in found.keys
        where = " in each point's control range" if is_varied else phrases.control_range(spec)
        yield Paragraph(f"freq_type1 is the maximum{where} only.")
    if failed and not found.is_held:
        reasons = [f"At {', '.join(place(each))}: {each.summary.reason}" for each in failed[:_MOST_REASONS]]
        if len(failed) > _MOST_REASONS:
            reasons.append(f"sweep.csv has the reasons for all {len(failed)} points.")
        yield Items(reasons)
