"""The key `dropout`."""

from ...spec.base import BaseSpec
from ...spec.fields import key
from ...spec.values import scalars


class WithDropout(BaseSpec):
    dropout: float | None = key(
        None,
        scalars.dropout_share,
        "number",
        "The share of patients expected to give no outcome, like 10%. "
        "All other sizes count evaluable patients.",
    )

    @property
    def options(self) -> tuple[str, ...]:
        """Every result says how many patients to enrol, also where none drop out."""
        return (*super().options, "dropout")

    @property
    def planning_keys(self) -> tuple[str, ...]:
        return (*super().planning_keys, "dropout")
