"""The primary outcome and its analysis, under the names of the fields of ClinicalTrials.gov."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....common.blocks import Table
from ....common.wording import number, sentence_case
from ....designs.registry import terms_of
from ....exact.intervals import METHOD_NAMES
from ....spec.scenarios import borrows_controls
from ....tasks.analysis.course import NOT_TESTED, TOXICITY_STOP
from ....tasks.analysis.evidence import Evidence
from ....tasks.analysis.observed import ObservedEffect, observed_rate
from ....tasks.analysis.standing import Group, Standing
from ...words import conduct, findings, names, pairs
from ...words.estimates import adjusted, allowing_for_the_amendment, level_of, primary_p_value
from ...words.hypotheses import claims
from ...words.numbers import p_value, rate, signed

Rows = Iterator[tuple[str, str]]
_OUTCOMES = {"responders": "a response", "events": "the event", "toxicities": "a toxicity"}
_SHORT_METHODS = {"exact": "Exact test", "allowing for the amendment": "Method of Koyama and Chen"}
_VERDICTS = {
    None: "",
    "efficacy": " The criterion for success was met.",
    NOT_TESTED: " The treatment was not tested, since an earlier one in the order failed.",
    TOXICITY_STOP: " The stopping boundary for toxicity was reached, which overrides this evidence.",
}


class _Arm(NamedTuple):
    title: str
    with_the_outcome: int
    patients: int


def _controls(standing: Standing, endpoint: int) -> list[_Arm]:
    title = names.arm_headings(standing.spec)[0]
    if standing.control:
        return [_Arm(title, *standing.control)]
    return [
        _Arm(title, each.count, each.known)
        for each in standing.reference[endpoint : endpoint + 1]
        if each.known
    ]


def _time_frame(standing: Standing) -> str:
    """The spec has only the wait that was assumed in planning, and that need not be the protocol's."""
    months = standing.spec.timeline.follow_up
    if not months:
        return "To be filled in from the protocol"
    wait = f"{number(months)} {'month' if months == 1 else 'months'} after enrolment"
    return f"{wait}, as assumed in the design (to be checked against the protocol)"


def _outcome(standing: Standing, who: str, arms: Sequence[_Arm]) -> Rows:
    """`who` follows the words "Number of participants"."""

    def by_arm(values: list[int]) -> str:
        pairs = zip(arms, values, strict=True)
        return "; ".join(f"{arm.title}: {value}" if len(arms) > 1 else str(value) for arm, value in pairs)

    population = "Evaluable participants"
    if standing.population and standing.population.failures:
        population = "All participants, with those who were not evaluable counted as failures"
    yield "Outcome Measure Type", "Primary"
    yield "Outcome Measure Title", f"Number of participants {who}"
    yield "Outcome Measure Time Frame", _time_frame(standing)
    yield "Arm/Group Title", "; ".join(arm.title for arm in arms)
    yield "Overall Number of Participants Analyzed", by_arm([arm.patients for arm in arms])
    yield "Analysis Population Description", population
    yield "Measure Type", "Count of Participants"
    yield "Unit of Measure", "Participants"
    yield "Outcome Data", by_arm([arm.with_the_outcome for arm in arms])


def _with_amendments(standing: Standing, comment: str) -> str:
    return " ".join([comment, *conduct.amendments_in_brief(standing)])


def _method(described: str) -> str:
    """The test's name alone, since the registry's field takes 40 characters."""
    name = described.partition(",")[0]
    return _SHORT_METHODS.get(name, sentence_case(name))


def _test(standing: Standing, group: Group, decided: Evidence) -> Rows:
    spec = standing.spec
    if not decided.test:
        yield "Type of Statistical Test", "Other"
        return
    kind = "Non-Inferiority" if spec.hypotheses.margin < 0 else "Superiority"
    yield "Type of Statistical Test", "Equivalence" if spec.hypotheses.is_equivalence else kind
    yield "Comments", _with_amendments(standing, f"The null hypothesis was that {claims(spec)[0]}.")
    if standing.method.uses_prior:
        analysis = "Bayesian analysis"
        if borrows_controls(spec):
            analysis += (
                " that borrows external control data. The estimate below uses this trial's patients alone"
            )
        evidence = findings.evidence_in_words(standing, decided, "was")
        verdict = _VERDICTS.get(group.decision, " The criterion for success was not met.")
        yield "Other Statistical Analysis", f"{analysis}. {evidence}{verdict}"
    elif p := primary_p_value(spec, group):
        unadjusted = "; not adjusted for the number of treatments" if group.name else ""
        yield "P-Value", p_value(p.value, level_of(spec, group))
        yield "P-Value Comments", f"{sentence_case(p.sides)}; {p.method}{unadjusted}"
        yield "Method", _method(p.method)


