"""The rule for toxicity alone.

Its counts are toxicities, and its error rates are the two stopping probabilities.
"""

from ..search.design import Design
from ..spec.checks.common import COMMON_CHECKS, alternative_lies_in_h1
from ..spec.models import Spec
from ..spec.sections import Hypotheses
from ..spec.toxicity import TOXICITY_KEYS
from ..spec.treatments import CHOICE_KEYS
from ..spec.values.priors import FLAT, PriorPair
from ..trial.kinds import Safety
from ..trial.terms import Terms
from ..trial.toxicity.boundary import boundary_for
from .family import Family, Wording

_EXAMPLE = """\
looks: {first: 1, every: 1, last: 30}   # after every patient; or a list

toxicity:
  acceptable: 0.2           # a rate of toxicity that you can accept
  unacceptable: 0.4         # one that you cannot
  false_stop: 0.1           # maximum probability of stopping at 0.2
  rule: pocock              # or posterior, with a prior
"""


_POINTERS = {
    "toxicity.looks": "Its looks are the spec's own; give them under looks.",
    **dict.fromkeys(
        (*CHOICE_KEYS, "toxicity.cost", "familywise", "selection", "targets.familywise", "targets.selection"),
        "Its rule applies to each arm alone. For several arms, use a single-arm design that has this rule.",
    ),
}


class SafetySpec(Spec):
    required_sections = ("toxicity",)
    unused = ("hypotheses", "targets", "binding")

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return tuple(name for name in TOXICITY_KEYS if name not in ("looks", "odds_ratio"))

    @property
    def analysis_priors(self) -> PriorPair:
        return (self.toxicity.prior or FLAT,) * 2

    @property
    def shown_targets(self) -> dict[str, float]:
        return {"freq_type1": self.toxicity.false_stop} if self.toxicity.false_stop else {}

    @property
    def tested_hypotheses(self) -> Hypotheses:
        """The rule is a test of the acceptable rate against the unacceptable one."""
        return Hypotheses.model_construct(p0=self.toxicity.rates["acceptable"], p1=self.toxicity.unacceptable)


def calibrate(spec: SafetySpec) -> Design:
    return Design(Safety(boundary_for(spec, spec.totals)), {})


FAMILY = Family(
    {"safety": SafetySpec},
    [check for check in COMMON_CHECKS if check is not alternative_lies_in_h1],
    lambda _: _EXAMPLE,
    calibrate,
    lambda spec, result: Wording("stopping rule for toxicity", "a stopping rule for toxicity", "", []),
    lambda spec, parameters: [("Rule", spec.toxicity.rule or "given in counts")],
    test=lambda spec: "",
    terms=Terms(
        harm="toxicity", inconclusive="no stop", counted="toxicities", rate_name="toxicity rate", aim="harm"
    ),
    pointers=_POINTERS,
)
