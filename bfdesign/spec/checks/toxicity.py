"""The checks of the toxicity section."""

from collections.abc import Sequence

from ...common.wording import counted, number
from .. import limits
from ..models import Spec
from ..reading.source import at
from .common import Checks, Problems, growth_problems

TOXICITY_CHECKS = Checks[Spec]()


def toxicity_misfits(spec: Spec, design: Sequence[int]) -> Problems:
    """The problems of the toxicity rule in a design with these looks."""
    toxicity = spec.toxicity
    totals, counts = toxicity.totals(design), toxicity.boundary
    if len(totals) > limits.LOOKS:
        yield at(
            "toxicity.looks",
            f"{len(totals):,} looks are over the limit of {limits.LOOKS:,}. Look less often.",
        )
    if toxicity.odds_ratio != 1 and design[-1] > limits.CORRELATED_PATIENTS:
        cause = f"other than 1 is for at most {limits.CORRELATED_PATIENTS:,} patients"
        yield at(
            "toxicity.odds_ratio", f"{cause}. Give fewer patients, or 1 if the two outcomes are independent."
        )
    if toxicity.cost and design[-1] > limits.CORRELATED_PATIENTS:
        cause = f"is for at most {limits.CORRELATED_PATIENTS:,} patients on a treatment"
        yield at("toxicity.cost", f"{cause}. Give fewer patients, or remove it.")
    if counts and len(counts) != len(totals):
        cause = (
            f"has {counted(len(counts), 'value')} for {counted(len(totals), 'look')} "
            f"up to {totals[-1]} patients"
        )
        yield at("toxicity.boundary", f"{cause}. Give one per look, with none where there is no stop.")
    elif over := [
        (count, total) for count, total in zip(counts or (), totals, strict=False) if count and count > total
    ]:
        cause = "{} toxicities cannot occur in {} patients".format(*over[0])
        yield at("toxicity.boundary", f"{cause}. Give fewer, or none for no stop.")


@TOXICITY_CHECKS.needing("toxicity", "targets.joint_power", "hypotheses.p1", "looks", "search")
def _toxicity_rule_is_whole(spec: Spec) -> Problems:
    toxicity = spec.toxicity
    if spec.targets.joint_power and not (
        toxicity.is_given and (spec.joint_rates or spec.hypotheses.p1 is not None)
    ):
        yield at("targets.joint_power", "needs p1 and a toxicity section. Add them, or use targets.power.")
    if not (toxicity.is_given or "toxicity" in spec.required_sections):
        return
    if not (toxicity.acceptable and toxicity.unacceptable):
        yield at(
            "toxicity", "needs two rates. Add them, like toxicity: {acceptable: 0.2, unacceptable: 0.4}."
        )
    elif toxicity.acceptable >= toxicity.unacceptable:
        cause = f"{number(toxicity.unacceptable)} is not above acceptable, {number(toxicity.acceptable)}"
        yield at("toxicity.unacceptable", f"{cause}. Both are rates of toxicity; swap or correct them.")
    if "false_stop" in spec.requested() and not (
        toxicity.false_stop or toxicity.threshold or toxicity.boundary
    ):
        yield at(
            "toxicity", "has nothing to set its boundary. Add false_stop: 0.1, or threshold or boundary."
        )
    if toxicity.boundary and (toxicity.threshold or toxicity.rule):
        yield at(
            "toxicity.boundary",
            "fixes the counts, so rule, prior and threshold have no use. Keep one or the other.",
        )
    if toxicity.prior and toxicity.rule == "pocock":
        yield at("toxicity.prior", "the pocock rule has no prior. Remove it, or use rule: posterior.")
    yield from growth_problems(spec, "toxicity.looks", spec.sizes_of(toxicity.looks))
    if spec.sizes and not spec.may_grow and toxicity.is_given:
        yield from toxicity_misfits(spec, spec.totals)
