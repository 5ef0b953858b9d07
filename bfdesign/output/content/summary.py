"""What `calibrate` and `power` print: the answer first, then the evidence for it."""

from collections.abc import Iterator
from typing import Any

from ...blocks import Block, Heading, Paragraph, Table
from ...designs.bayes_factor.wording import OBJECTIVES
from ...designs.calibration import describe
from ...result import Result
from ...spec.models import BayesFactorSpec, Spec
from ...spec.sections import ONE_STAGE, TWO_STAGE
from ...tasks.cut_short import Standing
from ...wording import figure, listed, number, probability
from . import phrases, tables
from .plan import plan, title

_MOST_COLUMNS = 45
_MOST_STEPS = 16


def summary(result: Result, with_decisions: bool = True) -> Iterator[Block]:
    name = result.spec.name
    yield Heading(f"{name}: {describe(result).title}" if name else title(result), 1)
    if result.reason:
        yield Paragraph(result.reason.message)
    if result.looks:
        yield Paragraph("\n".join(plan(result)))
        yield tables.characteristics(result)
        if with_decisions:
            yield from tables.decisions(result, _MOST_COLUMNS)
    if result.looks and result.spec.design in TWO_STAGE and not result.spec.looks:
        yield Paragraph(_objective(result.spec))
    yield from search_notes(result)
    yield tables.assumptions(result.spec, result.parameters)


def _objective(spec: Spec) -> str:
    search = spec.search
    if search.method == "anchored":
        return "The final size is a one-stage design's, and only the interim was searched (method: anchored)."
    other = "" if search.objective == "n_max" else " search.objective: n_max gives the least final size."
    return f"Of the designs searched that meet the targets, this has {OBJECTIVES[search.objective]}.{other}"


def search_notes(result: Result) -> Iterator[Block]:
    search = result.search
    if any((search.get("first_reached") or {}).values()):
        yield Paragraph(_first_sizes(result))
    if search.get("admissible"):
        yield _admissible(search["admissible"], result.spec.hypotheses.lower_is_better)
    if search.get("steps"):
        yield _steps(search["steps"])
    if search.get("lower_bound") and result.looks:
        predictive = search.get("predictive_en_h0")
        other = f" The best predictive design expects {figure('en_h0', predictive)}." if predictive else ""
        yield Paragraph(describe(result).method + other)


def _first_sizes(result: Result) -> str:
    spec, first = result.spec, result.search.get("first_feasible")
    reached = [f"{name} at {size}" for name, size in result.search["first_reached"].items() if size]
    which = "A one-stage design" if spec.design in TWO_STAGE else "The search"
    together = f"; all together at {first}" if first and len(reached) > 1 else ""
    why, beside = "", result.search.get("one_stage")
    if spec.design in ONE_STAGE and result.looks and first != result.looks[0].total:
        cushion = ", with search.power_cushion added" if spec.search.power_cushion else ""
        why = f" The size chosen is the first from which the targets go on holding{cushion}."
    elif beside and not first:
        why = " None meets all the targets; the one shown beside has this design's final size."
    elif beside and beside["total"] != first:
        why = f" The one shown beside, of {beside['total']}, is the first from which they go on holding."
    return f"{which} first meets {listed(reached)}{together}.{why}"


def _admissible(designs: list[dict[str, Any]], lower_is_better: bool) -> Table:
    rows = []
    for row in designs:
        names = [name for name, end in (("Minimax", 0), ("Optimal", -1)) if row is designs[end]]
        looks = (row["r1"], row["interim"]), (row["r"], row["total"])
        cutoffs = [f"{patients - good if lower_is_better else good}/{patients}" for good, patients in looks]
        figures = [figure(name, row[name]) for name in ("type1", "power", "pet_h0")]
        label = "Both" if len(names) == 2 else names[0] if names else "Admissible"
        rows.append(
            [label, *cutoffs, *figures, f"{row['en_h0']:.2f}", "{:.3f}–{:.3f}".format(*row["weights"])]
        )
    rule, counts = "Each stops at r1 or fewer responders of n1, and succeeds above r of n.", ["r1/n1", "r/n"]
    if lower_is_better:
        rule, counts = "Each stops at e1 or more events of n1, and succeeds below e of n.", ["e1/n1", "e/n"]
    best = "It has the least q·n + (1 − q)·E[N] under H0 for the weights q shown."
    header = ["", *counts, "Type-I", "Power", "Stop H0", "E[N] H0", "q"]
    return Table(f"From minimax to optimal. {rule} {best}", header, rows)


def _steps(steps: list[dict[str, Any]]) -> Table:
    rows: list[list[str]] = [
        [step["step"].capitalize(), *(number(step[key]) for key in ("total", "nu", "theta_l"))]
        + [figure(name, step[name]) for name in ("type1", "power", "en_h0")]
        for step in steps
    ]
    if len(rows) > _MOST_STEPS:
        rows[4:-8] = [[f"… {len(rows) - 12} more steps"]]
    return Table("", ["Step", "Patients", "nu", "theta_l", "Type-I", "Power", "E[N] H0"], rows)


def cut_short(result: Result, total: int, found: dict[str, Standing | None]) -> Table:
    spec = result.spec
    columns = {"freq_h0": "H0 rates" if spec.two_arms else phrases.null_point(spec)}
    columns["freq_h1"] = "H1 rates" if spec.two_arms else phrases.point_alternative(spec)
    if isinstance(spec, BayesFactorSpec):
        columns = {"h0": "H0 prior", "h1": "H1 prior"} | columns
    shown = {scenario: label or "" for scenario, label in columns.items() if found[scenario]}
    labels = {
        "futility": "Stopped for futility",
        "success": "Success declared or certain",
        **({"harm": "Stopped for harm"} if spec.hypotheses.is_two_sided else {}),
        "undecided": "Undecided",
        "mean_predictive_probability": "Mean predictive probability",
    }
    rows = [
        [label, *(probability(getattr(found[scenario], key)) for scenario in shown)]
        for key, label in labels.items()
    ]
    caption = (
        f"If the trial is cut short at {total} patients, with the planned rule unchanged. "
        "In the mean, a trial that has stopped counts as 0, or as 1 if it succeeded."
    )
    return Table(caption, ["", *shown.values()], rows)
