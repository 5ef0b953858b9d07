"""The words in which a design's conclusions and counts are put to people. JSON has its own fixed names."""

from dataclasses import dataclass, replace

from ..common.wording import sentence_case
from ..spec.models import Spec
from ..spec.sections import Hypotheses


@dataclass(frozen=True)
class Terms:
    efficacy: str = "efficacy"
    futility: str = "futility"
    # What futility is called at the final analysis, where nothing is stopped.
    final_futility: str = "no success"
    harm: str = "harm"
    inconclusive: str = "inconclusive"
    # What the rule counts, in the plural, and the rate of those.
    counted: str = "responders"
    rate_name: str = "response rate"
    # The conclusion that the design looks for, by its name in JSON.
    aim: str = "efficacy"
    # Whether the words are the design's own, so that a reader must be told what leads to each.
    are_own: bool = False

    def of(self, decision: str, final: bool = False) -> str:
        """The word for a decision, given its name in JSON."""
        if decision == "futility" and final:
            return self.final_futility
        is_conclusion = decision in ("efficacy", "futility", "harm", "inconclusive")
        return getattr(self, decision) if is_conclusion else decision

    def heading(self, decision: str, final: bool = False) -> str:
        return sentence_case(self.of(decision, final))

    def of_spec(self, spec: Spec) -> "Terms":
        terms = self.under(spec.hypotheses)
        has_one_analysis = (spec.look_count or len(spec.sizes)) == 1
        if spec.only_monitors:
            terms = replace(terms, aim="inconclusive")
        return replace(terms, futility=self.final_futility) if has_one_analysis else terms

    def under(self, hypotheses: Hypotheses) -> "Terms":
        """The words as they suit a test of equivalence, or an outcome of which less is better."""
        terms = replace(self, efficacy="equivalence") if hypotheses.is_equivalence else self
        return replace(terms, counted="events", rate_name="event rate") if hypotheses.better < 0 else terms
