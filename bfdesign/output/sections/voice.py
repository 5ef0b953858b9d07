"""The two voices of a decision rule: instructions in the terminal, and statements in a protocol."""

from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Voice:
    """The sentences of a decision rule, as instructions or as a protocol has them."""

    only_look: str
    one_interim: str
    interims: str
    stop: str
    go_on: str
    efficacy: str
    conclusion: str
    reject: str
    is_protocol: bool
    # What the sentences call the table of counts.
    table: str = "the decision table"

    @property
    def in_the_table(self) -> str:
        return f"at the counts in {self.table}"


ORDERS = Voice(
    only_look="Enrol {}.",
    one_interim="Enrol {}.",
    interims="Hold interim analyses after {}.",
    stop="Stop {}.",
    go_on="continue to {} in total.",
    efficacy="Declare {}.",
    conclusion="The result is {}.",
    reject="Declare a difference {}: efficacy if the treatment did better, and harm if it did worse.",
    is_protocol=False,
)


PROTOCOL = Voice(
    only_look="There is one analysis, after {}.",
    one_interim="An interim analysis takes place after {}.",
    interims="Interim analyses take place after {}.",
    stop="The trial stops {}.",
    go_on="it continues to a total of {}.",
    efficacy="The final analysis concludes {}.",
    conclusion="The result is classed as {}.",
    reject="The final analysis rejects H0 {}: for efficacy if the treatment did better, otherwise for harm.",
    is_protocol=True,
)


def for_each_treatment(voice: Voice) -> Voice:
    """The voice of a rule that ends one of several treatments, and not the whole trial."""
    return replace(voice, stop="A treatment stops {}." if voice.is_protocol else "Stop a treatment {}.")
