"""The sample sizes that a spec's search keys allow, and warnings for a design at their limits."""

import math

from ..common.wording import counted, number
from ..spec.models import Spec


def _multiples(step: int, least: int, most: int) -> range:
    return range(-(-least // step) * step, most + 1, step)


def final_sizes(spec: Spec, step: int, above: int = 0) -> range:
    return _multiples(step, max(spec.search.n_min, above + 1), spec.search.n_max)


def interim_sizes(spec: Spec, final: int) -> range:
    search = spec.search
    low, high = search.interim_fraction
    first = max(search.interim_min, math.ceil(low * final - 1e-9))
    return _multiples(
        search.step, first, min(final - 1, search.interim_max or final, math.floor(high * final + 1e-9))
    )


def fills_its_arms(spec: Spec, total: int) -> bool:
    size = spec.size_of(total)
    return bool(size.treatment and (size.control or not spec.two_arms))


def size_warnings(spec: Spec, final: int) -> list[str]:
    search = spec.search
    if 0 < final - search.step < search.n_min:
        return [
            f"The maximum sample size, {final}, is at the limit set by search.n_min. "
            "Lower it to try smaller designs."
        ]
    if final + search.step > search.n_max:
        return [
            f"The maximum sample size, {final}, is at the limit set by search.n_max. "
            "Raise it to try larger designs."
        ]
    return []


def pair_warnings(spec: Spec, interim: int, final: int) -> list[str]:
    search, allowed = spec.search, interim_sizes(spec, final)
    earlier, later = interim - search.step, interim + search.step
    if earlier > 0 and earlier not in allowed:
        key = "interim_min" if earlier < search.interim_min else "interim_fraction"
    elif later < final and later not in allowed:
        key = "interim_max" if later > (search.interim_max or final) else "interim_fraction"
    else:
        return size_warnings(spec, final)
    cause = f"The interim sample size, {interim}, is at the limit set by search.{key}"
    return [*size_warnings(spec, final), f"{cause}. Relaxing that limit may reduce the expected sample size."]


def size_range(spec: Spec) -> str:
    """The range of maximum sample sizes that was searched, in words."""
    return f"from {spec.search.n_min} to {spec.search.n_max} patients{_in_steps(spec)}"


def _in_steps(spec: Spec) -> str:
    return f" (in multiples of {spec.search.step})" if spec.search.step > 1 else ""


def interim_range(spec: Spec) -> str:
    search = spec.search
    interims = f"an interim analysis after at least {counted(search.interim_min, 'patient')}"
    if search.interim_min <= 1:
        interims = "an interim analysis at any earlier size"
    if search.interim_max:
        interims = f"an interim analysis after {search.interim_min} to {search.interim_max} patients"
    if search.interim_fraction != (0, 1):
        interims += " and at {} to {} of the maximum sample size".format(
            *map(number, search.interim_fraction)
        )
    return interims


def no_interim(spec: Spec, final: int) -> str:
    """The message for search limits that allow no interim analysis."""
    search = spec.search
    bounds = [f"search.interim_min, {search.interim_min}"]
    bounds += [f"search.interim_max, {search.interim_max}"] if search.interim_max else []
    bounds += ["search.interim_fraction"] if search.interim_fraction != (0, 1) else []
    bounds += [f"search.step, {search.step}"] if search.step > 1 else []
    cause = (
        f"With a maximum sample size of {final} or less, "
        f"no interim analysis satisfies {', and '.join(bounds)}"
    )
    return f"{cause}. Relax those limits, or allow a larger sample size."


def objective_in_words(spec: Spec, objective: str | None = None) -> str:
    """What the search minimises, in words."""
    objective = objective or spec.search.objective
    where = {"en_h0": "under H0", "en_h1": "under H1", "freq_en_h0": "under H0", "freq_en_h1": "under H1"}
    if spec.design_priors:
        control = ", at the planned control rate" if spec.two_arms and spec.hypotheses.rates else ""
        where |= {
            "freq_en_h0": f"at the boundary of H0{control}",
            "freq_en_h1": "at the assumed rates under H1",
        }
        where |= {"en_h1": "under the design prior of H1"}
        where |= {"en_h0": "under the design prior of H0"} if spec.design_priors[0] else {}
    if objective == "n_max":
        return "the smallest maximum sample size"
    return f"the smallest expected sample size {where[objective]}"


def optimum_in_words(spec: Spec, objective: str | None = None) -> str:
    """The sentence that says in what sense the chosen design is optimal."""
    return f"Of the designs that meet the targets, this one has {objective_in_words(spec, objective)}."


def two_stage_search_in_words(spec: Spec) -> str:
    """The sentence that says which sample sizes a two-stage search covered."""
    sizes = size_range(spec)
    earliest = spec.search.interim_min
    if earliest and spec.search.n_min <= earliest:  # The smallest leave no room for the interim.
        sizes = f"up to {spec.search.n_max} patients{_in_steps(spec)}"
    return f"The search covered maximum sample sizes {sizes}, with {interim_range(spec)}."


def smallest_size_in_words(spec: Spec, cutoff_is_searched: bool = True) -> str:
    """The sentence on how a one-stage design's sample size was chosen; empty if the size was given."""
    search = spec.search
    if spec.looks:
        return ""
    following = counted(search.sustain, "larger size")
    sustained = f" and also meets them at the next {following}" if search.sustain else ""
    sustained += ", each with its own cut-off" if sustained and cutoff_is_searched else ""
    return (
        f"The sample size is the smallest {size_range(spec)} that meets the "
        f"targets{sustained}{cushion_in_words(spec)}."
    )


def cushion_in_words(spec: Spec) -> str:
    cushion = spec.search.power_cushion
    return f", with {number(cushion)} added to the target power" if cushion else ""
