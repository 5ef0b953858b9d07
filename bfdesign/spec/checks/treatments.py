"""The checks of a spec with several treatments."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ...common.wording import counted, number
from ...exact.lattice import Size
from .. import limits
from ..models import Spec
from ..reading.source import at
from ..values.compounds import Looks, Schedule
from .common import HYPOTHESES, Checks, Problems

TREATMENT_CHECKS = Checks[Spec]()
_OF_SELECTION = ("lead", "prefer", "toxicity.cost", "targets.selection")
_OF_SEVERAL = ("select", "fixed_sequence", "scenarios", *_OF_SELECTION)


@TREATMENT_CHECKS.needing("treatments", "targets", *_OF_SEVERAL)
def _keys_have_several_treatments(spec: Spec) -> Problems:
    if spec.groups > 1 or "treatments" not in spec.requested():
        return
    if spec.targets.familywise:
        yield at(
            "targets.familywise", "is for several treatments. Add treatments: 3, or use targets.freq_type1."
        )
    for name in filter(spec.source.gives, _OF_SEVERAL):
        remedy = "Add their number, like treatments: 3"
        if name == "scenarios":
            key = "rates.treatment" if spec.two_arms else "p1"
            remedy = f"For one treatment at other true rates, run bfdesign sweep --hold --vary {key}=0.3,0.5"
        yield at(name, f"is for several treatments. {remedy}.")


@TREATMENT_CHECKS.needing("treatments", *HYPOTHESES, "hypotheses.p1", "hypotheses.rates")
def _treatments_have_rates(spec: Spec) -> Problems:
    if not spec.treatments or spec.groups == 1:
        return
    hypotheses, rates = spec.hypotheses, spec.hypotheses.rates
    if hypotheses.is_equivalence:
        yield at(
            "treatments", "is for tests of a benefit, not of equivalence. Give each comparison its own spec."
        )
    elif not rates and hypotheses.p1 is None:
        key = "rates: {control: 0.3, treatment: 0.55}" if spec.two_arms else "p1"
        yield at("treatments", f"needs the true rate of a treatment that works. Add hypotheses.{key}.")
    elif rates and not 0 <= round(rates.control + hypotheses.edge, 12) <= 1:
        cause = f"no treatment rate differs by {number(hypotheses.edge)} from this control rate"
        yield at("hypotheses.rates", f"{cause}, so no treatment can be on the boundary of H0. Correct it.")


def _has_bare_totals(looks: Looks | None) -> bool:
    return isinstance(looks, Schedule) or not all(isinstance(look, Size) for look in looks or ())


@TREATMENT_CHECKS.needing("treatments", "looks", "actual", "allocation")
def _sizes_name_their_arms(spec: Spec) -> Problems:
    if not (spec.two_arms and spec.groups > 1):
        return
    final = (spec.actual.final,) if spec.actual.final else ()
    for key, looks in (
        ("looks", spec.looks),
        ("actual.interims", spec.actual.interims),
        ("actual.final", final),
    ):
        if _has_bare_totals(looks):
            cause = "with several treatments, a total could be that of one comparison or of the whole trial"
            yield at(
                key,
                f"{cause}. Name the arms, like {{control: 20, treatment: 20}}, with one treatment's size.",
            )
        elif looks and (problem := too_many_paths(spec.sizes_of(looks))):
            yield at(key, problem)


@TREATMENT_CHECKS.needing("treatments", "targets", "looks", *_OF_SEVERAL)
def _selection_is_possible(spec: Spec) -> Problems:
    if spec.choice != "select":
        cause = "a fixed sequence selects nothing" if spec.fixed_sequence else "select is false"
        names = list(filter(spec.source.gives, _OF_SELECTION))
        if spec.select:
            names.append("select")
        for name in names:
            yield at(name, f"is about selection, and {cause}. Keep one or the other.")
    only_selection = spec.targets.selection and not any(
        name.endswith("power") for name in spec.targets.bounds
    )
    is_searched = spec.searches_size or not (
        spec.fixes_thresholds or any(map(spec.source.gives, spec.counts_keys))
    )
    if only_selection and spec.look_count != 1 and is_searched:
        cause = "sets the size of a one-stage design only; a design with interims is judged by it"
        yield at("targets.selection", f"{cause}. Add targets.power for the search.")


@TREATMENT_CHECKS.needing("treatments", "cohorts", "scenarios")
def _scenarios_fit(spec: Spec) -> Problems:
    for scenario in spec.scenarios or () if spec.groups > 1 else ():
        for rates in filter(None, (scenario.rates, scenario.toxicity)):
            if len(rates) != spec.groups:
                cause = f"{spec.said('', rates)} has {counted(len(rates), 'rate')} for {spec.groups} groups"
                yield at("scenarios", f"{cause}. Give one for each, in order, and none for a control.")
        if scenario.toxicity and not spec.toxicity.is_given:
            yield at(
                "scenarios",
                "gives rates of toxicity, but the spec has no toxicity section. Add it, or drop them.",
            )


def likely_paths(sizes: Sequence[Size]) -> int:
    """About the most paths of a control's responders through these looks that are not negligible."""
    added = (later.control - size.control for size, later in pairwise([Size(0, 0), *sizes]))
    # Seven standard deviations to each side are 7·√n counts at a rate of one half.
    return math.prod(1 + min(each, math.ceil(7 * math.sqrt(each))) for each in added)


def too_many_paths(sizes: Sequence[Size]) -> str | None:
    """The message for looks whose paths are over the limit, or None."""
    outcomes = likely_paths(sizes[:-1]) * (sizes[-1].treatment + 1)
    if likely_paths(sizes) <= limits.PATHS and outcomes <= limits.PATH_OUTCOMES:
        return None
    return (
        f"with a shared control, {len(sizes)} looks up to {sizes[-1].control} controls are over the limit "
        "on the paths that the control's responders can take. Take fewer looks, or fewer patients: three "
        "looks allow about 900 patients an arm, four about 200, and five about 100."
    )
