"""The checks of the Bayes factor designs."""

from ...common.figures import FIGURES
from ...common.wording import counted, number
from ...spec import limits
from ...spec.checks.common import HYPOTHESES, Checks, Problems
from ...spec.fields import plain
from ...spec.reading.source import at
from ...spec.values.compounds import ARMS, at_look
from ...spec.values.priors import ArmPriors, Prior, is_one_prior
from ...spec.values.scalars import shown
from ...trial.scenarios import scenarios
from .spec import BayesFactorSpec, design_name

CHECKS = Checks[BayesFactorSpec]()


def directional_test(spec: BayesFactorSpec) -> str:
    return "test: BF+-" if spec.two_arms else "test: direction"


@CHECKS.needing(*HYPOTHESES)
def _test_fits_its_options(spec: BayesFactorSpec) -> Problems:
    hypotheses = spec.hypotheses
    outside = [edge for edge in hypotheses.edges if not limits.RATE_EDGE <= edge <= 1 - limits.RATE_EDGE]
    if hypotheses.is_equivalence and hypotheses.margin < limits.RATE_EDGE:
        yield at("hypotheses.margin", "an equivalence test needs a margin above 0. Give one like 0.15.")
    elif hypotheses.margin and not hypotheses.is_directional:
        yield at("hypotheses.margin", f"{hypotheses.test} has no margin. Use {directional_test(spec)}.")
    elif not spec.two_arms and outside:
        cause = f"{number(hypotheses.margin)} moves the boundary of H0 to {number(outside[0])}"
        yield at("hypotheses.margin", f"{cause}, outside 0 to 1. Give a smaller margin.")
    if hypotheses.lower_is_better and hypotheses.test == "BF+0":
        yield at(
            "hypotheses.lower_is_better", "BF+0 tests for a higher rate. For a lower one use test: BF-0."
        )


@CHECKS.needing("hypotheses.rates", "hypotheses.p1", "k_f", *HYPOTHESES)
def _frequentist_keys_have_rates(spec: BayesFactorSpec) -> Problems:
    rates = spec.hypotheses.rates
    add = "Add hypotheses.rates: {control: 0.4, treatment: 0.6}" if spec.two_arms else "Add hypotheses.p1"
    if spec.targets.freq_power and not rates and spec.hypotheses.p1 is None:
        yield at("targets.freq_power", f"is power at fixed true rates, and none are given. {add}.")
    objective = spec.search.objective
    if objective == "freq_en_h0" and spec.hypotheses.is_equivalence and not spec.fixes_thresholds:
        yield at(
            "search.objective",
            "in an equivalence test, which boundary of H0 is least favourable depends on the thresholds "
            "being searched. Use en_h0.",
        )
    if objective.startswith("freq_") and not scenarios(spec)[FIGURES[objective].under]:
        if rates:
            yield at(
                "search.objective",
                "this control rate and margin put the treatment rate outside 0 to 1. Use en_h0.",
            )
        else:
            yield at(
                "search.objective",
                f"{objective} is computed at fixed true rates. {add}, or use {objective[5:]}.",
            )


def _one_prior_serves_both(spec: BayesFactorSpec, key: str, prior: Prior) -> Problems:
    if isinstance(prior, ArmPriors) and not spec.two_arms:
        yield at(key, "names arms, but there is one arm. Write one prior, like [1, 1].")
    elif spec.two_arms and not spec.hypotheses.is_directional:
        yield at(
            key,
            f"under H0 of {spec.hypotheses.test} both arms share one rate, and a historical prior on that "
            "rate would make any drift of the controls count as evidence for H1. Give h0 and h1 each its "
            "own, "
            "like {h0: [1, 1], h1: {control: [1, 3], treatment: [1, 1]}}, or use test: BF+-.",
        )


@CHECKS.needing("hypotheses.test")
def _priors_have_the_form_of_the_test(spec: BayesFactorSpec) -> Problems:
    test = spec.hypotheses.test
    for role, priors in spec.priors:
        if priors.for_both and spec.source.gives(f"priors.{role}"):
            yield from _one_prior_serves_both(spec, f"priors.{role}", priors.for_both)
        for name, flat in zip(("h0", "h1"), spec.flat_priors, strict=True):
            key, given = f"priors.{role}.{name}", getattr(priors, name)
            is_alike = flat is not None and isinstance(given, ArmPriors) == isinstance(flat, ArmPriors)
            if is_alike or not spec.source.gives(key):
                continue
            if flat is None:
                yield at(
                    key,
                    "the point test takes no prior under H0, where the rate is p0. Remove it, "
                    "or use test: direction if H0 is a range of rates.",
                )
            elif isinstance(flat, ArmPriors):
                form = shown(dict.fromkeys(ARMS, plain(given)))
                yield at(key, f"{test} takes a prior per arm here, not one Beta. Write it like {form}.")
            else:
                why = "both arms share one rate under H0" if spec.two_arms else "there is one arm"
                yield at(key, f"{test} takes one Beta here, since {why}. Write it like [1, 1].")


