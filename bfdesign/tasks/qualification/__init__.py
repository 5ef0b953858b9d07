"""The qualification of an installed copy: are its files intact, and does it give known figures?"""

from collections.abc import Sequence
from dataclasses import dataclass

from .cases import TriedCase
from .installation import Installation


@dataclass(frozen=True)
class Qualification:
    time: str
    installation: Installation
    cases: Sequence[TriedCase]

    @property
    def failed(self) -> list[TriedCase]:
        return [case for case in self.cases if not case.passes]

    @property
    def passes(self) -> bool:
        return not self.failed and not self.installation.changed

    def to_dict(self) -> dict[str, object]:
        return {
            "passes": self.passes,
            "time": self.time,
            "installation": self.installation,
            "cases": [case.to_dict() for case in self.cases],
        }
