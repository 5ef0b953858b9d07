"""The changes to a running trial, each a few lines under the plan as it was registered."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..exact.lattice import Size
from . import limits
from .reading.source import KeyPath, Problem
from .toxicity import read_boundary
from .values import compounds, scalars
from .values.priors import any_prior

POWER_TARGETS = ("power", "freq_power")
_MOST_AMENDMENTS = 20
_LIKE = "{at: 21, reason: Enrolment is slow., final: 31}"
_READERS: Mapping[str, Any] = {
    "at": scalars.whole,
    "reason": partial(scalars.text, most=limits.REASON_LENGTH),
    "date": scalars.text,
    "version": scalars.text,
    "hypotheses": {"p1": scalars.share, "rates": compounds.rates},
    "priors": {"design": {"h1": any_prior}},
    "dropout": scalars.dropout_share,
    "targets": dict.fromkeys(POWER_TARGETS, scalars.probability),
    "final": compounds.final_look,
    "toxicity": {"false_stop": scalars.probability, "boundary": read_boundary},
    "responders": scalars.count,
}


@dataclass(frozen=True)
class Revision:
    """One entry of `amendments`. Its mappings have only the keys that it changes."""

    at: int
    reason: str
    date: str | None = None
    version: str | None = None
    hypotheses: dict[str, Any] | None = None
    priors: dict[str, Any] | None = None
    dropout: float | None = None
    targets: dict[str, float] | None = None
    final: int | Size | None = None
    toxicity: dict[str, Any] | None = None
    responders: int | None = None


def _cannot_change(value: object, readers: Mapping[str, Any], path: KeyPath) -> Iterator[Problem]:
    """A key that is only misspelt is left to the reader of its mapping."""
    for key, item in value.items() if isinstance(value, dict) else ():
        if isinstance(readers.get(key), Mapping):
            yield from _cannot_change(item, readers[key], (*path, key))
        elif key not in readers and (path or not scalars.misspelt(key, readers)):
            yield Problem(
                (*path, key),
                "cannot change in a running trial. An amendment changes its size, and the rates and the "
                "power "
                "that it is planned for. If the trial has no outcomes yet, write a new spec and run bfdesign "
                "report --amends.",
            )


def _nested(value: object, readers: Mapping[str, Any], required: tuple[str, ...] = ()) -> Any:
    flat = {
        key: partial(_nested, readers=each) if isinstance(each, Mapping) else each
        for key, each in readers.items()
    }
    like = _LIKE if required else f"{{{next(iter(readers))}: …}}"
    return (
        compounds.mapping(value, flat, like, optional=[key for key in readers if key not in required]) or None
    )


def _revision(value: object) -> Revision:
    if problems := list(_cannot_change(value, _READERS, ())):
        raise scalars.Invalid(*problems)
    found = Revision(**_nested(value, _READERS, required=("at", "reason")))
    if not found.reason:
        raise scalars.Invalid(Problem(("reason",), "is empty. Say why the trial is amended."))
    if found.targets and found.final:
        raise scalars.Invalid("has both targets and final. Give a power to search the size for, or the size.")
    if not (found.targets or found.final):
        raise scalars.Invalid(
            "has no size. Add final, or a power to search it for, like targets: {power: 0.9}."
        )
    return found


def read_amendments(value: object) -> tuple[Revision, ...] | None:
    if value == [] or scalars.is_none(value):
        return None
    if isinstance(value, list) and len(value) > _MOST_AMENDMENTS:
        raise scalars.Invalid(f"{len(value)} are over the limit of {_MOST_AMENDMENTS}. Give fewer.")
    return compounds.items(value if isinstance(value, list) else [value], _revision)
