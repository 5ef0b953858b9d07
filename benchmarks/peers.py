"""The computation alone against the R packages, where Rscript finds them. Both start with cold caches.

Names of packages on the command line choose their races.
"""

import math
import multiprocessing
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import bfdesign
import bfdesign.calibration
from bfdesign.designs.registry import family_of
from bfdesign.result.model import profiles_of

SPECS = Path(__file__).resolve().parent.parent / "specs"
RIOCIGUAT = """k = 1/10, k_f = 3, test = "BF+0", a_1_d = 1, b_1_d = 3, a_2_d = 3, b_2_d = 1,
    calibration = "Bayesian", target_power = 0.8, target_type1 = 0.025, target_ce_h0 = 0.6"""
LUNG = {"hypotheses": {"p0": 0.2, "p1": 0.4}}
BOP2 = LUNG | {"design": "bop2", "looks": {"first": 10, "every": 5, "last": 40}, "stop_for_efficacy": True}
TENTHS = {"first": 0, "every": 0.1, "last": 1}
ON_TENTHS = {"targets": {"type1": 0.1}, "search": {"grid": {"lambda": TENTHS, "gamma": TENTHS}}}
BOP2FE_GRID = """n = c(10, rep(5, 6)), t1e = 0.1, method = "power", lambda1 = 0, lambda2 = 1, grid1 = 11,
    gamma1 = 0, gamma2 = 1, grid2 = 11, eta1 = 0, eta2 = 3, grid3 = 31"""
BOP2FE_ANSWER = "c(unlist(summary(x)$opt_pars), summary(x)$boundary)"
TWO_ENDPOINTS = {"design": "two-endpoints", "looks": BOP2["looks"], "stop_for_efficacy": True}
CO_PRIMARY = TWO_ENDPOINTS | {"endpoints": [{"p0": 0.1, "p1": 0.3}, {"p0": 0.2, "p1": 0.35}], "odds_ratio": 5}
NESTED = TWO_ENDPOINTS | {"endpoints": [{"p0": 0.15, "p1": 0.25}, {"p0": 0.3, "p1": 0.5}], "nested": True}
BASKET_TRIALS = 10_000
# bhmbasket's priors are on the log odds, and ours on their distance from logit(p0).
EXNEX = f"""{{
    set.seed(1)
    trials <- simulateScenarios(n_subjects_list = rep(list(c(20, 20, 10, 10)), 2),
        response_rates_list = list(rep(0.1, 4), rep(0.3, 4)), n_trials = {BASKET_TRIALS})
    priors <- setPriorParametersExNex(mu_mean = logit(0.1), mu_sd = 2, tau_scale = 1,
        mu_j = rep(logit(0.1), 4), tau_j = rep(2, 4), w_j = 0.5)
    analyses <- performAnalyses(trials, evidence_levels = 0.9, method_names = "exnex",
        prior_parameters_list = priors, verbose = FALSE)
    getGoProbabilities(getGoDecisions(analyses, cohort_names = paste0("p_", 1:4),
        evidence_levels = rep(0.9, 4),
        boundary_rules = quote(c(x[1] > 0.1, x[2] > 0.1, x[3] > 0.1, x[4] > 0.1))))
}}"""


@dataclass(frozen=True)
class Race:
    """`call` leaves its value in `x`, and `answer` takes the numbers from it that `agrees` checks.

    That returns whether the answers agree, or words for how they compare.

    Where the peer would take hours, `call` does one of `parts` equal parts of its work.
    """

    work: str
    package: str
    least: int
    spec: Any
    call: str
    answer: str = "c()"
    agrees: Callable[[bfdesign.Result, list[float]], str | bool] | None = None
    with_table: bool = False
    parts: int = 1


def solve(spec: Any) -> bfdesign.Result:
    return bfdesign.calibrate(bfdesign.load_spec(spec))


def totals(result: bfdesign.Result) -> list[int]:
    return [look.total for look in result.looks]


