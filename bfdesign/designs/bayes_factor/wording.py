"""The Bayes factor designs in words."""

import math
from collections.abc import Callable, Iterator

from ...common.blocks import Paragraph
from ...common.strict_json import rounded
from ...common.wording import grade, listed, number, threshold
from ...exact.figures import Figures
from ...result import Result
from ...search.advice import harm_may_continue
from ...search.allowed_sizes import (
    cushion_in_words,
    interim_range,
    objective_in_words,
    optimum_in_words,
    size_range,
    smallest_size_in_words,
    two_stage_search_in_words,
)
from ...spec.models import Parameters, Spec
from ...spec.values.compounds import PerLook, at_look
from ...spec.values.prior_words import is_flat, prior_in_words
from ..family import Wording
from .checks import directional_test
from .spec import BayesFactorSpec, stages

_SINGLE_ARM_PAPER = (
    "Kelter R, Pawel S (2025). Bayesian power and sample size calculations for Bayes factors in the binomial "
    "setting. arXiv:2502.02914."
)
_SINGLE_ARM_TWO_STAGE_PAPER = (
    "Kelter R, Pawel S (2025). The Bayesian optimal two-stage design for clinical phase II trials based on "
    "Bayes factors. arXiv:2511.23144."
)
_TWO_ARM_PAPER = (
    "Kelter R (2026). Power and sample size calculations for Bayes factors in two-arm clinical phase II "
    "trials with binary endpoints. arXiv:2603.01715."
)
_TWO_ARM_TWO_STAGE_PAPER = (
    "Kelter R (2026). Optimal sequential two-stage Bayes factor design for two-arm clinical phase II trials "
    "with binary endpoints. arXiv:2606.02410."
)
_VIGNETTES = "Kelter R (2026). bfbin2arm, R package version 0.1.4: the vignettes on two-stage designs."


def _references(spec: BayesFactorSpec) -> list[str]:
    """The design's own source comes first. The one-stage paper also defines the Bayes factor of the rest."""
    one_stage = _TWO_ARM_PAPER if spec.two_arms else _SINGLE_ARM_PAPER
    if spec.look_count == 1:
        return [one_stage]
    two_stage = _TWO_ARM_TWO_STAGE_PAPER if spec.two_arms else _SINGLE_ARM_TWO_STAGE_PAPER
    if spec.search.method == "anchored":
        return [two_stage, one_stage, _VIGNETTES]
    return [two_stage, one_stage]


def describe(spec: BayesFactorSpec, result: Result) -> Wording:
    posterior, parameters = spec.posterior, result.parameters

    def criteria(
        criterion: str, values: PerLook | list[float | None] | None, say: Callable[[float], str] = number
    ) -> list[str]:
        cutoffs = (at_look(values, index) for index in range(len(result.looks)))
        return [f"{criterion} {say(cutoff)}" if cutoff else "" for cutoff in cutoffs]

    if posterior.efficacy is None:
        kind = "Bayes factor"
        statistic = (
            "the Bayes factor BF01, which is the probability of the data under H0 divided by that under H1. "
            "Small values favour H1"
        )
        futility = criteria("BF01 ≥", parameters["k_f"])
        efficacy = criteria("BF01 ≤", parameters["k"], threshold)
    else:
        kind, statistic = "posterior probability", "P(H1 | data), the posterior probability of H1"
        futility = criteria("P(H1 | data) ≤", posterior.futility)
        found = spec.fixing((), parameters).posterior.efficacy
        efficacy = criteria("P(H1 | data) ≥", None if found == "auto" else found)
    compelling = criteria("BF01 ≥", parameters["k_ce"])
    if not spec.k_ce:
        compelling = [own or other for own, other in zip(futility, compelling, strict=True)]
    title = f"{'two' if spec.two_arms else 'single'}-arm {stages(spec.look_count)} {kind} design"
    method = [_how_sized(spec)]
    if spec.searches_k:
        method.append(
            "The efficacy threshold is the least strict that favours H1 and controls the "
            f"{'family-wise' if spec.targets.familywise else 'type-I'} error at exactly these sample sizes."
        )
    if spec.k_f == "auto":
        method.append("The futility threshold is the lowest above 1 with which the targets can be met.")
    grades = _grades(spec, parameters)
    findings = [f"As calibrated, {listed(grades)}."] if grades else []

    notes = [_objective(spec)] if result.looks and spec.look_count == 2 and not spec.looks else []
    notes += _one_stage_shown(result)
    return Wording(
        title,
        in_prose=f"a {stages(spec.look_count)} {kind} design",
        method=" ".join(filter(None, method)),
        references=_references(spec),
        futility=futility,
        efficacy=efficacy,
        compelling=compelling,
        uses_prior=True,
        findings=[*findings, *_which_search(spec)],
        search_notes=list(map(Paragraph, notes)),
        definition=f"Evidence is measured by {statistic}.",
    )


