"""The report's section on the priors: where they come from, and what a reviewer asks of them."""

from collections.abc import Iterator
from dataclasses import astuple

from ....common.blocks import Paragraph, Table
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
from ...words.hypotheses import control_rates
from ...words.priors import worth_by_moments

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
        rows.append(
            ["; ".join(roles), formula, summary, patients_worth(prior) or "–", worth_by_moments(prior)]
        )
    if rows:
        caption = (
            "The priors, before any truncation. Worth is the effective sample size in patients, by the "
            "expected local information ratio. By moments it is mean·(1 − mean)/variance − 1."
        )
        header = ["Use", "Source and formula", "Mean (95% interval)", "Worth", "By moments"]
        yield Table(caption, header, rows, left=(0, 1))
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


def weights(result: Result, review: Review) -> Iterator[Table | Paragraph]:
    """What the error rates owe to the analysis priors."""
    spec = result.spec
    if not review.by_weight:
        if review.ess_moments:
            yield Paragraph(
                "No error rates are given for less weight on the priors, since the boundaries in force are "
                "not derived from the planned thresholds alone."
            )
        return
    is_of_toxicity = not response_sizes(trial_of(result))
    header = ["Weight w", phrases.label(spec, "type1"), "Power"]
    if is_of_toxicity:
        header = ["Weight w", "Stop at the acceptable rate", "Stop at the unacceptable rate"]
    labels = {0.0: "0 (flat)", 1.0: "1 (as planned)"}
    rows = [
        [
            labels.get(each.weight, number(each.weight)),
            probability(each.freq_type1),
            figure("power", each.freq_power),
        ]
        for each in review.by_weight
    ]
    sentences = [
        f"The error rates of {phrases.one_unit(spec)} with less weight on the priors"
        f"{phrases.without_toxicity_stops(result)}.",
        "Each analysis prior π becomes w·π + (1 − w)·Beta(1, 1). The sample sizes and thresholds stay the "
        "same, and the boundaries are derived again.",
    ]
    if spec.standard:
        sentences.append("The prior of the historical standard stays as it is.")
    if spec.two_arms:
        low, high = spec.hypotheses.control_range or (0, 1)
        where = "at" if low == high else "the maximum over"
        sentences.append(f"The type-I error is {where} {control_rates(spec)}.")
    if review.by_weight[0].freq_power is None:
        header, rows = header[:2], [row[:2] for row in rows]
    elif not is_of_toxicity:
        sentences.append(f"The power is at {phrases.point_alternative(spec)}.")
    yield Table(" ".join(sentences), header, rows)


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
