"""What the summary, the protocol text and the report say about several treatments."""

from collections.abc import Iterator
from dataclasses import replace

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import counted, listed, number, percent, probability
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...output.content import phrases, protocol
from ...output.content.description import left_out
from ...output.content.plan import Voice
from ...result.groups import Groups
from ...result.model import Result
from ...spec.models import Spec
from ...trial.treatments.figures import shares_control
from ..parts import Words
from .table import main_scenarios, scenario_table, simulated_labels

_DUNNETT = (
    "Dunnett CW (1955). A multiple comparison procedure for comparing several treatments with a control. "
    "Journal of the American Statistical Association 50(272):1096–1121."
)
SELECTION_PAPERS = (
    "Simon R, Wittes RE, Ellenberg SS (1985). Randomized phase II clinical trials. "
    "Cancer Treatment Reports 69(12):1375–1381.",
    "Sargent DJ, Goldberg RM (2001). A flexible design for multiple armed screening trials. "
    "Statistics in Medicine 20(7):1051–1060.",
)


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


def _selection_rule(result: Result, is_protocol: bool) -> str:
    spec = result.spec
    if spec.fixed_sequence:
        return (
            f"The treatments are tested in a fixed sequence ({', '.join(spec.group_names)}): "
            "each succeeds only if all before it do."
        )
    best = f"the {'most' if spec.hypotheses.better > 0 else 'fewest'} {terms_of(spec).counted}"
    among = "the successful treatment" if spec.has_test else "the treatment"
    stops_early = any(any(look.rows("efficacy")) for look in result.looks[:-1])
    earlier = "; an earlier success beats a later one" if stops_early else ""
    rule = f"{among.capitalize()} with {best} is selected" if is_protocol else f"Select {among} with {best}"
    return f"{rule}{earlier}. {_close_call(spec)} is settled on other grounds."


def _multiplicity(spec: Spec) -> str:
    if spec.fixed_sequence:
        return "Testing them in a fixed sequence allows for their number."
    if not (level := spec.targets.familywise):
        return "The family-wise error is reported, but has no target."
    how = ", computed exactly with allowance for the shared control" if spec.two_arms else ""
    return f"Multiplicity is handled by a target of {number(level)} for the family-wise error{how}."


def _error_rates(result: Result) -> Iterator[str]:
    spec, groups = result.spec, _groups(result)
    if spec.has_test:
        worst = f"{phrases.control_range(spec) or ' over all control rates'}" if spec.two_arms else ""
        yield (
            "Those figures are for one treatment. The family-wise error, "
            "the probability of any rejection when no "
            "treatment works, is at most "
            f"{figure('familywise', groups.familywise, spec.targets.familywise)}{worst}"
            f"{phrases.for_response_alone(result)}."
        )
    for stops in left_out(result):
        yield f"The following figures count the {stops}, at the acceptable toxicity rate."
    if spec.has_test:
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


class _Words(Words):
    def amend(self, result: Result, wording: Wording) -> Wording:
        spec, cited, findings = result.spec, list(wording.references), list(wording.findings)
        cited += [_DUNNETT] if shares_control(spec) and spec.targets.familywise else []
        cited += [] if spec.fixed_sequence else SELECTION_PAPERS
        method = wording.method
        if method and spec.has_test:
            unit = "comparison with control" if spec.two_arms else "treatment"
            method += f" The search counts the patients of one {unit}."
        if result.groups and spec.has_test and not spec.targets.familywise:
            error = probability(result.groups.familywise or 0)
            findings.append(
                f"With {spec.groups} treatments, the family-wise error is {error}. To limit it, "
                "add targets.familywise."
            )
        return replace(wording, method=method, findings=findings, references=cited)

    def whole_trial(self, result: Result, size: Size) -> str:
        count = result.spec.groups
        control = f"{size.control} on control and " if size.control else ""
        return (
            f"{size.control + count * size.treatment} patients: "
            f"{control}{size.treatment} on each of {count} treatments"
        )

    def opening(self, result: Result) -> str:
        up_to = "up to " if len(result.looks) > 1 else ""
        return f"Enrol {up_to}{self.whole_trial(result, result.looks[-1].size)}."

    def before_the_rule(self, result: Result) -> Iterator[str]:
        spec = result.spec
        if not spec.has_test:
            return
        if spec.two_arms:
            yield "Each treatment is compared with control by the following rule."
        else:
            yield "Each treatment is judged by the following rule."
        if len(result.looks) > 1:
            yield f"Its sample sizes are those of one {'comparison' if spec.two_arms else 'treatment'}."
        if len(result.looks) > 1 and spec.two_arms:
            yield "The control arm continues while any treatment does."

    def rule(self, result: Result, voice: Voice) -> Iterator[str]:
        yield _selection_rule(result, voice.is_protocol)

    def figure_labels(self, result: Result) -> dict[str, str]:
        return {"familywise": "Family-wise error", "selection": "P(select the one that works)"}

    def target_names(self, result: Result) -> dict[str, str]:
        return {"familywise": "family-wise error", "selection": "probability of correct selection"}

    def scenario_tables(self, result: Result, full: bool) -> Iterator[Table]:
        spec, groups = result.spec, _groups(result)
        columns = {"efficacy": "Success"} if spec.has_test else {}
        columns |= {} if spec.fixed_sequence else {"selected": "Selected"}
        columns |= {"clear": "Clearly"} if not spec.has_test or spec.lead not in (None, 1) else {}
        columns |= {"any": "Any", "familywise": "False"} if spec.has_test else {}
        caption = "Probabilities by the number of treatments that work"
        caption += (
            f", at a control rate of {number(groups.scenarios[0].control or 0)}." if spec.two_arms else "."
        )
        if spec.has_test:
            caption += " Any is at least one success, and False any false rejection."
        if any(abs(scenario.en - groups.n_max) > 1e-6 for scenario in groups.scenarios):
            columns["en"] = "E[N]"
            caption += " E[N] is the expected total sample size."
        caption += "".join(
            f" The {stops} are counted, by default at the acceptable rate." for stops in left_out(result)
        )
        yield scenario_table(groups, main_scenarios(groups, full), "Arm", columns, caption)

    def protocol(self, result: Result, voice: Voice) -> Iterator[tuple[str, str]]:
        spec = result.spec
        if isinstance(spec.treatments, tuple):
            yield protocol.DESIGN, f"The treatments are {listed(spec.treatments)}."
        if spec.has_test:
            yield (
                protocol.HYPOTHESES,
                f"These hypotheses are tested for each of the {spec.groups} treatments. "
                f"{_multiplicity(spec)}",
            )
        yield protocol.RULES, _selection_rule(result, is_protocol=True)
        yield protocol.CHARACTERISTICS, " ".join(_error_rates(result))
        if spec.targets.familywise and spec.has_test:
            yield (
                protocol.DEVIATIONS,
                "At unplanned sample sizes the family-wise error is recalculated, and must meet its target.",
            )

    def compared(self, result: Result) -> dict[str, str]:
        figures = _groups(result).figures()
        headings = {"n_max": "All patients", "familywise": "Family-wise", "selection": "Selection"}
        return {"Arms": str(result.spec.groups)} | {
            text: figure(name, figures[name]) for name, text in headings.items()
        }

    def swept(self, spec: Spec) -> list[str]:
        return [
            "n_max",
            "familywise",
            *(["selection"] if spec.targets.selection or not spec.has_test else []),
        ]

    def simulated(self, result: Result) -> list[tuple[str, dict[str, str]]]:
        return simulated_labels(_groups(result), result.spec.has_test)


PART = _Words()
