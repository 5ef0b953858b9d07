"""The defaults that depend on other keys."""

from ..exact.beta import Beta
from .models import BayesFactorSpec, Bop2Spec, PointSpec, PredictiveSpec, Spec
from .sections import BAYES_FACTOR, METHODS, ONE_STAGE, Grid, HypothesisPriors, Search
from .values.compounds import FLAT, ArmPriors

Prior = Beta | ArmPriors | None


def default_step(spec: Spec) -> int:
    """Whole blocks keep the allocation the same at every look."""
    block = spec.allocation.control + spec.allocation.treatment
    return block if spec.two_arms and spec.design not in ONE_STAGE and block <= 10 else 1


def default_search(spec: Spec) -> Search:
    defaults = Search.model_construct(
        n_min=10 if spec.two_arms else 5,
        n_max=500 if spec.two_arms else 200,
        step=default_step(spec),
        sustain=0 if getattr(spec, "k", None) == "auto" else 10,
        interim_min=20 if spec.two_arms else 10 if spec.design in BAYES_FACTOR else 1,
        method=METHODS.get(spec.design, ("",))[0],
    )
    if isinstance(spec, PredictiveSpec):  # Only bounds that were given ask for a search of the final size.
        return defaults.but(n_min=None, n_max=200 if spec.search.method == "four-step" else None)
    return defaults.but(grid=_default_grid(spec)) if isinstance(spec, Bop2Spec) else defaults


def _default_grid(spec: Bop2Spec) -> Grid:
    def values(given: float | None, first: int, last: int, parts: int) -> tuple[float, ...] | None:
        return tuple(step / parts for step in range(first, last + 1)) if given is None else None

    return spec.search.grid.but(
        lambda_=values(spec.lambda_, 50, 99, 100),
        gamma=values(spec.gamma, 0, 20, 20),
        eta=values(spec.eta, 0, 30, 10) if spec.stop_for_efficacy else None,
    )


def flat_priors(spec: BayesFactorSpec) -> HypothesisPriors:
    """Flat priors, in the form that the test takes."""
    per_arm = ArmPriors(FLAT, FLAT)
    h0 = {"BF+-": per_arm, "point": None}.get(spec.hypotheses.test, FLAT)
    return spec.priors.analysis.but(h0=h0, h1=per_arm if spec.two_arms else FLAT)


def _or(given: Prior, default: Prior) -> Prior:
    if isinstance(given, ArmPriors) and isinstance(default, ArmPriors):
        return ArmPriors(given.control or default.control, given.treatment or default.treatment)
    return given or default


def _over(given: HypothesisPriors, defaults: HypothesisPriors) -> HypothesisPriors:
    return given.but(h0=_or(given.h0, defaults.h0), h1=_or(given.h1, defaults.h1))


def _filled_bayes_factor(spec: BayesFactorSpec) -> BayesFactorSpec:
    analysis, k_f = spec.priors.analysis, spec.k_f
    if spec.posterior.efficacy is not None:  # Either analysis prior serves both hypotheses.
        analysis = analysis.but(h0=analysis.h0 or analysis.h1, h1=analysis.h1 or analysis.h0)
    elif k_f is None and spec.design in ONE_STAGE:
        k_f = 3.0
    analysis = _over(analysis, flat_priors(spec))
    priors = spec.priors.but(analysis=analysis, design=_over(spec.priors.design, analysis))
    return spec.but(priors=priors, k_f=k_f, k_ce=spec.k_ce or k_f)


def filled(spec: Spec) -> Spec:
    if isinstance(spec, BayesFactorSpec):
        spec = _filled_bayes_factor(spec)
    if isinstance(spec, PointSpec) and not spec.priors.analysis:
        p0 = spec.hypotheses.p0
        prior = Beta(p0, round(1 - p0, 15)) if isinstance(spec, Bop2Spec) else FLAT
        spec = spec.but(priors=spec.priors.but(analysis=prior))
    if isinstance(spec, Bop2Spec) and "stop_for_efficacy" not in spec.model_fields_set:
        spec = spec.but(stop_for_efficacy=spec.eta is not None)
    given, defaults = spec.search, default_search(spec)
    grid = defaults.grid.but(**{name: values for name, values in given.grid if values})
    chosen = {name: getattr(given, name) for name in given.model_fields_set}
    return spec.but(search=defaults.but(**chosen | {"grid": grid}))
