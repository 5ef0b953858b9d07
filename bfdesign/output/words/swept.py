"""What a sweep's table, plot and page say of each point: its size, its rule and its main figures."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, assert_never

from ...common.blocks import Table
from ...common.wording import counted, listed, number, probability, sentence_case
from ...designs.registry import terms_of
from ...result import LookResult, Result, occurring, trial_of
from ...result.to_trial import pair_looks
from ...spec.models import Spec
from ...spec.treatments import CHOICE_KEYS
from ...tasks.comparison import Digest
from ...tasks.sweep import Point, Sweep
from ...tasks.true_rates import open_interims
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, safeguard
from . import pairs, phrases
from .amendments import conditional_on
from .characteristics import conditional
from .description import describe
from .key_labels import key_labels

_MOST_LOOKS_LISTED = 3
# How a probability is written: the terminal has decimals, and the page percentages.
Written = Callable[[float], str]


def patients(summary: Digest) -> int | None:
    """The most patients of the whole trial."""
    whole = summary.figures.get("n_max")
    return int(whole) if whole else summary.total


def _is_about_toxicity_alone(spec: Spec) -> bool:
    return terms_of(spec).aim == "harm"


def figure_names(spec: Spec, found: Sweep) -> list[str]:
    """The figures that a sweep is about: frequentist ones where those are planned for or varied."""
    summaries = [point.summary for point in found.points]
    listed = spec.targets.listed
    at_points = not spec.design_priors
    of_rates = ("hypotheses.rates", "hypotheses.p1", "targets.freq_power")
    is_at_rates = at_points or "freq_power" in listed or any(key.startswith(of_rates) for key in found.keys)
    of_the_prior = ("priors.design", "targets.power")
    is_over_prior = "power" in listed or any(key.startswith(of_the_prior) for key in found.keys)
    is_only_at_rates = at_points or (is_at_rates and not is_over_prior)
    names = ["freq_power"] if is_at_rates else []
    if not is_only_at_rates:
        names.append("power")
    is_bounded = "freq_type1" in listed or found.last.known_outcomes
    if at_points or is_bounded:
        names.append("freq_type1")
    elif "type1" in listed or spec.cohort_looks or not spec.targets.familywise:
        names.append("type1")
    names += ["ce_h0"] if "ce_h0" in listed and len(names) < 3 else []
    if _is_about_toxicity_alone(spec):
        names = []
    may_stop = not (found.last.known_outcomes and found.designs) or any(map(open_interims, found.designs))
    if may_stop and any(len(each.looks) > 1 for each in summaries):
        sizes = spec.search.shown_sizes
        names += (f"freq_{size.removeprefix('freq_')}" if is_only_at_rates else size for size in sizes)
    names += [*_of_the_whole_trial(found, is_only_at_rates), "half_width", "probability", "coverage"]
    return [name for name in names if any(each.figures.get(name) is not None for each in summaries)]


def _of_the_whole_trial(found: Sweep, is_only_at_rates: bool) -> Iterator[str]:
    """The figures of several groups, of toxicity and of time that are worth showing, where they apply."""
    spec = found.last
    if spec.cohort_looks:
        yield from ("power_alone", "type1_among_working")
        yield from ["familywise"] if spec.targets.familywise else []
    else:
        is_untested = all(point.summary.figures.get("power") is None for point in found.points)
        yield "familywise"
        is_choice_varied = {*CHOICE_KEYS, "toxicity.cost"} & set(found.keys)
        yield from ["selection"] if spec.targets.selection or is_untested or is_choice_varied else []
    of_toxicity = ("toxicity", "targets.joint_power", "targets.type1_toxicity")
    if _is_about_toxicity_alone(spec) or any(key.startswith(of_toxicity) for key in found.keys):
        yield from ("false_stop", "true_stop", "joint_power", "type1_toxicity")
    elif any(safeguard(trial_of(result)) for result in found.designs):
        yield "joint_power"
        yield from ["false_stop"] if spec.amendments else []
    kind = "freq_" if is_only_at_rates or spec.search.expected_size.startswith("freq_") else ""
    yield from ("months", f"{kind}months_h0", f"{kind}enrolled_h0")


def figure_heading(spec: Spec, found: Sweep, name: str) -> str:
    """The label for all points. They may have known outcomes that the spec has not."""
    label = figure_label(found.last if spec.amendments else spec, name)
    is_at_the_rates = name != "power" or not spec.design_priors
    if found.holds_a_design_in_h0 and is_at_the_rates:
        return label.replace("Power", "Chance of success").replace("power", "chance of success")
    return label


def in_a_sentence(label: str) -> str:
    return label if label.startswith("Bayes") else label[0].lower() + label[1:]


def figure_label(spec: Spec, name: str) -> str:
    """Under design priors, a label says whether its figure is averaged over them."""
    plain = name.removeprefix("freq_")
    terms = terms_of(spec)
    has_plain_h0 = not (spec.hypotheses.margin or spec.only_monitors or terms.are_own)
    h0, h1 = ("if ineffective", "if effective") if has_plain_h0 else ("under H0", "under H1")
    if _is_about_toxicity_alone(spec):
        h0, h1 = "if acceptable", "if unacceptable"
    if spec.design_priors and name == plain:
        h0, h1 = f"{h0}, over the prior", f"{h1}, over the prior"
    if spec.groups > 1 and not spec.cohort_looks:
        expected = f"Expected patients per {'comparison' if spec.two_arms else 'arm'}"
    else:
        expected = "Expected patients"
    labels = {
        "type1": "Type-I error",
        "ce_h0": "Chance of compelling evidence for H0",
        "en_h0": f"{expected} {h0}",
        "en_h1": f"{expected} {h1}",
        "enrolled_h0": f"Expected enrolment {h0}",
        "months_h0": f"Expected months {h0}",
        "probability": "Chance of the target half-width",
        "false_stop": "Toxicity stop if acceptable",
        "true_stop": "Toxicity stop if unacceptable",
        "type1_toxicity": "Success if too toxic",
    }
    if spec.groups > 1:
        kind = "Maximum family-wise" if spec.two_arms else "Family-wise"
        labels["familywise"] = f"{kind} error if none works"
    if spec.toxicity.is_given:
        labels["selection"] = "Correct selection with toxicity stops"
    if spec.cohort_looks:
        labels |= {
            "power": "Power if all cohorts work",
            "type1": "Type-I error if none works",
            "power_alone": "Power if a cohort alone works",
        }
    elif spec.design_priors:
        labels |= {
            "power": "Power at the assumed rates" if name != plain else "Power over the prior",
            "type1": "Maximum type-I error" if name != plain else "Type-I error over the prior",
        }
    label = labels.get(plain) or phrases.label(spec, plain)
    if plain == "type1" and spec.groups > 1 and not spec.cohort_looks:
        label = label.replace("error", "error per treatment")
    if not spec.known_outcomes or plain == "months":
        return label
    return f"Overall {label.lower()}" if plain in ("false_stop", "true_stop") else conditional(label)


def rule_cells(result: Result) -> dict[str, str]:
    """A design's decision rule in a few cells, by heading. Of many analyses it has the first and last."""
    if not result.looks:
        return {}
    cells = _for_response(result)
    if boundary := trial_of(result).toxicity:
        stops = [f"≥{count}/{total}" for total, count in boundary.stopping_counts.items()]
        cells["Too toxic"] = _few(stops) or "–"
    return cells


