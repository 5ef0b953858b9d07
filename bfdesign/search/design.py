"""What a search returns: a rule with its parameters, or the reason why there is none."""

from dataclasses import dataclass, field

from ..exact.rule import Rule
from ..options.toxicity.endings import Boundary
from ..result import Code, Profile, Reason
from ..spec.models import Parameters


@dataclass
class Design:
    """A rule with the parameters that make it and what the search saw, or the reason why there is none."""

    rule: Rule | None
    parameters: Parameters
    search: dict[str, object] = field(default_factory=dict)
    profiles: list[Profile] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reason: Reason | None = None
    toxicity: Boundary | None = None
    # For a plan carried over to other sizes: that plan, and the sizes at which efficacy was narrowed.
    plan: "Design | None" = None
    narrowed: list[int] = field(default_factory=list)

    def failed(self, code: Code, message: str) -> "Design":
        self.rule, self.reason = None, Reason(code=code, message=message)
        return self
