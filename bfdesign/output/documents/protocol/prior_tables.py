"""The report's section on the priors: where they come from, and what a reviewer asks of them."""

from collections.abc import Iterator
from dataclasses import astuple

from ....common.blocks import Table
from ....common.figures import figure
from ....common.wording import number, probability, sentence_case
from ....exact.mixture import RatePrior
from ....exact.posterior_accuracy import Accuracy
from ....result import Result, trial_of
from ....spec.models import Spec
from ....spec.values.prior_forms import Studies
from ....spec.values.prior_words import as_percent, central_interval, patients_worth, prior_formula
from ....spec.values.priors import FLAT, ArmPriors
from ....tasks.review import Review
from ....trial.kinds import response_sizes
from ...words import phrases
from ...words.description import describe

_SCHMIDLI = (
    "Schmidli H and others (2014). Robust meta-analytic-predictive priors in clinical trials with historical "
    "control information. Biometrics 70(4):1023–1032."
)


def decides_by_a_prior(result: Result) -> bool:
    """Whether a prior of the main endpoint enters the decisions."""
    is_of_toxicity = result.spec.toxicity.prior and not response_sizes(trial_of(result))
    return bool(describe(result).uses_prior or is_of_toxicity)


def _uses(spec: Spec) -> dict[tuple[RatePrior, str], list[str]]:
    """Each distinct prior, by itself and its source, with the roles in which it serves."""
    uses: dict[tuple[RatePrior, str], list[str]] = {}
    for role, pair in (("Analysis", spec.analysis_priors), ("Design", spec.design_priors or (None, None))):
        is_shared = pair[0] == pair[1] or not spec.design_priors
        under = {"": pair[1]} if is_shared else {", H0": pair[0], ", H1": pair[1]}
        for hypothesis, prior in under.items():
            arms = vars(prior) if isinstance(prior, ArmPriors) else {"": prior}
            for arm, each in arms.items():
                if each:
                    source = each.origin.in_words() if each.origin else ""
                    use = f"{role}{hypothesis}, {arm}" if arm else f"{role}{hypothesis}"
                    uses.setdefault((each, source), []).append(use)
    for role, other in (("Historical standard", spec.standard), ("Toxicity", spec.toxicity.prior)):
        if other:
            uses.setdefault((other, other.origin.in_words() if other.origin else ""), []).append(role)
    return uses


def prior_tables(spec: Spec) -> Iterator[Table]:
    """The priors with their formulas, and the studies behind any of them."""
    uses = _uses(spec)
    rows = []
    for (prior, source), roles in uses.items():
        source = "Flat" if prior == FLAT and not source else sentence_case(source)
        summary = f"{as_percent(prior.mean)} ({central_interval(prior)})"
        formula = f"{source}: {prior_formula(prior)}" if source else prior_formula(prior)
        rows.append(["; ".join(roles), formula, summary, patients_worth(prior) or "–"])
    if rows:
        caption = (
            "The priors, before any truncation. Worth is the effective sample size in patients, by the "
            "expected local information ratio."
        )
        yield Table(caption, ["Use", "Source and formula", "Mean (95% interval)", "Worth"], rows, left=(0, 1))
    for form in dict.fromkeys(prior.origin for prior, _ in uses if isinstance(prior.origin, Studies)):
        yield _studies(form)


def _studies(form: Studies) -> Table:
    names = form.names or [str(number + 1) for number in range(len(form.studies))]
    rows = [
        [name, f"{responders} of {patients}", as_percent(responders / patients)]
        for name, (responders, patients) in zip(names, form.studies, strict=True)
    ]
    caption = (
        "The studies behind the meta-analytic-predictive prior (Schmidli and others, 2014). The standard "
        f"deviation of their log odds has a half-normal prior with scale {number(form.heterogeneity)}."
    )
    return Table(caption, ["Study", "Patients with the outcome", "Rate"], rows)


def prior_references(spec: Spec) -> list[str]:
    return [_SCHMIDLI] if any(isinstance(prior.origin, Studies) for prior, _ in _uses(spec)) else []


def beliefs(result: Result, review: Review) -> Iterator[str]:
    """What the priors alone believe."""
    if review.prior_h1 is not None:
        yield f"Before any patient, the analysis prior gives H1 a probability of {review.prior_h1:.1%}."
    if review.posterior_at_k is not None:
        belief = "99.9% or more" if review.posterior_at_k > 0.999 else f"{review.posterior_at_k:.1%}"
        success = phrases.success(result.spec)
        yield f"The final threshold for {success} amounts to a posterior probability of H1 of {belief}."


def review_tables(result: Result, review: Review) -> Iterator[Table]:
    alone = phrases.without_toxicity_stops(result)
    if review.decisions:
        rows = [[figure("power", value) for value in astuple(each)[1:]] for each in review.decisions]
        yield Table(
            f"How often a decision is right, under the design priors{alone}, by the probability of H1 "
            "beforehand.",
            ["P(H1)", "P(success)", "P(H1 | success)", "P(H0 | no success)"],
            [[number(each.prior_h1), *row] for each, row in zip(review.decisions, rows, strict=True)],
        )
    what = "the difference in rates" if result.spec.two_arms else "the rate"
    caption = (
        f"The bias and the root mean squared error (RMSE) of the posterior mean of {what}, and the coverage "
        f"of its 95% credible interval, when {phrases.one_unit(result.spec)} ends{alone}"
    )
    points = {"h0": phrases.null_point(result), "h1": phrases.point_alternative(result.spec)}
    estimation = {name: each for name, each in (review.estimation or {}).items() if each}
    rows = [[points[name] or "", *_cells(each)] for name, each in estimation.items()]
    # The table by control rate has these rows too, and several treatments report no posterior mean.
    if rows and not review.by_control and result.spec.groups == 1:
        yield Table(f"{caption}.", ["True rates", "Bias", "RMSE", "Coverage"], rows)
    if review.by_control:
        header = []
        for under in review.by_control:
            header += [f"{name} {under.upper()}" for name in ("Bias", "RMSE", "Coverage")]
        rows = []
        for control in sorted({control for each in review.by_control.values() for control in each}):
            cells = (cell for each in review.by_control.values() for cell in _cells(each.get(control)))
            rows.append([number(control), *cells])
        caption += (
            ", by the true control rate. The true difference is on the boundary of H0 in the columns marked "
            "H0, and as planned in those marked H1."
        )
        yield Table(caption, ["Control rate", *header], rows)


def _cells(found: Accuracy | None) -> list[str]:
    if not found:
        return ["–"] * 3
    return [f"{round(found.bias, 4) + 0:+.4f}", f"{found.rmse:.4f}", probability(found.coverage)]
