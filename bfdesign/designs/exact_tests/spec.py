"""The keys, defaults and checks of the exact tests."""

from collections.abc import Mapping
from functools import partial
from typing import Literal, Self

from ...common.wording import counted, number
from ...spec.checks import COMMON_CHECKS, Checks, Problems, both_error_targets, type1_target
from ...spec.fields import choice, key
from ...spec.models import Parameters, TwoArmPointSpec
from ...spec.reading.source import at
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, Search
from ...spec.values import scalars
from ...spec.values.scalars import or_none
from .statistic import STATISTICS

Cutoff = float | Literal["none"]
_cutoff = or_none(scalars.real, "none")


class ExactSpec(TwoArmPointSpec):
    with_more_looks = "two-arm-sequential"
    requests = (*SIZE_KEYS, *INTERIM_KEYS, "sustain", "power_cushion")
    followers = (*TwoArmPointSpec.followers, "stages")

    statistic: str = choice(
        tuple(STATISTICS), "barnard (default), boschloo, fisher or difference.", jung="difference"
    )
    stages: int = key(
        1,
        partial(scalars.whole, most=2),
        "whole",
        "1, or 2 with an interim analysis for futility. Default: the number of looks, or else 1.",
    )
    efficacy_cutoff: Cutoff | None = key(
        None,
        _cutoff,
        "cutoff",
        "H0 is rejected if the final statistic is ≥ this, or a p-value ≤ this. Searched unless given.",
    )
    futility_cutoff: Cutoff | None = key(
        None,
        _cutoff,
        "cutoff",
        "Stop for futility if the interim statistic is ≤ this, or a p-value ≥ this. Searched unless given.",
    )

    @property
    def look_count(self) -> int:
        return self.stages

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0)

    def filled(self) -> Self:
        if "stages" not in self.model_fields_set and len(self.sizes) > 1:
            return self.but(stages=2).filled()
        return super().filled()

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        if self.looks:
            is_searched = self.stages == 2 and self.futility_cutoff is None
            return super().idle_search_keys([key for key in changed if key != "objective" or not is_searched])
        if self.stages == 1:
            return [
                key for key in changed if key in INTERIM_KEYS
            ], "a one-stage design has no interim analysis. Add stages: 2"
        return [
            key for key in changed if key in ("sustain", "power_cushion")
        ], "it applies only to one-stage designs"

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        names = ("efficacy_cutoff", "futility_cutoff")[: self.stages]
        return {name: "none" if parameters[name] is None else parameters[name] for name in names}

    def keys_for_looks(self, count: int) -> dict[str, object]:
        """The keys to change for another number of looks. An unplanned interim has no futility cut-off."""
        if count == self.stages:
            return {}
        return {"stages": min(count, 2), "futility_cutoff": "none"}


CHECKS = Checks[ExactSpec]()


@CHECKS.needing("statistic", "stages", "looks", "efficacy_cutoff", "futility_cutoff")
def _cutoffs_fit_the_test(spec: ExactSpec) -> Problems:
    if spec.statistic == "fisher" and spec.stages == 2:
        yield at(
            "stages",
            "fisher has one stage. For two, use statistic: boschloo, which ranks outcomes in the same order.",
        )
    if spec.stages == 1 and spec.futility_cutoff not in (None, "none"):
        yield at("futility_cutoff", "applies only to a two-stage design. Add stages: 2, or remove it.")
    if spec.stages == 2 and spec.futility_cutoff == "none" and not spec.looks:
        yield at(
            "futility_cutoff",
            "with none, the interim analysis can never stop the trial. Use stages: 1, or give looks.",
        )
    if 0 < len(spec.sizes) < 3 and len(spec.sizes) != spec.stages:
        yield at(
            "looks",
            f"{counted(len(spec.sizes), 'look')} and stages: {spec.stages} disagree. Correct one of them.",
        )
    for name in ("efficacy_cutoff", "futility_cutoff"):
        value = getattr(spec, name)
        if isinstance(value, float) and STATISTICS[spec.statistic].is_p_value and not 0 < value <= 1:
            yield at(name, f"{number(value)} is not a p-value. Give one above 0 and at most 1.")
        if isinstance(value, float) and spec.statistic == "difference" and abs(value) > 1:
            yield at(
                name,
                f"{number(value)} is not a difference in rates. "
                "Divide the difference in responders by the sample size per arm.",
            )


@CHECKS.needing("stages", "looks", "targets", "efficacy_cutoff", "futility_cutoff")
def _is_searched_or_given(spec: ExactSpec) -> Problems:
    if not spec.looks or (spec.stages == 2 and spec.futility_cutoff is None):
        yield from both_error_targets(spec)
    elif spec.efficacy_cutoff is None:
        yield from type1_target(spec, "efficacy_cutoff")


CHECKS.extend(COMMON_CHECKS)
