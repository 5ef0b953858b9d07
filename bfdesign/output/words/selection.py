"""Which of several treatments the data select, and why."""

from collections.abc import Iterator

from ...common.wording import counted, listed
from ...spec.models import Spec
from ...tasks.analysis.standing import Score, Standing
from . import names
from .conditions import responded
from .ranking import grounds, score


def _with_its_counts(spec: Spec, each: Score) -> str:
    responders = f"{each.responders.count} of {each.responders.patients} {responded(spec)}"
    toxicities = f"{each.toxicities.count} of {each.toxicities.patients} had a toxicity"
    # Adding 0 keeps a minus sign off a score that rounds to nothing.
    return f"{round(each.value, 2) + 0:g} for {names.quoted(each.name)} ({responders}, {toxicities})"


def scores(standing: Standing, verb: str) -> Iterator[str]:
    if not (found := standing.scores):
        return
    if not found.known:
        yield "The scores by which the treatments are ranked need outcomes that are not known."
        return
    yield f"A treatment's score {verb} {score(standing.spec)}."
    if found.scaled_to:
        scale = counted(found.scaled_to, "patient")
        yield f"Each count {verb} taken as a share of its own patients, and scaled to {scale}."
    values = listed(_with_its_counts(standing.spec, each) for each in found.known)
    yield f"The scores {'are' if verb == 'is' else 'were'} {values}."


def outcome(standing: Standing, verb: str) -> Iterator[str]:
    """`verb` is "is" or "was"."""
    yield from scores(standing, verb)
    close = names.named_groups(standing.close_call, "treatment") if standing.close_call else ""
    if standing.selected:
        why = f", since the protocol prefers it in the close call between {close}" if close else ""
        yield f"Treatment {names.quoted(standing.selected)} {verb} selected{why}."
    elif close and standing.spec.protocol.grounds:
        yield f"The rule leaves a close call between {close}, to be settled on {grounds(standing.spec)}."
    elif close:
        yield f"The rule leaves the choice between {close} to other grounds."
