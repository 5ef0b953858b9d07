"""An amended trial: the values in force, the outcomes that were known, and its rule derived anew."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
from scipy import special

from .decisions import regions, verdicts
from .question import Data, better, is_two_sided, planned_points, prior_of
from .statistics import Array
from .verdicts import Verdicts

_UP = 1 + 1e-9


def in_force(spec: Data) -> Data:
    """The spec with the rates, the design prior and the dropout of its amendments."""
    for each in spec.get("amendments", ()):
        if "hypotheses" in each:
            spec = spec | {"hypotheses": spec["hypotheses"] | each["hypotheses"]}
        if "dropout" in each:
            spec = spec | {"dropout": each["dropout"]}
        if "priors" in each:
            spec = _with_design_prior(spec, each["priors"]["design"]["h1"])
    return spec


def _with_design_prior(spec: Data, h1: Data | list[float]) -> Data:
    design = {name: prior_of(spec, "design", name) for name in ("h0", "h1")}
    if "allocation" not in spec:
        design["h1"] = h1
    elif isinstance(h1, dict):
        design["h1"] = design["h1"] | h1
    else:
        design["h1"] = {"control": h1, "treatment": h1}
    return spec | {"priors": spec["priors"] | {"design": design}}


def known_outcomes(result: Data) -> tuple[int, int]:
    """The responders and the patients from which every simulated trial starts."""
    given = result.get("given")
    return (given["responders"], given["patients"]) if given else (0, 0)


def registered(result: Data) -> Data:
    """The result of the plan alone."""
    return {**result, **result["planned"], "planned": None}


def _error_allowed(result: Data) -> float | None:
    """The bound on success at the edge of H0, where that alone sets a final cut-off in counts."""
    spec = result["spec"]
    if result.get("given"):
        return float(result["amendments"][-1]["conditional_error"])
    targets = spec.get("targets", {})
    has_one_rate = "allocation" not in spec and not result.get("groups") and not is_two_sided(spec)
    if not has_one_rate or "design" in spec.get("priors", {}) or "alpha" in targets:
        return None
    bounds = [targets[name] for name in ("type1", "freq_type1") if name in targets]
    return float(min(bounds, default=result["planned"]["characteristics"]["freq_type1"]))


def _null_rate(spec: Data) -> float:
    return planned_points(spec)["freq_h0"][1]


def _binomial(patients: int, rate: float) -> Array:
    masses: Array = np.diff(special.bdtr(np.arange(patients + 1), patients, rate), prepend=0)
    return masses


def _least_strict(result: Data, looks: Sequence[Verdicts], allowed: float) -> Verdicts:
    """The last of these looks, with as many counts of success as that error allows."""
    spec, (responders, patients) = result["spec"], known_outcomes(result)
    side, final = better(spec), looks[-1]
    going, spent = np.zeros(patients + 1), 0.0
    going[responders] = 1
    for look in (each for each in looks if each.treatment > patients):
        going = np.convolve(going, _binomial(look.treatment + 1 - going.size, _null_rate(spec)))
        if look is not final:
            spent += going[look.rejects[0]].sum()
            going[look.rejects[0] | (look.futile[0] & spec.get("binding", True))] = 0
    this_or_better = np.cumsum(going[::-side])[::-side]
    rejects = final.rejects & (spent + this_or_better <= allowed * _UP + 1e-14)
    return replace(final, rejects=rejects)


def _final(result: Data, interims: Sequence[Verdicts], stored: Verdicts) -> Verdicts | None:
    """The final decisions by the planned threshold or the error allowed. None is where neither gives them."""
    plan, spec, last = registered(result), result["spec"], result["looks"][-1]
    allowed = _error_allowed(result)
    keeps_threshold = not result["parameters"] or any(
        value is not None for value in result["parameters"].values()
    )
    if keeps_threshold:
        # As many looks as were planned, so that the final one finds its own threshold in a list.
        widest = verdicts(plan | {"looks": [last] * len(plan["looks"])})[1][-1]
        if last["total"] not in result["planned"]["narrowed"]:
            return widest
    elif allowed is None:
        return None
    else:
        effects = better(spec) * (np.arange(stored.treatment + 1) / stored.treatment - _null_rate(spec))
        widest = replace(stored, rejects=effects[None, :] > 1e-12)
    if allowed is None:
        return None
    final = _least_strict(result, [*interims, widest], allowed)
    undecided = ~stored.rejects & ~stored.futile
    return replace(final, futile=~final.rejects & ~undecided)


def amended_verdicts(result: Data) -> tuple[str, list[Verdicts]]:
    """Like `verdicts`. An interim that moved, and a final look that `_final` lacks, are taken as stored."""
    if "hypotheses" not in result["spec"]:
        return verdicts(result)
    statistic, planned = verdicts(registered(result))
    stored = list(regions(result))
    shortest = min(each["total"] for each in result["amendments"])

    def is_kept(pair: tuple[Verdicts, Verdicts]) -> bool:
        sizes = {(look.control, look.treatment) for look in pair}
        return len(sizes) == 1 and sum(sizes.pop()) < shortest

    kept = [look for look, _ in takewhile(is_kept, zip(planned[:-1], stored[:-1], strict=False))]
    interims = [*kept, *stored[len(kept) : -1]]
    final = _final(result, interims, stored[-1])
    if final and len(kept) == len(interims):
        return f"{statistic}, by the rule for amendments", [*interims, final]
    return f"{statistic}, or from the stored counts where its size moved", [*interims, final or stored[-1]]
