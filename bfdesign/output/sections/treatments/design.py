"""What the summary, the protocol text and the report say about several treatments."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.figures import figure
from ....common.wording import counted, number, percent, probability
from ....designs.registry import terms_of
from ....result import Result, figures_of
from ....result.groups import Groups
from ....spec.models import Spec
from ....trial.kinds import Several, safeguard
from .. import phrases
from ..scenarios import main_scenarios, scenario_table

LABELS = {"familywise": "Family-wise error", "selection": "P(select the one that works)"}


def _groups(result: Result) -> Groups:
    assert result.groups
    return result.groups


def _close_call(spec: Spec) -> str:
    if spec.lead == 1:
        return "A tie"
    lead = spec.lead or 0
    if lead < 1:
        return f"A lead of {percent(lead)} percentage points or less"
    return f"A lead of fewer than {counted(int(lead), terms_of(spec).counted[:-1])}"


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


def selection_rule(result: Result, trial: Several, is_protocol: bool) -> str:
    spec = result.spec
    if trial.choice == "in sequence":
        return (
            f"The treatments are tested in a fixed sequence ({', '.join(spec.group_names)}): "
            "each succeeds only if all before it do."
        )
    best = f"the {'most' if spec.hypotheses.better > 0 else 'fewest'} {terms_of(spec).counted}"
    among = "the successful treatment" if trial.response else "the treatment"
    stops_early = any(any(look.rows("efficacy")) for look in result.looks[:-1])
    earlier = "; an earlier success beats a later one" if stops_early else ""
    rule = f"{among.capitalize()} with {best} is selected" if is_protocol else f"Select {among} with {best}"
    return f"{rule}{earlier}. {_close_call(spec)} is settled on other grounds."


def hypotheses(spec: Spec, trial: Several) -> str:
    return (
        f"These hypotheses are tested for each of the {spec.groups} treatments. {_multiplicity(spec, trial)}"
    )


def _multiplicity(spec: Spec, trial: Several) -> str:
    if trial.choice == "in sequence":
        return "Testing them in a fixed sequence allows for their number."
    if not (level := spec.targets.familywise):
        return "The family-wise error is reported, but has no target."
    how = ", computed exactly with allowance for the shared control" if spec.two_arms else ""
    return f"Multiplicity is handled by a target of {number(level)} for the family-wise error{how}."


def error_rates(result: Result, trial: Several) -> Iterator[str]:
    spec, groups = result.spec, _groups(result)
    if trial.response:
        worst = f"{phrases.control_range(spec) or ' over all control rates'}" if spec.two_arms else ""
        yield (
            "Those figures are for one treatment. The family-wise error, "
            "the probability of any rejection when no "
            "treatment works, is at most "
            f"{figure('familywise', groups.familywise, spec.targets.familywise)}{worst}"
            f"{phrases.for_response_alone(result)}."
        )
    if safeguard(trial):
        yield "The following figures count the stops for toxicity, at the acceptable toxicity rate."
    if trial.response:
        everyone = groups.scenarios[spec.groups]
        yield (
            f"If all treatments work, at least one succeeds with probability {probability(everyone.any)}, "
            f"and all do with probability {probability(everyone.all)}."
        )
    one = groups.scenarios[1]
    if one.selected and one.clear:
        yield (
            f"If one treatment has a rate of {number(one.rates[0])} and the rest {number(one.rates[1])}, "
            "it is selected "
            f"with probability {probability(one.selected[0])}, if a choice on other grounds is as good as "
            f"random. It wins outright with probability {probability(one.clear[0])}."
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
    if trial.response:
        columns |= {"any": "Any", "familywise": "False"}
        caption += " Any is at least one success, and False any false rejection."
    if any(abs(scenario.en - groups.n_max) > 1e-6 for scenario in groups.scenarios):
        columns["en"] = "E[N]"
        caption += " E[N] is the expected total sample size."
    if safeguard(trial):
        caption += " The stops for toxicity are counted, by default at the acceptable rate."
    return scenario_table(groups, main_scenarios(groups, full), "Arm", columns, caption)


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: no caption, and this design's cells by their headings."""
    figures = figures_of(result)
    headings = {"n_max": "All patients", "familywise": "Family-wise", "selection": "Selection"}
    return "", {"Arms": str(result.spec.groups)} | {
        text: figure(name, figures[name]) for name, text in headings.items()
    }