def _for_response(result: Result) -> dict[str, str]:
    match trial := trial_of(result):
        case Arm() | Several() if trial.response:
            return _by_statistic(result) if result.spec.two_arms else _in_counts(result)
        case Basket():
            return {"Posterior probability for success": f"≥{number(trial.threshold)}"}
        case TwoEndpoints():
            return _in_pairs(result)
        case Arm() | Several() | Safety() | Estimation():
            return {}
        case _:
            assert_never(trial)


def _few(cells: Sequence[str]) -> str:
    return ", ".join(cells if len(cells) <= _MOST_LOOKS_LISTED else [cells[0], "…", cells[-1]])


def _deciding(result: Result, decision: str) -> list[LookResult]:
    """The analyses that can end in a decision, but for a final one at which it is only what is left over."""
    *interims, final = result.looks
    is_left_over = decision == "futility" and not (final.leaves_open or terms_of(result.spec).are_own)
    looks = interims if is_left_over else result.looks
    return [look for look in looks if decision in occurring([look])]


def _heading(result: Result, decision: str) -> str:
    terms = terms_of(result.spec)
    if decision == "efficacy" and not terms.are_own:
        return "Success"
    return sentence_case(terms.of(decision))


def _in_counts(result: Result) -> dict[str, str]:
    def cell(look: LookResult, decision: str) -> str:
        return f"{phrases.count_cell(getattr(look, decision), look.total)}/{look.total}"

    return {
        _heading(result, decision): _few([cell(look, decision) for look in looks])
        for decision in ("futility", "efficacy", "harm")
        if (looks := _deciding(result, decision))
    }


