"""What a search returns: a trial with its parameters, or the reason why there is none."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..exact.rule import Rule
from ..result import Profile
from ..result.model import Code, Reason
from ..spec.models import Parameters
from ..trial.kinds import Trial
from ..trial.toxicity.endings import Boundary
from .targets import Miss

# Entries of the search's record that take a search of their own, which only a design that is shown needs.
Extras = dict[str, Callable[[], object]]


class AsRun(NamedTuple):
    """A trial at its actual sample sizes. At those in `narrowed`, efficacy was made stricter."""

    trial: Trial
    parameters: Parameters
    narrowed: list[int]


class Amended(NamedTuple):
    """The trial as it stood before one amendment, and after it unless no size meets its targets."""

    before: AsRun
    after: AsRun | None
    power_limit: float | None
    conditional_error: float | None


@dataclass(frozen=True)
class Design:
    """The trial as planned, with the record of its search, and as it ran if the spec says so."""

    trial: Trial | None
    parameters: Parameters
    search: Mapping[str, object] = field(default_factory=dict)
    profiles: Sequence[Profile] = ()
    warnings: Sequence[str] = ()
    reason: Reason | None = None
    as_run: AsRun | None = None
    extras: Extras = field(default_factory=dict)
    amendments: Sequence[Amended] = ()
    # The target that stood in the way of any design, if the search can single one out.
    miss: Miss | None = None

    def record_of_search(self) -> dict[str, object]:
        """`search`, with the extras that apply."""
        found = {name: find() for name, find in self.extras.items()}
        return {**self.search, **{name: value for name, value in found.items() if value is not None}}


@dataclass
class RuleDesign:
    """The design of one arm or one comparison, while its rule is being searched."""

    rule: Rule | None
    parameters: Parameters
    search: dict[str, object] = field(default_factory=dict)
    profiles: list[Profile] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reason: Reason | None = None
    toxicity: Boundary | None = None
    extras: Extras = field(default_factory=dict)
    miss: Miss | None = None

    def failed(self, code: Code, message: str, miss: Miss | None = None) -> "RuleDesign":
        self.rule, self.reason = None, Reason(code=code, message=message)
        self.miss = miss
        return self

    def as_design(self, trial: Trial | None) -> Design:
        return Design(
            trial,
            self.parameters,
            self.search,
            self.profiles,
            self.warnings,
            self.reason,
            extras=self.extras,
            miss=self.miss,
        )
