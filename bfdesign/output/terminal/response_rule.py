"""A rule for response as the terminal gives it: instructions that a clinician can check."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...adaptation.thresholds import threshold_at
from ...common.wording import listed, sentence_case
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...result import LookResult, Result, occurring
from ..words import phrases
from ..words.description import describe

_NAMED_LOOKS = 4
_MOST_CRITERIA = 8
IN_THE_TABLE = "at the counts in the decision table"


def stop(result: Result) -> str:
    return "Stop" if result.spec.groups == 1 else "Stop a treatment"


def patients_so_far(result: Result) -> int:
    """Those at the last amendment. No instruction is given for an analysis among them."""
    return result.amendments[-1].at if result.amendments else 0


def past_interims(result: Result) -> Iterator[str]:
    past = [look for look in result.looks[:-1] if look.total <= patients_so_far(result)]
    if len(past) == 1:
        yield f"The interim analysis after {_sizes(past)} is past."
    elif past:
        yield f"The interim analyses after {_sizes(past)} are past."


def response_rule(result: Result, says_enrolment: bool) -> list[str]:
    """A line for any interim analyses, and one for the final analysis.

    Enrol 17 patients. Stop for futility with 3 or fewer responders.
    Otherwise continue to 37 in total. Declare efficacy with 11 or more responders.
    """
    wording = describe(result)
    final = result.looks[-1]
    interims = [look for look in result.looks[:-1] if look.total > patients_so_far(result)]
    success = " ".join(
        [_success(result, _with_threshold(result, wording)), *_other_conclusions(result, wording)]
    )
    go_on = f"continue to {phrases.short_size(final)} in total."
    if result.amendments and not interims:
        return [f"{sentence_case(go_on)} {success}"]
    if not interims:
        return [f"Enrol {phrases.patients(final.size)}. {success}" if says_enrolment else success]
    start = f"Hold interim analyses after {_sizes(interims)}."
    if len(interims) == 1:
        verb = "Enrol" if says_enrolment and not result.amendments else "Hold an interim analysis after"
        start = f"{verb} {_sizes(interims)}."
    if stops := _stops(result, wording, interims):
        return [f"{start} {stop(result)} {stops}.", f"Otherwise {go_on} {success}"]
    return [f"{start} No outcome stops the trial there.", f"{sentence_case(go_on)} {success}"]


def _with_threshold(result: Result, wording: Wording) -> Wording:
    """An amended trial's criterion for success, where the plan's no longer applies."""
    if not result.amendments or any(wording.efficacy):
        return wording
    threshold = threshold_at(result, len(result.looks) - 1)
    return replace(wording, efficacy=[str(threshold)]) if threshold else wording


def _success(result: Result, wording: Wording) -> str:
    """What rejects H0 at the final analysis."""
    spec = result.spec
    final = result.looks[-1]
    if spec.only_monitors:
        return "There is no criterion for success."
    if not {"efficacy", "harm"} & set(occurring([final])):
        return f"No outcome shows {terms_of(spec).efficacy} there."
    if not spec.hypotheses.is_two_sided:
        return f"Declare {phrases.success(spec)} {_at_the_end(result, wording.efficacy, 'efficacy')}."
    if final.control or any(wording.efficacy):
        return (
            f"Declare a difference {_at_the_end(result, wording.efficacy, None)}: efficacy if the treatment "
            "did better, and harm if it did worse."
        )
    sides = (
        f"{name} {_at_the_end(result, (), name)}" for name in ("efficacy", "harm") if getattr(final, name)
    )
    return f"Declare {', and '.join(sides)}."


def _other_conclusions(result: Result, wording: Wording) -> Iterator[str]:
    terms = terms_of(result.spec)
    final = result.looks[-1]
    conclusions = [f'"{terms.inconclusive}" otherwise'] if final.leaves_open else []
    if "futility" in occurring([final]):
        conclusions.insert(0, f"{terms.futility} {_at_the_end(result, wording.futility, 'futility')}")
    if conclusions and terms.are_own:
        yield f"The result is {', and '.join(conclusions)}."


def _at_the_end(result: Result, criteria: Sequence[str], conclusion: str | None) -> str:
    return _condition(result, result.looks[-1:], criteria[-1:], conclusion) or IN_THE_TABLE


def _stops(result: Result, wording: Wording, interims: Sequence[LookResult]) -> str:
    spec = result.spec
    these = slice(-1 - len(interims), -1)
    conclusions = set(occurring(interims))
    # By the reason for a stop, its condition. That is empty where only the table can give it.
    stops = {}
    if "futility" in conclusions:
        stops[terms_of(spec).futility] = _condition(result, interims, wording.futility[these], "futility")
    if conclusions & {"efficacy", "harm"}:
        in_counts = None if spec.hypotheses.is_two_sided else "efficacy"
        stops[phrases.rejection(spec)] = _condition(result, interims, wording.efficacy[these], in_counts)
    if stops and not any(stops.values()):
        return f"for {' or for '.join(stops)} {IN_THE_TABLE}"
    return ", and ".join(f"for {reason} {when or IN_THE_TABLE}" for reason, when in stops.items())


def _sizes(looks: Sequence[LookResult]) -> str:
    if len(looks) > 5:
        return f"{phrases.schedule([look.total for look in looks])} patients"
    if looks[0].control or len(looks) == 1:
        return listed([phrases.patients(looks[0].size), *map(phrases.short_size, looks[1:])])
    return f"{listed(look.total for look in looks)} patients"


def _condition(
    result: Result, looks: Sequence[LookResult], criteria: Sequence[str], conclusion: str | None
) -> str:
    """The criterion, and at one look of a single arm the counts that meet it. Empty if too long to say."""
    counts = ""
    if conclusion and len(looks) == 1 and not looks[0].control:
        counts = phrases.count_words(
            getattr(looks[0], conclusion), looks[0].total, terms_of(result.spec).counted
        )
    elif conclusion and not any(criteria) and not looks[0].control and len(looks) <= _NAMED_LOOKS:
        what = terms_of(result.spec).counted
        deciding = (look for look in looks if getattr(look, conclusion))
        counts = ", or with ".join(
            f"{phrases.count_words(getattr(look, conclusion), look.total, what)} of {look.total}"
            for look in deciding
        )
    if not any(criteria):
        return f"with {counts}" if counts else ""
    if len(set(criteria)) > 1 and len(list(filter(None, criteria))) > _MOST_CRITERIA:
        return ""
    if len(set(criteria)) > 1:
        by_look = zip(criteria, looks, strict=True)
        each = (f"{criterion} at {look.total}" for criterion, look in by_look if criterion)
        return f"if {listed(each, 'or')}"
    return f"if {criteria[0]} ({counts})" if counts else f"if {criteria[0]}"