def _by_statistic(result: Result) -> dict[str, str]:
    wording = describe(result)
    cells = {}
    for decision, criteria in (("futility", wording.futility), ("efficacy", wording.efficacy)):
        deciding = {look.total for look in _deciding(result, decision)}
        stated = (text for look, text in zip(result.looks, criteria, strict=False) if look.total in deciding)
        if texts := list(filter(None, stated)):
            cells[_heading(result, decision)] = _few(texts if len(set(texts)) > 1 else texts[:1])
    return cells


def _in_pairs(result: Result) -> dict[str, str]:
    looks = pair_looks(result)
    stops = [
        f"{' and '.join(pairs.cells(look, 'futility'))}/{look.total}" for look in looks[:-1] if look.futility
    ]
    successes = [
        f"{' or '.join(pairs.cells(look, 'efficacy'))}/{look.total}" for look in looks if look.efficacy
    ]
    return {heading: _few(cells) for heading, cells in (("Futility", stops), ("Success", successes)) if cells}


def _rule_columns(found: Sweep) -> dict[str, list[str]]:
    """The rules of all points, by heading."""
    rules = [rule_cells(point.result) if point.result else {} for point in found.points]
    headings = dict.fromkeys(heading for rule in sorted(rules, key=len, reverse=True) for heading in rule)
    return {heading: [rule.get(heading, "–") for rule in rules] for heading in headings}


def condition(found: Sweep) -> str:
    """The clause that says on what the figures are conditional."""
    if {"amendments.responders", "amendments.at"} & set(found.keys):
        return "given each point's outcomes at the amendment"
    return conditional_on(found.last)


def _of_the_condition(found: Sweep, name: str, written: Written) -> list[str]:
    values = (point.summary.condition.get(name) for point in found.points)
    return ["–" if value is None else written(value) for value in values]


def _about_known_outcomes(found: Sweep, written: Written) -> Iterator[str]:
    yield f"Here “conditional” means {condition(found)}."
    if overall := sorted(set(_of_the_condition(found, "overall_freq_type1", written)) - {"–"}):
        yield (
            "The conditional error is the bound on the conditional type-I error. It keeps "
            f"the overall type-I error within {listed(overall, 'or')}, that of the trial as it stood."
        )


def _bound_columns(found: Sweep, written: Written) -> dict[str, list[str]]:
    """With known outcomes, the bound on each point's conditional type-I error."""
    if not found.last.known_outcomes:
        return {}
    return {"Conditional error (bound)": _of_the_condition(found, "conditional_error", written)}


def notes(spec: Spec, found: Sweep, names: Sequence[str], written: Written = probability) -> Iterator[str]:
    """How to read the table's rules and its type-I error."""
    is_in_counts = not (spec.two_arms or spec.cohort_looks)
    if is_in_counts and any(map(rule_cells, found.designs)):
        yield "A rule gives the patients with the outcome, out of all patients at that analysis."
    if found.last.reference_arm:
        yield "The reference arm is counted only in the patients to enrol."
    if found.holds_a_design_in_h0:
        power = "conditional power" if found.last.known_outcomes else "power"
        yield f"At assumed rates within H0 a success is a false one. Elsewhere its chance is the {power}."
    if found.last.known_outcomes:
        yield from _about_known_outcomes(found, written)
    if not any(name.endswith("type1") for name in names):
        return
    if "hypotheses.test" in found.keys:
        yield "The type-I error has the sides of each point's test."
    else:
        yield f"The type-I error is {spec.hypotheses.sides}."
    if "freq_type1" in names and spec.hypotheses.control_range:
        is_varied = "hypotheses.control_range" in found.keys
        where = " in each control range" if is_varied else phrases.control_range(spec)
        yield f"Its maximum is taken{where} only."