def _estimate(standing: Standing, parameter: str, value: float, limits: Sequence[float], how: str) -> Rows:
    yield "Estimation Parameter", parameter
    yield "Estimated Value", signed(value)
    level = rate(standing.confidence.level)
    yield "Confidence Interval", f"{level}, 2-sided: {signed(limits[0])} to {signed(limits[1])}"
    yield "Estimation Comments", how


def _estimation(standing: Standing, group: Group, decided: Evidence) -> Rows:
    seen, confidence = decided.observed, standing.confidence
    if isinstance(seen, ObservedEffect):
        how = f"As observed, in percentage points, with {METHOD_NAMES[confidence.of_a_difference]} limits"
        return _estimate(standing, "Risk Difference (RD)", seen.difference, seen.difference_limits, how)
    parameter = f"{terms_of(standing.spec).rate_name.capitalize()} (%)"
    if (amended := allowing_for_the_amendment(group)) and amended.confidence_limits:
        how = "As observed, with approximate limits that allow for the amendment (Koyama and Chen)"
        return _estimate(standing, parameter, seen.rate, amended.confidence_limits, how)
    estimate = None if group.name else adjusted(group)
    if estimate and estimate.unbiased is not None and estimate.confidence_limits:
        how = "Estimate and limits allow for the stopping rule"
        return _estimate(standing, parameter, estimate.unbiased, estimate.confidence_limits, how)
    how = f"As observed, with {METHOD_NAMES[confidence.of_a_rate]} limits"
    return _estimate(standing, parameter, seen.rate, seen.rate_limits, how)


def _table(subject: str, rows: Sequence[tuple[str, str]]) -> Table:
    return Table(f"{subject}, by the registry's fields.", ["Field", "Entry"], rows, left=(0, 1))


def _of_two_endpoints(standing: Standing) -> Iterator[Table]:
    """Each endpoint is an outcome measure of its own."""
    spec = standing.spec
    how = f"As observed, with {METHOD_NAMES[standing.confidence.of_a_rate]} limits"
    tested = f"The null hypothesis was that {pairs.null_hypothesis(spec)}. One rule tested both endpoints."
    for index, endpoint in enumerate(each for each in standing.groups[0].endpoints if each.decided.known):
        name = pairs.outcome_name(endpoint.name)
        treated = _Arm(names.arm_headings(spec)[1], endpoint.decided.count, endpoint.decided.known)
        seen = observed_rate(treated.with_the_outcome, treated.patients, standing.confidence)
        rows = [
            *_outcome(standing, f"who met {name}", [treated, *_controls(standing, index)]),
            ("Type of Statistical Test", "Superiority"),
            ("Comments", _with_amendments(standing, tested)),
            *_estimate(standing, "Rate (%)", seen.rate, seen.rate_limits, how),
        ]
        yield _table(f"The outcome measure for {name}", rows)


def registry_tables(standing: Standing) -> Iterator[Table]:
    spec = standing.spec
    if spec.endpoint_names:
        yield from _of_two_endpoints(standing)
        return
    arms = []
    analyses: list[tuple[str, str]] = []
    for heading, group in findings.by_heading(standing):
        if decided := group.decided:
            arms.append(_Arm(heading, *decided.data.arms["treatment"]))
        elif seen := group.toxicity:
            arms.append(_Arm(heading, seen.toxicities, seen.patients))
        if decided and not spec.cohort_looks:
            compared = f"{heading}; {names.arm_headings(spec)[0]}" if spec.two_arms else heading
            analyses.append(("Comparison Group Selection", compared))
            analyses += [*_test(standing, group, decided), *_estimation(standing, group, decided)]
    if arms := arms + _controls(standing, endpoint=0):
        outcome = spec.protocol.endpoint or _OUTCOMES[terms_of(spec).counted]
        subject = "The primary outcome measure"
        if not spec.cohort_looks:
            subject += " and its statistical analysis"
        yield _table(subject, [*_outcome(standing, f"with {outcome}", arms), *analyses])
