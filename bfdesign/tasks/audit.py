"""Proving that an archived result still holds."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ..designs.calibration import calibrate
from ..errors import InputError
from ..result import LATER_FIGURES, Result, are_ranges, is_computed
from ..spec.models import Spec
from ..wording import printable
from .fixed_spec import pinned

# Far above what another machine or library changes, and far below what a protocol prints.
RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Difference:
    key: str
    archived: object
    now: object


def differences(archived: Result, spec: Spec | None = None) -> list[Difference]:
    """Each value of the archive that differs from the spec's, or from what its own spec gives now."""
    changed = _compare("spec", archived.spec.to_dict(), spec.to_dict(), exact=True) if spec else ()
    return [*changed, *_against(archived, calibrate(archived.spec))]


def verified(loaded: Spec | Result, path: str) -> Result:
    """A spec's result, or an archived one that still holds. Nothing may rest on any other."""
    if isinstance(loaded, Spec):
        return calibrate(loaded)
    if is_computed(loaded):
        return loaded
    fresh = calibrate(loaded.spec)
    if first := next(_against(loaded, fresh), None):
        cause = f"{first.key} is not what its spec gives, so the result was edited or is outdated"
        raise InputError(printable(f"{path}: {cause}. bfdesign check lists all that differs."))
    return _as_archived(fresh, loaded)


def evaluated(loaded: Spec | Result, path: str) -> Result:
    """The same, for work that needs only the design: an archived one is evaluated but not searched again."""
    if isinstance(loaded, Result) and loaded.looks and not is_computed(loaded):
        with suppress(InputError):
            fresh = calibrate(pinned(loaded)).model_copy(update={"search": loaded.search})
            if not any(_against(loaded, fresh)):
                return _as_archived(fresh, loaded)
    return verified(loaded, path)


def _as_archived(fresh: Result, archived: Result) -> Result:
    """The fresh result has the same figures, and any that a later release added."""
    return fresh.model_copy(update={"software": archived.software, "spec": archived.spec})


def _against(archived: Result, fresh: Result) -> Iterator[Difference]:
    return _compare("", _checked(archived), _checked(fresh), exact=False)


def _checked(result: Result) -> dict[str, object]:
    """All but the versions and the wording of messages."""
    data = result.to_dict() | {"reason": result.reason and {"code": result.reason.code}}
    return {
        key: value
        for key, value in data.items()
        if key not in ("result_version", "software", "spec", "warnings")
    }


def _compare(path: str, old: object, new: object, exact: bool) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | {key: None for key in new if key not in LATER_FIGURES}:
            yield from _compare(f"{path}.{key}".lstrip("."), old.get(key), new.get(key), exact)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new) and not are_ranges(old):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _compare(f"{path}[{index}]", *pair, exact=exact)
    elif old != new and (exact or not _close(old, new)):
        yield Difference(path, old, new)


def _close(old: object, new: object) -> bool:
    if not (isinstance(old, int | float) and isinstance(new, int | float)):
        return False
    numbers = bool not in (type(old), type(new)) and max(abs(old), abs(new)) < 1e300
    return numbers and math.isclose(old, new, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
