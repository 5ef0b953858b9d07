"""Who counts in the analyses: the part of the plan of analysis that concerns patients."""

from collections.abc import Iterator

from ....common.wording import listed
from ....designs.registry import terms_of
from ....result import Result, trial_of
from ....spec.models import Spec
from ....trial.kinds import response_sizes


def _not_evaluable(spec: Spec, has_response: bool) -> Iterator[str]:
    if not has_response:
        failure = "counts as having had a toxicity"
    elif spec.endpoint_names:
        failure = "counts as having met neither endpoint"
    elif spec.hypotheses.better < 0:
        failure = "counts as having had the event"
    else:
        failure = "counts as a non-responder"
    if spec.analysis.not_evaluable == "failure":
        yield f"Every patient counts, in the order of enrolment, and one who is not evaluable {failure}."
    elif spec.analysis.not_evaluable == "exclude":
        yield (
            "The evaluable patients count, in the order of enrolment. One who is not evaluable is excluded, "
            "and the next patient takes that place."
        )


def _beyond_the_plan(result: Result) -> Iterator[str]:
    spec = result.spec
    start = "If there are more patients than the final analysis plans for,"
    if spec.analysis.overrun == "planned":
        yield f"{start} the first ones decide, up to the planned number."
    elif spec.analysis.overrun == "adapt" and not result.precision:
        yield f"{start} all of them decide."


def who_counts(result: Result) -> str:
    spec, trial = result.spec, trial_of(result)
    has_response = bool(response_sizes(trial))
    sentences = [*_not_evaluable(spec, has_response), *_beyond_the_plan(result)]
    if trial.toxicity and has_response:
        sentences.append(
            "For toxicity, every treated patient counts, whether or not evaluable for the primary endpoint."
        )
    return " ".join(sentences)


def strata(spec: Spec) -> str:
    if not spec.analysis.strata:
        return ""
    return (
        f"A supporting analysis will be stratified by {listed(spec.analysis.strata)}. It will give the "
        f"difference in {terms_of(spec).rate_name}s with Miettinen–Nurminen limits, the Mantel–Haenszel odds "
        "ratio and the Cochran–Mantel–Haenszel test, and decides nothing."
    )
