"""What the rule for toxicity makes of observed toxicities, and how that bears on the decision."""

from collections.abc import Iterator
from dataclasses import replace

from ...common.wording import counted
from ...errors import InputError
from ...exact.lattice import Size
from ...output.content.analysis import at_look
from ...result.figures import ToxicityResult
from ...result.model import Result, plan_of
from ...spec.values import scalars
from ...tasks.analysis import Analysis, Observed
from ...tasks.course import PENDING, Course, SecondRule
from ...tasks.estimates import Estimate
from ...tasks.request import Request, once
from ...tasks.toxicity_finding import ToxicityFinding
from ..parts import Analysing


def _with_toxicities(found: Analysis, result: Result, data: Observed | None) -> Analysis:
    """The analysis of the responders, if they were given, with a stop for toxicity overriding it."""
    responders = found.data["treatment"]["patients"] if found.data else None
    if not (toxicity := result.toxicity):
        return found
    if not data:
        found.warnings.append(
            "This decision is for response alone, and a stop for toxicity would override it. "
            "Add --toxicities."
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


def _judged(toxicity: ToxicityResult, count: int, patients: int) -> ToxicityFinding:
    """The count against the boundary. Between looks it may prove that an earlier boundary was reached."""
    stops = toxicity.stops
    reached = [
        total
        for total, fewest in stops.items()
        if total <= patients and _among_the_first(total, count, patients).start >= fewest
    ]
    verdict = bool(reached) if reached or patients in toxicity.totals else None
    return ToxicityFinding(count, patients, stops.get(patients), verdict, max(reached, default=None))


def _doubts(result: Result, seen: ToxicityFinding, size: int) -> Iterator[str]:
    """Warnings for the latest toxicity looks whose boundaries this count does not show to be unreached."""
    planned = plan_of(result).toxicity
    assert result.toxicity and planned
    latest = {max((n for n in each.totals if n <= size), default=0) for each in (result.toxicity, planned)}
    for total, fewest in result.toxicity.stops.items():
        if total in latest and fewest in _among_the_first(total, seen.toxicities, seen.patients):
            yield (
                f"This assumes that fewer than {fewest} of the first {total} patients had toxicity, "
                f"which the data do not show. To judge that look, give --toxicities COUNT/{total}."
            )


def _certain_stop(toxicity: ToxicityResult, seen: ToxicityFinding) -> list[str]:
    return [
        f"{seen.toxicities} toxicities already reach the boundary at {total} patients, "
        "so the trial is certain to stop by then."
        for total, fewest in toxicity.stops.items()
        if total > seen.patients and seen.toxicities >= fewest
    ][:1]


def _boundary_in_words(seen: ToxicityFinding) -> str:
    if seen.stops is None:
        return f"That is for response alone: the toxicity rule has no look at {seen.patients} patients."
    if seen.stopped_earlier:
        return f"With so many toxicities, the boundary at {seen.reached_at} patients has been reached."
    if not seen.boundary:
        return f"At {seen.patients} patients, no number of toxicities stops the trial."
    return f"At {seen.patients} patients, {seen.boundary} or more toxicities stop the trial."


class _Analysing(Analysing):
    def counts(self, request: Request) -> Observed | None:
        if (text := once("--toxicities", request.flags.get("toxicities", ()))) is None:
            return None
        count, patients = scalars.flag_value("--toxicities", scalars.counts_of, text)
        return Observed(Size(0, patients), (0, count))

    def second_rule(self, result: Result | None) -> SecondRule:
        rule = result.toxicity if result else None
        boundary = dict(zip(rule.totals, rule.boundary, strict=True)) if rule else {}
        return SecondRule("toxicity", ("toxicity", "DLT"), "toxicities", boundary)

    def check(self, result: Result | None, request: Request) -> None:
        if self.counts(request) and not (result and result.toxicity):
            raise InputError(
                "--toxicities: there is no rule to judge them. Give a spec with a toxicity section."
            )
        if result and request.observed and not result.spec.has_response_rule:
            raise InputError(
                f"The data do not fit a {result.spec.design} design. Give them like --toxicities 4/12."
            )

    def amend(self, found: Analysis, result: Result, request: Request) -> Analysis:
        return _with_toxicities(found, result, self.counts(request))

    def after_history(self, found: Analysis, course: Course) -> Analysis:
        if found.toxicity and course.rule:
            total = course.deciding.at.size.total if course.deciding else 0
            stops = None if found.decision in (None, PENDING) else found.decision == "toxicity"
            boundary = course.rule.boundary.get(total)
            found.toxicity = replace(
                found.toxicity, boundary=boundary, stops=stops, reached_at=total if stops else None
            )
        return found

    def data_in_words(self, found: Analysis) -> Iterator[str]:
        if found.toxicity:
            yield f"{found.toxicity.toxicities}/{found.toxicity.patients} toxicities"

    def verdict(self, result: Result, found: Analysis) -> str | None:
        if not (seen := found.toxicity) or (found.history is not None and not found.decision):
            return None
        if found.decision == "toxicity":
            where = "" if seen.stopped_earlier and found.history is None else at_look(result, found)
            if found.history is not None and not where:
                where = f" at {counted(seen.reached_at or seen.patients, 'patient')}"
            return f"Decision{where}: toxicity. The trial stops, whatever the response."
        if found.decision == "inconclusive" and not result.spec.has_response_rule:
            return "Decision: no stop. The trial has reached its end within the boundary."
        if found.decision or found.data:
            return None
        if seen.stops is not None:
            return "No decision: response is judged at this size too. Add --responders."
        ending = " If the trial ends here, add --look final." if "actual" in result.spec.options else ""
        return f"No decision: the toxicity rule has no look at this size.{ending}"

    def remarks(self, result: Result, found: Analysis) -> Iterator[str]:
        if found.toxicity and found.decision:
            yield _boundary_in_words(found.toxicity)


PART = _Analysing()
