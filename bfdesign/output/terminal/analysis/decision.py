"""The title of what `analyze` prints, and the decision on a trial's only group."""

from collections.abc import Iterator

from ....common.wording import counted, listed, shortened
from ....designs.registry import terms_of
from ....result import LookResult, occurring
from ....spec.models import Spec
from ....tasks.analysis.course import PENDING, TOXICITY_STOP
from ....tasks.analysis.standing import Group, Standing
from ....trial.kinds import Estimation
from ...words import phrases
from ...words.findings import boundary_in_words

_DECISIONS = {
    "futility": ". The trial ends, and H0 is not rejected.",
    "efficacy": ". The trial ends, and H0 is rejected.",
    "harm": ". The trial ends: H0 is rejected, with the treatment on the worse side.",
    "continue": " to the next look.",
    "pending": ". Outcomes that are not yet known could change it.",
    "inconclusive": ". The trial ends with neither threshold reached.",
}


def _toxicities(group: Group) -> list[str]:
    return [f"{group.toxicity.toxicities}/{group.toxicity.patients} toxicities"] if group.toxicity else []


def data_cell(group: Group) -> str:
    """One of several treatments' own counts."""
    counts = ["{}/{}".format(*group.known.data.arms["treatment"])] if group.known else []
    return ", ".join([*counts, *_toxicities(group)]) or "–"


def title(standing: Standing) -> str:
    spec = standing.spec
    group, *others = standing.groups
    if spec.cohort_looks:
        return f"{spec.groups} cohorts"
    if others:
        counts = (each.known.data.arms.get("control") for each in standing.groups if each.known)
        control = max(filter(None, counts), key=lambda each: each[1], default=None)
        against = f" against {control[0]}/{control[1]} control {terms_of(spec).counted}" if control else ""
        return f"{spec.groups} treatments{against}"
    names = zip(shortened(spec.endpoint_names, 30), group.endpoints, strict=False)
    seen = [f"{each.whole.count}/{each.whole.known} {name}" for name, each in names if each.whole.known]
    if group.known:
        arms = group.known.data.arms.items()
        counts_said = (f"{count}/{n} {arm}" if spec.two_arms else f"{count}/{n}" for arm, (count, n) in arms)
        seen.append(f"{listed(counts_said)} {terms_of(spec).counted}")
    nothing = "an arm has no known outcome yet" if spec.two_arms else "no outcome is known yet"
    return ", ".join([*seen, *_toxicities(group)]) or nothing


def _at_look(group: Group) -> str:
    return f" at look {group.look} of {len(group.design.analyses)}" if group.look else ""


def _by_toxicity(standing: Standing, group: Group) -> str | None:
    """The sentence that gives the decision, unless that is for the rule for response to give."""
    if not (seen := group.toxicity) or (group.course and not group.decision):
        return None
    if group.decision == TOXICITY_STOP:
        where = "" if seen.stopped_earlier and not group.course else _at_look(group)
        if group.course and not where:
            where = f" at {counted(seen.reached_at or seen.patients, 'patient')}"
        return f"Decision{where}: toxicity. The trial stops, whatever the response."
    if group.decision == "inconclusive" and not standing.tests_response:
        return "Decision: no stop. The trial has reached its end within the boundary."
    if group.decision or group.known or group.endpoints:
        return None
    if seen.stops is not None:
        return "No decision: response is judged at this size too. Add --responders."
    ending = "" if "actual" in standing.spec.unused else " If the trial ends here, add --look final."
    return f"No decision: the toxicity rule has no look at this size.{ending}"


def _own_criteria(spec: Spec, group: Group) -> Iterator[str]:
    """Where a design has words of its own for its conclusions, what they mean at this look."""
    terms = terms_of(spec)
    if terms.are_own and group.stage and group.stage.look:
        possible = occurring([LookResult.of(group.stage.look)])
        criteria = {"futility": group.criterion.futility, "efficacy": group.criterion.efficacy}
        if said := [f"{terms.of(name)} if {text}" for name, text in criteria.items() if name in possible]:
            yield f"The rule here is {', and otherwise '.join(said)}."


def _by_response(standing: Standing, group: Group) -> Iterator[str]:
    spec, decision = standing.spec, group.decision
    if not decision and group.course:
        yield "No decision yet: too few patients have entered for the first look."
        return
    if not decision:
        yield "No decision: the design has no look at this size."
        if "actual" not in spec.unused and not (spec.endpoint_names or spec.known_outcomes):
            yield "Add --look interim or --look final."
        return
    name = phrases.success(spec) if decision == "efficacy" else terms_of(spec).of(decision)
    yield f"Decision{_at_look(group)}: {name}{_DECISIONS[decision]}"
    if decision == "futility" and group.look != len(group.design.analyses) and not spec.binding:
        yield "The stop is non-binding: continuing would not inflate the type-I error."
    if not (standing.adaptation or standing.amendments):
        yield from _own_criteria(spec, group)
    elif group.criterion.needs:
        yield f"At this sample size, {phrases.rejection(spec)} needs {group.criterion.needs}."


def verdict(standing: Standing, group: Group) -> str:
    by_toxicity = _by_toxicity(standing, group)
    sentences = [by_toxicity] if by_toxicity else list(_by_response(standing, group))
    # With a patient list, the toxicities are all the known ones, and not those of the deciding look.
    if group.toxicity and group.decision and not group.course:
        sentences.append(boundary_in_words(group.toxicity))
    return " ".join(sentences)


def of_estimates(standing: Standing, trial: Estimation) -> str:
    first, *others = standing.groups
    seen = None if others else first.toxicity
    if others and (stopped := standing.named(TOXICITY_STOP)):
        return f"Decision: toxicity, which stops {listed(stopped)}."
    if seen and seen.reached_at:
        return f"Decision at {counted(seen.reached_at, 'patient')}: toxicity. The trial stops."
    sentences = [f"This trial only estimates, and is planned for {phrases.whole_trial(trial, trial.size)}."]
    if standing.named(PENDING):
        sentences.append("Outcomes that are not yet known could stop it for toxicity.")
    elif seen and seen.stops is False:
        sentences.append("The toxicities are within their boundary.")
    return " ".join(sentences)
