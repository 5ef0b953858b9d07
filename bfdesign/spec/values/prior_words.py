"""A prior in words and as a formula."""

from ...common.wording import number
from ...exact.mixture import RatePrior
from .prior_forms import Interval
from .priors import FLAT, ArmPriors, Prior


def prior_formula(prior: RatePrior) -> str:
    betas = [(weight, f"Beta({number(part.a)}, {number(part.b)})") for weight, part in prior.parts]
    return " + ".join(f"{weight:.6g}·{beta}" if len(betas) > 1 else beta for weight, beta in betas)


def as_percent(rate: float) -> str:
    """One decimal, or two digits of a rate that would then be 0."""
    return f"{100 * rate:.1f}%" if rate >= 0.0005 or rate < 1e-7 else f"{100 * rate:.1g}%"


def central_interval(prior: RatePrior) -> str:
    return f"{as_percent(prior.quantile(0.025))} to {as_percent(prior.quantile(0.975))}"


def patients_worth(prior: RatePrior) -> str | None:
    """The effective sample size, if it is defined."""
    size = prior.effective_size
    return number(round(size, 0 if size >= 10 else 1 if size > 1 else 3)) if size else None


def _patients(size: str) -> str:
    return "1 patient" if size == "1" else f"{size} patients"


def is_flat(prior: Prior | None) -> bool:
    """Whether it says nothing about any rate."""
    parts = (prior.control, prior.treatment) if isinstance(prior, ArmPriors) else (prior,)
    return all(each in (None, FLAT) for each in parts)


def prior_in_words(prior: Prior | None) -> str:
    """What it is, with its source, its mean, its interval and its worth. A flat one needs only its name."""
    if isinstance(prior, ArmPriors):
        control, treatment = prior_in_words(prior.control), prior_in_words(prior.treatment)
        if control == treatment:
            return f"{control} for each arm"
        return f"{control} for control and {treatment} for treatment"
    if prior is None:
        return "none"
    name = prior_formula(prior) if len(prior.parts) == 1 else f"a mixture of {len(prior.parts)} Betas"
    if prior == FLAT and not prior.origin:
        return name
    source = f"from {prior.origin.in_words()}; " if prior.origin else ""
    size = patients_worth(prior)
    worth = f"worth {_patients(size)}" if size else "no defined worth in patients"
    return f"{name} ({source}mean {as_percent(prior.mean)}, 95% interval {central_interval(prior)}, {worth})"


def prior_sentences(subject: str, prior: RatePrior) -> str:
    """For a document, where the formula stands in a table. `subject` starts the first sentence."""
    if prior == FLAT and not prior.origin:
        return f"{subject} is flat."
    size = patients_worth(prior)
    worth = f", and is worth {_patients(size)}" if size else ""
    if isinstance(prior.origin, Interval):  # The belief has given the interval.
        return (
            f"{subject} comes from {prior.origin.in_words()}. It has a mean of "
            f"{as_percent(prior.mean)}{worth}."
        )
    start = f"{subject} comes from {prior.origin.in_words()}. It" if prior.origin else subject
    return (
        f"{start} has a mean of {as_percent(prior.mean)} and a 95% interval of "
        f"{central_interval(prior)}{worth}."
    )
