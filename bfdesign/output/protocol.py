"""The sample size section of a protocol, as content blocks."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..designs.dispatch import describe
from ..exact.lattice import Size
from ..result import Result, figures_of
from ..spec.models import BayesFactorSpec
from ..spec.question import analysis_priors
from ..spec.sections import HypothesisPriors
from ..wording import bound, figure, listed, number
from . import phrases, tables
from .blocks import Block, Code, Heading, Image, Items, Paragraph
from .plan import plan
from .summary import search_notes

_TARGETS = {
    "power": "power",
    "type1": "type-I error",
    "ce_h0": "probability of compelling evidence for H0",
    "freq_power": "frequentist power",
    "freq_type1": "frequentist type-I error",
}


def to_enrol(size: Size, dropout: Fraction | int) -> Size:
    """Each arm is rounded up, so that each expects its evaluable patients."""
    return Size(*(math.ceil(patients / (1 - dropout)) for patients in (size.control, size.treatment)))


def protocol(result: Result, images: Sequence[Image], dropout: Fraction | None) -> Iterator[Block]:
    spec = result.spec
    yield Heading(f"{spec.name}: sample size" if spec.name else "Sample size", 1)
    yield from map(Paragraph, paragraphs(result, dropout))
    yield Heading("Decision table")
    yield from tables.decisions(result)
    yield Heading("Operating characteristics")
    yield tables.characteristics(result)
    yield tables.across_true_rates(result)
    if result.search.get("admissible") or result.search.get("steps"):
        yield from search_notes(result)
    if result.warnings:
        yield Heading("Notes for the trial statistician")
        yield Items(result.warnings)
    if images:
        yield Heading("Figures")
        yield from images
    yield Heading("References")
    yield Items(describe(result).references)
    yield Heading("Specification")
    yield Paragraph("Given this file, bfdesign calibrate reproduces the design and its figures.")
    yield Code(phrases.spec_yaml(spec))


def paragraphs(result: Result, dropout: Fraction | None) -> Iterator[str]:
    spec, wording, final = result.spec, describe(result), result.looks[-1].size
    h0, h1 = phrases.hypotheses(spec)
    at_most = "at most " * (len(result.looks) > 1)
    yield " ".join(
        [
            f"The trial follows a {wording.title} with {at_most}{phrases.patients(final)}.",
            f"It tests H0: {h0} against H1: {h1}, where {phrases.symbols(spec)}.",
            *["Lower rates are better."] * (spec.hypotheses.better < 0),
            *_priors(result),
            *filter(None, [wording.method]),
        ]
    )
    rule = plan(result)
    if wording.futility and isinstance(spec, BayesFactorSpec) and result.parameters["k_f"]:
        rule.append(
            f"A final analysis with {wording.futility[-1]} ends in futility, and any other is inconclusive."
        )
    if len(result.looks) > 1:
        rule.append(
            "Futility stops are binding: the error rates hold only if the trial stops when the rule says so."
        )
    if dropout:
        enrolled = (
            f"up to {phrases.patients(to_enrol(final, dropout))}"
            if at_most
            else phrases.patients(to_enrol(final, dropout))
        )
        rule.append(
            f"All sizes count evaluable patients. To allow for {number(float(100 * dropout))}% dropout, "
            f"{enrolled} will be enrolled."
        )
    yield " ".join(rule)
    yield " ".join([*_error_rates(result), *_targets(result), _software(result)])


def _priors(result: Result) -> Iterator[str]:
    spec = result.spec

    def said(priors: HypothesisPriors) -> str:
        common = " for the common rate" * (spec.two_arms and not spec.hypotheses.is_directional)
        null = f"{phrases.prior(priors.h0)}{common} under H0, and "
        return f"{null * bool(priors.h0)}{phrases.prior(priors.h1)} under H1"

    if isinstance(spec, BayesFactorSpec):
        analysis, design = spec.priors.analysis, spec.priors.design
        if spec.posterior.efficacy is None:
            yield f"The analysis priors are {said(analysis)}."
        else:
            yield f"The analysis prior is {phrases.prior(analysis.h1)}."
        same = (design.h0, design.h1) == (analysis.h0, analysis.h1)
        yield (
            "The same serve as design priors, for planning."
            if same
            else f"The design priors, used only for planning, are {said(design)}."
        )
        if not spec.hypotheses.is_two_sided:
            yield "A prior under a hypothesis is truncated to it."
    elif describe(result).futility:
        yield f"The prior of p is {phrases.prior(analysis_priors(spec).h1)}."


def _error_rates(result: Result) -> Iterator[str]:
    spec, values = result.spec, figures_of(result)
    said = {name: figure(name, value, spec.targets.listed.get(name)) for name, value in values.items()}
    bayesian = isinstance(spec, BayesFactorSpec)
    if bayesian:
        yield (
            f"Averaged over the design priors, the power is {said['power']} "
            f"and the type-I error {said['type1']}."
        )
        if values["ce_h0"] is not None:
            k_ce = tables.parameter("k_ce", result.parameters["k_ce"])
            yield (
                "Under H0 the trial ends with compelling evidence for H0 (BF01 ≥ "
                f"{k_ce}) with probability {said['ce_h0']}."
            )
    power = f", and the power at {phrases.point_alternative(spec)} is {said['freq_power']}" * (
        values["freq_power"] is not None
    )
    yield f"The frequentist type-I error, at its greatest over H0, is {said['freq_type1']}{power}."
    if spec.hypotheses.is_two_sided:
        yield "Power and type-I error count rejections on both sides."
    if len(result.looks) > 1:
        under = "Under the design prior of H0" if bayesian else f"At {phrases.null_point(spec)}"
        yield (
            f"{under} the trial stops early with probability {said['pet_h0']}, and its expected size is "
            f"{said['en_h0']} patients (standard deviation {said['sd_n_h0']})."
        )


def _targets(result: Result) -> Iterator[str]:
    if targets := [
        f"{_TARGETS[name]} {bound(name, value)}" for name, value in result.spec.targets.listed.items()
    ]:
        yield (
            f"The design {'does NOT meet all of' if result.reason else 'meets'} "
            f"its targets: {listed(targets)}."
        )


def _software(result: Result) -> str:
    version = result.software.get("bfdesign", "")
    return (
        "All figures are exact sums over the possible outcomes, without simulation, "
        f"computed with bfdesign {version}."
    )
