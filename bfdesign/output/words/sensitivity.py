"""What `analyze` says about how firm its decision is."""

from collections.abc import Iterator

from scipy import special

from ...common.blocks import Table
from ...common.wording import counted, from_log, percent, probability
from ...designs.registry import terms_of
from ...exact.ties import TIE
from ...spec.models import Spec
from ...tasks.analysis.changed_priors import MOST_SCEPTICS, Weighed
from ...tasks.analysis.sensitivity import Sensitivity


def firmness(spec: Spec, decision: str | None, found: Sensitivity | None) -> Iterator[str]:
    """A sentence on other counts, and one on other priors. Neither claims more than was searched.

    The second is such as "It holds with up to 24 sceptical patients per arm added to the priors".
    """
    if not (found and decision and found.is_of_a_look):
        return
    terms, whose = terms_of(spec), " on treatment" if spec.two_arms else ""
    if found.tipping_responders is None or not found.other_decision:
        yield f"No other number of {terms.counted}{whose} would change the decision at this look."
    else:
        change = found.tipping_responders - found.responders
        count = counted(found.tipping_responders, terms.counted[:-1])
        other = "to continue" if found.other_decision == "continue" else terms.of(found.other_decision)
        distance = f"{abs(change)} {'more' if change > 0 else 'fewer'}"
        yield f"With {count}{whose}, which is {distance}, the decision would be {other}."
    if ranges := list(holds_over(spec, decision, found)):
        yield f"It holds {', and separately '.join(ranges)}."


def holds_over(spec: Spec, decision: str, found: Sensitivity) -> Iterator[str]:
    if found.by_weight and found.tipping_weight is None:
        yield "at every weight on the analysis priors from 1 down to 0, where they are flat"
    elif found.by_weight and found.tipping_weight is not None:
        weight = f"{found.tipping_weight + 0.01:.2f}"  # The weights are tried in steps of 0.01.
        yield f"while the weight on the analysis priors, against flat ones, is at least {weight}"
    if not (found.by_scepticism and decision == "efficacy"):
        return
    sceptics = f"sceptical patient{{}}{' per arm' if spec.two_arms else ''} added to the priors"
    if found.tipping_patients is None:
        yield f"with up to {MOST_SCEPTICS:,} {sceptics.format('s')}, the most that were tried"
    elif found.tipping_patients == 1:
        yield f"only with no {sceptics.format('')}"
    else:
        most = found.tipping_patients - 1
        yield f"with up to {most} {sceptics.format('s' if most > 1 else '')}"


def sceptical_rates(spec: Spec) -> str:
    if not spec.two_arms:
        return f"a rate of {percent(spec.hypotheses.edge)}%"
    if spec.hypotheses.margin:
        return "the observed control rate on control, and that rate shifted by the margin on treatment"
    return "the observed control rate in both arms"


def sensitivity_tables(spec: Spec, decision: str | None, found: Sensitivity | None) -> Iterator[Table]:
    if not (found and (changed := found.changed)):
        return
    by_posterior = changed.bar is not None and changed.bar.by_posterior

    def cells(evidence: Weighed, outcome: str | None) -> list[str]:
        posterior = [probability(float(special.expit(evidence.log_posterior_odds)))] if by_posterior else []
        return [from_log(evidence.log_bf01), *posterior, *([terms_of(spec).of(outcome)] if outcome else [])]

    header = ["BF01", "P(H1 | data)"] if by_posterior else ["BF01"]
    header += ["Decision"] if changed.bar else []
    left = (len(header),) if changed.bar else ()
    if found.by_weight:
        rows = [
            [f"{each['weight']:.1f}", *cells(changed.with_weight(each["weight"]), each["decision"])]
            for each in found.by_weight
        ]
        yield Table(
            "The evidence by the weight on the analysis priors, with the rest on flat ones.",
            ["Weight", *header],
            rows,
            left,
        )
    if found.by_scepticism:
        rows = []
        for each in found.by_scepticism:
            is_gained = each["decision"] == "efficacy" != decision
            outcome = "passes, but is no success" if is_gained else each["decision"]
            rows.append([str(each["patients"]), *cells(changed.with_sceptics(each["patients"]), outcome)])
        caption = (
            f"The evidence after adding imagined patients{' per arm' if spec.two_arms else ''} to the "
            f"priors, with {sceptical_rates(spec)}."
        )
        logs = [changed.with_sceptics(each["patients"]).log_bf01 for each in found.by_scepticism]
        if min(logs) < logs[0] - TIE:
            caption += (
                " A few such patients can lower BF01, because they change the priors that it compares. That "
                "is no further support for the treatment."
            )
        yield Table(caption, ["Patients", *header], rows, left)
