"""What the summary and the report's appendix say about several treatments."""

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import number, percent, sentence_case
from ...designs.registry import terms_of
from ...result import Result, figures_of
from ...result.groups import Groups
from ...spec.models import Spec
from ...trial.kinds import Several, safeguard
from .scenarios import main_scenarios, scenario_table

LABELS = {"familywise": "Family-wise error", "selection": "P(select the one that works)"}


def _groups(result: Result) -> Groups:
    assert result.groups
    return result.groups


def close_call(spec: Spec, lead: float) -> str:
    if lead in (0, 1):
        return "a tie"
    if lead < 1:
        return f"a lead of {percent(lead)} percentage points or less"
    return f"a lead of fewer than {int(lead)} {terms_of(spec).counted}"


def introduction(result: Result) -> str:
    """What a reader must know before the rule that each treatment follows."""
    two_arms = result.spec.two_arms
    if two_arms:
        sentences = ["Each treatment is compared with control by the following rule."]
    else:
        sentences = ["Each treatment is judged by the following rule."]
    if len(result.looks) > 1:
        sentences.append(f"Its sample sizes are those of one {'comparison' if two_arms else 'treatment'}.")
    if len(result.looks) > 1 and two_arms:
        sentences.append("The control arm continues while any treatment does.")
    return " ".join(sentences)


def selection_rule(result: Result, trial: Several) -> str:
    spec = result.spec
    if trial.choice == "in sequence":
        return (
            f"The treatments are tested in a fixed sequence ({', '.join(spec.group_names)}): "
            "each succeeds only if all before it do."
        )
    if trial.choice == "side by side":
        return "The treatments stand side by side, and none is selected."
    best = f"the {'most' if spec.hypotheses.better > 0 else 'fewest'} {terms_of(spec).counted}"
    among = "the successful treatment" if trial.response else "the treatment"
    stops_early = any(any(look.rows("efficacy")) for look in result.looks[:-1])
    earlier = "; an earlier success beats a later one" if stops_early else ""
    return (
        f"Select {among} with {best}{earlier}. {sentence_case(close_call(spec, trial.lead))} is settled on "
        "other grounds."
    )


def by_scenario(result: Result, trial: Several, full: bool) -> Table:
    spec, groups = result.spec, _groups(result)
    columns = {"efficacy": "Success"} if trial.response else {}
    if trial.choice == "select":
        columns["selected"] = "Selected"
        if not trial.response or trial.lead != 1:
            columns["clear"] = "Clearly"
    caption = "Probabilities by the number of treatments that work"
    caption += f", at a control rate of {number(groups.scenarios[0].control or 0)}." if spec.two_arms else "."
    if "clear" in columns:
        caption += " Clearly is selection by the rule alone, with no choice on other grounds."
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
    return "", {"Arms": str(result.spec.groups)} | {
        text: figure(name, figures[name]) for name, text in headings.items()
    }
