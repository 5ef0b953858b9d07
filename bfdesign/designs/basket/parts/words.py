"""What the summary, the protocol text and the report say about a basket."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.figures import figure
from ....common.wording import listed, number, probability
from ....exact.lattice import Size
from ....options.parts import Words
from ....options.treatments.table import main_scenarios, runs_of_groups, scenario_table, simulated_labels
from ....output.content import phrases, protocol
from ....output.content.description import describe
from ....output.content.plan import Voice
from ....result.groups import Groups
from ....result.model import Result, figures_of
from ....spec.models import Spec
from ....trial.basket.cohorts import Cohort
from .analysis_words import sized_spec, threshold_of
from .examples import example_outcomes

_LABELS = {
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


def _shared(result: Result) -> Cohort | None:
    """The design of every cohort, if they all have the same."""
    first, *others = sized_spec(result).planned
    return first if all(each[1:] == first[1:] for each in others) else None


def _has_stops(result: Result) -> bool:
    return any(each.design.stop_count for each in sized_spec(result).planned)


def _stops(cohort: Cohort) -> list[tuple[int, int]]:
    return [(most, size) for most, size in zip(cohort.futility, cohort.looks, strict=False) if most >= 0]


def _rule(result: Result, is_protocol: bool) -> Iterator[str]:
    shared, stop = _shared(result), "A cohort stops" if is_protocol else "Stop a cohort"
    if shared and (stops := _stops(shared)):
        counts = (f"{phrases.count_words([[0, most]], size, 'responders')} of {size}" for most, size in stops)
        yield f"{stop} for futility with {', or with '.join(counts)}."
    elif _has_stops(result):
        yield f"{stop} for futility at its own counts in the table of cohorts."
    null = number(shared.p0) if shared else "p0"
    data = "all cohorts' data" if sized_spec(result).model.exchangeable else "its own data"
    which = "A cohort that reaches its final analysis" if _has_stops(result) else "A cohort"
    yield f"{which} succeeds if P(rate > {null} | {data}) ≥ {number(threshold_of(result))}."


def _gain_and_cost(result: Result) -> Iterator[str]:
    if not (alone := _groups(result).without_borrowing):
        return
    own = figures_of(result)

    def change(name: str) -> str:
        return f"from {probability(getattr(alone, name), 3)} to {probability(own[name], 3)}"

    yield (
        f"Borrowing moves the power {change('power')} if all cohorts work, "
        f"and {change('power_alone')} if only "
        f"one does. In a cohort that does not work while all the others do, it moves the type-I error "
        f"{change('type1_among_working')}."
    )
    if alone.type1 < _NEARLY_THE_SAME * own["type1"]:
        yield (
            "Counts are discrete, which flatters borrowing here: without it, the next looser threshold has a "
            f"power of {probability(alone.looser_power, 3)} at a type-I error of "
            f"{probability(alone.looser_type1, 3)}."
        )


def _cohort_table(result: Result) -> Table:
    cohorts, has_stops = _groups(result).cohorts or [], _has_stops(result)
    cells = []
    for planned, found in zip(sized_spec(result).planned, cohorts, strict=True):
        stops = [", ".join(f"≤{most}/{size}" for most, size in _stops(planned)) or "–"] if has_stops else []
        figures = (
            probability(getattr(found, name), 3)
            for name in ("power", "power_alone", "type1", "type1_among_working")
        )
        cells.append([number(planned.p0), number(planned.p1), str(planned.looks[-1]), *stops, *figures])
    caption = (
        f"The cohorts{phrases.by_simulation(result)}. Power is if all work, "
        "and Alone if only that cohort does. Type-I is if none works, "
        "and Among if all the others do."
    )
    header = ["Cohort", "p0", "p1", "Size", *["Stop at"] * has_stops, "Power", "Alone", "Type-I", "Among"]
    rows = [[names, *shared] for names, shared in runs_of_groups(_groups(result).names, cells)]
    return Table(caption, header, rows, left=(0, 4) if has_stops else (0,))


def _error_rates(result: Result) -> Iterator[str]:
    spec = result.spec
    said = {
        name: figure(name, value, spec.all_targets.get(name)) for name, value in figures_of(result).items()
    }
    yield (
        "If the treatment works in no cohort, the type-I error (one-sided) of a cohort is at most "
        f"{said['type1']}, "
        f"and the family-wise error, the probability of any false success, is {said['familywise']}. "
        "These rates hold only in that case: if it works in all other cohorts, the type-I error of the "
        f"remaining one is up to {said['type1_among_working']}."
    )
    sizes = f" The expected sample size is {said['en_h0']} if no cohort works, and {said['en_h1']} if all do."
    yield (
        f"The power of each cohort is at least {said['power']} if the treatment works in all cohorts, and at "
        f"least {said['power_alone']} if it works in that cohort alone.{sizes * _has_stops(result)}"
    )
    if alone := _groups(result).without_borrowing:
        other = (
            "For comparison, the same trial with no borrowing needs a threshold of "
            f"{number(alone.efficacy)} for a type-I error that is no higher."
        )
        yield " ".join([other, *_gain_and_cost(result)])


def _conduct(result: Result) -> Iterator[str]:
    if not _has_stops(result):
        return
    yield "An interim analysis uses only the cohort's own responders."
    if sized_spec(result).model.exchangeable:
        yield "A cohort that stops cannot succeed, but its data stay in the model."
    if result.spec.binding:
        yield "Futility stops are binding: the stated error rates assume that they are followed."
    else:
        yield "Futility stops are non-binding: the stated type-I and family-wise errors ignore them."


class _Words(Words):
    def findings(self, result: Result) -> Iterator[str]:
        if sentences := list(_gain_and_cost(result)):
            yield " ".join(sentences)
        figures, targets = figures_of(result), result.spec.all_targets
        if figures["type1_among_working"] > 2 * figures["type1"] and "type1_among_working" not in targets:
            yield "To limit the error beside working cohorts, add targets.type1_among_working."

    def whole_trial(self, result: Result, size: Size) -> str:
        count, sizes = result.spec.groups, {looks[-1] for looks in sized_spec(result).cohort_looks}
        if len(sizes) > 1:
            return f"{size.total} patients in {count} cohorts"
        return f"{size.total} patients: {size.total // count} in each of {count} cohorts"

    def opening(self, result: Result) -> str:
        return f"Enrol {'up to ' * _has_stops(result)}{self.whole_trial(result, result.looks[-1].size)}."

    def rule(self, result: Result, voice: Voice) -> Iterator[str]:
        return _rule(result, voice.is_protocol)

    def figure_labels(self, result: Result) -> dict[str, str]:
        return _LABELS | _SIZES if _has_stops(result) else _LABELS

    def figure_columns(self, result: Result) -> Iterator[tuple[str, dict[str, float]]]:
        groups = _groups(result)
        for heading, values in (("SE", groups.standard_errors), ("No borrowing", groups.without_borrowing)):
            if values:
                found = dict(values)
                yield heading, {name: found[name.removeprefix("freq_")] for name in _LABELS}

    def figure_notes(self, result: Result) -> Iterator[str]:
        if shared := _shared(result):
            yield f"A cohort works at a rate of {number(shared.p1)}, and does not at {number(shared.p0)}."
        else:
            yield "Each power is the lowest among the cohorts, and each type-I error the highest."
        yield "The errors are one-sided" + (
            "." if result.spec.binding else ", and ignore the futility stops."
        )
        if alone := _groups(result).without_borrowing:
            yield (
                f"With no borrowing, the threshold is {number(alone.efficacy)}, "
                "for a type-I error that is no higher."
            )

    def target_names(self, result: Result) -> dict[str, str]:
        return {
            "power": "power if all cohorts work",
            "type1": "type-I error (one-sided) if none works",
            "familywise": "family-wise error if none works",
            "power_alone": "power of a cohort that alone works",
            "type1_among_working": "type-I error among working cohorts",
        }

    def scenario_tables(self, result: Result, full: bool) -> Iterator[Table]:
        groups, columns = _groups(result), {"efficacy": "Success", "any": "Any", "familywise": "False"}
        caption = (
            f"Probabilities by the number of cohorts that work{phrases.by_simulation(result)}. "
            "Any is at least one success, and False any false success."
        )
        if _has_stops(result):
            columns["en"] = "E[N]"
            caption += " E[N] is the expected total sample size."
        shown = main_scenarios(groups, full)
        if not _shared(result):
            yield _cohort_table(result)
            # That table has the main scenarios of each cohort.
            shown = [index for index in shown if full or index > len(groups.names)]
        if shown:
            yield scenario_table(groups, shown, "Cohort", columns, caption)

    def decision_rows(self, result: Result) -> Iterator[dict[str, object]]:
        for cohort in sized_spec(result).planned:
            for most, size in _stops(cohort):
                yield {
                    "cohort": cohort.name,
                    "total": size,
                    "decision": "futility",
                    "count_from": 0,
                    "count_to": most,
                }
            final = {"cohort": cohort.name, "total": cohort.looks[-1], "decision": "efficacy"}
            yield final | {"p0": cohort.p0, "posterior_at_least": threshold_of(result)}

    def example_tables(self, result: Result) -> Iterator[Table]:
        yield example_outcomes(result)

    def protocol(self, result: Result, voice: Voice) -> Iterator[tuple[str, str]]:
        spec, shared = sized_spec(result), _shared(result)
        if any(each.name for each in spec.written_cohorts):
            yield protocol.DESIGN, f"The cohorts are {listed(spec.group_names)}."
        null, working = (number(shared.p0), number(shared.p1)) if shared else ("p0", "p1")
        table = "" if shared else " The table of cohorts gives each one's p0 and p1."
        yield (
            protocol.HYPOTHESES,
            f"In each cohort the trial tests H0: p ≤ {null} against H1: p > {null}, where p is the cohort's "
            f"response rate. For planning, the treatment works in a cohort if p is {working}.{table}",
        )
        yield protocol.RULES, " ".join([*_rule(result, is_protocol=True), *_conduct(result)])
        yield protocol.RULES, " ".join(describe(result).priors)
        yield from ((protocol.CHARACTERISTICS, paragraph) for paragraph in _error_rates(result))
        yield (
            protocol.DEVIATIONS,
            "If a cohort ends with another number of patients than planned, "
            "the threshold stays the same, and "
            "the error rates are recalculated at the actual sample sizes and reported.",
        )

    def compared(self, result: Result) -> dict[str, str]:
        figures = figures_of(result)
        headings = {
            "n_max": "Size",
            "power": "Power",
            "power_alone": "Alone",
            "type1": "Type-I",
            "type1_among_working": "Among",
            "familywise": "Family-wise",
        }
        return {text: figure(name, figures[name]) for name, text in headings.items()}

    def compared_caption(self, result: Result) -> str:
        return (
            "Baskets. Power is a cohort's lowest if all work, and Alone if only it does. "
            "Type-I is a cohort's "
            "highest one-sided error if none works, and Among if all the others do."
        )

    def swept(self, spec: Spec) -> list[str]:
        return ["power_alone", "type1_among_working", *["familywise"] * bool(spec.targets.familywise)]

    def simulated(self, result: Result) -> list[tuple[str, dict[str, str]]]:
        labels = {
            name if name in ("power", "type1") else f"groups.{name}": _LABELS.get(name)
            or _LABELS[f"freq_{name}"]
            for name in ("power", "power_alone", "type1", "type1_among_working")
        }
        return [
            ("The lowest power and highest one-sided type-I error:", labels),
            *simulated_labels(_groups(result)),
        ]


PART = _Words()