def _size_columns(found: Sweep) -> dict[str, list[str]]:
    """The patients of each point, and its analyses where the rule does not show them."""
    summaries = [point.summary for point in found.points]
    sizes = [str(patients(each) or "none") for each in summaries]
    columns = {"Patients": sizes}
    if any(result.spec.dropout or result.spec.reference_arm for result in found.designs):
        enrolments = (point.result and point.result.enrol for point in found.points)
        columns["To enrol"] = [str(each.total) if each else "–" for each in enrolments]
    rule_has_sizes = found.has_results and not (found.last.two_arms or found.last.cohort_looks)
    if not (found.is_held or rule_has_sizes) and any(len(each.looks) > 1 for each in summaries):
        heading = (
            "Analyses of a comparison at" if found.last.two_arms and found.last.groups > 1 else "Analyses at"
        )
        columns[heading] = [_few(list(map(str, each.looks))) or "–" for each in summaries]
    return columns


class Column(NamedTuple):
    """`name` is that of its figure, or "key", "size", "rule" or "bound"."""

    name: str
    heading: str
    cells: Sequence[str]


def columns(
    spec: Spec,
    found: Sweep,
    value: Callable[[Spec, str, float | str], str],
    cell: Callable[[Point, str], str],
    written: Written = probability,
) -> tuple[list[Column], Table]:
    """The columns of the table of all points, and apart from them what is the same in every design."""
    points = found.points

    def known(point: Point, name: str) -> str:
        """No selection is correct where no treatment works."""
        return "–" if name == "selection" and point.assumes_h0 else cell(point, name)

    keys = [
        Column("key", label, [value(spec, key, point.values[key]) for point in points])
        for key, label in key_labels(spec, found.keys).items()
    ]
    others = [Column("size", *each) for each in _size_columns(found).items()]
    others += [Column("rule", *each) for each in _rule_columns(found).items()]
    others += [
        Column(name, figure_heading(spec, found, name), [known(point, name) for point in points])
        for name in figure_names(spec, found)
    ]
    others += [Column("bound", *each) for each in _bound_columns(found, written).items()]
    designs = [index for index, point in enumerate(points) if point.summary.looks]

    def is_constant(column: Column) -> bool:
        rows = range(len(points)) if column.heading == "Patients" else designs
        return len(designs) > 1 and len({column.cells[row] for row in rows}) == 1

    moving = [each for each in others if not is_constant(each)] or others
    caption = "The same at every point" if len(designs) == len(points) else "The same in every design"
    constant = [(each.heading, each.cells[designs[0]]) for each in others if each not in moving]
    return keys + moving, Table(caption, [], constant, left=(0, 1))


def verdict(summary: Digest) -> str:
    return {"feasible": "met", "invalid": "invalid"}.get(summary.status, "MISSED")


def _in_each(spec: Spec) -> str:
    if spec.groups == 1 or spec.cohort_looks:
        return ""
    return " in each comparison" if spec.two_arms else " in each arm"


def introduction(found: Sweep) -> str:
    if found.is_held:
        looks = next(point.summary.looks for point in found.points if point.summary.looks)
        what = "amended trial" if found.last.amendments else "design"
        analyses = "an analysis" if len(looks) == 1 else "analyses"
        start = f"The {what}, with {analyses} at {phrases.schedule(looks)} patients{_in_each(found.last)}, "
        start += "is kept fixed."
    elif found.last.amendments:
        start = "The registered plan is kept, and its last amendment is made anew at each point."
    elif found.last.may_grow:
        start = "The design is found anew at each point."
    else:
        start = (
            "The numbers of patients are given, and the rule and its figures are worked out at each point."
        )
    if not any(point.spec and point.spec.all_targets for point in found.points):
        return f"{start} No targets are set."
    met = sum(not point.summary.reason for point in found.points)
    return f"{start} The targets are met at {met} of {counted(len(found.points), 'point')}."