def same_size_and_power(ours: bfdesign.Result, theirs: list[float]) -> bool:
    return totals(ours) == theirs[:1] and math.isclose(ours.characteristics.power, theirs[1], abs_tol=1e-6)


def same_anchored_sizes(_: bfdesign.Result, theirs: list[float]) -> bool:
    """Its error rates differ, for the reason in docs/papers.md."""
    return totals(solve(SPECS / "riociguat-anchored.yaml")) == theirs


def same_simon(ours: bfdesign.Result, theirs: list[float]) -> bool:
    return [ours.parameters["r1"], totals(ours)[0], ours.parameters["r"], totals(ours)[1]] == theirs


def same_bop2_boundaries(_: bfdesign.Result, theirs: list[float]) -> bool:
    """At the parameters that it chose. Its error rates are simulated."""
    looks = solve(BOP2 | dict(zip(("lambda", "gamma", "eta"), theirs, strict=False))).looks
    return [end for look in looks for end in (look.futility[0][1], look.efficacy[0][0])] == theirs[3:]


def same_pairs(spec: dict[str, Any], _: bfdesign.Result, theirs: list[float]) -> bool:
    """With two endpoints, at the parameters that it chose."""
    rule = solve(spec | dict(zip(("lambda", "gamma", "eta"), theirs, strict=False))).endpoints
    by_look = zip(rule.futility, rule.efficacy, strict=True)
    return [count for futility, efficacy in by_look for count in futility + efficacy] == theirs[3:]


def same_barnard(ours: bfdesign.Result, theirs: list[float]) -> bool:
    """The sizes, and the second least expected size. The least parts a tie, as docs/validation.md shows."""
    *sizes, expected = theirs
    return totals(ours) == sizes and math.isclose(ours.characteristics.en_h0, expected, abs_tol=1e-6)


def same_basket_successes(ours: bfdesign.Result, theirs: list[float]) -> bool:
    """Of any cohort and of each, when none works and when all do, to three binomial standard errors."""
    scenarios = ours.groups.scenarios
    exact = [each for scenario in (scenarios[0], scenarios[4]) for each in (scenario.any, *scenario.efficacy)]
    return all(
        abs(simulated - probability) <= 3 * math.sqrt(probability * (1 - probability) / BASKET_TRIALS)
        for probability, simulated in zip(exact, theirs, strict=True)
    )


def fewer_patients(ours: bfdesign.Result, theirs: list[float]) -> str | bool:
    """Both expected sizes under H0, unless ours is the larger."""
    size = ours.characteristics.en_h0
    return size <= theirs[0] and f"{size:.2f} patients against {theirs[0]:.2f}"


