"""The words in which a design's conclusions and counts are put to people. JSON has its own fixed names."""

from dataclasses import dataclass, replace

from ..spec.sections import Hypotheses


@dataclass(frozen=True)
class Terms:
    efficacy: str = "efficacy"
    futility: str = "futility"
    harm: str = "harm"
    inconclusive: str = "inconclusive"
    # What the rule counts, in the plural, and the rate of those.
    counted: str = "responders"
    rate_name: str = "response rate"
    # The conclusion that the design looks for, by its name in JSON.
    aim: str = "efficacy"
    # Whether the words are the design's own, so that a reader must be told what leads to each.
    are_own: bool = False

    def of(self, decision: str) -> str:
        """The word for a decision, given its name in JSON."""
        is_conclusion = decision in ("efficacy", "futility", "harm", "inconclusive")
        return getattr(self, decision) if is_conclusion else decision

    def under(self, hypotheses: Hypotheses) -> "Terms":
        """The words as they suit a test of equivalence, or an outcome of which less is better."""
        terms = replace(self, efficacy="equivalence") if hypotheses.is_equivalence else self
        return replace(terms, counted="events", rate_name="event rate") if hypotheses.better < 0 else terms
