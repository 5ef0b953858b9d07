"""The checks of `amendments` that need no design."""

from ..amendments import Revision
from ..models import Spec
from ..reading.source import Problem
from .common import HYPOTHESES, Checks, Problems, growth_problems

AMENDMENT_CHECKS = Checks[Spec]()


def about(index: int, key: str, message: str) -> Problem:
    """A problem with one key of an amendment."""
    return Problem(("amendments", index, *key.split(".")), message)


def _known_outcomes(spec: Spec, each: Revision, is_last: bool) -> str | None:
    """What speaks against its `responders`."""
    assert each.responders is not None
    has_one_rate = not (spec.two_arms or spec.groups > 1 or spec.joint_rates or "hypotheses" in spec.unused)
    if not has_one_rate or spec.only_monitors or not spec.hypotheses.is_one_sided:
        return (
            "is for a one-sided test of one treatment and one endpoint in a single arm. Remove it. The "
            "amendment is then valid only if the outcomes played no part in it."
        )
    if not is_last:
        return (
            "only the last amendment may have it, since the figures after it are conditional. Merge the "
            "later into it."
        )
    if each.responders > each.at:
        return f"{each.responders} cannot be among the first {each.at} patients. Correct it, or at."
    return None


@AMENDMENT_CHECKS.needing("amendments", "treatments", "allocation", "toxicity", *HYPOTHESES)
def _amendments_can_be(spec: Spec) -> Problems:
    amendments = spec.amendments or ()
    for index, each in enumerate(amendments):
        if index and each.at < amendments[index - 1].at:
            yield about(index, "at", f"{each.at} is before the amendment above it. Give them in order.")
        if each.responders is not None and (cause := _known_outcomes(spec, each, each is amendments[-1])):
            yield about(index, "responders", cause)
        if each.toxicity and not spec.toxicity.is_given:
            yield about(
                index,
                "toxicity",
                "the plan has no rule for toxicity. For a new rule, run bfdesign report --amends.",
            )
        if isinstance(each.final, int) and spec.two_arms and spec.groups > 1:
            cause = "with several treatments, a total could be that of one comparison or of the whole trial"
            yield about(index, "final", f"{cause}. Name the arms, like {{control: 20, treatment: 20}}.")
        elif each.final:
            sizes = (spec.size_of(each.final),)
            yield from (
                about(index, "final", found.message) for found in growth_problems(spec, "final", sizes)
            )
