"""The results of a trial that has ended: a paragraph for the paper, and what stands behind it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ....common.blocks import Document, Heading, Image, Table
from ....common.wording import counted
from ....designs.registry import terms_of
from ....spec.scenarios import borrows_controls
from ....tasks.analysis.course import TOXICITY_STOP
from ....tasks.analysis.standing import Standing
from ...words import analysis_plan, conduct, findings, names, strata
from ...words.estimates import estimates
from ...words.priors import analysis_priors_in_words
from ...words.sensitivity import holds_over, sceptical_rates, sensitivity_tables
from ..layout import numbered, section
from .registry import registry_tables
from .summary import summary


def _firmness(standing: Standing) -> Iterator[str]:
    spec = standing.spec
    last_success = standing.named("efficacy")[-1:]
    for group in standing.groups:
        if not ((found := group.sensitivity) and found.is_of_a_look and group.decision):
            continue
        sentences = []
        if found.tipping_responders is not None and found.other_decision:
            change = found.tipping_responders - found.responders
            whose = f" on {names.treatment(spec)}" if spec.two_arms else ""
            if group.name:
                whose = f" on treatment {names.quoted(group.name)}"
            other = names.conclusion(spec, found.other_decision, "would be")
            if not group.is_final:
                other = f"the rule would say: {names.outcome(spec, found.other_decision, False).lower()}"
            sentences.append(
                f"With {counted(found.tipping_responders, terms_of(spec).counted[:-1])}{whose}, which is "
                f"{abs(change)} {'more' if change > 0 else 'fewer'}, {other}."
            )
        if ranges := list(holds_over(spec, group.decision, found)):
            sentences.append(f"The decision holds {', and separately '.join(ranges)}.")
            if group.design.is_stricter and group.is_final:
                sentences.append("That is by a threshold that was made stricter to keep the type-I error.")
        if found.tipping_weight is not None:
            sentences.append("That weight is 1 for the priors as planned, and 0 for flat ones.")
        if found.by_scepticism and group.name in last_success:
            sentences.append(f"Sceptical patients are imagined ones, with {sceptical_rates(spec)}.")
        yield " ".join(sentences)


def _by_the_priors(standing: Standing) -> Iterator[Table]:
    for group in standing.groups:
        if group.decision == TOXICITY_STOP:  # No prior bears on that.
            continue
        start = f"Treatment {group.name}. " if group.name else ""
        for table in sensitivity_tables(standing.spec, group.decision, group.sensitivity):
            yield replace(table, caption=f"{start}{table.caption}")


def results(standing: Standing, images: Mapping[str, Image]) -> Document:
    spec = standing.spec
    borrows = standing.tests_response and standing.method.uses_prior and borrows_controls(spec)
    priors = " ".join(analysis_priors_in_words(spec)) if borrows else ""
    blocks = [
        *section("Summary", [summary(standing)]),
        *section("Patients", [analysis_plan.disposition(standing)]),
        *section("Estimates", [*estimates(standing), images.get("analysis")]),
        *section("The reference arm", findings.reference_arm(standing)),
        *section("Stratified analysis", [*strata.in_the_results(standing), images.get("strata")]),
        *section("Toxicity", findings.toxicity(standing)),
        *section(conduct.amendments_heading(standing), conduct.amendments(standing)),
        *section(conduct.departures_heading(standing), conduct.departures(standing)),
        *section("Sensitivity analysis", [*_firmness(standing), images.get("sensitivity")]),
        *section("For ClinicalTrials.gov", registry_tables(standing)),
        *section("Source", [priors, *conduct.source(standing)]),
    ]
    if tables := list(_by_the_priors(standing)):
        blocks += [Heading("Appendix", starts_page=True), *tables]
    return names.document(
        spec, "results", numbered(blocks), quoted=[*standing.file_names, *strata.users_texts(standing)]
    )
