"""What the terminal and the report's appendix say about a trial with two efficacy endpoints."""

from collections.abc import Iterator

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import number, probability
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


def notes(result: Result, trial: TwoEndpoints) -> str:
    text = f"The figures assume that {pairs.association(result.spec)}."
    if not result.spec.binding:
        text += " The type-I errors ignore the stops for futility."
    if trial.toxicity:
        text += " Rows that do not name the stops for toxicity do not count them."
    return text


def by_scenario(result: Result, trial: TwoEndpoints) -> Table:
    assert result.endpoints
    rows = []
    has_stops = len(trial.looks) > 1
    for name, label in pairs.scenario_names(trial, _NAME).items():
        if own := result.endpoints.scenarios[name]:
            stops = [probability(own.early_futility), f"{own.en:.1f}"] if has_stops else []
            rows.append([label, ", ".join(map(number, own.rates)), probability(own.efficacy), *stops])
    header = ["Working", "Rates", "Success"]
    if has_stops:
        header += ["Early futility", "E[N]"]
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
        f"meet {pairs.outcome_name(second)}. Futility needs both counts, and efficacy either. In the last "
        "row, futility means no success."
    )
    return Table(caption, ["Patients", "Futility", "Efficacy"], rows, left=(), folds=True)


def across_associations(result: Result, trial: TwoEndpoints) -> Iterator[Table]:
    if not (own := joint_rates(result.spec).odds_ratio):
        return
    rows = []
    for ratio, type1, power in by_association(result.spec, trial, sorted({own, *_ODDS_RATIOS})):
        label = f"{number(ratio)} (assumed)" if ratio == own else number(ratio)
        rows.append([label, probability(type1), figure("power", power)])
    caption = (
        "The type-I error, and the power if only one endpoint works, by the true odds ratio between the "
        f"endpoints{phrases.without_toxicity_stops(result)}."
    )
    yield Table(caption, ["Odds ratio", "Type-I error (one-sided)", "Power"], rows)


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption, and this design's cells by their headings."""
    figures = figures_of(result)
    headings = {"type1": "Type-I", "type1_any_association": "Worst", "power": "Power", "en_h0": "E[N] H0"}
    caption = (
        "With two endpoints. Type-I is one-sided, Worst is that at any association, and Power is with one "
        "endpoint:"
    )
    cells = {"Looks": str(len(result.looks)), "Max": str(result.looks[-1].total)}
    return caption, cells | {text: figure(name, figures[name]) for name, text in headings.items()}
