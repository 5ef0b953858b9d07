"""The keys of a trial with several treatments."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ...exact.figures import JointFigures
from ...spec import limits
from ...spec.base import BaseSpec
from ...spec.fields import Section, key
from ...spec.values import compounds, scalars
from ...spec.values.bounds import Bounds, takes
from ...spec.values.scalars import Invalid, shown

TREATMENT_KEYS = ("treatments", "lead", "fixed_sequence", "scenarios", "familywise", "selection")
_LEAD = Bounds(least=0, most=limits.ARM_SIZE)


@dataclass(frozen=True)
class TrueRates:
    """A scenario: each group's true rate of response, and perhaps of toxicity."""

    rates: tuple[float, ...]
    toxicity: tuple[float, ...] | None = None

    @property
    def other_rates(self) -> dict[str, tuple[float, ...]]:
        """The rates of other endpoints, by the name of their option."""
        return {name: rates for name, rates in vars(self).items() if rates and name != "rates"}


def distinct_names(names: Sequence[str]) -> None:
    """Names must differ in more than letter case, since a patient list may write them in any."""
    folded = [" ".join(name.casefold().split()) for name in names]
    if not all(folded):
        raise Invalid("a name is empty. Give each a name, or give their number.")
    if twice := [name for name, plain in zip(names, folded, strict=True) if folded.count(plain) > 1]:
        raise Invalid(f"{shown(twice[0])} is listed twice. Give each a name of its own.")


@takes(Bounds(least=1, most=limits.TREATMENTS, whole=True))
def _treatments(value: object) -> int | tuple[str, ...]:
    if not isinstance(value, list):
        return scalars.whole(value, most=limits.TREATMENTS)
    if len(value) > limits.TREATMENTS:
        raise Invalid(f"{len(value)} treatments are over the limit of {limits.TREATMENTS}. Give fewer.")
    names = compounds.items(value, lambda name: scalars.text(name or ""))
    distinct_names(names)
    return names


@takes(_LEAD)
def _lead(value: object) -> float:
    if (lead := scalars.real(value)) not in _LEAD or (lead > 1 and not lead.is_integer()):
        raise Invalid(
            f"{shown(value)} is neither a number of responders nor a share. Write one like 2 or 5%."
        )
    return lead


def _rates(value: object) -> tuple[float, ...]:
    return compounds.items(value, scalars.share)


def _scenario(value: object) -> TrueRates:
    if isinstance(value, dict):
        like = "{rates: [0.2, 0.35], toxicity: [0.1, 0.3]}"
        return TrueRates(
            **compounds.mapping(value, {"rates": _rates, "toxicity": _rates}, like, ["toxicity"])
        )
    if not isinstance(value, list):
        raise Invalid(f"{shown(value)} is not a list of rates. Write each scenario as a list: [[0.2, 0.35]].")
    return TrueRates(_rates(value))


def _scenarios(value: object) -> tuple[TrueRates, ...]:
    if isinstance(value, list) and len(value) > limits.SCENARIOS:
        raise Invalid(f"{len(value)} scenarios are over the limit of {limits.SCENARIOS}. Give fewer.")
    return compounds.items(value, _scenario)


class TreatmentTargets(Section):
    familywise: float | None = key(
        None,
        scalars.probability,
        "number",
        "Maximum family-wise error: the probability of any rejection when no treatment or cohort works.",
        on_request=True,
    )
    selection: float | None = key(
        None,
        scalars.probability,
        "number",
        "Minimum probability of selecting the one treatment that works. A one-stage size is searched for it.",
        on_request=True,
    )


class WithTreatments(BaseSpec):
    treatments: int | tuple[str, ...] | None = key(
        None,
        _treatments,
        "names",
        "The number of experimental arms, or their names. Each follows the design's rule. Default 1.",
        on_request=True,
    )
    lead: float | None = key(
        None,
        _lead,
        "number",
        "The responders by which the best treatment must lead to be selected clearly. Default 1. "
        "A value below 1 is a difference in rates, and the best must be ahead by more than that.",
        on_request=True,
    )
    fixed_sequence: bool | None = key(
        None,
        scalars.switch,
        "switch",
        "A treatment succeeds only if all before it do, and none is selected. Default false.",
        on_request=True,
    )
    scenarios: tuple[TrueRates, ...] | None = key(
        None,
        _scenarios,
        "scenarios",
        "More sets of true rates to report, with one rate per group: [[0.2, 0.35]], or "
        "[{rates: [0.2, 0.35], toxicity: [0.1, 0.3]}].",
        on_request=True,
    )

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return (*super().requested(), *TREATMENT_KEYS)

    @property
    def group_names(self) -> tuple[str, ...]:
        if isinstance(self.treatments, tuple):
            return self.treatments
        return tuple(str(number + 1) for number in range(self.treatments or 1))

    @property
    def groups(self) -> int:
        return len(self.group_names)

    @property
    def options(self) -> tuple[str, ...]:
        return (*super().options, "treatments") if self.treatments and self.groups > 1 else super().options

    @property
    def derived_keys(self) -> tuple[str, ...]:
        return (*super().derived_keys, "lead", "fixed_sequence")

    @property
    def planning_keys(self) -> tuple[str, ...]:
        return (*super().planning_keys, "treatments", "lead", "fixed_sequence", "scenarios")

    @property
    def default_step(self) -> int:
        return self.allocation.block if self.two_arms and self.groups > 1 else super().default_step

    def filled(self) -> Self:
        spec, familywise = super().filled(), self.targets.bounds.get("familywise")
        if "treatments" in self.options:
            step = math.lcm(spec.search.step, spec.default_step)
            lead = 1.0 if self.lead is None and not self.fixed_sequence else self.lead
            return spec.with_keys(
                {"search.step": step, "lead": lead, "fixed_sequence": bool(self.fixed_sequence)}
            )
        if self.treatments and familywise:  # With one treatment, it is the type-I error.
            type1 = min(familywise, self.targets.freq_type1 or 1)
            return spec.with_keys({"targets.freq_type1": type1, "targets.familywise": None})
        return spec

    def sidak_level(self, familywise: float) -> float:
        """The type-I error per treatment that keeps the family-wise error, even with a shared control."""
        return familywise if self.fixed_sequence else 1 - (1 - familywise) ** (1 / self.groups)

    @property
    def shares_control(self) -> bool:
        """Whether the family-wise error depends on the correlation that a shared control brings."""
        return self.two_arms and self.groups > 1 and not self.fixed_sequence

    def with_implied_targets(self, level: float | None = None) -> Self:
        """`level` is a type-I error per treatment to try in place of Šidák's."""
        spec, targets = self, self.targets.bounds
        jointly = ["selection"] if "selection" in targets and self.look_count == 1 else []
        if familywise := targets.get("familywise"):
            is_direct = self.shares_control and self.searches_jointly
            level = familywise if is_direct else level or self.sidak_level(familywise)
            spec = spec.with_keys({"targets.freq_type1": min(level, self.targets.freq_type1 or 1)})
            jointly += ["familywise"] if is_direct else []
        return spec.but(targets=spec.targets.searching_jointly(*jointly))

    def joint_figures(self) -> JointFigures | None:
        if not self.targets.searched_jointly:
            return None
        from .figures import WholeTrial

        return WholeTrial.of(self)