def _grades(spec: BayesFactorSpec, parameters: Parameters) -> list[str]:
    """The strength of evidence at each searched threshold, which may be weaker than one would choose."""
    found = []
    for name, meaning in (("k", "efficacy"), ("k_f", "futility")):
        if getattr(spec, name) == "auto" and isinstance(value := parameters[name], int | float):
            found.append(f"the {meaning} threshold, {spec.said(name, value)}, is {grade(math.log(value))}")
    return found


def _how_sized(spec: BayesFactorSpec) -> str:
    search = spec.search
    if spec.looks:
        return ""
    span = size_range(spec)
    cushion = cushion_in_words(spec)
    if spec.look_count == 1:
        return smallest_size_in_words(spec, spec.searches_k)
    interims = interim_range(spec)
    if spec.look_count != 2:
        return f"The maximum sample size is the smallest {span} that meets the targets, with {interims}."
    if search.method == "anchored":
        return (
            f"The maximum sample size is the smallest {span} "
            f"at which a one-stage design meets the targets{cushion}. "
            f"The search then covered every design of that size with {interims}. "
            f"{optimum_in_words(spec, search.expected_size)}"
        )
    thresholds = "were prespecified" if spec.fixes_thresholds else "not prespecified were searched as well"
    return f"{two_stage_search_in_words(spec)} The decision thresholds {thresholds}. {optimum_in_words(spec)}"


def _objective(spec: Spec) -> str:
    search = spec.search
    if search.method == "anchored":
        return (
            "The maximum sample size is the one-stage design's; "
            "only the interim was searched (method: anchored)."
        )
    other = (
        "" if search.objective == "n_max" else " search.objective: n_max minimises the maximum sample size."
    )
    return f"Of the designs searched that meet the targets, this one has {objective_in_words(spec)}.{other}"


def _which_search(spec: BayesFactorSpec) -> list[str]:
    """That the search is not bfbin2arm's, for a design that the package could have searched too."""
    if spec.look_count != 2 or spec.looks or spec.search.method != "joint":
        return []
    if not spec.fixes_thresholds or spec.by_posterior or spec.groups > 1 or spec.hypotheses.margin:
        return []
    return ["The joint search chose both sizes; search.method: anchored is bfbin2arm's."]


def _one_stage_shown(result: Result) -> list[str]:
    """Which one-stage design stands beside a two-stage one, if not the smallest that meets the targets."""
    first, beside = result.search.get("first_feasible"), result.search.get("one_stage")
    if not (beside and result.search.get("first_reached")) or beside["total"] == first:
        return []
    if not first:
        return ["No one-stage design meets all the targets; the one shown has this design's maximum size."]
    return [
        f"A one-stage design first meets all the targets at {first} patients. "
        f"The one shown, with {beside['total']}, is the first from which they continue to be met."
    ]


def assumptions(spec: BayesFactorSpec, parameters: Parameters | None) -> Iterator[tuple[str, str]]:
    """Lines such as "Analysis prior, H0" and "Design prior, H1", and then the thresholds."""
    roles = {"analysis": spec.priors.analysis} if parameters is None else dict(spec.priors)
    for role, priors in roles.items():
        key, label = f"priors.{role}", f"{role.capitalize()} prior"
        if role == "design" and spec.design_priors == spec.analysis_priors and not is_flat(priors.h1):
            yield label, f"as for analysis{spec.source.default_mark(key)}"
        elif priors.h0 == priors.h1 and not is_flat(priors.h1):
            yield label, f"{prior_in_words(priors.h1)}, under both hypotheses"
        else:
            shared = [key] if priors.for_both or (spec.by_posterior and role == "analysis") else []
            for name, prior, in_analysis in zip(
                ("h0", "h1"), (priors.h0, priors.h1), spec.analysis_priors, strict=True
            ):
                is_repeated = role == "design" and prior == in_analysis and not is_flat(prior)
                words = "as for analysis" if is_repeated else prior_in_words(prior)
                if prior:
                    yield (
                        f"{label}, {name.upper()}",
                        words + spec.source.default_mark(f"{key}.{name}", *shared),
                    )
    if parameters and spec.by_posterior:
        yield "In terms of BF01", spec.said_all(rounded(parameters, digits=4))
    elif parameters:
        yield "As spec keys", spec.said_all(parameters)


def advice(spec: BayesFactorSpec, figures: Figures) -> Iterator[str]:
    if harm_may_continue(spec, figures.rule):
        yield (
            "With a two-sided test, the interim does not stop a harmful treatment: "
            "a clearly worse result is evidence against H0, not futility. "
            f"Consider {directional_test(spec)}, or a separate safety rule."
        )
    if spec.searches_k and not spec.amendments:
        yield (
            f"{spec.efficacy_key} was chosen for exactly these sample sizes. "
            "One patient more or fewer may miss the type-I target; "
            "the key actual adapts the design to the actual sample sizes."
        )
