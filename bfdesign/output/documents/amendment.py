"""An amendment: what changed and why, the two designs side by side, and when the error rates hold."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import assert_never

from ...common.blocks import Block, Document, Heading, Table
from ...common.figures import OF_AN_INTERVAL
from ...common.wording import listed, sentence_case
from ...result import Result, trial_of
from ...result.to_trial import pair_looks
from ...search.targets import holds
from ...tasks.amendment import Amendment
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, response_sizes, whole_total
from ..prose import names
from ..prose.flow import FlowStep, flow_of
from ..prose.numbers import StatedFigures
from .aspects import changed_aspects
from .layout import numbered, section
from .protocol.appendix import decision_tables
from .protocol.performance import type1_error
from .protocol.question import claims

_VALID = (
    "The {} of the amended design hold only if the decision to amend it, and the choice of the "
    "changes, did not depend on the outcomes observed so far in this trial."
)

_FROM_THE_START = "The error rates are those of the whole trial, counted from its start."
_FALSE_STOP = {"false_stop": "probability of a stop at the acceptable toxicity rate"}


def amendment(old: Result, new: Result, found: Amendment, reason: str | None) -> Document:
    side_by_side = [_rules(old, new), _figures(old, new)]
    blocks = [
        *section("Reason", [f"“{reason}”"] if reason else []),
        *section("What changes", [_changes(old, new)]),
        *section("The two designs", [*side_by_side, _old_rule(old, new, found), _missed_targets(new)]),
        *section(
            "Validity",
            [" ".join([_VALID.format("figures" if new.precision else "error rates"), *_interims(old, new)])],
        ),
        *_appendix(old, new, found),
    ]
    return names.document(new.spec, "amendment of the design", numbered(blocks), quoted=[reason or ""])


def _changes(old: Result, new: Result) -> Table | str:
    if rows := changed_aspects(old, new):
        return Table("The parts of the design that change.", ["", "Before", "After"], rows, left=(0, 1, 2))
    if _rule_changed(old, new):
        return "Only the decision boundaries change."
    return "The hypotheses, the sample sizes and the decision boundaries all stay as they were."


def _boundaries(result: Result) -> Sequence[object]:
    return pair_looks(result) if result.endpoints else result.looks


def _rule_changed(old: Result, new: Result) -> bool:
    return _boundaries(old) != _boundaries(new) or flow_of(old) != flow_of(new)


def _steps(result: Result) -> Iterator[str]:
    for step in flow_of(result).steps:
        if isinstance(step, FlowStep):
            yield " ".join([f"{step.action}.", *(each.in_words for each in step.exits)])


def _rules(old: Result, new: Result) -> Table:
    pairs = zip_longest(_steps(old), _steps(new), fillvalue="–")
    rows = [[str(number), *pair] for number, pair in enumerate(pairs, 1)]
    caption = "The course of the trial, in evaluable patients."
    return Table(caption, ["Step", "Before", "After"], rows, left=(0, 1, 2))


def _labels(result: Result) -> dict[str, str]:
    """The figures that the amendment compares, by name."""
    match trial := trial_of(result):
        case Arm() | Several() | Basket() | TwoEndpoints():
            return _labels_of_a_test(result)
        case Estimation():
            shown = ("half_width", "probability", "coverage")
            return {name: OF_AN_INTERVAL[name].as_target for name in shown} | _FALSE_STOP
        case Safety():
            return _FALSE_STOP | {"true_stop": "probability of a stop at the unacceptable toxicity rate"}
        case _:
            assert_never(trial)


def _labels_of_a_test(result: Result) -> dict[str, str]:
    labels = {"freq_type1": type1_error(result), "freq_power": "power"} | _FALSE_STOP
    labels["joint_power"] = "power with the stops for toxicity"
    labels["familywise"] = "family-wise error"
    labels["selection"] = "probability of selecting the one treatment that works"
    if result.spec.design_priors:
        labels["type1"] = "type-I error under the design prior"
        labels["power"] = "power under the design prior"
    return labels


def _figures(old: Result, new: Result) -> Table:
    both = old, new
    sizes = (whole_total(trial_of(each), each.looks[-1].size) for each in both)
    rows = [["Largest number of evaluable patients", *map(str, sizes)]]
    if any(each.spec.dropout or each.spec.reference_arm for each in both):
        enrolled = (str(each.enrol.total) if each.enrol else "–" for each in both)
        rows.append(["Largest number of patients to enrol", *enrolled])
    labels = _labels(old) | _labels(new)
    if any(len(each.looks) > 1 and each.spec.groups == 1 and response_sizes(trial_of(each)) for each in both):
        labels["freq_pet_h0"] = "probability of an early stop under H0"
        labels["freq_en_h0"] = "expected patients under H0"
    before, after = StatedFigures(old), StatedFigures(new)
    for name, label in labels.items():
        if before.has(name) or after.has(name):
            rows.append([sentence_case(label), before.cell(name), after.cell(name)])
    caption = "Operating characteristics, each design under its own hypotheses and planned rates."
    if all(trial_of(each).response is not None for each in both) and claims(old.spec) == claims(new.spec):
        caption = (
            "Operating characteristics, each design at its own planned rates. In both, the null hypothesis "
            f"(H0) is that {claims(new.spec)[0]}."
        )
    return Table(caption, ["", "Before", "After"], rows)


def _old_rule(old: Result, new: Result, found: Amendment) -> str:
    if not found.old_figures:
        return (
            "The former rule cannot be judged under the new assumptions, since the two trials differ in "
            "their arms, their model or the kind of their test."
        )
    now, then = StatedFigures(new, found.old_figures), StatedFigures(old)
    labels = {name: label for name, label in _labels(new).items() if now.has(name)}
    if all(then.has(name) and math.isclose(now.values[name], then.values[name]) for name in labels):
        return "The hypotheses and planned rates are unchanged, so the two columns can be compared directly."
    if not _rule_changed(old, new):
        return "The rule is unchanged, and its figures differ only because the assumptions do."
    figures = listed(f"a {label} of {now.with_target(name)}" for name, label in labels.items())
    return f"Under the new assumptions, the former rule would have {figures}."


def _missed_targets(new: Result) -> str:
    said = StatedFigures(new)
    missed = [
        f"a {label} of {said.with_target(name)}"
        for name, label in _labels(new).items()
        if name in said.targets and not holds(name, said.values[name], said.targets[name])
    ]
    return f"The amended design has {listed(missed)}." if missed else ""


def _interims(old: Result, new: Result) -> Iterator[str]:
    """An interim analysis that has taken place must be part of the amended design, with its boundary."""
    if old.spec.cohort_looks:
        return
    interims, kept = old.looks[:-1], []
    for look, former, amended in zip(interims, _boundaries(old), _boundaries(new)[:-1], strict=False):
        if former != amended:
            break
        kept.append(look)
    if len(kept) == 1:
        yield (
            f"The interim analysis after {names.sizes(old.spec, kept)} is kept with its boundary. "
            f"{_FROM_THE_START}"
        )
    elif kept:
        yield (
            f"The interim analyses after {names.sizes(old.spec, kept)} are kept with their boundaries. "
            f"{_FROM_THE_START}"
        )
    if dropped := interims[len(kept) :]:
        has_size = dropped[0].size in [look.size for look in new.looks[:-1]]
        fate = "has another boundary" if has_size else "is dropped"
        yield (
            f"The former interim analysis after {names.sizes(old.spec, dropped[:1])} {fate}, so these error "
            "rates apply only if it has not yet taken place."
        )


def _as_written(value: object) -> str:
    if value is None:
        return "–"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False).replace('"', "")


def _needs_tables(result: Result) -> bool:
    """Whether its rule has more to it than the table of its steps shows."""
    spec = result.spec
    return bool(spec.two_arms or spec.cohort_looks or len(result.looks) > 2 or trial_of(result).toxicity)


def _appendix(old: Result, new: Result, found: Amendment) -> list[Block]:
    tables: list[Block] = []
    for when, result in {"Before": old, "After": new}.items():
        if _rule_changed(old, new) and _needs_tables(result):
            tables += [
                replace(each, caption=f"{when} the amendment. {each.caption}")
                for each in decision_tables(result)
            ]
    if rows := [[each.key, _as_written(each.before), _as_written(each.after)] for each in found.changes]:
        caption = "The changes in the specification, with its defaults filled in."
        tables.append(Table(caption, ["Key", "Before", "After"], rows, left=(0, 1, 2)))
    return [Heading("Appendix", starts_page=True), *tables] if tables else []
