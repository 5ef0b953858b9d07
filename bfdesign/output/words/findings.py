"""What the committee's report and the results both say of the counts, the evidence and toxicity."""

from collections.abc import Iterator, Sequence

from ...common.blocks import Table
from ...common.wording import counted, from_log, listed
from ...designs.registry import terms_of
from ...exact.intervals import METHOD_NAMES, Confidence
from ...result import LookResult
from ...spec.models import Spec
from ...tasks.analysis.course import TOXICITY_STOP
from ...tasks.analysis.evidence import Evidence
from ...tasks.analysis.observed import Observed, ObservedEffect, observed_rate
from ...tasks.analysis.standing import Group, GroupDesign, ImpliedStop, Standing
from ...tasks.analysis.toxicity import ToxicityFinding
from . import names, pairs, phrases
from .conditions import condition_at, responded
from .hypotheses import claims
from .numbers import chance, chance_cell, p_value, rate, share, signed, span


def patient_analysed(standing: Standing) -> str:
    return "patient" if standing.population and standing.population.failures else "evaluable patient"


def not_evaluable(standing: Standing) -> Iterator[str]:
    population = standing.population
    if population and (count := population.excluded + population.failures):
        were, failures = ("was", "a failure") if count == 1 else ("were", "failures")
        fate = "excluded" if population.excluded else f"counted as {failures}"
        yield f"In all, {counted(count, 'patient')} {were} not evaluable, and {were} {fate}."


def noun_of(spec: Spec) -> str:
    return "cohort" if spec.cohort_looks else "treatment"


def headings_of(spec: Spec) -> list[str]:
    """The row or column of each treatment or cohort."""
    if spec.groups == 1:
        return [names.arm_headings(spec)[1]]
    return names.group_headings(spec, noun_of(spec).capitalize())


def by_heading(standing: Standing) -> Iterator[tuple[str, Group]]:
    return zip(headings_of(standing.spec), standing.groups, strict=True)


def null_rate(standing: Standing) -> str:
    """That of any one cohort of a basket."""
    first, *others = {group.design.null_rate for group in standing.groups}
    return "its null rate" if others or first is None else rate(first)


def fraction(count: int, patients: int) -> str:
    return f"{count} of {patients} ({share(count / patients)})" if patients else "–"


def counts_in_words(spec: Spec, data: Observed) -> str:
    """A clause such as "15 of 46 patients responded (32.6%)"."""
    count, patients = data.arms["treatment"]
    start = f"{count} of {counted(patients, 'patient')}"
    if not data.size.control:
        return f"{start} {responded(spec)} ({share(count / patients)})"
    in_control, controls = data.arms["control"]
    return (
        f"{start} on {names.treatment(spec)} {responded(spec)} ({share(count / patients)}), against "
        f"{in_control} of {controls} on {names.control(spec)} ({share(in_control / controls)})"
    )


def statistics(standing: Standing, evidence: Evidence) -> dict[str, str]:
    """The values of what the design decides by, unless that is only the counts."""
    labels = standing.method.statistics
    values = {name: value for name, value in evidence.statistics.items() if value is not None}
    if p_name := next((name for name in ("p_value", "nominal_p") if name in values), None):
        shown = [] if standing.spec.is_nominal else [name for name in ("z", "difference") if name in values]
        statistic = {labels[name]: f"{values[name]:.3g}" for name in shown}
        return statistic | {labels[p_name]: p_value(values[p_name])}
    if values:
        written = chance if standing.method.uses_prior else "{:.4g}".format
        return {labels[name]: written(value) for name, value in values.items()}
    if evidence.test and (standing.spec.design_priors or not standing.trial):
        return {"BF01": from_log(evidence.test.log_bf01)}
    return {}


def evidence_in_words(standing: Standing, evidence: Evidence, verb: str) -> str:
    if not (evidence.test and (values := statistics(standing, evidence))):
        return ""
    if "BF01" in values:
        grade = f"which on Jeffreys' scale is {evidence.test.grade}"
        return f"The Bayes factor of H0 against H1, BF01, {verb} {values['BF01']}, {grade}."
    equations = listed(f"{label} = {value}" for label, value in values.items())
    symbols = f", where {standing.method.symbols}" if standing.method.symbols else ""
    return f"The data {'give' if verb == 'is' else 'gave'} {equations}{symbols}."


