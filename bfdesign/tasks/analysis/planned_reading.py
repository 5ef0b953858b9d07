"""A patient list, read as the spec says unless a flag says otherwise."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Self, cast

from ...common.wording import listed
from ...data.filters import listed_values
from ...data.headings import squeezed
from ...data.patient_file import PatientFile
from ...data.sheet import as_value
from ...data.source import Provenance
from ...data.table import Extract
from ...errors import InputError
from ...spec.analysis import HANDLINGS
from ...spec.models import Spec
from .patient_list import Followed, follow, follow_otherwise, table_of
from .request import Request
from .standing import OtherHandling, Overridden, Standing
from .subject import Subject, standing_of


def _by_the_spec(spec: Spec, flagged: PatientFile) -> PatientFile:
    """A flag takes the place of its key, and --column that of its own role."""
    keys: dict[str, Any] = spec.data.given | {"not_evaluable": spec.analysis.not_evaluable} | flagged.given
    file = PatientFile(flagged.source, **keys)
    if spec.data.columns:
        return replace(file, columns=spec.data.columns | flagged.named)
    return file


@contextmanager
def _naming_the_section(spec: Spec | None) -> Iterator[None]:
    """A refusal speaks of flags, which the user may never have typed."""
    try:
        yield
    except InputError as error:
        if spec is None or not (keys := spec.data.given):
            raise
        raise InputError(
            f"{error}\nThe spec's data section gives {listed(keys)}. Each key there stands for its flag."
        ) from None


@dataclass(frozen=True)
class ListRead:
    """A list's table. `flagged` has the flags alone, and `file` the spec's keys too."""

    flagged: PatientFile
    file: PatientFile
    table: Extract
    source: Provenance

    @classmethod
    def of(cls, subject: Subject | None, data: object, flags: Mapping[str, Any]) -> Self:
        flagged = PatientFile(data, **flags)
        if subject is None or data is None:
            return cls(flagged, flagged, *table_of(flagged, None))
        spec = subject.spec
        with _naming_the_section(spec):
            file = _by_the_spec(spec, flagged)
            return cls(flagged, file, *table_of(file, subject.trial, spec.endpoint_names))

    @property
    def is_guessed(self) -> bool:
        """Whether any column was found by its heading alone."""
        return bool(self.table.places.keys() - self.file.named.keys())

    @property
    def section(self) -> dict[str, object]:
        """The spec's `data` that confirms this reading. A filter's values are None if they identify."""
        options = {name: value for name, value in self.source.options.items() if name != "not_evaluable"}
        return {"columns": self.file.named | dict(self.source.columns), **options}


def _values(written: object) -> set[object]:
    return set(map(as_value, listed_values(written)))


def _conditions(where: Mapping[str, object]) -> dict[str, set[object]]:
    return {squeezed(heading): _values(values) for heading, values in where.items()}


def _overridden(spec: Spec, read: ListRead) -> Iterator[Overridden]:
    """The handling of the patients, and the keys that define the endpoint."""
    plan, flagged = spec.data, read.flagged
    handling = flagged.choice("not_evaluable", *HANDLINGS)
    if spec.analysis.not_evaluable and handling not in (None, spec.analysis.not_evaluable):
        yield Overridden("not_evaluable", spec.analysis.not_evaluable, handling)
    if (
        plan.responses
        and flagged.responses is not None
        and _values(plan.responses) != _values(flagged.responses)
    ):
        yield Overridden("responses", listed_values(plan.responses), listed_values(flagged.responses))
    used = cast("Mapping[str, object]", read.source.options.get("where"))
    if plan.where and flagged.where and _conditions(plan.where) != _conditions(used):
        planned = {heading: listed_values(values) for heading, values in plan.where.items()}
        yield Overridden("where", planned, used)
    for role, heading in (plan.columns or {}).items():
        named = flagged.named.get(role, heading)
        if role in ("outcome", "second") and squeezed(named) != squeezed(heading):
            yield Overridden(f"columns.{role}", heading, named)


def _other_handling(
    subject: Subject, request: Request, file: PatientFile, followed: Followed
) -> OtherHandling:
    """It has no groups if the list cannot be analysed in that way."""
    used = file.choice("not_evaluable", *HANDLINGS)
    (other,) = set(HANDLINGS) - {used}
    try:
        otherwise = follow_otherwise(
            followed, replace(file, not_evaluable=other), subject.spec, subject.trial
        )
        standing = standing_of(subject, replace(request, strata=()), otherwise)
    except InputError:
        return OtherHandling(other)
    return OtherHandling(other, standing.groups, standing.selected)


def standing_of_a_list(subject: Subject, request: Request, read: ListRead) -> tuple[Standing, Followed]:
    with _naming_the_section(subject.spec):
        followed = follow(read.table, read.source, read.file, subject.spec, subject.trial)
    standing = standing_of(subject, request, followed, list(_overridden(subject.spec, read)))
    if followed.patients.excluded or followed.patients.failures:
        standing = replace(standing, other_handling=_other_handling(subject, request, read.file, followed))
    return standing, followed
