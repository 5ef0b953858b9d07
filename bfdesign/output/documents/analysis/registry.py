"""The primary outcome and its analysis, under the names of the fields of ClinicalTrials.gov."""

from collections.abc import Iterator, Sequence

from ....common.blocks import Table
from ....common.wording import sentence_case
from ....designs.registry import terms_of
from ....exact.intervals import METHOD_NAMES
from ....spec.scenarios import borrows_controls
from ....tasks.analysis.course import NOT_TESTED, TOXICITY_STOP
from ....tasks.analysis.observed import ObservedEffect, ObservedRate
from ...words import names
from ...words.hypotheses import claims
from ...words.numbers import p_value, rate, signed
from . import shared
from .estimates import is_adjusted, level_of, primary_p_value
from .standing import GroupData, TrialData, counts_of, size_of

Rows = Iterator[tuple[str, str]]
_NO_VERDICT = {
    NOT_TESTED: "The treatment was not tested, since an earlier one in the order failed.",
    TOXICITY_STOP: "The stopping boundary for toxicity was reached, which overrides this evidence.",
}
_OUTCOMES = {"responders": "a response", "events": "the event", "toxicities": "a toxicity"}


def _arms(data: TrialData) -> list[tuple[str, int, int]]:
    """Each arm's title, its patients with the outcome, and its patients."""
    arms = []
    for heading, group in zip(shared.headings_of(data), data.groups, strict=True):
        if group.decided.arms:
            arms.append((heading, counts_of(group.decided)[1], size_of(group.decided).treatment))
        elif seen := group.found.toxicity:
            arms.append((heading, seen.toxicities, seen.patients))
    largest = max((group.decided for group in data.groups), key=lambda found: size_of(found).control)
    if controls := size_of(largest).control:
        arms.append((names.arm_headings(data.spec)[0], counts_of(largest)[0], controls))
    return arms + reference_row(data, endpoint=0)


def reference_row(data: TrialData, endpoint: int) -> list[tuple[str, int, int]]:
    tallies = data.request.reference[endpoint : endpoint + 1]
    return [(names.arm_headings(data.spec)[0], each.count, each.known) for each in tallies if each.known]


def outcome_rows(data: TrialData, who: str, arms: Sequence[tuple[str, int, int]]) -> Rows:
    """`who` follows the words "Number of participants"."""

    def by_arm(values: list[int]) -> str:
        return "; ".join(
            f"{name}: {value}" if len(arms) > 1 else str(value)
            for (name, *_), value in zip(arms, values, strict=True)
        )

    yield "Outcome Measure Type", "Primary"
    yield "Outcome Measure Title", f"Number of participants {who}"
    yield "Arm/Group Title", "; ".join(name for name, *_ in arms)
    yield "Overall Number of Participants Analyzed", by_arm([patients for *_, patients in arms])
    yield "Analysis Population Description", shared.population(data)
    yield "Measure Type", "Count of Participants"
    yield "Unit of Measure", "Participants"
    yield "Outcome Data", by_arm([count for _, count, _ in arms])


def _test(data: TrialData, group: GroupData) -> Rows:
    spec, found, hypotheses = data.spec, group.decided, data.spec.hypotheses
    if found.log_bf01 is None:
        yield "Type of Statistical Test", "Other"
        return
    kind = "Non-Inferiority" if hypotheses.margin < 0 else "Superiority"
    yield "Type of Statistical Test", "Equivalence" if hypotheses.is_equivalence else kind
    yield "Comments", f"The null hypothesis was that {claims(spec)[0]}."
    if data.uses_prior:
        evidence = shared.evidence_in_words(data, found, "was")
        verdict = f" The criterion for success was {'met' if group.decision == 'efficacy' else 'not met'}."
        if group.decision in _NO_VERDICT:
            verdict = f" {_NO_VERDICT[group.decision]}"
        borrowing = ""
        if borrows_controls(spec):
            borrowing = (
                " that borrows external control data. The estimate below uses this trial's patients alone"
            )
        yield (
            "Other Statistical Analysis",
            f"Bayesian analysis{borrowing}. {evidence}{verdict if group.decision else ''}",
        )
    elif p := primary_p_value(data, found):
        unadjusted = "; not adjusted for the number of treatments" * (len(data.groups) > 1)
        yield "P-Value", p_value(p.value, level_of(spec))
        yield "Method", f"{sentence_case(p.sides)}; {p.method}{unadjusted}"


def _estimation(data: TrialData, group: GroupData) -> Rows:
    found, seen = group.decided, group.decided.observed
    parameter = f"{terms_of(data.spec).rate_name.capitalize()} (%)"
    if data.spec.two_arms and isinstance(seen, ObservedEffect):
        method = METHOD_NAMES[found.confidence.of_a_difference]
        parameter, how = "Risk Difference (RD)", f"As observed, in percentage points, with {method} limits"
        value, limits = seen.difference, seen.difference_limits
    elif len(data.groups) == 1 and is_adjusted(data, found) and found.estimate.confidence_limits:
        value, limits = found.estimate.unbiased or 0, found.estimate.confidence_limits
        how = "Estimate and limits allow for the stopping rule"
    elif isinstance(seen, ObservedRate):
        value, limits = seen.rate, seen.rate_limits
        how = f"As observed, with {METHOD_NAMES[found.confidence.of_a_rate]} limits"
    else:
        return
    yield from estimate_rows(parameter, value, limits, found.level, how)


def estimate_rows(parameter: str, value: float, limits: Sequence[float], level: float, how: str) -> Rows:
    yield "Estimation Parameter", parameter
    yield "Estimated Value", signed(value)
    yield "Confidence Interval", f"{rate(level)}, 2-sided: {signed(limits[0])} to {signed(limits[1])}"
    yield "Estimation Comments", how


def registry_table(data: TrialData) -> Iterator[Table]:
    outcome = data.spec.protocol.endpoint or _OUTCOMES[terms_of(data.spec).counted]
    rows = list(outcome_rows(data, f"with {outcome}", _arms(data)))
    for heading, group in zip(shared.headings_of(data), data.groups, strict=True):
        if group.decided.arms and not data.spec.cohort_looks:
            against = f"; {names.arm_headings(data.spec)[0]}" if size_of(group.decided).control else ""
            rows.append(("Comparison Group Selection", heading + against))
            rows += [*_test(data, group), *_estimation(data, group)]
    if _arms(data):
        analysis = "" if data.spec.cohort_looks else " and its statistical analysis"
        yield fields_table(f"The primary outcome measure{analysis}", rows)


def fields_table(subject: str, rows: Sequence[tuple[str, str]]) -> Table:
    caption = (
        f"{subject}, by the registry's fields. The registry also asks for the Outcome Measure Time Frame, "
        "which the protocol gives."
    )
    return Table(caption, ["Field", "Entry"], rows, left=(0, 1))