RACES = [
    Race(
        "riociguat one-stage, sizes 10 to 160",
        "bfbin2arm",
        2000,
        SPECS / "riociguat-one-stage.yaml",
        f"""design_twoarm_onestage_bf(n_min = 10, n_max = 160, {RIOCIGUAT},
            p1_power = 0.4, p2_power = 0.6, report_freq_type1 = TRUE)""",
        "c(x$design[['n_total']], x$operating_characteristics$power)",
        same_size_and_power,
        with_table=True,
    ),
    Race(
        "riociguat two-stage, joint against anchored",
        "bfbin2arm",
        300,
        SPECS / "riociguat.yaml",
        f"""design_twoarm_twostage_bf(n1_min = c(10, 10), n2_max = c(80, 80), {RIOCIGUAT},
            power_cushion = 0.03, interim_fraction = c(0, 1), coarse_step = 10L, max_iter = 500L)""",
        "c(sum(x$design[1:2]), sum(x$design[3:4]))",
        same_anchored_sizes,
    ),
    Race(
        "Simon, 0.2 against 0.3, up to 500",
        "clinfun",
        10,
        {
            "design": "simon",
            "hypotheses": {"p0": 0.2, "p1": 0.3},
            "targets": {"type1": 0.05, "power": 0.9},
            "search": {"n_max": 500},
        },
        "ph2simon(0.2, 0.3, 0.05, 0.1, nmax = 500)",
        "x$out[which.min(x$out[, 5]), 1:4]",
        same_simon,
    ),
    Race(
        "BOP2 with efficacy stops, 3,751 grid points",
        "BOP2FE",
        100,
        BOP2 | ON_TENTHS,
        f"BOP2FE_binary(H0 = 0.2, H1 = 0.4, nsim = 10000, seed = 1, {BOP2FE_GRID})",
        BOP2FE_ANSWER,
        same_bop2_boundaries,
    ),
    Race(
        "the same with co-primary endpoints",
        "BOP2FE",
        100,
        CO_PRIMARY | ON_TENTHS,
        f"""BOP2FE_coprimary(H0 = c(0.05, 0.05, 0.15, 0.75), H1 = c(0.15, 0.15, 0.2, 0.5),
            nsim = 1000, seed = 123, {BOP2FE_GRID})""",
        BOP2FE_ANSWER,
        partial(same_pairs, CO_PRIMARY),
    ),
    Race(
        "the same with nested endpoints",
        "BOP2FE",
        100,
        NESTED | ON_TENTHS,
        f"""BOP2FE_nested(H0 = c(0.15, 0.15, 0.7), H1 = c(0.25, 0.25, 0.5),
            nsim = 1000, seed = 123, {BOP2FE_GRID})""",
        BOP2FE_ANSWER,
        partial(same_pairs, NESTED),
    ),
    Race(
        "lung cancer PEV, against ten simulated trials",
        "brada",
        1000,
        LUNG
        | {
            "design": "predictive",
            "priors": {"analysis": [0.2, 0.8]},
            "theta_t": 0.8,
            "theta_l": 0.01,
            "nu": 1.3,
        }
        | {"looks": {"first": 10, "every": 1, "last": 36}},
        """brada(a0 = 0.2, b0 = 0.8, Nmax = 36, batchsize = 1, nInit = 10, p_true = 0.2, p0 = 0.2, p1 = 0.2,
            theta_T = 0.8, theta_L = 0.01, nsim = 10, method = "PPe", nu = 1.3, cores = 1)""",
    ),
    Race(
        "two-stage Barnard, 0.2 against 0.5, equal stages",
        "ph2rand",
        20,
        {
            "design": "two-arm-exact",
            "stages": 2,
            "hypotheses": {"rates": {"control": 0.2, "treatment": 0.5}, "control_range": [0.2, 0.2]},
            "targets": {"type1": 0.1, "power": 0.8},
            "search": {"n_max": 60, "interim_min": 2, "interim_fraction": [0.5, 0.5]},
        },
        """des_two_stage(type = "barnard", alpha = 0.1, beta = 0.2, delta = 0.3, Pi0 = 0.2, nCmax = 30L)""",
        "c(2 * cumsum(x$nC), unique(x$feasible$o)[2])",
        same_barnard,
    ),
    Race(
        "two-arm predictive, all thresholds against one pair",
        "ppseq",
        1000,
        SPECS / "two-arm-predictive.yaml",
        """calibrate_thresholds(p_null = c(0.1, 0.1), p_alt = c(0.1, 0.25), n = cbind(seq(10, 50, 10),
            seq(10, 50, 10)), N = c(50, 50), pp_threshold = 0.92, ppp_threshold = 0.05, delta = 0,
            nsim = 2)""",
        parts=500,
    ),
    Race(
        "Bryant and Day, sizes up to 40",
        "EurosarcBayes",
        100,
        {
            "design": "bryant-day",
            "hypotheses": {"p0": 0.1, "p1": 0.3},
            "toxicity": {"acceptable": 0.1, "unacceptable": 0.3},
            "targets": {"power": 0.8, "type1": 0.1, "type1_toxicity": 0.1},
            "search": {"n_max": 40},
        },
        """freq_binom_two_bryantday_twostage(r0 = 0.1, r1 = 0.3, t0 = 0.3, t1 = 0.1, alpha.r = 0.1,
            power = 0.8, nrange = 15:40)""",
        "unlist(x@optimal[1, c('Interim', 'final')])",
        lambda ours, theirs: totals(ours) == theirs,
    ),
    Race(
        "EXNEX basket of four cohorts, against 20,000 simulated trials",
        "bhmbasket",
        500,
        {
            "design": "basket",
            "hypotheses": {"p0": 0.1, "p1": 0.3},
            "cohorts": [{"looks": [size]} for size in (20, 20, 10, 10)],
            "posterior": {"efficacy": 0.9},
        },
        EXNEX,
        "unlist(x)",
        same_basket_successes,
    ),
    Race(
        "both stops after every patient, up to 35",
        "curtailment",
        20,
        {
            "design": "optimal-boundary",
            "hypotheses": {"p0": 0.1, "p1": 0.3},
            "looks": {"first": 1, "every": 1, "last": 35},
            "stop_for_efficacy": True,
            "targets": {"type1": 0.05, "power": 0.85},
        },
        "singlearmDesign(nmin = 35, nmax = 35, C = 1, p0 = 0.1, p1 = 0.3, alpha = 0.05, power = 0.85)",
        "min(x$all.des[, 'EssH0'])",
        fewer_patients,
    ),
]


