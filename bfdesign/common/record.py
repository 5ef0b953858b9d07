"""The base of the models that a result is made of."""

from pydantic import BaseModel, ConfigDict


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True, strict=True, allow_inf_nan=False)
