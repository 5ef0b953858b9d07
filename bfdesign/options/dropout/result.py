"""The `enrol` key of a result."""

from typing import Any

from pydantic import SerializerFunctionWrapHandler, model_serializer

from ...common.record import Record


class Enrolment(Record):
    """The patients to enrol in the whole trial, and in two arms those of each."""

    total: int
    control: int | None = None
    treatment: int | None = None

    @model_serializer(mode="wrap")
    def _without_missing_arms(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in serialise(self).items() if value is not None}
