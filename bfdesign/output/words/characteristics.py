"""The table of a design's operating characteristics, with their targets."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple, assert_never

from ...common.blocks import Table
from ...common.figures import bound, figure
from ...common.wording import number, probability
from ...exact.lattice import Size
from ...result import Result, figures_of, has_departed, intended, occurring, simulated_trials, trial_of
from ...search.targets import holds
from ...spec.models import Spec
from ...tasks.true_rates import open_interims
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, safeguard
from . import basket, endpoints, estimation, phrases, toxicity, treatments
from .amendments import conditional_on

# What one screen leaves to --full.
_DETAILS = ("sd_n_h0", "sd_n_h1", "early_futility_h1")


def response_labels(result: Result, full: bool = True) -> dict[str, str]:
    """The figures worth showing, with their labels. Those of a stop that cannot happen are left out."""
    spec = result.spec
    interims = open_interims(result)
    early = occurring(interims)
    shown = [] if spec.only_monitors else ["power", "type1"]
    if _ignoring_futility_matters(result):
        shown.append("type1_nonbinding")
    shown.append("ce_h0")
    if spec.targets.inconclusive or (result.looks[-1].leaves_open and (full or not spec.design_priors)):
        shown += ["inconclusive_h0", "inconclusive_h1"]
    if "futility" in early:
        shown += ["early_futility_h0", "early_futility_h1"]
    if "efficacy" in early or "harm" in early:
        shown += ["early_efficacy_h0", "early_efficacy_h1"]
    if interims:
        shown += ["en_h0", "en_h1", "sd_n_h0", "sd_n_h1"]
    found = {name: phrases.label(spec, name) for name in shown if full or name not in _DETAILS}
    if "futility" in early and "type1" in found and not spec.binding:
        found["type1"] = f"Type-I error ({spec.hypotheses.sides}, non-binding)"
    if spec.known_outcomes:
        return {name: conditional(label) for name, label in found.items()}
    return found


def conditional(label: str) -> str:
    """The label of a figure that is conditional on known outcomes."""
    first, rest = label[0], label[1:]
    if first.isspace():  # It continues the row above.
        return label
    is_a_word = rest[:1].islower()  # And no symbol or abbreviation, such as P(stop) or SD.
    return f"Conditional {first.lower() if is_a_word else first}{rest}"


def conditional_bounds(result: Result) -> dict[str, float]:
    """With known outcomes, the conditional error takes the place of the type-I target."""
    error = result.amendments[-1].conditional_error if result.amendments else None
    return {} if error is None else {"freq_type1": error}


def _ignoring_futility_matters(result: Result) -> bool:
    """Whether a trial that went on past its futility stops would have a visibly larger type-I error."""
    printed = {name: figure(name, value) for name, value in figures_of(result).items()}
    if result.spec.design_priors and printed["type1"] != printed["type1_nonbinding"]:
        return True
    return printed["freq_type1"] != printed["freq_type1_nonbinding"]


def kinds(result: Result) -> dict[str, str]:
    """The prefix of each kind of figure, with its heading."""
    if result.spec.design_priors:
        return {"": "Design priors", "freq_": "Fixed rates"}
    return {"freq_": "Simulated" if simulated_trials(result) else "Value"}


def notes(result: Result) -> str:
    """The sentences that explain the table, above all at which true rates its figures are computed."""
    return _content(result, trial_of(result), full=False).notes


def _fixed_rates(result: Result) -> str:
    spec = result.spec
    null, alternative = phrases.null_point(result), phrases.point_alternative(spec)
    has_null_prior = bool(spec.design_priors and spec.design_priors[0])
    is_maximum = (spec.two_arms and not spec.only_monitors) or has_null_prior
    # With one look, the type-I error may be the only figure under H0.
    has_figures_at_null = bool(open_interims(result)) or not is_maximum or spec.design_priors
    points = {"H0": null if has_figures_at_null else None, "H1": alternative}
    which = "Fixed rates" if spec.design_priors else "Assumed true rates"
    sentences = []
    if known := [f"{point} under {name}" for name, point in points.items() if point]:
        sentences.append(f"{which}: {'; '.join(known)}.")
    if spec.known_outcomes and spec.design_priors:
        sentences.append("The design priors are updated with the known outcomes.")
    if is_maximum:
        error = "frequentist type-I error" if spec.design_priors else "type-I error"
        error = f"conditional {error}" if spec.known_outcomes else error
        over = "all control rates" if spec.two_arms else "all rates in H0"
        sentences.append(f"The {error} is the maximum{phrases.control_range(spec) or f' over {over}'}.")
    if spec.groups > 1:
        sentences.append("Power, type-I error and sample sizes are those of one treatment.")
    if safeguard(trial_of(result)):
        if figures_of(result).get("selection") is None:
            sentences.append("Rows that do not name the stops for toxicity do not count them.")
        else:
            sentences.append("Only the rows on toxicity and selection count toxicity stops.")
    return " ".join(sentences)


def _targets(spec: Spec) -> dict[str, float]:
    targets = spec.shown_targets | {
        name: value for name, value in spec.all_targets.items() if name not in spec.targets.listed
    }
    if "inconclusive" in targets:
        targets |= dict.fromkeys(("freq_inconclusive_h0", "freq_inconclusive_h1"), targets["inconclusive"])
    return targets


class _Content(NamedTuple):
    """All that depends on the kind of trial.

    First come the labels of the rule's own figures and of those only at fixed rates. `beside` has further
    columns, and `by_scenario` the tables that follow.
    """

    of_the_rule: dict[str, str]
    at_fixed_rates: dict[str, str]
    notes: str = ""
    beside: Sequence[tuple[str, Mapping[str, float]]] = ()
    by_scenario: Sequence[Table] = ()


def _content(result: Result, trial: Trial, full: bool) -> _Content:
    spec = result.spec
    of_toxicity = toxicity.labels_beside_response(spec, trial.toxicity) if trial.toxicity else {}
    match trial:
        case Arm(response=None):
            return _Content({}, of_toxicity)
        case Arm():
            has_endings = result.toxicity and result.toxicity.scenarios
            shows_endings = has_endings and trial.toxicity and (full or trial.toxicity.is_co_primary)
            endings = [toxicity.endings_table(result)] if shows_endings else []
            labels = response_labels(result, full)
            return _Content(labels, of_toxicity, _fixed_rates(result), by_scenario=endings)
        case Safety():
            return _Content({}, toxicity.stop_labels(spec) | toxicity.size_labels(spec))
        case Several():
            one = _content(result, trial.arm, full)
            following = [*one.by_scenario, treatments.by_scenario(result, trial, full)]
            return one._replace(at_fixed_rates=of_toxicity | treatments.LABELS, by_scenario=following)
        case Basket():
            text = " ".join(basket.notes(result, trial))
            following = list(basket.by_scenario(result, trial, full))
            return _Content({}, basket.labels(trial), text, list(basket.columns_beside(result)), following)
        case Estimation():
            return _Content({}, estimation.labels(spec) | of_toxicity, estimation.notes(spec))
        case TwoEndpoints():
            following = [endpoints.by_scenario(result, trial)]
            following += endpoints.across_associations(result, trial) if full else ()
            labels = endpoints.labels(result) | of_toxicity
            return _Content({}, labels, endpoints.notes(result, trial), by_scenario=following)
        case _:
            assert_never(trial)


def by_scenario(result: Result, full: bool) -> Sequence[Table]:
    """The tables of how the whole trial ends, which follow the operating characteristics."""
    return _content(result, trial_of(result), full).by_scenario


def tables(result: Result, full: bool = True) -> list[Table]:
    """One table, or one for each kind of figure where longer labels or the plan's figures need room."""
    headings = kinds(result)
    needs_room = has_departed(result) or result.given
    parts = [{kind: headings[kind]} for kind in headings] if needs_room else [headings]
    return [table for part in parts if (table := _table(result, part, full)).rows]