def hypotheses_of_the_bayes_factor(standing: Standing, evidence: Evidence) -> Iterator[str]:
    if "BF01" in statistics(standing, evidence):
        h0, h1 = claims(standing.spec)
        yield f"H0 is that {h0}, and H1 that {h1}."


def _state_of_the_boundary(group: Group, seen: ToxicityFinding) -> str:
    if group.decision == TOXICITY_STOP:
        return "Reached"
    entries = group.course.history if group.course else []
    # A stop on response may have come first.
    if later := next((each for each in entries if each.decision == TOXICITY_STOP), None):
        return f"Reached at {counted(later.at.size.total, 'patient')}"
    if any(TOXICITY_STOP in each.possible for each in entries):
        return "Awaits outcomes"
    if seen.stops is not False:
        return "Not assessed"
    last = next((each for each in reversed(entries) if each.at.toxicity), None)
    # Later patients may have brought the count beyond the boundary, with no look left to judge them.
    if last and last.toxicities and last.at.toxicity and seen.toxicities >= last.at.toxicity:
        return f"Not reached, with {last.toxicities.count} among the first {last.toxicities.patients}"
    return "Not reached"


def toxicity(standing: Standing) -> Iterator[str | Table]:
    if not standing.watches_toxicity:
        return
    level = standing.confidence.level
    rows = []
    for heading, group in by_heading(standing):
        if seen := group.toxicity:
            limits = span(observed_rate(seen.toxicities, seen.patients, Confidence(level)).rate_limits)
            state = _state_of_the_boundary(group, seen)
            if seen.boundary and not group.course:
                state += f" (it is at {seen.boundary})"
            rows.append([heading, fraction(seen.toxicities, seen.patients), limits, state])
    if not rows:
        has_decision = any(group.decision for group in standing.groups)
        caveat = " A stop for toxicity would override the decision." if has_decision else ""
        yield f"No data on toxicity were analysed.{caveat}"
        return
    acceptable, unacceptable = map(rate, standing.spec.toxicity.rates.values())
    caption = (
        "Patients with a toxicity, among those whose toxicity is known. The protocol takes a rate of "
        f"{acceptable} as acceptable and {unacceptable} as not. The exact interval does not allow for the "
        "stopping rule."
    )
    header = ["", "Toxicities", f"{rate(level)} confidence interval", "Stopping boundary"]
    yield from names.toxicity_defined(standing.spec)
    yield Table(caption, header, rows, left=(0, 3))
    for group in standing.groups:
        if group.toxicity and group.toxicity.unchecked:
            whose = f" on treatment {names.quoted(group.name)}" if group.name else ""
            yield (
                f"The counts do not show when the toxicities{whose} occurred. It is assumed that the "
                f"boundary was not reached after {phrases.schedule(group.toxicity.unchecked)} patients."
            )


def reference_arm(standing: Standing) -> Iterator[Table]:
    control, treatment = names.arm_headings(standing.spec)
    rows = [
        [
            each.name,
            fraction(*each.data.arms["treatment"]),
            fraction(*each.data.arms["control"]),
            f"{signed(each.effect.difference)} ({span(each.effect.difference_limits, signed)})",
        ]
        for each in standing.contrasts
    ]
    method = METHOD_NAMES[standing.confidence.of_a_difference]
    caption = (
        f"All known outcomes beside those with {names.control(standing.spec)}, which enter no decision. The "
        f"difference is in percentage points, with its {method} confidence interval (CI), which does not "
        "allow for any stopping rule."
    )
    if rows:
        yield Table(
            caption, ["", treatment, control, f"Difference ({rate(standing.confidence.level)} CI)"], rows
        )


def outcome_of(standing: Standing, group: Group) -> str:
    if group.decision is None:
        return "No analysis due yet" if group.course else "No decision at this size"
    went_on = any(isinstance(each, ImpliedStop) and each.group == group.name for each in standing.departures)
    return names.outcome(
        standing.spec, group.decision, group.is_final or (went_on and group.decision == "futility")
    )


