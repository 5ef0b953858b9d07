"""A reference arm. Its patients are set aside before any decision, and afterwards only compared with."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any, NamedTuple

from ...common.strict_json import rounded
from ...errors import InputError
from ...exact.lattice import Size
from ...spec.models import Spec
from ...spec.values import scalars
from .course import Tally
from .findings import Analysis
from .observed import Observed, ObservedEffect, ObservedRate, observed_effect
from .request import Request


@dataclass(frozen=True)
class ObservedBesideReference(ObservedEffect, ObservedRate):
    """In the JSON, a treatment's own rate and its comparison with the reference arm."""


class Contrast(NamedTuple):
    """All known outcomes of one treatment or endpoint, which `name` says if there are several."""

    name: str
    data: Observed
    effect: ObservedEffect


def set_aside(spec: Spec, request: Request) -> Request:
    """The request as that of a single arm, with the control's counts under `reference`."""
    if not spec.reference_arm or request.courses:
        return request
    if request.treatment and request.responders:
        raise InputError("--responders: is the same as --treatment here. Give one of the two.")
    if len(request.control) not in (0, 2 if spec.joint_rates else 1):
        times = "once for each endpoint, in order" if spec.joint_rates else "once"
        raise InputError(f"--control: give it {times}, with all the control patients so far.")
    counts = (scalars.flag_value("--control", scalars.counts_of, text) for text in request.control)
    return replace(
        request,
        control=(),
        treatment=(),
        responders=request.treatment or request.responders,
        reference=[Tally(patients, count, 0) for count, patients in counts],
    )


def _parts(found: Analysis) -> dict[str, Analysis]:
    return found.groups or found.by_endpoint or {"": found}


def contrasts(found: Analysis, reference: Sequence[Tally]) -> list[Contrast]:
    arms = _parts(found) if reference else {}
    contrasts = []
    for (name, arm), control in zip(arms.items(), cycle(reference)):
        if control.known and (own := arm.arms.get("treatment")):
            data = Observed(Size(control.known, own["patients"]), (control.count, own["responders"]))
            effect = rounded(observed_effect(data.size, data.counts, found.confidence), negligible=0)
            contrasts.append(Contrast(name, data, effect))
    return contrasts


def with_contrasts(found: Analysis, reference: Sequence[Tally]) -> Analysis:
    """The analysis as its JSON has it."""
    changes: dict[str, dict[str, Any]] = {}
    for name, data, effect in contrasts(found, reference):
        arm = _parts(found)[name]
        control = {"responders": data.counts[0], "patients": data.size.control}
        observed = ObservedBesideReference(**vars(arm.observed), **vars(effect))
        changes[name] = {"data": {"control": control} | arm.data, "observed": observed}

    def changed(parts: list[dict[str, Any]] | None) -> list[dict[str, Any]] | None:
        return parts and [each | changes.get(each["name"], {}) for each in parts]

    return replace(
        found, cohorts=changed(found.cohorts), endpoints=changed(found.endpoints), **changes.get("", {})
    )
