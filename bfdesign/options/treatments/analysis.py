"""The analysis of several treatments: each by the design's rule, and then the selection among them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.blocks import Block
from ...common.wording import listed, number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result import Result, has_departed, rule_of
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...tasks.analysis import Analysis, without_test
from ...tasks.request import Request, for_one_group
from ..parts import Analysing
from .analysis_words import several_treatments
from .familywise import FamilywiseError
from .findings import together

_STOPS = ("futility", "efficacy", "harm")


class _Arm(NamedTuple):
    """The design as it applies to one treatment's data, and its findings."""

    result: Result
    found: Analysis


def per_group(spec: Spec, request: Request) -> list[Request]:
    """A request for each group, from flags that are given once per group."""
    lists = {
        name: value for name, value in request.flags.items() if name not in ("look", "earlier") and value
    }
    given = {"treatment": request.treatment, "responders": request.responders, **lists}
    flag = "treatment" if spec.two_arms else "responders"
    for name, texts in given.items():
        if len(texts) != spec.groups and (texts or (name == flag and not lists)):
            raise InputError(
                f"--{name}: give it once for each of the {spec.groups} groups, in order: "
                f"{listed(spec.group_names)}."
            )
    return [
        replace(
            request,
            treatment=request.treatment[group : group + 1],
            responders=request.responders[group : group + 1],
            flags={**request.flags, **{name: texts[group : group + 1] for name, texts in lists.items()}},
        )
        for group in range(spec.groups)
    ]


def _left_earlier(result: Result, request: Request) -> int | None:
    """The index of the interim at which this treatment seems to have stopped, if it has."""
    if not (data := request.observed):
        return None
    for index, look in enumerate(rule_of(result).looks[:-1]):
        if look.size.treatment == data.size.treatment:
            if look.size.control == data.size.control:
                return index if look.decide(data.counts, final=False) in _STOPS else None
            if result.looks[index + 1].size.control / 2 + look.size.control / 2 < data.size.control:
                return index
    return None


def _arm(result: Result, request: Request) -> _Arm:
    """A treatment that stopped at a planned interim is not adapted to the size of this analysis."""
    spec, left = result.spec, _left_earlier(result, request)
    is_first = request.flags.get("earlier") is None
    if not spec.has_test or (left is not None and is_first):
        request = replace(request, flags={**request.flags, "look": None, "earlier": None})
    adapted, found = for_one_group(spec, result, request)
    assert adapted
    if not spec.has_test:
        found = without_test(found)
        found.posterior["probability_h1"], found.decision_by_thresholds = None, None
        if found.decision in (None, "efficacy") and found.data:
            found.look, found.decision = 1, "efficacy"
            found.warnings = [text for text in found.warnings if "--look" not in text]
    elif left is not None and not found.look:
        found.warnings = [
            f"It has the size of look {left + 1}, and the control arm has gone on, "
            "so it seems to have stopped there. "
            "For its decision, give the counts of that look, or the patient list with --data."
        ]
    return _Arm(adapted, found)


def _check_familywise(spec: Spec, arms: Sequence[_Arm]) -> None:
    """Each arm's boundary was adapted as if all had its size. Arms that differ must be verified together."""
    adapted = [arm.result for arm in arms if arm.found.look]
    target = spec.targets.familywise
    if not (target and spec.shares_control and any(map(has_departed, adapted))):
        return
    rules = [rule_of(arm.result if arm.found.look else adapted[0]) for arm in arms]
    cause = "the treatments' analyses had different control arms"
    if len({tuple(look.size.control for look in rule.looks) for rule in rules}) == 1:
        error = FamilywiseError(rules, spec.binding).worst(null_set(spec.hypotheses)).value
        if at_most(error, target):
            return
        cause = f"the adapted boundaries would have a family-wise error of {probability(error)}"
    raise InputError(
        f"--look: the family-wise target of {number(target)} cannot be kept at these unequal sizes: {cause}. "
        f"A level per treatment can: replace it by targets.freq_type1: {target / spec.groups:.4g}."
    )


class _Analysing(Analysing):
    def answer(self, result: Result, request: Request) -> Analysis | None:
        if "treatments" not in result.spec.options:
            return None
        arms = [_arm(result, each) for each in per_group(result.spec, request)]
        _check_familywise(result.spec, arms)
        return together(result, [arm.found for arm in arms], request.confidence)

    def show(self, result: Result, found: Analysis) -> Iterator[Block] | None:
        return several_treatments(result, found) if "treatments" in result.spec.options else None


PART = _Analysing()
