"""The figures and the rules of a trial before and after an amendment."""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from ....common.blocks import Table
from ....common.figures import OF_AN_INTERVAL
from ....common.wording import listed, sentence_case
from ....result import Result, trial_of
from ....search.targets import holds
from ....tasks.changes import Changes
from ....trial.kinds import (
    Arm,
    Basket,
    Estimation,
    Safety,
    Several,
    TwoEndpoints,
    response_sizes,
    whole_total,
)
from ...words.conditions import interims_over
from ...words.hypotheses import type1_error
from ...words.numbers import StatedFigures
from ..protocol.appendix import decision_tables

_FALSE_STOP = {"false_stop": "probability of a stop at the acceptable toxicity rate"}


def labels_of(result: Result) -> dict[str, str]:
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


def _conditional_labels(result: Result) -> dict[str, str]:
    labels = {"freq_type1": "conditional type-I error", "freq_power": "conditional power"}
    if result.spec.design_priors:
        labels["power"] = "conditional power under the updated design prior"
    return labels | {"false_stop": f"overall {_FALSE_STOP['false_stop']}"}


def _labels_of_a_test(result: Result) -> dict[str, str]:
    if result.given:
        return _conditional_labels(result)
    labels = {"freq_type1": type1_error(result.spec), "freq_power": "power"} | _FALSE_STOP
    labels["joint_power"] = "power with the stops for toxicity"
    labels["familywise"] = "family-wise error"
    labels["selection"] = "probability of selecting the one treatment that works"
    if result.spec.design_priors:
        labels["type1"] = "type-I error under the design prior"
        labels["power"] = "power under the design prior"
    return labels


def figure_rows(old: Result, new: Result, before: StatedFigures) -> list[list[str]]:
    both = old, new
    sizes = (whole_total(trial_of(each), each.looks[-1].size) for each in both)
    rows = [["Largest number of evaluable patients", *map(str, sizes)]]
    if any(each.spec.dropout or each.spec.reference_arm for each in both):
        enrolled = (str(each.enrol.total) if each.enrol else "–" for each in both)
        rows.append(["Largest number of patients to enrol", *enrolled])
    labels = labels_of(new) if new.given else labels_of(old) | labels_of(new)
    over = interims_over(new) if new.given else 0
    alone = [each for each in both if each.spec.groups == 1 and response_sizes(trial_of(each))]
    if any(len(each.looks) - 1 > over for each in alone):
        kind = "conditional " if new.given else ""
        labels["freq_pet_h0"] = f"{kind}probability of an early stop under H0"
        labels["freq_en_h0"] = f"{kind}expected patients under H0"
    after = StatedFigures.of(new)
    for name, label in labels.items():
        if before.has(name) or after.has(name):
            rows.append([sentence_case(label), before.cell(name), after.cell(name)])
    return rows


def _needs_tables(result: Result) -> bool:
    """Whether its rule has more to it than the table of its steps shows."""
    spec = result.spec
    return bool(spec.two_arms or spec.cohort_looks or len(result.looks) > 2 or trial_of(result).toxicity)


def rules_in_counts(old: Result, new: Result, changes: Changes) -> Iterator[Table]:
    designs = {"Before the amendment": old, "After the amendment": new}
    if changes.keeps_the_rule and not new.spec.cohort_looks:
        designs = {"Before and after the amendment": new}
    for when, result in designs.items():
        if _needs_tables(result):
            for each in decision_tables(result):
                yield replace(each, caption=f"{when}. {each.caption}")


def missed_targets(new: Result) -> str:
    said = StatedFigures.of(new)
    missed = [
        f"a {label} of {said.with_target(name)}"
        for name, label in labels_of(new).items()
        if name in said.targets and not holds(name, said.values[name], said.targets[name])
    ]
    return f"The amended design has {listed(missed)}." if missed else ""
