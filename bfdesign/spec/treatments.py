"""How the keys of a trial with several treatments are read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from . import limits
from .values import compounds, scalars
from .values.bounds import Bounds, takes
from .values.scalars import Invalid, shown

Choice = Literal["select", "in sequence", "side by side"]
# The keys that say how the treatments are compared. None of them changes one treatment's rule.
CHOICE_KEYS = ("treatments", "select", "lead", "prefer", "fixed_sequence", "scenarios")
TREATMENT_KEYS = (*CHOICE_KEYS, "cost", "grounds", "familywise", "selection")
_LEAD = Bounds(least=0, most=limits.ARM_SIZE)


@dataclass(frozen=True)
class TrueRates:
    """A scenario: each group's true rate of response, and perhaps of toxicity."""

    rates: tuple[float, ...]
    toxicity: tuple[float, ...] | None = None


def distinct_names(names: Sequence[str]) -> None:
    """Names must differ in more than letter case, since a patient list may write them in any."""
    folded = [" ".join(name.casefold().split()) for name in names]
    if not all(folded):
        raise Invalid("a name is empty. Give each a name, or give their number.")
    if twice := [name for name, plain in zip(names, folded, strict=True) if folded.count(plain) > 1]:
        raise Invalid(f"{shown(twice[0])} is listed twice. Give each a name of its own.")


@takes(Bounds(least=1, most=limits.TREATMENTS, whole=True))
def read_treatments(value: object) -> int | tuple[str, ...]:
    if not isinstance(value, list):
        return scalars.whole(value, most=limits.TREATMENTS)
    if len(value) > limits.TREATMENTS:
        raise Invalid(f"{len(value)} treatments are over the limit of {limits.TREATMENTS}. Give fewer.")
    names = compounds.items(value, lambda name: scalars.text(name or ""))
    distinct_names(names)
    return names


@takes(_LEAD)
def read_lead(value: object) -> float:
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


def read_scenarios(value: object) -> tuple[TrueRates, ...]:
    if isinstance(value, list) and len(value) > limits.SCENARIOS:
        raise Invalid(f"{len(value)} scenarios are over the limit of {limits.SCENARIOS}. Give fewer.")
    return compounds.items(value, _scenario)
