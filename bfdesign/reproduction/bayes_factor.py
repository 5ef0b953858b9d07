"""The parts of the script for a Bayes factor design: its priors, its thresholds and its Bayesian figures."""

from collections.abc import Sequence
from typing import Any

from ..designs.bayes_factor.spec import BayesFactorSpec
from ..exact.mass import Model, Rates
from ..exact.mixture import RatePrior
from ..exact.truncated import OneRate, Truncation, TwoRates
from ..result import Result, has_left_its_design, plan_of
from ..spec.fields import plain
from ..spec.scenarios import models
from .one_rule import error_names, stored_figures, under_hypotheses
from .part import Part

# Below this shape, a noticeable share of a Beta lies nearer to 0 than the script's quadrature reaches.
_SMALLEST_SHAPE = 0.04


def _betas(prior: RatePrior) -> dict[str, list[float]]:
    shapes = {"a": [beta.a for _, beta in prior.parts], "b": [beta.b for _, beta in prior.parts]}
    return shapes if len(prior.parts) == 1 else {"weight": [weight for weight, _ in prior.parts]} | shapes


def _kept(kept: Truncation, lowest: int) -> list[list[float]]:
    if not kept.side:
        return [[lowest, 1]]
    if kept.upper is None:
        return [[kept.cut, 1] if kept.side > 0 else [lowest, kept.cut]]
    return [[kept.cut, kept.upper]] if kept.side > 0 else [[lowest, kept.cut], [kept.upper, 1]]


def _prior(model: Model) -> dict[str, Any]:
    if isinstance(model, OneRate):
        return {"rate": _betas(model.prior), "kept": _kept(model.kept, 0)}
    if isinstance(model, TwoRates):
        arms = {"control": _betas(model.control), "treatment": _betas(model.treatment)}
        return arms | {"kept": _kept(model.kept, -1)}
    assert isinstance(model, Rates)
    return {"point": model.treatment}


def _priors(name: str, pair: Sequence[Model]) -> Part:
    kinds = {OneRate: "marginal_one_rate.R", TwoRates: "marginal_two_rates.R"}
    files = [file for kind, file in kinds.items() if any(isinstance(model, kind) for model in pair)]
    return Part({name: {"h0": _prior(pair[0]), "h1": _prior(pair[1])}}, ("marginal.R", *files))


def _analysis_models(spec: BayesFactorSpec) -> Sequence[Model]:
    return models(spec.hypotheses, spec.analysis_priors)


def _is_integrable(pair: Sequence[Model]) -> bool:
    arms = [arm for model in pair if isinstance(model, TwoRates) for arm in (model.control, model.treatment)]
    return all(min(beta.a, beta.b) >= _SMALLEST_SHAPE for arm in arms for _, beta in arm.parts)


def _by_look(threshold: object, looks: int) -> list[float | None]:
    values = threshold if isinstance(threshold, list) else [threshold] * looks
    return [value if isinstance(value, int | float) else None for value in values]


def _thresholds(result: Result, spec: BayesFactorSpec) -> Part:
    looks, found = len(result.looks), result.parameters
    efficacy, futility = _by_look(found["k"], looks), _by_look(found["k_f"], looks)
    if spec.by_posterior:
        futility = _by_look(plain(spec.posterior.futility), looks)
        searched = [k and spec.efficacy_value(k) for k in efficacy]
        efficacy = searched if spec.searches_k else _by_look(plain(spec.posterior.efficacy), looks)
    if not spec.stop_for_efficacy:
        efficacy[:-1] = [None] * (looks - 1)
    if spec.by_posterior:
        return Part(
            {"posterior": {"efficacy": efficacy, "futility": futility}}, ("bayes_factor_posterior.R",)
        )
    notes = {"k": "H0 is rejected if BF01 is at most this.", "k_f": "Futility is a BF01 of at least this."}
    return Part({"k": efficacy, "k_f": futility}, ("bayes_factor_thresholds.R",), notes=notes)


def bayes_factor_statistic(result: Result, spec: BayesFactorSpec) -> list[Part]:
    """No parts where the script cannot integrate the analysis priors."""
    pair = _analysis_models(spec)
    if not _is_integrable(pair):
        return []
    sides = Part(files=("bayes_factor_one_sided.R",))
    if spec.hypotheses.is_two_sided:
        sides = Part({"better": spec.hypotheses.better}, ("bayes_factor_two_sided.R",))
    return [_priors("analysis_prior", pair), _thresholds(result, spec), sides]


def _compelling(result: Result, spec: BayesFactorSpec) -> list[Part]:
    claimed = stored_figures(result, ["ce_h0", "freq_ce_h0"])
    if not claimed:
        return []
    k_ce = plan_of(result).parameters["k_ce"]
    if isinstance(k_ce, list) and has_left_its_design(result):
        return [Part(unchecked=("compelling evidence for H0, whose thresholds belong to the planned looks",))]
    design = {"k_ce": _by_look(k_ce, len(result.looks))}
    legend = "The probability of compelling evidence for H0, over its design prior and (freq) at its rates."
    notes = {"k_ce": "Evidence for H0 is compelling if BF01 is at least this."}
    compelling = Part(design, ("compelling.R",), claimed, notes=notes, legend=legend)
    return [_priors("analysis_prior", _analysis_models(spec)), compelling]


def bayesian_figures(result: Result, spec: BayesFactorSpec) -> list[Part]:
    assert spec.design_priors
    pair = models(spec.hypotheses, spec.design_priors)
    if not _is_integrable([*pair, *_analysis_models(spec)]):
        what = f"what rests on a prior with a shape below {_SMALLEST_SHAPE}, which it cannot integrate"
        return [Part(unchecked=(f"the Bayesian figures and {what}",))]
    claimed = stored_figures(result, ["power", *error_names(result, "type1")]) | under_hypotheses(result, "")
    legend = "The Bayesian figures, which are averaged over the design priors of H0 and H1."
    averages = Part(files=("sums.R", "design_priors.R"), claimed=claimed, legend=legend)
    return [_priors("design_prior", pair), averages, *_compelling(result, spec)]