def _table(result: Result, headings: dict[str, str], full: bool) -> Table:
    """Each kind of figure has its own targets beside it, and after a departure the plan's figures."""
    figures, targets = figures_of(result), _targets(result.spec)
    content = _content(result, trial_of(result), full)
    beside = list(content.beside)
    if has_departed(result):
        beside.append(("Amended" if result.amendments else "Planned", figures_of(intended(result))))
    lines = [(label, {kind: kind + name for kind in headings}) for name, label in content.of_the_rule.items()]
    if "freq_" in headings:
        lines += [(label, {"freq_": name}) for name, label in content.at_fixed_rates.items()]
    lines = [
        (label, names) for label, names in lines if any(figures[name] is not None for name in names.values())
    ]
    level = None if result.amendments else result.spec.nominal_level
    bounds = {"freq_type1": f"nominal {number(level)}"} if level else {}
    bounds |= {name: bound(name, target) for name, target in targets.items()}
    held = conditional_bounds(result)
    bounds |= {name: f"≤ {figure(name, error)}" for name, error in held.items()}
    targets |= held
    columns = [["", *(label for label, _ in lines)]]
    left = [0]
    for kind, heading in headings.items():
        names = [each.get(kind, "") for _, each in lines]
        columns.append([heading, *(figure(name, figures.get(name), targets.get(name)) for name in names)])
        if bounds.keys() & names:
            left += [len(columns), len(columns) + 1]
            columns.append(["Target", *(bounds.get(name, "") for name in names)])
            columns.append(["", *(_verdict(name, figures.get(name), targets.get(name)) for name in names)])
        for title, values in beside:
            columns.append([title, *(figure(name, values.get(name)) for name in names)])
    header, *rows = zip(*columns, strict=True)
    return Table(_condition(result) if "freq_" in headings else _given(result), header, rows, left)


def known_outcomes(result: Result, written: Callable[[float], str] = probability) -> str:
    """For conditional figures that are shown without their bound: what they are, and the overall error."""
    assert result.given
    bounded = written(conditional_bounds(result)["freq_type1"])
    return (
        f"{_given(result)} The conditional type-I error may be at most {bounded}, which keeps the overall "
        f"one within {written(result.given.freq_type1)}."
    )


def _given(result: Result) -> str:
    return f"Here “conditional” means {conditional_on(result.spec)}." if result.given else ""


def _condition(result: Result) -> str:
    """The caption of conditional figures, with the overall error that their bound preserves."""
    if not result.given:
        return ""
    return (
        f"{_given(result)} The bound on the type-I error is the conditional error. It keeps the overall "
        f"type-I error within {figure('freq_type1', result.given.freq_type1)}, that of the trial as it stood."
    )


def _verdict(name: str, value: float | None, target: float | None) -> str:
    return "" if value is None or target is None else "met" if holds(name, value, target) else "MISSED"


def one_stage(result: Result) -> Iterator[Table]:
    """The one-stage design that a two-stage design is compared with."""
    if not result.amendments and (beside := result.search.get("one_stage")):
        values = beside["characteristics"]
        rows = [
            [phrases.label(result.spec, name), *(figure(name, values[kind + name]) for kind in kinds(result))]
            for name in ("power", "type1", "ce_h0")
            if values[name] is not None
        ]
        size = Size(beside.get("control", 0), beside.get("treatment", beside["total"]))
        caption = f"For comparison, a one-stage design with {phrases.patients(size)}."
        yield Table(caption, ["", *kinds(result).values()], rows)