@CHECKS.needing(*HYPOTHESES, "priors")
def _priors_have_mass_in_their_hypotheses(spec: BayesFactorSpec) -> Problems:
    for key, mass, _ in spec.prior_masses():
        if mass < limits.PRIOR_MASS * (1 - 1e-9):
            swapped = "the arms or shapes are" if spec.two_arms else "the shapes are"
            cause = f"has almost no mass ({mass:.1g}) in {key[-2:].upper()}, to which it is truncated"
            whole = key.rpartition(".")[0]
            if is_one_prior(spec.source.value_of(whole)):
                yield at(whole, f"{cause}. Give a wider prior, or give h0 and h1 each its own.")
            else:
                yield at(key, f"{cause}. Check whether {swapped} swapped, or give a wider prior.")


@CHECKS.needing("k", "k_f", "posterior")
def _thresholds_are_of_one_kind(spec: BayesFactorSpec) -> Problems:
    posterior = spec.posterior
    if posterior.efficacy is None and posterior.futility is None:
        if spec.k is None:
            yield at("k", "is missing. Efficacy is BF01 ≤ k, so strong evidence is k: 1/10.")
        if spec.k_f is None:
            yield at("k_f", "is missing. Futility is BF01 ≥ k_f, so moderate evidence is k_f: 3.")
        return
    for key in filter(spec.source.gives, ("k", "k_f")):
        yield at(key, "posterior replaces k and k_f. Keep one or the other.")
    if posterior.efficacy is None:
        yield at("posterior.efficacy", "is missing. Add one like efficacy: 0.975.")
    if posterior.futility is None and spec.look_count != 1:
        yield at(
            "posterior.futility", "is missing, and the interim analyses need it. Add one like futility: 0.2."
        )
    elif posterior.futility is None and spec.targets.ce_h0 and spec.k_ce is None:
        yield at("targets.ce_h0", "needs a threshold of evidence for H0. Add posterior.futility or k_ce.")


@CHECKS.needing("hypotheses.test", "priors.analysis", "posterior")
def _posterior_is_the_plain_posterior(spec: BayesFactorSpec) -> Problems:
    if spec.posterior.efficacy is None:
        return
    if not spec.hypotheses.is_directional:
        yield at(
            "posterior",
            f"cannot be used with {spec.hypotheses.test}. Use {directional_test(spec)}, or k and k_f.",
        )
    elif spec.priors.analysis.h0 != spec.priors.analysis.h1:
        yield at("priors.analysis", "posterior needs one prior for both hypotheses. Give h1; it serves both.")


@CHECKS.needing("k", "k_f", "k_ce", "posterior", "looks", "search.fractions")
def _thresholds_match_the_looks(spec: BayesFactorSpec) -> Problems:
    looks = len(spec.sizes or spec.search.fractions or [1])
    posterior = spec.posterior
    given = {"k": spec.k, "k_f": spec.k_f, "k_ce": spec.k_ce} | {f"posterior.{n}": v for n, v in posterior}
    lists = {key: len(v) for key, v in given.items() if isinstance(v, tuple) and spec.source.gives(key)}
    wrong = [key for key, length in lists.items() if spec.look_count or length != looks]
    for key in wrong:
        if not spec.look_count:
            cause = f"has {counted(lists[key], 'value')} for {counted(looks, 'look')}"
            yield at(key, f"{cause}. Give one per look, or one for all.")
        else:
            yield at(key, f"{spec.design} takes one value. A list, one per look, needs a sequential design.")
    upper, lower = posterior.efficacy, posterior.futility
    if not wrong and upper != "auto":
        pairs = ((at_look(upper, each), at_look(lower, each)) for each in range(looks))
        if any(efficacy and futility and futility >= efficacy for efficacy, futility in pairs):
            yield at(
                "posterior.futility", "is not below posterior.efficacy. Both are P(H1 | data); lower it."
            )


@CHECKS.needing("k", "k_f", "looks", "targets")
def _searches_have_targets(spec: BayesFactorSpec) -> Problems:
    if spec.k_f == "auto" and spec.look_count != 2:
        other = design_name(spec.two_arms, 2)
        yield at("k_f", f"auto is only for two-stage designs. Use design: {other}, or give a number like 3.")
    elif spec.k_f == "auto" and not spec.targets.has_power:
        yield at(
            "k_f",
            "auto chooses the lowest futility threshold that keeps the target power. "
            "Add targets.power or freq_power.",
        )
    if spec.searches_k and not spec.targets.has_type1:
        cause = "auto chooses the threshold that controls the type-I error"
        yield at(spec.efficacy_key, f"{cause}. Add targets.freq_type1 or type1.")
    elif not (spec.looks or spec.targets.bounds):
        yield at(
            "targets",
            "is missing. Add targets: {power: 0.8, type1: 0.05}, or fix the sample sizes with looks.",
        )


@CHECKS.needing("k", "k_f", "k_ce", "posterior", "looks", "targets")
def _what_is_switched_off_is_not_needed(spec: BayesFactorSpec) -> Problems:
    for key, value in (("k_f", spec.k_f), ("posterior.futility", spec.posterior.futility)):
        if value == "none" and spec.look_count == 2 and not spec.looks:
            cause = "with none the trial can never stop early, so there is no interim to search for"
            yield at(
                key, f"{cause}. Give a number, or use design: {spec.with_more_looks} for efficacy stops."
            )
    values = spec.k_ce if isinstance(spec.k_ce, tuple) else [spec.k_ce]
    if spec.targets.ce_h0 and spec.k_ce and {None, "none"} & set(values):
        yield at(
            "k_ce", "is none, but targets.ce_h0 needs a threshold. Give a number like 3, or drop the target."
        )
