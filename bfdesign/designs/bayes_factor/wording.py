"""The Bayes factor designs in words."""

from ...result import Result
from ...spec.models import BayesFactorSpec
from ...spec.sections import ONE_STAGE, TWO_STAGE
from ...wording import number, threshold
from .. import references
from ..family import Wording
from .rules import at_look

OBJECTIVES = {
    "en_h0": "the least expected size under H0",
    "freq_en_h0": "the least expected size at the edge of H0",
    "n_max": "the least final size",
}


def describe(result: Result) -> Wording:
    spec = result.spec
    assert isinstance(spec, BayesFactorSpec)
    looks, posterior, parameters = range(len(result.looks)), spec.posterior, result.parameters
    if posterior.efficacy is None:
        kind = "Bayes factor"
        futility = [f"BF01 ≥ {number(at_look(parameters['k_f'], index))}" for index in looks]
        efficacy = [f"BF01 ≤ {threshold(at_look(parameters['k'], index))}" for index in looks]
        statistic = (
            "Evidence is measured by the Bayes factor BF01 of H0 against H1, so small values favour H1."
        )
    else:
        kind = "posterior probability"
        futility = [f"P(H1 | data) ≤ {number(at_look(posterior.futility or 0, index))}" for index in looks]
        efficacy = [f"P(H1 | data) ≥ {number(at_look(posterior.efficacy, index))}" for index in looks]
        statistic = "Evidence is measured by the posterior probability of H1."
    compelling = [f"BF01 ≥ {number(at_look(spec.k_ce, index))}" for index in looks] if spec.k_ce else futility
    arms, stages = spec.design.split("-arm-")
    cited = [references.TWO_ARM] + ([] if spec.design == "two-arm-one-stage" else [references.VIGNETTES])
    cited = cited if spec.two_arms else cited[::-1]
    method = f"{statistic} {_how_sized(spec)}".strip()
    if spec.k == "auto":
        method += " The efficacy threshold is the least strict that holds the type-I target with exactly "
        method += "these patients. With any other number, the error rates must be computed anew."
    return Wording(f"{arms}-arm {stages} {kind} design", method, cited, futility, efficacy, compelling)


def _how_sized(spec: BayesFactorSpec) -> str:
    search = spec.search
    if spec.looks:
        return ""
    steps = f", in multiples of {search.step}," if search.step > 1 else ""
    span = f"from {search.n_min} to {search.n_max} patients{steps}"
    cushion = f", with {number(search.power_cushion)} added to the power" if search.power_cushion else ""
    if spec.design in ONE_STAGE:
        sustained = f" and goes on meeting them at the next {search.sustain} sizes" if search.sustain else ""
        return f"The size is the smallest {span} that meets the targets{sustained}{cushion}."
    interims = f"an interim at {search.interim_min} patients or more"
    if search.interim_fraction != (0, 1):
        interims += " and at {} to {} of the final size".format(*map(number, search.interim_fraction))
    if spec.design not in TWO_STAGE:
        return f"The final size is the smallest {span} that meets the targets, with {interims}."
    if search.method == "anchored":
        anchor = (
            f"The final size is the smallest {span} at which a one-stage design meets the targets{cushion}."
        )
        objective = OBJECTIVES[search.objective.replace("n_max", "en_h0")]
        return f"{anchor} For it, of the designs with {interims} that meet the targets, this has {objective}."
    designs = f"Of all designs {span} with {interims} that meet the targets"
    return f"{designs}, this has {OBJECTIVES[search.objective]}."