def time_ours(index: int) -> float:
    """In a new process. Imports and building the validators are start-up, as loading a package is in R."""
    spec = bfdesign.load_spec(RACES[index].spec)
    family_of(spec.design)
    bfdesign.Result.model_rebuild()
    started = time.perf_counter()
    result = bfdesign.calibrate(spec)
    if RACES[index].with_table and not profiles_of(result)[0].rows:
        raise RuntimeError("The search table is empty.")
    return time.perf_counter() - started


def best_of_ours(index: int) -> float:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        return min(pool.map(time_ours, [index] * 5, chunksize=1))


def time_theirs(race: Race) -> tuple[str, float, list[float]] | None:
    """The package's version, its seconds and its answer; None if it is not installed."""
    script = f"""if (!suppressMessages(require({race.package}))) quit(status = 3)
        seconds <- system.time(x <- {race.call})[["elapsed"]]
        numbers <- sprintf("%.12g", c(seconds, {race.answer}))
        cat("RESULT", format(packageVersion("{race.package}")), numbers)"""
    if not shutil.which("Rscript"):
        return None
    done = subprocess.run(["Rscript", "-"], input=script, capture_output=True, text=True)
    if done.returncode == 3:
        return None
    if done.returncode:
        raise RuntimeError(done.stderr)
    version, seconds, *answer = done.stdout.rsplit("RESULT", 1)[1].split()
    return version, float(seconds), list(map(float, answer))


def main() -> None:
    print(
        "\n| work | bfdesign | peer | times as fast | at least | answers "
        "|\n| --- | --: | --- | --: | --: | --- |"
    )
    for index, race in enumerate(RACES):
        if sys.argv[1:] and race.package not in sys.argv[1:]:
            continue
        # Ours is timed on both sides of the peer, since speeds drift.
        before, theirs = best_of_ours(index), time_theirs(race)
        ours = min(before, best_of_ours(index))
        peer = f"{race.package} skipped: Rscript does not find it | | {race.least:,} |"
        if theirs:
            version, seconds, answer = theirs
            verdict = "too few trials to compare"
            if race.agrees:
                found = race.agrees(solve(race.spec), answer)
                verdict = "agree" if found is True else found or f"DIFFER: {answer}"
            ratio = seconds * race.parts / ours
            took = f"{seconds:.1f} s" + (f" × {race.parts}" if race.parts > 1 else "")
            missed = ", MISSED" if ratio < race.least else ""
            peer = f"{race.package} {version}, {took} | {ratio:,.0f} | {race.least:,}{missed} | {verdict}"
        print(f"| {race.work} | {1000 * ours:.0f} ms | {peer} |", flush=True)


if __name__ == "__main__":
    main()
