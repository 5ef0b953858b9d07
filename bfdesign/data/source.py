"""The `source` key of the JSON."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Provenance:
    """What was read, and how. A data frame has no file and no hash, and standard input no file."""

    file: str | None
    sha256: str | None
    columns: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, object] = field(default_factory=dict)
