"""Columns that are not read, but whose content says that they may have been meant."""

from collections.abc import Iterator

from ..spec.models import Spec
from .arms import unread_arms
from .patient_file import PatientFile
from .roles import ARM
from .table import Extract


def rivals(table: Extract, file: PatientFile, spec: Spec) -> Iterator[str]:
    """The warnings for a table with a row per patient."""
    if ARM.name not in {*table.places, *file.named}:
        yield from unread_arms(table)
