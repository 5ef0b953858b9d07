"""A result that can be trusted: calibrated from a spec, or stored and proved to hold still."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ..calibration import calibrate
from ..common.wording import printable
from ..designs.registry import family_of
from ..errors import InputError
from ..result import Result
from ..result.looks import are_ranges
from ..result.model import LATER_KEYS, is_computed
from ..spec.models import Spec
from ..spec.scenarios import observed_in_h0
from .fixed_spec import pinned

# Far above what another machine or library changes, and far below what a protocol prints.
RELATIVE_TOLERANCE = 1e-6
ABSOLUTE_TOLERANCE = 1e-9


CORRECTION = (
    "This result was stored before a correction to bfdesign: a searched cut-off for success no longer admits "
    "an outcome whose observed effect lies in H0, such as a treatment that did no better than control."
)
_STORED_RULE_USED = f"{CORRECTION} The stored rule is used here. Calibrate the spec again to correct it."


@dataclass(frozen=True)
class Difference:
    key: str
    archived: object
    now: object


@dataclass(frozen=True)
class Audit:
    """What differs in a stored result. `correction` names the correction to bfdesign that explains it."""

    differences: list[Difference]
    correction: str | None


def audit(archived: Result, spec: Spec | None = None) -> Audit:
    """Compare a stored result with what its own spec gives now, and its spec with another."""
    changed = _compare("spec", *spec.data_beside(archived.spec), exact=True) if spec else ()
    recomputed = list(_against(archived, calibrate(archived.spec)))
    is_corrected = recomputed and _before_the_correction(archived)
    return Audit([*changed, *recomputed], CORRECTION if is_corrected else None)


def verified(loaded: Spec | Result, path: str) -> Result:
    """A spec's result, or a stored result once it has been recomputed and found to agree."""
    if isinstance(loaded, Spec):
        return calibrate(loaded)
    if is_computed(loaded):
        return loaded
    fresh = calibrate(loaded.spec)
    if not (first := next(_against(loaded, fresh), None)):
        return _as_archived(fresh, loaded)
    if stored := _before_the_correction(loaded):
        return stored
    cause = f"{first.key} is not what its spec gives, so the result was edited or is outdated"
    raise InputError(printable(f"{path}: {cause}. bfdesign check lists all that differs."))


def result_for(loaded: Spec | Result, path: str) -> Result:
    """A spec is calibrated. A stored design is evaluated again, but not searched again as in `verified`."""
    # Fixing an amendment's size takes away its targets, which its record needs.
    is_stored_plan = isinstance(loaded, Result) and loaded.looks and not loaded.amendments
    if (
        isinstance(loaded, Result)
        and is_stored_plan
        and not (is_computed(loaded) or _may_be_corrected(loaded))
    ):
        with suppress(InputError):
            fresh = calibrate(pinned(loaded)).model_copy(update={"search": loaded.search})
            if not any(_against(loaded, fresh)):
                return _as_archived(fresh, loaded)
    return verified(loaded, path)


def corrections(result: Result) -> list[str]:
    """The warning that goes with any use of a result that was stored before a correction."""
    is_unchecked = not is_computed(result) and _may_be_corrected(result)
    if result._predates_correction or (is_unchecked and audit(result).correction):
        return [_STORED_RULE_USED]
    return []


def _may_be_corrected(result: Result) -> bool:
    """Whether a cut-off that only controls error rates declares success with an observed effect in H0."""
    spec = result.spec
    if family_of(spec.design).thresholds_of(spec):
        return False
    looks = (*result.looks, *(result.planned.looks if result.planned else ()))
    return any((look.region("efficacy") & observed_in_h0(spec.hypotheses, look.size)).any() for look in looks)


def _before_the_correction(archived: Result) -> Result | None:
    """The result with a warning, if it is exactly what its spec gave before the correction."""
    former = calibrate(archived.spec.as_release_1_1_searched())
    if any(_against(archived, former)):
        return None
    warnings = [_STORED_RULE_USED, *former.warnings]
    stored = _as_archived(former, archived).model_copy(update={"warnings": warnings})
    stored._predates_correction = True
    return stored


def _as_archived(fresh: Result, archived: Result) -> Result:
    """The fresh result has the same figures, and any that a later release added."""
    return fresh.model_copy(update={"software": archived.software, "spec": archived.spec})


def _against(archived: Result, fresh: Result) -> Iterator[Difference]:
    return _compare("", _checked(archived), _checked(fresh), exact=False)


def _checked(result: Result) -> dict[str, object]:
    """The parts of a result that are compared: all but the versions and the wording of messages."""
    data = result.to_dict() | {"reason": result.reason and {"code": result.reason.code}}
    return {
        key: value
        for key, value in data.items()
        if key not in ("result_version", "software", "spec", "warnings")
    }


def _compare(path: str, old: object, new: object, exact: bool) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | {key: None for key in new if exact or key not in LATER_KEYS}:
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