def _cells(standing: Standing, group: Group) -> dict[str, str]:
    """A group's cells by their headings, from the patients on whom any decision rests."""
    spec, evidence = standing.spec, group.decided
    level = rate(standing.confidence.level)
    cells = {
        terms_of(spec).counted.capitalize(): fraction(*evidence.data.arms["treatment"]) if evidence else "–"
    }
    if evidence and isinstance(seen := evidence.observed, ObservedEffect):
        cells[names.arm_headings(spec)[0]] = fraction(*evidence.data.arms["control"])
        cells[f"Difference ({level} CI)"] = (
            f"{signed(seen.difference)} ({span(seen.difference_limits, signed)})"
        )
    elif evidence and not isinstance(evidence.observed, ObservedEffect):
        cells[f"{level} CI"] = span(evidence.observed.rate_limits)
    if (cohort := group.cohort) and (own_rate := group.design.null_rate):
        cells[f"Posterior mean ({level} credible interval)"] = (
            f"{share(cohort.mean)} ({span(cohort.interval)})"
        )
        if null_rate(standing) != rate(own_rate):
            cells["Null rate"] = rate(own_rate)
        cells[f"P(rate > {null_rate(standing)})"] = chance_cell(cohort.probability_h1)
    elif evidence:
        cells |= list(statistics(standing, evidence).items())[-1:]
    return cells


def by_group(standing: Standing) -> Table:
    """A row for each treatment or cohort. Where nothing is decided, there is no column of outcomes."""
    spec = standing.spec
    decides = bool(standing.groups[0].design.analyses)
    rows = []
    for heading, group in by_heading(standing):
        outcome = {"Outcome": outcome_of(standing, group)} if decides else {}
        rows.append({"": heading} | _cells(standing, group) | outcome)
    header: Sequence[str] = list(sorted(rows, key=len)[-1])
    ignored = f"the number of {noun_of(spec)}s"
    if any(len(group.design.analyses) > 1 for group in standing.groups):
        ignored += " or for the stopping rule"
    caption = f"The outcomes by {noun_of(spec)}. The confidence intervals (CI) do not allow for {ignored}."
    if spec.cohort_looks:
        caption += " P is a posterior probability."
    if "BF01" in header:
        caption += (
            f" BF01 is the Bayes factor for H0, that {claims(spec)[0]}, so small values favour the treatment."
        )
    if spec.two_arms:
        caption += " Differences are in percentage points."
    lines = [[row.get(name, "–") for name in header] for row in rows]
    return Table(caption, header, lines, left=(0, len(header) - 1) if decides else (0,))


def success_criterion(spec: Spec, design: GroupDesign) -> str:
    """What success needs at the final analysis, or nothing if only a table can say."""
    if spec.two_arms or not (look := design.analyses[-1].look):
        return design.success
    counts = LookResult.of(look).efficacy
    return phrases.count_words(counts, look.size.total, terms_of(spec).counted) if counts else ""


def condition_of(spec: Spec, group: Group, decision: str) -> str:
    """What leads to a decision at the group's deciding analysis, as a clause that can follow "if"."""
    assert group.stage and group.stage.look
    criterion = group.criterion.futility if decision == "futility" else group.criterion.efficacy
    return condition_at(spec, LookResult.of(group.stage.look), criterion, decision)


def analysis_of(group: Group) -> str:
    """The name of the group's deciding analysis."""
    assert group.look
    return names.analysis(group.look, len(group.design.analyses))


def endpoints_met(group: Group) -> str:
    """A clause such as "3 met A and 5 met B", of the patients on whom the decision rests."""
    clauses = []
    for each in group.endpoints:
        waiting = f" ({each.decided.pending} still in follow-up)" if each.decided.pending else ""
        clauses.append(f"{each.decided.count} met {pairs.outcome_name(each.name)}{waiting}")
    return listed(clauses)


def boundary_in_words(seen: ToxicityFinding) -> str:
    if seen.stops is None:
        return f"That leaves out toxicity, whose rule has no look at {seen.patients} patients."
    if seen.stopped_earlier:
        return f"With so many toxicities, the boundary at {seen.reached_at} patients has been reached."
    if not seen.boundary:
        return f"At {seen.patients} patients, no number of toxicities stops the trial."
    return f"At {seen.patients} patients, {seen.boundary} or more toxicities stop the trial."
