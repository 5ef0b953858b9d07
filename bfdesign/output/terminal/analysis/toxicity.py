"""What `analyze` says about the observed toxicities."""

from ....common.wording import counted
from ....result import Result, trial_of
from ....tasks.analysis.course import TOXICITY_STOP
from ....tasks.analysis.findings import Analysis, ToxicityFinding
from ...words import phrases


def boundary_in_words(seen: ToxicityFinding) -> str:
    if seen.stops is None:
        return f"That leaves out toxicity, whose rule has no look at {seen.patients} patients."
    if seen.stopped_earlier:
        return f"With so many toxicities, the boundary at {seen.reached_at} patients has been reached."
    if not seen.boundary:
        return f"At {seen.patients} patients, no number of toxicities stops the trial."
    return f"At {seen.patients} patients, {seen.boundary} or more toxicities stop the trial."


def toxicities_in_words(seen: ToxicityFinding) -> str:
    return f"{seen.toxicities}/{seen.patients} toxicities"


def toxicity_verdict(result: Result, found: Analysis) -> str | None:
    """The sentence that gives the decision, unless that is for the rule for response to give."""
    if not (seen := found.toxicity) or (found.history is not None and not found.decision):
        return None
    if found.decision == TOXICITY_STOP:
        where = "" if seen.stopped_earlier and found.history is None else phrases.at_look(result, found.look)
        if found.history is not None and not where:
            where = f" at {counted(seen.reached_at or seen.patients, 'patient')}"
        return f"Decision{where}: toxicity. The trial stops, whatever the response."
    if found.decision == "inconclusive" and not trial_of(result).response:
        return "Decision: no stop. The trial has reached its end within the boundary."
    if found.decision or found.data or found.endpoints:
        return None
    if seen.stops is not None:
        return "No decision: response is judged at this size too. Add --responders."
    ending = "" if "actual" in result.spec.unused else " If the trial ends here, add --look final."
    return f"No decision: the toxicity rule has no look at this size.{ending}"
