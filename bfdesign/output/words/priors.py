"""The priors in words, with their sources. Their formulas stand in the appendix."""

from collections.abc import Iterator

from ...common.wording import number
from ...exact.mixture import RatePrior, size_by_moments
from ...result import Result, trial_of
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...spec.values.prior_words import is_flat, patients_worth, prior_sentences
from ...spec.values.priors import ArmPriors, Prior, PriorPair
from . import names
from .description import describe

# A prior worth fewer patients is a weak start, and no outside information.
_LEAST_BORROWED = 5


def worth_by_moments(prior: RatePrior) -> str:
    size = size_by_moments(prior)
    return number(round(size, 0 if size >= 10 else 1 if size > 1 else 3))


def _by_moments(prior: RatePrior) -> list[str]:
    """The second measure of a prior's worth. For a Beta the two are the same."""
    size = worth_by_moments(prior)
    if len(prior.parts) == 1 or size == patients_worth(prior):
        return []
    patients = "1 patient" if size == "1" else f"{size} patients"
    return [f"Judged by its mean and variance alone, it is worth {patients}."]


def _sentences(subject: str, prior: RatePrior) -> str:
    return " ".join([prior_sentences(subject, prior), *_by_moments(prior)])


def _of_the_rates(spec: Spec, start: str, prior: Prior) -> str:
    """`start` is such as "The analysis prior"."""
    if not isinstance(prior, ArmPriors):
        return _sentences(f"{start} of the {'common rate' if spec.two_arms else 'rate'}", prior)
    assert prior.control and prior.treatment
    if (prior.control, prior.control.origin) == (prior.treatment, prior.treatment.origin):
        return _sentences(f"{start} of each arm's rate", prior.control)
    control = _sentences(f"{start} of the rate with {names.control(spec)}", prior.control)
    return f"{control} {_sentences(f'That of the rate with {names.treatment(spec)}', prior.treatment)}"


def _by_hypothesis(spec: Spec, role: str, priors: PriorPair) -> Iterator[str]:
    h0, h1 = priors
    assert h1
    if not h0:
        yield _of_the_rates(spec, f"Under H1, the {role} prior", h1)
    elif h0 == h1 or (is_flat(h0) and is_flat(h1)):
        yield _of_the_rates(spec, f"The {role} prior", h1)
    else:
        yield _of_the_rates(spec, f"Under H0, the {role} prior", h0)
        yield _of_the_rates(spec, f"Under H1, the {role} prior", h1)


def plans_on_its_priors(spec: Spec) -> bool:
    """Beside planned rates, an average over flat design priors that no target uses would only mislead."""
    has_rates = spec.hypotheses.rates or spec.hypotheses.p1 is not None
    has_target = {"power", "type1", "ce_h0"} & set(spec.targets.listed)
    return bool(has_target or not has_rates or not all(map(is_flat, spec.design_priors or ())))


def _for_planning(spec: Spec, design: PriorPair) -> Iterator[str]:
    if design == spec.analysis_priors:
        yield "The analysis priors also serve as design priors, for planning."
        return
    yield "Design priors serve only for planning."
    if design[0] == spec.analysis_priors[0]:
        assert design[1]
        if design[0]:
            yield "Under H0 they are the analysis priors."
        yield _of_the_rates(spec, "Under H1, the design prior", design[1])
    else:
        yield from _by_hypothesis(spec, "design", design)


def _borrowing(spec: Spec) -> Iterator[str]:
    worth = arm_priors(spec).control.effective_size if spec.two_arms else None
    if worth is not None and worth >= _LEAST_BORROWED:
        yield (
            "Through its prior, the control arm borrows external information. If its true rate is not what "
            "that information suggests, the type-I error can be higher, or the power lower."
        )


def analysis_priors_in_words(spec: Spec) -> Iterator[str]:
    """Those of a design whose decisions use a prior."""
    if spec.design_priors:
        yield from _by_hypothesis(spec, "analysis", spec.analysis_priors)
    elif prior := spec.analysis_priors[1]:
        yield _of_the_rates(spec, "The prior", prior)


def deciding_priors_in_words(result: Result) -> Iterator[str]:
    """The priors that enter a decision."""
    spec = result.spec
    wording = describe(result)
    if wording.uses_prior and spec.analysis_priors[1]:
        sentences = [*analysis_priors_in_words(spec), *_borrowing(spec)]
        if spec.design_priors and not spec.hypotheses.is_two_sided:
            sentences.append(
                "Under each hypothesis, every prior is restricted to rates that satisfy that hypothesis."
            )
        yield " ".join(sentences)
    yield from wording.model
    if spec.standard and _by_moments(spec.standard):
        size = worth_by_moments(spec.standard)
        yield f"Judged by its mean and variance alone, the standard's prior is worth {size} patients."
    if spec.toxicity.prior and trial_of(result).toxicity:
        yield _sentences("The toxicity boundary is Bayesian, and its prior", spec.toxicity.prior)


def design_priors_in_words(spec: Spec) -> Iterator[str]:
    """The priors that enter only the figures of the plan."""
    if spec.design_priors and plans_on_its_priors(spec):
        yield " ".join(_for_planning(spec, spec.design_priors))


def priors_in_words(result: Result) -> list[str]:
    return [*deciding_priors_in_words(result), *design_priors_in_words(result.spec)]
