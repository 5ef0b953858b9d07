"""What the summary and the report's appendix say about several treatments."""

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import number
from ...result import Result, figures_of
from ...trial.kinds import Several, safeguard
from .scenarios import main_scenarios, scenario_table

LABELS = {"familywise": "Family-wise error", "selection": "P(select the one that works)"}


def by_scenario(result: Result, trial: Several, full: bool) -> Table:
    assert result.groups
    spec = result.spec
    groups = result.groups
    columns = {"efficacy": "Success"} if trial.response else {}
    if trial.choice == "select":
        columns["selected"] = "Selected"
        if not trial.response or trial.ranking.lead != 1 or trial.ranking.cost or spec.prefer:
            columns["clear"] = "Clearly"
    caption = "Probabilities by the number of treatments that work"
    control = groups.scenarios[0].control
    caption += f", at a control rate of {number(control)}." if spec.two_arms and control is not None else "."
    if "clear" in columns:
        how = "with no close call" if spec.prefer else "by the rule alone, with no choice on other grounds"
        caption += f" Clearly is selection {how}."
    if trial.response:
        columns |= {"any": "Any", "familywise": "False"}
        caption += " Any is at least one success, and False any false positive."
    if any(abs(scenario.en - groups.n_max) > 1e-6 for scenario in groups.scenarios):
        columns["en"] = "E[N]"
        caption += " E[N] is the expected total sample size."
    if safeguard(trial):
        caption += " The stops for toxicity are counted, at the acceptable rate if none is shown."
    return scenario_table(groups, main_scenarios(groups, full), "Arm", columns, caption)


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: no caption, and this design's cells by their headings."""
    figures = figures_of(result)
    headings = {"n_max": "All patients", "familywise": "Family-wise", "selection": "Selection"}
    cells = {text: figure(name, figures[name]) for name, text in headings.items()}
    return "", {"Arms": str(result.spec.groups), **cells}
