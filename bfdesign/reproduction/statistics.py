"""The statistic and thresholds of each design that has one rule in counts and no Bayes factor."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..result import Result
from .part import Part

Data = dict[str, Any]
_FLAT = [1, 1]


def _mixture(prior: Any) -> Data:
    """A prior as weighted Betas. One that was stated in another form has its shapes under `fitted`."""
    if isinstance(prior, dict):
        return _mixture(prior["fitted"])
    if not isinstance(prior[0], dict):
        return {"weight": 1, "a": prior[0], "b": prior[1]}
    a, b = zip(*(part.get("fitted") or (part["a"], part["b"]) for part in prior), strict=True)
    return {"weight": [part["weight"] for part in prior], "a": a, "b": b}


def _by_look(value: Any, looks: int) -> list[Any]:
    values = value if isinstance(value, list) else [value] * looks
    return [None if each == "none" else each for each in values]


def _direction(spec: Data) -> Data:
    return {"lower_is_better": spec["hypotheses"]["lower_is_better"]}


def _sides(spec: Data) -> int:
    return 2 if spec["hypotheses"].get("test") == "two-sided" else 1


def _priors(spec: Data) -> Data:
    prior = spec["priors"]["analysis"]
    if "allocation" in spec:
        return {f"prior_{arm}": _mixture(prior[arm]) for arm in ("control", "treatment")}
    if standard := spec["priors"].get("standard"):
        return {"prior_control": _mixture(standard), "prior_treatment": _mixture(prior)}
    return {"prior_treatment": _mixture(prior)}


def _posterior_files(priors: Data) -> tuple[str, ...]:
    return "posterior.R", "better_difference.R" if "prior_control" in priors else "better_rate.R"


def _reference(spec: Data) -> Data:
    reference = spec["reference"]
    if "points" in reference:
        rates, heights = zip(*reference["points"], strict=True)
        return {"rate": list(rates), "height": list(heights)}
    if reference == "prior":
        return _mixture(spec["priors"]["analysis"])
    return _mixture(_FLAT if reference == "flat" else reference)


def _predictive(result: Data) -> Part:
    spec, found = result["spec"], result["parameters"]
    hypotheses, priors = spec["hypotheses"], _priors(spec)
    edge = hypotheses["p0"] if "p0" in hypotheses else hypotheses["margin"]
    design = _direction(spec) | {"edge_of_h0": edge} | priors
    design |= {name: found[name] for name in ("theta_t", "theta_l", "theta_u")}
    if not found.get("nu"):
        return Part(design, (*_posterior_files(priors), "final_posterior.R", "predictive.R"))
    design |= {"nu": found["nu"], "reference": _reference(spec)}
    return Part(design, ("posterior.R", "evidence_value.R", "predictive.R"))


def _bop2(result: Data) -> Part:
    spec, found = result["spec"], result["parameters"]
    priors = _priors(spec)
    design = _direction(spec) | {"edge_of_h0": spec["hypotheses"]["p0"]} | priors
    # JSON stores the infinite exponent, with which no interim analysis stops for futility, as null.
    gamma = math.inf if found["gamma"] is None else found["gamma"]
    design |= {"lambda": found["lambda"], "gamma": gamma, "eta": found["eta"]}
    return Part(design, (*_posterior_files(priors), "bop2.R"))


def _criteria(spec: Data, conclusion: str, looks: int) -> Data:
    given = spec.get(conclusion, {})
    return {name: _by_look(value, looks) for name, value in given.items() if value not in (None, "none")}


def _go_no_go(result: Data) -> Part:
    spec, looks = result["spec"], len(result["looks"])
    priors, go = _priors(spec), _criteria(spec, "go", looks)
    if not spec["stop_for_efficacy"]:
        go = {name: [None] * (looks - 1) + values[-1:] for name, values in go.items()}
    design = _direction(spec) | priors
    design["reference_values"] = {name: spec["hypotheses"][name] for name in ("lrv", "tv")}
    design |= {"go": go, "no_go": _criteria(spec, "no_go", looks)}
    return Part(design, (*_posterior_files(priors), "go_no_go.R"))


def _level(spec: Data) -> float:
    """The level of one comparison. A family-wise target leaves Šidák's to each independent arm."""
    targets = spec["targets"]
    if "alpha" in targets:
        return float(targets["alpha"])
    levels = [targets[name] for name in ("type1", "freq_type1") if name in targets]
    if familywise := targets.get("familywise"):
        treatments = spec.get("treatments", 1)
        arms = treatments if isinstance(treatments, int) else len(treatments)
        levels.append(familywise if spec.get("fixed_sequence") else 1 - (1 - familywise) ** (1 / arms))
    return float(min(levels))


def _one_arm_test(result: Data) -> Part | None:
    spec = result["spec"]
    if "r" in spec or "r_harm" in spec:
        return None
    design = _direction(spec) | {"edge_of_h0": spec["hypotheses"]["p0"], "statistic": spec["statistic"]}
    design |= {"level": _level(spec), "sides": _sides(spec)}
    p_values = "binomial_test.R" if spec["statistic"] == "exact" else "one_arm_z.R"
    return Part(design, (p_values, "one_arm_test.R"))


def _with_spending(test: Part, spec: Data, looks: int) -> Part:
    if "efficacy_cutoff" in spec or "familywise" in spec["targets"]:
        return replace(test, unchecked=("that the cut-offs follow the spending function",))
    stated = spec["spending"]
    spending = {"name": stated} if isinstance(stated, str) else {"name": "gamma"} | stated
    return Part(
        test.design | {"spending": spending | {"level": _level(spec)}},
        (*test.files, "spending.R"),
        {"within_spending": [True] * looks},
        ("that each cut-off is the least strict that the spending function allows",),
    )


def _two_arm_test(result: Data) -> Part:
    spec, found, interims = result["spec"], result["parameters"], len(result["looks"]) - 1
    statistic, efficacy = spec["statistic"], found["efficacy_cutoff"]
    design = _direction(spec) | {
        "statistic": statistic,
        "sides": _sides(spec),
        "margin": spec["hypotheses"]["margin"],
        "cutoffs_are_p_values": statistic not in ("barnard", "difference"),
        "efficacy_cutoff": efficacy if isinstance(efficacy, list) else [None] * interims + [efficacy],
        "futility_cutoff": [*_by_look(found["futility_cutoff"], interims), None],
    }
    files = {"fisher": "fisher.R", "boschloo": "fisher.R", "difference": "difference.R"}
    test = Part(design, (files.get(statistic, "two_arm_z.R"), "two_arm_test.R"))
    return _with_spending(test, spec, interims + 1) if "spending" in spec else test


_STATISTICS: dict[str, Callable[[Data], Part | None]] = {
    "predictive": _predictive,
    "two-arm-predictive": _predictive,
    "bop2": _bop2,
    "go-no-go": _go_no_go,
    "two-arm-go-no-go": _go_no_go,
    "single-stage": _one_arm_test,
    "two-arm-exact": _two_arm_test,
}


def statistic_of(result: Result) -> Part | None:
    """What derives a design's boundaries, or None if they are counts with no statistic behind them."""
    part_of = _STATISTICS.get(result.spec.design)
    return part_of(result.to_dict()) if part_of else None
