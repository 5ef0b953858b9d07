"""What the terminal and the report's appendix say about a trial with two efficacy endpoints."""

from collections.abc import Iterator

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import counted, number, probability
from ...exact.endpoints import PairLook
from ...result import Result, figures_of
from ...result.to_trial import pair_looks
from ...tasks.association import by_association
from ...trial.endpoints import joint_rates
from ...trial.kinds import TwoEndpoints
from . import pairs, phrases

_NAME = 22
_ODDS_RATIOS = (0.1, 1 / 3, 1, 3, 10, 100)
LABELS = {
    "freq_power": "Power, if only one works",
    "power_both": "Power, if both work",
    "freq_type1": "Type-I error (one-sided)",
    "freq_type1_nonbinding": "  if futility is non-binding",
    "type1_any_association": "  at the worst association",
    "freq_early_futility_h0": "P(early futility) under H0",
    "freq_en_h0": "Expected sample size under H0",
}


def labels(result: Result) -> dict[str, str]:
    has_stops = any(look.futility for look in pair_looks(result)[:-1])
    idle = set() if has_stops else {"freq_type1_nonbinding", "freq_early_futility_h0"}
    idle |= {"freq_en_h0"} if len(result.looks) == 1 else set()
    idle |= set() if result.spec.binding else {"freq_type1_nonbinding"}
    return {name: label for name, label in LABELS.items() if name not in idle}


def rule(result: Result, trial: TwoEndpoints, says_enrolment: bool) -> Iterator[str]:
    *interims, final = trial.looks
    success = f"Declare efficacy if {pairs.condition(result.spec, final, 'efficacy')}."
    if not interims:
        yield f"Enrol {counted(final.total, 'patient')}. {success}" if says_enrolment else success
        return
    if len(interims) > 1:
        sizes = phrases.schedule([look.total for look in interims])
        yield f"Hold interim analyses after {sizes} patients. Stop at the counts in the decision table."
    else:
        start = (
            f"{'Enrol' if says_enrolment else 'Hold an interim analysis after'} "
            f"{counted(interims[0].total, 'patient')}."
        )
        stops = (
            f"Stop for {name} if {pairs.condition(result.spec, interims[0], name)}."
            for name in pairs.stops_of(interims[0])
        )
        yield " ".join([start, *stops])
    yield f"Otherwise continue to {final.total} in total. {success}"


def notes(result: Result, trial: TwoEndpoints) -> str:
    text = f"The figures assume that {pairs.association(result.spec)}."
    if not result.spec.binding:
        text += " The type-I errors ignore the stops for futility."
    return text + " Rows that do not name the stops for toxicity do not count them." * bool(trial.toxicity)


def by_scenario(result: Result, trial: TwoEndpoints) -> Table:
    assert result.endpoints
    rows, has_stops = [], len(trial.looks) > 1
    for name, label in pairs.scenario_names(trial, _NAME).items():
        if own := result.endpoints.scenarios[name]:
            stops = [probability(own.early_futility), f"{own.en:.1f}"] * has_stops
            rows.append([label, ", ".join(map(number, own.rates)), probability(own.efficacy), *stops])
    header = ["Working", "Rates", "Success", *["Early futility", "E[N]"] * has_stops]
    return Table(f"How the trial ends{phrases.without_toxicity_stops(result)}.", header, rows, left=(0, 1))


def _pair_cell(look: PairLook, decision: str) -> str:
    first, second = pairs.cells(look, decision)
    return first if first == second == "–" else f"{first}, {second}"


def decisions(result: Result) -> Table:
    assert result.endpoints
    first, second = result.endpoints.names
    rows = [
        [str(look.total), _pair_cell(look, "futility"), _pair_cell(look, "efficacy")]
        for look in pair_looks(result)
    ]
    caption = (
        f"Decision table. Each pair counts the patients who meet {pairs.outcome_name(first)}, and those who "
        "meet "
        f"{pairs.outcome_name(second)}. Futility needs both counts, and efficacy either. In the last row, "
        "futility means no success."
    )
    return Table(caption, ["Patients", "Futility", "Efficacy"], rows, left=(), folds=True)


def across_associations(result: Result, trial: TwoEndpoints) -> Iterator[Table]:
    if not (own := joint_rates(result.spec).odds_ratio):
        return
    rows = [
        [number(ratio) + " (assumed)" * (ratio == own), probability(type1), figure("power", power)]
        for ratio, type1, power in by_association(result.spec, trial, sorted({own, *_ODDS_RATIOS}))
    ]
    caption = (
        "The type-I error, and the power if only one endpoint works, by the true odds ratio between the "
        f"endpoints{phrases.without_toxicity_stops(result)}."
    )
    yield Table(caption, ["Odds ratio", "Type-I error (one-sided)", "Power"], rows)


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption, and this design's cells by their headings."""
    figures, headings = (
        figures_of(result),
        {"type1": "Type-I", "type1_any_association": "Worst", "power": "Power", "en_h0": "E[N] H0"},
    )
    caption = (
        "With two endpoints. Type-I is one-sided, Worst is that at any association, and Power is with one "
        "endpoint:"
    )
    cells = {"Looks": str(len(result.looks)), "Max": str(result.looks[-1].total)}
    return caption, cells | {text: figure(name, figures[name]) for name, text in headings.items()}
