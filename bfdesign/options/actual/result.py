"""The `error_rates` key of an analysis at other sample sizes than planned."""

from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorRates:
    """The type-I errors and powers by name. `planned_cutoffs` is None unless they meet the type-I target."""

    planned: dict[str, float | None]
    actual: dict[str, float | None]
    planned_cutoffs: dict[str, float | None] | None
