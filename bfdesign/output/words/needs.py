"""What a trial needs next, in responders or in patients."""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from ...common.wording import counted, listed, sentence_case
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis.course import Course, Series, Tally
from ...trial.stages import GOES_ON, Stage
from . import pairs, phrases


class Naming(NamedTuple):
    """What the sentences call a planned analysis, and the trial or group that needs something."""

    analysis: Callable[[int], str]
    subject: str

    def of(self, at: Stage) -> str:
        assert at.number
        if at.size.control:
            return f"{self.analysis(at.number)} ({at.size.control} control, {at.size.treatment} treatment)"
        return f"{self.analysis(at.number)} ({counted(at.size.total, 'patient')})"


def _unknown(series: Series, total: int) -> int:
    """The outcomes that a look of this size still lacks."""
    seen = series.first(total)
    return seen.pending + total - seen.patients


def _whose(series: Series, total: int) -> str:
    """The patients whose outcomes it lacks."""
    seen = series.first(total)
    to_come = total - seen.patients
    pending = "the pending patient" if seen.pending == 1 else f"the {seen.pending} pending patients"
    if seen.pending:
        return f"{pending} and the next {'one' if to_come == 1 else to_come}" if to_come else pending
    return "the next patient" if to_come == 1 else f"the next {to_come} patients"


def _among(series: Series, total: int) -> str:
    return f"{'from' if _unknown(series, total) == 1 else 'among'} {_whose(series, total)}"


def _further(runs: Sequence[Sequence[int]], most: int, plural: str) -> str:
    """Runs of the 0 to `most` further responders, as in "at most 4 or at least 10 more responders"."""

    def amount(first: int, last: int) -> str:
        if last == most:
            return f"at least {first}" if len(runs) > 1 else str(first)
        if not first:
            return f"at most {last}" if last else "no"
        return f"exactly {first}" if first == last else f"{first} to {last}"

    amounts = listed((amount(run[0], run[-1]) for run in runs), "or")
    last_named = runs[-1][0] if runs[-1][-1] == most else runs[-1][-1]
    return f"{amounts} more {plural[:-1] if last_named == 1 else plural}"


def _aims(spec: Spec, at: Stage, possible: set[str]) -> dict[str, set[str]]:
    """The start of each sentence on what a look needs, with the decisions that meet that aim."""
    if at.is_final and spec.only_monitors:
        return {f"To avoid {terms_of(spec).futility} at": {"inconclusive"}}
    if at.is_final:
        return {f"For {phrases.success(spec)} at": {"efficacy"}}
    if "efficacy" not in possible:
        return {"To continue past": {GOES_ON}}
    stops = listed((terms_of(spec).of(name) for name in ("futility", "harm") if name in possible), "or")
    return {
        f"To avoid a stop for {stops} at": {GOES_ON, "efficacy"},
        f"To stop for {phrases.success(spec)} at": {"efficacy"},
    }


def _decisions(course: Course, at: Stage) -> list[str]:
    """A single arm's decision at this look, by the number of further responders."""
    assert at.look
    known, most = course.treatment.first(at.size.total).count, _unknown(course.treatment, at.size.total)
    return [at.look.decide((0, known + more), at.is_final) for more in range(most + 1)]


def _responders_needed(spec: Spec, course: Course, at: Stage, naming: Naming) -> Iterator[str]:
    series, total = course.treatment, at.size.total
    decisions = _decisions(course, at)
    possible = set(decisions)
    most = len(decisions) - 1
    if len(possible) == 1:
        if most:
            verdict = "to continue" if GOES_ON in possible else terms_of(spec).of(decisions[0], at.is_final)
            rule = " on response" if course.toxicities else ""
            yield (
                f"Whatever happens to {_whose(series, total)}, "
                f"the decision{rule} at {naming.of(at)} is {verdict}."
            )
        return
    aims = {aim: wanted for aim, wanted in _aims(spec, at, possible).items() if possible & wanted}
    if not aims:
        yield f"At {naming.of(at)}, {phrases.success(spec)} is out of reach."
    for aim, wanted in aims.items():
        if possible - wanted:
            meets = [each in wanted for each in decisions]
            runs = [list(run) for holds, run in groupby(range(most + 1), meets.__getitem__) if holds]
            yield (
                f"{aim} {naming.of(at)}, {naming.subject} needs "
                f"{_further(runs, most, terms_of(spec).counted)} "
                f"{_among(series, total)}."
            )


