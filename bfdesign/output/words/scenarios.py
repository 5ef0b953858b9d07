"""The table of how a trial with several groups ends in each scenario."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ...common.blocks import Table
from ...common.wording import number, probability, shortened
from ...result.groups import Groups, Scenario

LONGEST_NAME = 24


def _label(names: Sequence[str]) -> str:
    """A dash would make two names read as a pair, so it joins only numbers."""
    if all(name.isdigit() for name in names):
        return "–".join(dict.fromkeys((names[0], names[-1])))
    in_full = ", ".join(names)
    return in_full if len(names) < 3 or len(in_full) <= LONGEST_NAME else f"{names[0]}, …, {names[-1]}"


def runs_of_groups(names: Sequence[str], cells: Sequence[list[str]]) -> Iterator[tuple[str, list[str]]]:
    """For each run of groups with the same cells, a label like "2–4" and those cells."""
    short = shortened(names, LONGEST_NAME)
    for shared, run in groupby(range(len(names)), cells.__getitem__):
        members = [short[group] for group in run]
        yield "each" if len(members) == len(names) else _label(members), shared


def scenario_name(groups: Groups, index: int) -> str:
    """The number of groups that work in a standard scenario, and a number for the spec's own."""
    count = len(groups.names)
    if index > count:
        return f"Case {index - count}"
    return "None" if not index else "All" if index == count else str(index)


def _rows(
    groups: Groups, index: int, with_toxicity: bool, own: Sequence[str], whole: Sequence[str]
) -> list[list[str]]:
    """A row for each run of groups with the same figures. The first also has those of the whole trial."""
    scenario = groups.scenarios[index]
    toxicity = scenario.other_rates.get("toxicity")

    def cells(group: int) -> list[str]:
        rates = [number(scenario.rates[group])]
        if with_toxicity:
            rates.append(number(toxicity[group]) if toxicity else "")
        return [*rates, *(probability(getattr(scenario, name)[group], 3) for name in own)]

    rows: list[list[str]] = []
    for label, figures in runs_of_groups(groups.names, list(map(cells, range(len(groups.names))))):
        of_trial = [""] * len(whole) if rows else [_of_trial(scenario, name) for name in whole]
        rows.append(["" if rows else scenario_name(groups, index), label, *figures, *of_trial])
    return rows


def _of_trial(scenario: Scenario, name: str) -> str:
    value = getattr(scenario, name)
    return "–" if value is None else f"{value:.1f}" if name == "en" else probability(value, 3)


def scenario_table(
    groups: Groups, shown: Sequence[int], group: str, columns: dict[str, str], caption: str
) -> Table:
    """`shown` are the scenarios' indices, and `columns` has the heading of each figure to show."""
    with_toxicity = any(groups.scenarios[index].other_rates for index in shown)
    own = [name for name in columns if name in ("efficacy", "selected", "clear")]
    whole = [name for name in columns if name not in own]
    rates = ["Rate", "Tox."] if with_toxicity else ["Rate"]
    header = ["Working", group, *rates, *(columns[name] for name in own + whole)]
    rows = [row for index in shown for row in _rows(groups, index, with_toxicity, own, whole)]
    return Table(caption, header, rows, left=(0, 1))


def main_scenarios(groups: Groups, full: bool) -> list[int]:
    """All scenarios, or for one screen those in which none, one and all work, and the spec's own."""
    count = len(groups.names)
    return [index for index in range(len(groups.scenarios)) if full or index in (0, 1) or index >= count]
