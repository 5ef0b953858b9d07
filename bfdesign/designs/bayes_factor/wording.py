"""The Bayes factor designs in words."""

from collections.abc import Callable, Sequence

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
    posterior, parameters = spec.posterior, result.parameters

    def each_look(
        criterion: str, values: float | Sequence[float] | None, say: Callable[[float], str] = number
    ) -> list[str]:
        return [f"{criterion} {say(at_look(values, index) or 0)}" for index in range(len(result.looks))]

    if posterior.efficacy is None:
        kind, statistic = "Bayes factor", "the Bayes factor BF01 of H0 against H1, so small values favour H1"
        futility = each_look("BF01 ≥", parameters["k_f"])
        efficacy = each_look("BF01 ≤", parameters["k"], threshold)
    else:
        kind, statistic = "posterior probability", "the posterior probability of H1"
        futility = each_look("P(H1 | data) ≤", posterior.futility)
        efficacy = each_look("P(H1 | data) ≥", posterior.efficacy)
    compelling = each_look("BF01 ≥", spec.k_ce) if spec.k_ce else futility
    arms, stages = spec.design.split("-arm-")
    cited = [references.TWO_ARM] + ([] if spec.design == "two-arm-one-stage" else [references.VIGNETTES])
    cited = cited if spec.two_arms else cited[::-1]
    method = f"Evidence is measured by {statistic}. {_how_sized(spec)}".strip()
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