def _patients_needed(course: Course, at: Stage, naming: Naming) -> Iterator[str]:
    control, treatment = course.control.first(at.size.control), course.treatment.first(at.size.treatment)
    treated = "more treatment patient" if at.size.control else "more patient"
    lacking = {
        "more control patient": at.size.control - control.patients,
        treated: at.size.treatment - treatment.patients,
        "pending outcome": control.pending + treatment.pending,
    }
    if wanted := [counted(count, noun) for noun, count in lacking.items() if count]:
        yield f"{sentence_case(naming.of(at))} waits for {listed(wanted)}."


def _of_response(spec: Spec, course: Course, ahead: Sequence[Stage], naming: Naming) -> Iterator[str]:
    """What the next look needs and, if the trial can get there, the final one."""
    looks = [at for at in ahead if at.number]

    def counts_decide(at: Stage) -> bool:
        return at.look is not None and not spec.two_arms

    if looks and not counts_decide(looks[0]):
        yield from _patients_needed(course, looks[0], naming)
    elif looks:
        yield from _responders_needed(spec, course, looks[0], naming)
        *interims, last = looks
        if (
            interims
            and last.is_final
            and counts_decide(last)
            and all(GOES_ON in _decisions(course, at) for at in interims)
        ):
            yield from _responders_needed(spec, course, last, naming)


def _room(course: Course, at: Stage) -> int | None:
    """How many more toxicities would reach the boundary at this look, if it has one."""
    if not (course.toxicities and at.toxicity):
        return None
    return max(at.toxicity - course.toxicities.first(at.size.total).count, 0)


def _of_toxicity(course: Course, ahead: Sequence[Stage]) -> Iterator[str]:
    """The next look at which toxicity can stop the trial."""
    for at in ahead:
        room, total = _room(course, at), at.size.total
        if course.toxicities and room and room <= _unknown(course.toxicities, total):
            more = "1 more toxicity" if room == 1 else f"{room} more toxicities"
            among = _among(course.toxicities, total)
            yield (
                f"The next possible stop for toxicity is at {counted(total, 'patient')}, with {more} {among}."
            )
            return


def needs(spec: Spec, course: Course, naming: Naming) -> Iterator[str]:
    entry = course.deciding
    if entry and entry.stops:
        return
    ahead = course.ahead
    before_a_stop = list(takewhile(lambda at: _room(course, at) != 0, ahead))
    yield from _of_response(spec, course, before_a_stop, naming)
    yield from _of_toxicity(course, before_a_stop)
    yield from certain_stop(course, naming.subject)


def certain_stop(course: Course, subject: str) -> Iterator[str]:
    """A sentence where the toxicities so far already reach a boundary that is still to come."""
    if at := next((at for at in course.ahead if _room(course, at) == 0), None):
        total = at.size.total
        yield f"The toxicities so far reach the boundary at {total} patients, so {subject} stops by then."


def _pairs_needed(spec: Spec, at: Stage, tallies: Sequence[Tally]) -> str:
    """What a look at two endpoints needs beyond the known outcomes, to follow "needs". It may be empty."""
    assert at.pairs
    futility = at.pairs.futility
    least = at.pairs.efficacy if at.is_final else futility and (futility[0] + 1, futility[1] + 1)
    if not least or any(tally.count >= fewest for fewest, tally in zip(least, tallies, strict=True)):
        return ""
    clauses = []
    for name, fewest, tally in zip(spec.endpoint_names, least, tallies, strict=True):
        if (more := fewest - tally.count) <= (unknown := at.size.total - tally.known):
            patients = counted(unknown, "patient")
            clauses.append(
                f"{pairs.outcome_name(name)} in {more} more of the {patients} for whom it is not yet known"
            )
    return ", or ".join(clauses)


def needs_of_two_endpoints(spec: Spec, course: Course, analysis: Callable[[int], str]) -> Iterator[str]:
    """What the next look that is open needs, and the final one."""
    ahead = []
    for at in course.stages:
        tallies = [each.first(at.size.total) for each in (course.treatment, course.second) if each]
        is_open = min(each.known for each in tallies) < at.size.total
        if at.number and is_open and (need := _pairs_needed(spec, at, tallies)):
            aim = "For success at" if at.is_final else "To continue past"
            ahead.append(
                f"{aim} {analysis(at.number)} ({counted(at.size.total, 'patient')}), the trial needs {need}."
            )
    yield from dict.fromkeys(ahead[:1] + ahead[-1:])
