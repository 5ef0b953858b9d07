"""What a search returns: a rule with its parameters, or the reason why there is none."""

from dataclasses import dataclass, field, replace
from typing import TypeVar

from ..exact.rule import Rule
from ..result import Code, Profile, Reason
from ..spec.models import Parameters

T = TypeVar("T")


@dataclass
class Design:
    """A rule with its parameters and the record of its search, or the reason why there is no rule."""

    rule: Rule | None
    parameters: Parameters
    search: dict[str, object] = field(default_factory=dict)
    profiles: list[Profile] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reason: Reason | None = None
    # What the options have added to the rule, such as a second boundary. Each is of a type of its own.
    additions: tuple[object, ...] = ()

    def failed(self, code: Code, message: str) -> "Design":
        self.rule, self.reason = None, Reason(code=code, message=message)
        return self

    def added(self, kind: type[T]) -> T | None:
        """The addition of this type, if there is one."""
        return next((each for each in self.additions if isinstance(each, kind)), None)

    def adding(self, addition: object) -> "Design":
        """A copy with this addition, in place of any other of its type."""
        others = (each for each in self.additions if type(each) is not type(addition))
        return replace(self, additions=(*others, addition))
