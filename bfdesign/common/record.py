"""The base of the models that a result is made of."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, strict=True, allow_inf_nan=False)


class Addition(Record):
    """What an option adds to a result."""

    def figures(self) -> dict[str, float | None]:
        """The figures that targets and tables refer to by name."""
        return {}

    def keys_fixing(self) -> dict[str, object]:
        """The spec keys that fix what a search found for the option."""
        return {}
