"""What `analyze --data` adds: what it read, the looks so far, and what is needed next."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...common.blocks import Block, Paragraph, Table
from ...common.wording import counted, listed
from ...data.arms import CONTROL
from ...data.patients import Patient
from ...data.table import rows_named
from ...spec.models import Spec
from ...tasks.analysis import Analysis
from ...tasks.course import PENDING, Checkpoint, Course, Tally
from ...tasks.patient_list import Followed
from . import phrases
from .files_read import columns_read

_MOST_LOOKS_SHOWN = 8


def _kinds(spec: Spec, followed: Followed) -> Table:
    """The patients of each kind, by arm."""
    found, rule = followed.patients, followed.courses[0].rule
    names = dict(
        enumerate(spec.group_names if spec.groups > 1 else ["Treatment" if spec.two_arms else "All"])
    )
    endpoints = {"outcome": spec.counted} if spec.has_response_rule else {}
    endpoints |= {rule.name: rule.counted} if rule else {}
    main = next(iter(endpoints))

    def cells(group: int) -> list[int]:
        kept, excluded = (
            [each for each in some if each.group == group] for some in (found.patients, found.excluded)
        )
        evaluable = [each.counts[main] for each in kept if each.is_evaluable]
        others = (sum(each.counts[name] is True for each in kept) for name in list(endpoints)[1:])
        total = len(kept) + len(excluded)
        return [total, *map(evaluable.count, (True, False, None)), total - len(evaluable), *others]

    first, *others = (text.capitalize() for text in endpoints.values())
    header = ["", "Patients", first, "Others", "Pending", "Not evaluable", *others]
    arms = {CONTROL: "Control"} | names if spec.two_arms else names
    return Table("", header, [[name, *map(str, cells(group))] for group, name in arms.items()])


def _rows(patients: Sequence[Patient]) -> str:
    return rows_named([each.row for each in patients])


def what_was_read(spec: Spec, followed: Followed) -> Iterator[Block]:
    found = followed.patients
    sentences = list(columns_read(found.table))
    if not found.times:
        sentences.append("The order of the rows is taken as the order of enrolment.")
    if pending := [each for each in found.patients if None in each.counts.values()]:
        sentences.append(f"Pending: {_rows(pending)}.")
    if found.excluded:
        sentences.append(f"Not evaluable, and replaced by the next patient: {_rows(found.excluded)}.")
    if failures := [each for each in found.patients if not each.is_evaluable]:
        sentences.append(f"Not evaluable, and counted as failures: {_rows(failures)}.")
    yield Paragraph(" ".join(sentences))
    yield _kinds(spec, followed)


def _worth_showing(spec: Spec, course: Course) -> set[int]:
    """The looks at response, or the latest if they are many, and any look that decides."""
    history = course.history
    of_response = [index for index, entry in enumerate(history) if entry.at.look]
    latest = (
        of_response
        if len(of_response) <= _MOST_LOOKS_SHOWN
        else of_response[-(_MOST_LOOKS_SHOWN // spec.groups) - 1 :]
    )
    deciding = [
        index for index, entry in enumerate(history) if entry is course.deciding or entry is course.first_stop
    ]
    return {*latest, *deciding}


def _history_rows(spec: Spec, course: Course, decisions: Sequence[object]) -> Iterator[dict[str, str]]:
    for index in sorted(_worth_showing(spec, course)):
        entry, decision = course.history[index], decisions[index]
        row = {"Look": str(entry.at.number or "–")} if course.has_responses else {}
        row["Patients"] = str(entry.at.size.total)
        if spec.two_arms:
            row |= {
                name.capitalize(): "{0.count}/{0.patients}".format(getattr(entry, name))
                for name in ("control", "treatment")
            }
        elif course.has_responses:
            row[spec.counted.capitalize()] = str(entry.treatment.count)
        row |= {"Pending": str(entry.pending)} if course.has_responses else {}
        if course.rule and entry.second:
            waiting = f", {entry.second.pending} pending" if entry.second.pending else ""
            row[course.rule.counted.capitalize()] = f"{entry.second.count}{waiting}"
        yield row | {"Decision": _term(spec, str(decision))}


def _term(spec: Spec, decision: str) -> str:
    if not spec.has_test and decision == "efficacy":
        return "eligible"
    return "no stop" if decision == "inconclusive" and not spec.has_response_rule else spec.term(decision)


def history_table(spec: Spec, followed: Followed, found: Analysis) -> Iterator[Table]:
    histories = [each.get("history") for each in found.cohorts] if found.cohorts else [found.history]
    rows = []
    for name, course, history in zip(spec.group_names, followed.courses, histories, strict=True):
        decisions = [each["decision"] for each in history or map(course.written, course.history)]
        rows += [
            ({"": name} if spec.groups > 1 else {}) | row for row in _history_rows(spec, course, decisions)
        ]
    if rows:
        is_whole = len(rows) == sum(len(course.history) for course in followed.courses)
        caption = f"The planned looks so far{'' if is_whole else ' (the JSON has them all)'}:"
        left = (0, len(rows[0]) - 1) if spec.groups > 1 else (len(rows[0]) - 1,)
        yield Table(caption, list(rows[0]), [list(row.values()) for row in rows], left)


def _among(pending: int, to_come: int) -> str:
    parts = [f"the {pending} pending"] if pending else []
    parts += ["the next patient" if to_come == 1 else f"the next {to_come} patients"] if to_come else []
    return " and ".join(parts)


def _more(first: int, last: int, most: int, what: str) -> str:
    """A range of further responders, of the most that there can be."""
    noun = (
        what[:-1] if (last if first == 0 else first) == 1 and (first == 0 or last in (first, most)) else what
    )
    if first and last == most:
        return f"{first} more {noun}"
    if not first:
        return f"at most {last} more {noun}" if last else f"no more {what}"
    return f"exactly {first} more {noun}" if first == last else f"{first} to {last} more {what}"


def _look_name(at: Checkpoint) -> str:
    return f"{'the final look' if at.is_final else f'look {at.number}'} ({at.size.total} patients)"


def _aims(spec: Spec, at: Checkpoint, can_succeed: bool) -> dict[str, tuple[str, ...]]:
    """The start of each sentence on what a look needs, with the decisions that meet that aim."""
    if at.is_final:
        return {f"For {phrases.success(spec)} at": ("efficacy",)}
    if not can_succeed:
        return {"To continue past": ("continue",)}
    return {
        "To avoid a stop for futility at": ("continue", "efficacy"),
        f"To stop for {phrases.success(spec)} at": ("efficacy",),
    }


def _needs_of_one_arm(spec: Spec, course: Course, at: Checkpoint) -> Iterator[str]:
    assert at.look
    seen = course.treatment.first(at.size.total)
    to_come = at.size.total - seen.patients
    most, among = seen.pending + to_come, _among(seen.pending, to_come)
    decisions = [at.look.decide((0, seen.count + more), at.is_final) for more in range(most + 1)]
    if len(set(decisions)) == 1:
        verdict = (
            "will not stop it" if decisions[0] == "continue" else f"will end in {spec.term(decisions[0])}"
        )
        yield from (
            [f"Whatever happens to {among}, the rule for {spec.counted} at {_look_name(at)} {verdict}."]
            if most
            else []
        )
        return
    aims = _aims(spec, at, can_succeed="efficacy" in decisions)
    said = False
    for aim, wanted in aims.items():
        is_wanted = [each in wanted for each in decisions]
        runs = [list(run) for holds, run in groupby(range(most + 1), is_wanted.__getitem__) if holds]
        if runs and len(runs[0]) <= most:
            counts = listed((_more(run[0], run[-1], most, spec.counted) for run in runs), "or")
            said = True
            yield f"{spec.in_terms(aim)} {_look_name(at)}, it needs {counts} among {among}."
    if not said:
        yield f"At {_look_name(at)}, {phrases.success(spec)} is out of reach."


def _patients_needed(course: Course, at: Checkpoint) -> Iterator[str]:
    arms = {
        "control": course.control.first(at.size.control),
        "treatment": course.treatment.first(at.size.treatment),
    }
    lacking = {name: getattr(at.size, name) - seen.patients for name, seen in arms.items()}
    needs = [
        counted(count, f"more {name + ' ' if at.size.control else ''}patient")
        for name, count in lacking.items()
        if count
    ]
    if pending := sum(each.pending for each in arms.values()):
        needs.append(counted(pending, "pending outcome"))
    if needs:
        yield f"{phrases.sentence_case(_look_name(at))} waits for {listed(needs)}."


def _second_rule(course: Course, ahead: Sequence[Checkpoint]) -> Iterator[str]:
    """The next look at which the second rule can stop the trial."""
    rule = course.rule
    for total in (at.size.total for at in ahead if rule):
        assert rule
        seen: Tally = course.second.first(total)
        fewest, to_come = rule.boundary.get(total), total - seen.patients
        if fewest and seen.count >= fewest:
            yield (
                f"The {rule.counted} so far already reach the boundary at {total} patients, so it will stop."
            )
            return
        if fewest and fewest - seen.count <= seen.pending + to_come:
            more = f"{fewest - seen.count} more {rule.name if fewest - seen.count == 1 else rule.counted}"
            yield f"It stops at {total} patients with {more} among {_among(seen.pending, to_come)}."
            return


def _needs(spec: Spec, course: Course) -> Iterator[str]:
    entry = course.deciding
    if entry and entry.stops:
        return
    settled = course.history.index(entry) + (entry.decision != PENDING) if entry else 0
    ahead = course.checkpoints[settled:]
    looks = [at for at in ahead if at.look]
    # The next look, and the final one.
    for at in looks[:1] + ([] if course.first_stop else looks[1:][-1:]):
        if not spec.two_arms and spec.has_test and (spec.has_rule or not at.is_final):
            yield from _needs_of_one_arm(spec, course, at)
        elif at is looks[0]:
            yield from _patients_needed(course, at)
    if (stop := course.first_stop) and not stop.at.is_final:
        yield f"Whatever the pending outcomes, it ends by {stop.at.size.total} patients."
    else:
        yield from _second_rule(course, ahead)


def needed_next(spec: Spec, followed: Followed) -> Iterator[Paragraph]:
    lines = []
    for name, course in zip(spec.group_names, followed.courses, strict=True):
        if sentences := list(_needs(spec, course)):
            lines += [f"{name}: {' '.join(sentences)}"] if spec.groups > 1 else sentences
    if lines:
        yield Paragraph("\n".join(lines))


def _is_at_its_look(course: Course) -> bool:
    return course.deciding is not None and course.deciding.at.size == course.size and not course.pending


def around_the_decision(
    usual: Sequence[Block], spec: Spec, followed: Followed, found: Analysis, is_adapted: bool
) -> Iterator[Block]:
    """The usual analysis, which opens with a heading and the decision, with what a patient list adds."""
    yield from what_was_read(spec, followed)
    if not followed.courses[0].looks:
        yield from usual
        return
    yield usual[0]
    yield from history_table(spec, followed, found)
    yield usual[1]
    yield from () if is_adapted else needed_next(spec, followed)
    if usual[2:] and not is_adapted and not all(map(_is_at_its_look, followed.courses)):
        adjusted = ", but the adjusted estimates are those of the deciding look" * (
            found.estimate.unbiased is not None
        )
        yield Paragraph(f"The figures below use all known outcomes{adjusted}.")
    yield from usual[2:]
