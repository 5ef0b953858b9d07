"""A spec's hypotheses, priors, sizes and counts in words."""

import json
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import assert_never

import yaml

from ...common.figures import FIGURES
from ...common.wording import as_fraction, listed, number, threshold
from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...exact.mass import Rates
from ...result import LookResult, Result, simulated_trials, trial_of
from ...result.looks import Ranges
from ...spec.models import Spec
from ...tasks.true_rates import fixed_scenarios
from ...trial.kinds import (
    Arm,
    Basket,
    Estimation,
    Safety,
    Several,
    Trial,
    TwoEndpoints,
    safeguard,
    whole_total,
)
from ...trial.scenarios import scenarios


def without_toxicity_stops(result: Result) -> str:
    """The end of a caption whose figures leave out the stops for toxicity."""
    return ", not counting the stops for toxicity" if safeguard(trial_of(result)) else ""


def one_unit(spec: Spec) -> str:
    """What a figure of the rule describes: with several treatments, only one of them."""
    if spec.groups == 1:
        return "the trial"
    return "one comparison" if spec.two_arms else "one arm"


def by_simulation(result: Result) -> str:
    """The end of a caption or title whose probabilities are not exact."""
    trials = simulated_trials(result)
    return f" (simulated, {trials:,} trials per scenario)" if trials else ""


def success(spec: Spec) -> str:
    """What rejecting H0 on the better side shows."""
    terms = terms_of(spec)
    return (
        "efficacy (non-inferiority)" if spec.hypotheses.margin < 0 and not terms.are_own else terms.efficacy
    )


def rejection(spec: Spec) -> str:
    """What rejecting H0 shows, on whichever side."""
    return "efficacy or harm" if spec.hypotheses.is_two_sided else terms_of(spec).efficacy


def label(spec: Spec, figure: str) -> str:
    """The name of a figure in a table or on an axis."""
    return FIGURES[figure].label.format(
        sides=spec.hypotheses.sides, rejection=rejection(spec), **vars(terms_of(spec))
    )


def at_look(result: Result, look: int | None) -> str:
    return f" at look {look} of {len(result.looks)}" if look else ""


def patients(size: Size) -> str:
    arms = f" ({size.control} control, {size.treatment} treatment)" if size.control else ""
    return f"{size.total} {'patient' if size.total == 1 else 'patients'}{arms}"


def short_size(look: LookResult) -> str:
    return f"{look.total} ({look.control}, {look.treatment})" if look.control else str(look.total)


def whole_trial(trial: Trial, size: Size) -> str:
    """The patients of the whole trial at one of its sizes, which may be those of one treatment."""
    total = whole_total(trial, size)
    match trial:
        case Arm() | Safety() | TwoEndpoints():
            return patients(size)
        case Estimation() if len(trial.names) == 1:
            return patients(size)
        case Several() | Estimation():
            control = f"{size.control} on control and " if size.control else ""
            return f"{total} patients: {control}{size.treatment} on each of {len(trial.names)} treatments"
        case Basket():
            count = len(trial.cohorts)
            if len({cohort.looks[-1] for cohort in trial.cohorts}) > 1:
                return f"{total} patients in {count} cohorts"
            return f"{total} patients: {total // count} in each of {count} cohorts"
        case _:
            assert_never(trial)


def schedule(totals: Sequence[int]) -> str:
    """Sizes in a list, or where they are many and regular by their pattern."""
    regular = len(totals) > 5 and len({b - a for a, b in pairwise(totals[:-1])}) == 1
    if not regular:
        return listed(totals)
    last = totals[-1:] if totals[-1] - totals[-2] == totals[1] - totals[0] else totals[-2:]
    return ", ".join(map(str, [*totals[:2], "…", *last]))


def _point(spec: Spec, rates: Rates | None) -> str | None:
    if rates and spec.two_arms:
        return f"pC = {number(rates.control)}, pT = {number(rates.treatment)}"
    return f"p = {number(rates.treatment)}" if rates else None


def point_alternative(spec: Spec) -> str | None:
    return _point(spec, scenarios(spec).freq_h1)


def null_point(result: Result) -> str | None:
    """Where the frequentist figures under H0 are taken."""
    return _point(result.spec, fixed_scenarios(result).freq_h0)


def control_range(spec: Spec, short: bool = False) -> str:
    """The words after a type-I error that is the maximum over a range of control rates only."""
    if not (ends := spec.hypotheses.control_range):
        return ""
    span = list(dict.fromkeys(map(number, ends)))
    if short:
        return f", pC {'–'.join(span)}"
    return (
        f" over control rates of {span[0]} to {span[1]}" if span[1:] else f" at a control rate of {span[0]}"
    )


def count_cell(ranges: Ranges, most: int) -> str:
    def span(first: int, last: int) -> str:
        if first == last:
            return str(first)
        if first == 0:
            return "any" if last == most else f"≤{last}"
        return f"≥{first}" if last == most else f"{first}–{last}"

    return ",".join(span(*each) for each in ranges) or "–"


def count_words(ranges: Ranges, most: int, what: str) -> str:
    def span(first: int, last: int) -> str:
        if first == last:
            return str(first)
        if first == 0:
            return f"{last} or fewer"
        return f"{first} or more" if last == most else f"{first} to {last}"

    if not ranges:
        return f"no number of {what}"
    return f"{listed((span(*each) for each in ranges), 'or')} {what[:-1] if ranges == [[1, 1]] else what}"


def _with_fractions(value: object) -> object:
    """Plain data in which a number such as 4/31 is written so, where that reads back exactly."""
    if isinstance(value, dict):
        return {key: _with_fractions(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_with_fractions, value))
    if isinstance(value, float) and (written := as_fraction(value)) and float(Fraction(written)) == value:
        return written
    return value


def spec_yaml(spec: Spec) -> str:
    """The spec with its defaults, as text that reads back the same."""
    data = spec.to_dict()
    lines = []
    is_one_to_one = data.get("allocation") == {"control": 1, "treatment": 1}
    if is_one_to_one and spec.final_control_share != Fraction(1, 2):
        del data["allocation"]  # The looks name unequal arms, and this default would seem to contradict them.
    for key in spec.reciprocals:
        if (
            isinstance(value := data.get(key), float)
            and 1 / round(1 / value) == value
            and "/" in threshold(value)
        ):
            data[key] = threshold(value)
    for key, value in data.items():
        if key == "name":
            lines.append(f"name: {json.dumps(value, ensure_ascii=False)}\n")
        else:
            lines.append(_key_as_yaml(key, json.dumps(_with_fractions(value))))
    return "".join(lines)


@lru_cache(maxsize=1024)
def _key_as_yaml(key: str, value_as_json: str) -> str:
    """The specs of a sweep share most of their keys, and writing YAML is slow."""
    value = json.loads(value_as_json)
    flow = None if isinstance(value, dict | list) else False
    return yaml.safe_dump(
        {key: value}, default_flow_style=flow, sort_keys=False, width=76, allow_unicode=True
    )
