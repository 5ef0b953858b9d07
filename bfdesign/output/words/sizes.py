"""Why the search chose its size, and what to know before that size is rounded or exceeded."""

from collections.abc import Iterator

from ...common.figures import FIGURES, figure
from ...common.wording import counted, listed, sentence_case
from ...exact.lattice import Size
from ...result import Result, has_departed
from ...search.allowed_sizes import cushion_in_words, objective_in_words
from ...search.targets import ERRORS
from ...spec.models import Spec
from . import phrases

_SHORT_NAMES = {
    "ce_h0": "compelling evidence",
    "type1": "type-I error",
    "freq_type1": "frequentist type-I error",
}


def is_amended(result: Result) -> bool:
    """Whether a plan was found and then amended, so that its search says nothing about this result."""
    return any(each.total or each.power_limit is not None for each in result.amendments)


def first_sizes(result: Result) -> dict[str, int]:
    """The size at which each target is first met, the smallest first.

    The smallest trials control any error, but only because they can hardly reject H0. So an error is left
    out if it is controlled from the start.
    """
    spec = result.spec
    reached = {name: size for name, size in (result.search.get("first_reached") or {}).items() if size}
    if spec.targets.familywise:  # The search then had a level per treatment, which is no target.
        reached.pop("freq_type1", None)
    others = [size for name, size in reached.items() if name not in ERRORS]
    if not others or (spec.targets.familywise and _is_without_interim(spec)):
        return {}
    start = min(others) if spec.search.fractions else spec.search.n_min + spec.search.step - 1
    by_size = sorted(reached.items(), key=lambda each: each[1])
    return {name: size for name, size in by_size if name not in ERRORS or size > start}


def why_this_size(result: Result) -> Iterator[str]:
    """A few sentences, or none if no target but an error is met before or after the chosen size."""
    if is_amended(result):
        return
    firsts = first_sizes(result)
    chosen = result.looks[-1].total if result.looks else None
    if has_departed(result) or all(size == chosen for name, size in firsts.items() if name not in ERRORS):
        return
    sentences = [_each_target(result, firsts)]
    together = result.search.get("first_feasible")
    if together and together > max(firsts.values()):
        sentences.append(f"All targets are first met together at {together}.")
    if chosen and chosen > (together or max(firsts.values())):
        sentences.append(_why_larger(result.spec, chosen, together))
    yield " ".join(sentences)


def _is_without_interim(spec: Spec) -> bool:
    """Whether the first sizes are those of one stage, though the design has two."""
    return spec.look_count == 2 and not spec.search.fractions


def _name(spec: Spec, target: str) -> str:
    if target == "freq_power" and spec.targets.joint_power:
        return "power without toxicity stops"
    if not spec.design_priors:
        target = target.removeprefix("freq_")
    return _SHORT_NAMES.get(target) or FIGURES[target].as_target


def _each_target(result: Result, firsts: dict[str, int]) -> str:
    spec = result.spec
    step = spec.search.step
    (name, size), *later = firsts.items()
    patients = counted(size, "evaluable patient" if spec.dropout else "patient")
    clauses = [f"the target for {_name(spec, name)} is first met at {patients}{for_one(result)}"]
    clauses += [f"that for {_name(spec, name)} at {size}" for name, size in later]
    conditions = []
    if _is_without_interim(spec):
        conditions.append("with no interim")
    if step > 1 and not (_is_without_interim(spec) and step == spec.default_step):
        conditions.append(f"in steps of {step}")
    opening = f"{listed(conditions)}, " if conditions else ""
    return sentence_case(f"{opening}{listed(clauses)}.")


def _why_larger(spec: Spec, chosen: int, together: int | None) -> str:
    search = spec.search
    cushion = f"{cushion_in_words(spec)} (search.power_cushion)" if search.power_cushion else ""
    if _is_without_interim(spec):
        return _why_larger_in_two_stages(spec, chosen, together, cushion)
    if search.fractions or not search.sustain:
        return f"The size is {chosen} so that every target is met{cushion}."
    following = "size meets" if search.sustain == 1 else f"{search.sustain} sizes meet"
    sustained = f"The size is {chosen} so that the next {following} every target too"
    if cushion or spec.targets.joint_power:
        return f"{sustained} (search.sustain){cushion}."
    return f"{sustained}; search.sustain: 0 gives {together}."


def _why_larger_in_two_stages(spec: Spec, chosen: int, together: int | None, cushion: str) -> str:
    search = spec.search
    steps = f" in steps of {search.step}" if search.step > 1 else ""
    if search.method == "anchored":
        room = " beyond search.interim_min" if together and together <= search.interim_min else ""
        return f"The anchor, {chosen}, is the first size{steps}{room} that meets every target{cushion}."
    opening = f"With an interim and{steps}" if steps else "With an interim"
    if search.objective == "n_max":
        return f"{opening}, {chosen} is the smallest size that meets every target."
    return f"{opening}, {chosen} meets every target with {objective_in_words(spec)}."


def for_one(result: Result) -> str:
    """What follows a size that is not that of the whole trial."""
    if result.spec.groups == 1:
        return ""
    return " per comparison" if result.spec.two_arms else " per treatment"


def nearby_sizes(result: Result) -> Iterator[str]:
    if not (is_amended(result) or has_departed(result)):
        yield from _whole_blocks(result)
        yield from _larger_sizes(result)


def formula_size(result: Result) -> Iterator[str]:
    """The textbook's sample size, by which one from another program can be recognised."""
    if not is_amended(result) and (total := result.search.get("formula_size")):
        evaluable = "evaluable patient" if result.spec.dropout else "patient"
        yield f"The normal approximation gives {counted(total, evaluable)}{for_one(result)}."


def _whole_blocks(result: Result) -> Iterator[str]:
    if (looks := result.search.get("whole_blocks")) is None:
        return
    allocation = result.spec.allocation
    blocks = "equal arms" if allocation.block == 2 else f"whole blocks of {allocation.block}"
    if not looks:
        yield f"With {blocks} (search.step: {allocation.block}), no size searched meets the targets."
        return
    *interims, final = looks
    size = phrases.patients(Size(final["control"], final["treatment"]))
    if interims and not result.spec.looks:
        totals = listed(each["total"] for each in interims)
        size += f", with {'interims' if interims[1:] else 'the interim'} at {totals}"
    yield f"For {blocks}, set search.step: {allocation.block}, which gives {size}."


def _larger_sizes(result: Result) -> Iterator[str]:
    if not (found := result.search.get("larger_sizes")):
        return
    spec = result.spec
    name = found["figure"]
    what = (FIGURES[name].in_prose or FIGURES[name].as_target).format(sides=spec.hypotheses.sides)
    value = figure(name, found["value"], spec.all_targets.get(name))
    safe = "Many larger sizes miss a target too."
    if found["safe_from"]:
        steps = f" in steps of {spec.search.step}" if spec.search.step > 1 else ""
        checked = f"checked up to {found['checked_to']}"
        safe = f"All sizes from {found['safe_from']}{steps} meet the targets ({checked})."
    miss = f"with {found['total']} patients{for_one(result)} the {what} is {value}"
    yield f"A slightly larger trial can miss a target: {miss}. {safe}"
