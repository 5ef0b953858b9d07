"""What the summary and the report's appendix say about a basket."""

from collections.abc import Iterator

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import number, probability
from ...result import Result, figures_of
from ...result.groups import Groups
from ...trial.basket.cohorts import Cohort
from ...trial.kinds import Basket
from . import phrases
from .scenarios import main_scenarios, runs_of_groups, scenario_table

LABELS = {
    "freq_power": "Power, if all work",
    "power_alone": "  if only that cohort works",
    "freq_type1": "Type-I error, if none works",
    "type1_among_working": "  if all the others work",
    "familywise": "Family-wise error, if none works",
}
_SIZES = {"en_h0": "Expected size, if none works", "en_h1": "  if all work"}
# The comparison with no borrowing is qualified if that trial uses less than this share of the type-I error.
_NEARLY_THE_SAME = 0.9


def _groups(result: Result) -> Groups:
    assert result.groups
    return result.groups


def shared_design(trial: Basket) -> Cohort | None:
    """The design of every cohort, if they all have the same."""
    first, *others = trial.cohorts
    return first if all(each[1:] == first[1:] for each in others) else None


def has_stops(trial: Basket) -> bool:
    return any(each.design.stop_count for each in trial.cohorts)


def rule(trial: Basket) -> Iterator[str]:
    shared = shared_design(trial)
    if shared and (stops := shared.stops):
        counts = (f"{phrases.count_words([[0, most]], size, 'responders')} of {size}" for most, size in stops)
        yield f"Stop a cohort for futility with {', or with '.join(counts)}."
    elif has_stops(trial):
        yield "Stop a cohort for futility at its own counts in the table of cohorts."
    null = number(shared.p0) if shared else "p0"
    data = "all cohorts' data" if trial.model.exchangeable else "its own data"
    which = "A cohort that reaches its final analysis" if has_stops(trial) else "A cohort"
    yield f"{which} succeeds if P(rate > {null} | {data}) ≥ {number(trial.threshold)}."


def _gain_and_cost(result: Result) -> Iterator[str]:
    if not (alone := _groups(result).without_borrowing):
        return
    own = figures_of(result)

    def change(name: str) -> str:
        return f"from {probability(getattr(alone, name), 3)} to {probability(own[name], 3)}"

    yield (
        f"Borrowing moves the power {change('power')} if all cohorts work, and {change('power_alone')} if "
        "only one does. In a cohort that does not work while all the others do, it moves the type-I error "
        f"{change('type1_among_working')}."
    )
    if alone.type1 < _NEARLY_THE_SAME * own["type1"]:
        yield (
            "Counts are discrete, which flatters borrowing here: without it, the next looser threshold has a "
            f"power of {probability(alone.looser_power, 3)} at a type-I error of "
            f"{probability(alone.looser_type1, 3)}."
        )


def _cohort_table(result: Result, trial: Basket) -> Table:
    cohorts = _groups(result).cohorts
    assert cohorts
    may_stop = has_stops(trial)
    cells = []
    for planned, found in zip(trial.cohorts, cohorts, strict=True):
        stops = [", ".join(f"≤{most}/{size}" for most, size in planned.stops) or "–"] if may_stop else []
        figures = [found.power, found.power_alone, found.type1, found.type1_among_working]
        shown = [probability(each, 3) for each in figures]
        cells.append([number(planned.p0), number(planned.p1), str(planned.looks[-1]), *stops, *shown])
    caption = (
        f"The cohorts{phrases.by_simulation(result)}. Power is if all work, and Alone if only that cohort "
        "does. Type-I is if none works, and Among if all the others do."
    )
    sizes = ["Size", "Stop at"] if may_stop else ["Size"]
    header = ["Cohort", "p0", "p1", *sizes, "Power", "Alone", "Type-I", "Among"]
    rows = [[names, *shared] for names, shared in runs_of_groups(_groups(result).names, cells)]
    return Table(caption, header, rows, left=(0, 4) if may_stop else (0,))


def findings(result: Result) -> Iterator[str]:
    if sentences := list(_gain_and_cost(result)):
        yield " ".join(sentences)
    figures, targets = figures_of(result), result.spec.all_targets
    if figures["type1_among_working"] > 2 * figures["type1"] and "type1_among_working" not in targets:
        yield "To limit the error beside working cohorts, add targets.type1_among_working."


def labels(trial: Basket) -> dict[str, str]:
    return LABELS | _SIZES if has_stops(trial) else LABELS


def columns_beside(result: Result) -> Iterator[tuple[str, dict[str, float]]]:
    """Further columns of the table of operating characteristics, each with its heading."""
    groups = _groups(result)
    for heading, values in (("SE", groups.standard_errors), ("No borrowing", groups.without_borrowing)):
        if values:
            yield heading, {name: dict(values)[name.removeprefix("freq_")] for name in LABELS}


def notes(result: Result, trial: Basket) -> Iterator[str]:
    """The sentences that explain that table."""
    if shared := shared_design(trial):
        yield f"A cohort works at a rate of {number(shared.p1)}, and does not at {number(shared.p0)}."
    else:
        yield "Each power is the lowest among the cohorts, and each type-I error the highest."
    yield f"The errors are one-sided{'' if result.spec.binding else ', and ignore the futility stops'}."
    if alone := _groups(result).without_borrowing:
        threshold = number(alone.efficacy)
        yield (
            f"The last column judges each cohort alone, at the least threshold ({threshold}) whose type-I "
            "error is within this design's if none works."
        )


def by_scenario(result: Result, trial: Basket, full: bool) -> Iterator[Table]:
    groups = _groups(result)
    columns = {"efficacy": "Success", "any": "Any", "familywise": "False"}
    caption = (
        f"Probabilities by the number of cohorts that work{phrases.by_simulation(result)}. "
        "Any is at least one success, and False any false success."
    )
    if has_stops(trial):
        columns["en"] = "E[N]"
        caption += " E[N] is the expected total sample size."
    shown = main_scenarios(groups, full)
    if not shared_design(trial):
        yield _cohort_table(result, trial)
        # That table has the main scenarios of each cohort.
        shown = [index for index in shown if full or index > len(groups.names)]
    if shown:
        yield scenario_table(groups, shown, "Cohort", columns, caption)


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption of the table of baskets, and this one's cells by their headings."""
    headings = {
        "n_max": "Size",
        "power": "Power",
        "power_alone": "Alone",
        "type1": "Type-I",
        "type1_among_working": "Among",
        "familywise": "Family-wise",
    }
    caption = (
        "Baskets. Power is a cohort's lowest if all work, and Alone if only it does. "
        "Type-I is a cohort's highest one-sided error if none works, and Among if all the others do."
    )
    return caption, {text: figure(name, figures_of(result)[name]) for name, text in headings.items()}
