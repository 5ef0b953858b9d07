"""What the summary and the report's appendix say about the toxicity rule."""

from collections.abc import Collection, Iterator
from itertools import groupby

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import number, percent, probability
from ...designs.registry import terms_of
from ...result import Result
from ...spec.models import Spec
from ...trial.kinds import Trial, response_sizes
from ...trial.toxicity.endings import Boundary
from . import phrases


def _runs(boundary: Boundary, apart: Collection[int]) -> Iterator[tuple[list[int], int | None]]:
    """Consecutive sizes with the same boundary, and that boundary. The sizes to keep `apart` stand alone."""
    pairs = zip(boundary.totals, boundary.counts, strict=True)
    for (count, _), run in groupby(pairs, lambda pair: (pair[1], pair[0] in apart and pair[0])):
        totals = [total for total, _ in run]
        is_consecutive = totals[-1] - totals[0] == len(totals) - 1
        is_unbroken = is_consecutive and not any(totals[0] < each < totals[-1] for each in apart)
        yield from [(totals, count)] if is_unbroken else (([total], count) for total in totals)


def decision_cells(trial: Trial, boundary: Boundary) -> dict[int, tuple[str, str]]:
    """For the decision table: by the first size of each row, the row's range of sizes and its boundary."""
    cells = {}
    for totals, count in _runs(boundary, apart=[size.total for size in response_sizes(trial)]):
        span = "–".join(map(str, dict.fromkeys((totals[0], totals[-1]))))
        cells[totals[0]] = span, f"≥{count}" if count else "–"
    return cells


def method(result: Result, boundary: Boundary) -> Iterator[str]:
    acceptable = f"{percent(result.spec.toxicity.rates['acceptable'])}%"
    threshold = boundary.threshold
    if threshold and result.spec.toxicity.prior:
        yield (
            f"The toxicity boundary is reached when the posterior probability of a rate above {acceptable} "
            f"is at least {number(threshold)}."
        )
    elif threshold:
        yield (
            "The toxicity boundary is of Pocock's type. It is reached when the exact binomial p-value "
            f"against a rate of {acceptable} is at most {number(threshold)}."
        )


def _association(spec: Spec) -> str:
    ratio = spec.toxicity.association
    if ratio == 1:
        return "if response and toxicity are independent"
    return f"at an odds ratio of {number(ratio)} between response and toxicity"


def stop_labels(spec: Spec) -> dict[str, str]:
    rates = zip(("false_stop", "true_stop"), spec.toxicity.rates.values(), strict=True)
    start = "Overall P" if spec.known_outcomes else "P"
    return {name: f"{start}(toxicity stop) at toxicity {number(rate)}" for name, rate in rates}


def size_labels(spec: Spec) -> dict[str, str]:
    """The expected sizes of a trial that is watched for toxicity alone."""
    rates = zip(("freq_en_h0", "freq_en_h1"), spec.toxicity.rates.values(), strict=True)
    return {name: f"Expected sample size at a rate of {number(rate)}" for name, rate in rates}


def labels_beside_response(spec: Spec, boundary: Boundary) -> dict[str, str]:
    if boundary.is_co_primary:
        return {
            "type1_toxicity": f"Success under H1 at toxicity {number(spec.toxicity.rates['unacceptable'])}"
        }
    return stop_labels(spec) | {"joint_power": phrases.label(spec, "joint_power")}


def endings_table(result: Result) -> Table:
    """How a trial with a rule for response ends under both rules."""
    assert result.toxicity and result.toxicity.scenarios
    spec = result.spec
    scenarios = {key: each for key, each in result.toxicity.scenarios.items() if each}
    occur = {name for endings in scenarios.values() for name, value in endings.items() if value}
    names = [name for name in scenarios["h0_acceptable"] if name in {*occur, "efficacy"} - {"en"}]
    points = {"h0": phrases.null_point(result) or "", "h1": phrases.point_alternative(spec) or ""}
    rows = []
    for key, endings in scenarios.items():
        place = [points[key[:2]], number(spec.toxicity.rates[key[3:]])]
        rows.append([*place, *(probability(endings[name]) for name in names), figure("en_h0", endings["en"])])
    headings = [terms_of(spec).heading(name, final=True) for name in names]
    header = ["Response", "Tox. rate", *headings, "Mean size"]
    return Table(f"How {phrases.one_unit(spec)} ends under both rules, {_association(spec)}.", header, rows)
