"""What the rule for toxicity makes of observed toxicities, and how that bears on the decision."""

from collections.abc import Iterator

from ...exact.lattice import Size
from ...result import Result, ToxicityResult, plan_of
from ...spec.values import scalars
from ...tasks.analysis import Analysis, Observed, ToxicityFinding
from ...tasks.estimates import Estimate


def read_toxicities(text: str | None) -> Observed | None:
    if text is None:
        return None
    count, patients = scalars.flag_value("--toxicities", scalars.counts_of, text)
    return Observed(Size(0, patients), (0, count))


def with_toxicities(found: Analysis | None, result: Result, data: Observed | None, level: float) -> Analysis:
    """`found` is the analysis of the responders, if they were given. A stop for toxicity prevails over it."""
    responders = found.data["treatment"]["patients"] if found else None
    found = found or Analysis({}, None, None, None, None, level, {}, {})
    if not (toxicity := result.toxicity):
        return found
    if not data:
        found.warnings.append(
            "This decision is for response alone, and a stop for toxicity prevails. Add --toxicities."
        )
        return found
    found.toxicity = seen = _judged(toxicity, data.counts[1], data.size.total)
    if seen.stops:
        found.decision, found.estimate, found.warnings = "toxicity", Estimate(), []
        return found
    response_looks = [look.total for look in result.looks if result.spec.has_response_rule]
    if seen.stops is not None:
        if seen.patients not in response_looks and responders in (None, seen.patients):
            found.decision = "inconclusive" if seen.patients == toxicity.totals[-1] else "continue"
            found.warnings = []
        elif responders is None:
            found.warnings.append(f"At {seen.patients} patients response is judged too. Add --responders.")
    found.warnings += _doubts(result, seen, max(seen.patients, responders or 0))
    if found.decision in (None, "continue"):
        found.warnings += _certain_stop(toxicity, seen)
    return found


def _among_the_first(total: int, count: int, patients: int) -> range:
    """The numbers of toxicities among the first patients that fit a count at another size."""
    return range(count - max(patients - total, 0), min(count + max(total - patients, 0), total) + 1)


def _stops(toxicity: ToxicityResult) -> dict[int, int]:
    """The looks that can stop, with their counts."""
    return {total: count for total, count in zip(toxicity.totals, toxicity.boundary, strict=True) if count}


def _judged(toxicity: ToxicityResult, count: int, patients: int) -> ToxicityFinding:
    """Also between looks, the count may be so high that an earlier boundary must have been reached."""
    stops = _stops(toxicity)
    reached = [
        total
        for total, fewest in stops.items()
        if total <= patients and _among_the_first(total, count, patients).start >= fewest
    ]
    verdict = bool(reached) if reached or patients in toxicity.totals else None
    return ToxicityFinding(count, patients, stops.get(patients), verdict, max(reached, default=None))


def _doubts(result: Result, seen: ToxicityFinding, size: int) -> Iterator[str]:
    """Of the latest look, and the latest planned one, those that the count does not show to be passed."""
    planned = plan_of(result).toxicity
    assert result.toxicity and planned
    latest = {max((n for n in each.totals if n <= size), default=0) for each in (result.toxicity, planned)}
    for total, fewest in _stops(result.toxicity).items():
        if total in latest and fewest in _among_the_first(total, seen.toxicities, seen.patients):
            yield (
                f"This assumes that fewer than {fewest} of the first {total} patients had toxicity, "
                f"which the data do not show. To judge that look, give --toxicities COUNT/{total}."
            )


def _certain_stop(toxicity: ToxicityResult, seen: ToxicityFinding) -> list[str]:
    return [
        f"{seen.toxicities} toxicities already reach the boundary at {total} patients, "
        "so the trial is certain to stop by then."
        for total, fewest in _stops(toxicity).items()
        if total > seen.patients and seen.toxicities >= fewest
    ][:1]
