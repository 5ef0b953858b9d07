"""What a spec's models are made of: keys that read their own values, and sections of keys."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, is_dataclass
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import core_schema

from ..exact.beta import Beta


@dataclass(frozen=True)
class Key:
    """A key's reader, the name of its form in the JSON Schema, and its description.

    `designs` narrows the key to some of the designs that share its model.
    """

    read: Callable[[Any], Any] | None
    form: str
    description: str
    designs: Collection[str] | None

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> Any:
        return core_schema.no_info_plain_validator_function(self.read) if self.read else handler(kind)


def key(
    default: Any,
    read: Callable[[Any], Any],
    form: str,
    description: str,
    designs: Collection[str] | None = None,
    name: str | None = None,
) -> Any:
    field = Field(default=default, alias=name)
    field.metadata.append(Key(read, form, description, designs))
    return field


def section(model: "type[Section]", description: str, designs: Collection[str] | None = None) -> Any:
    field: Any = Field(default_factory=model.model_construct)
    field.metadata.append(Key(None, "section", description, designs))
    return field


@dataclass(frozen=True)
class Entry:
    """A key as one design has it."""

    attribute: str
    key: Key
    section: "type[Section] | None"


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def entries(cls, design: str) -> dict[str, Entry]:
        """The keys that this design takes here."""
        found = {}
        for attribute, info in cls.model_fields.items():
            (key,) = info.metadata
            if key.designs is None or design in key.designs:
                inner: Any = None if key.read else info.annotation
                found[info.alias or attribute] = Entry(attribute, key, inner)
        return found

    def written(self, design: str) -> dict[str, Any]:
        """Plain data that reads back as this section."""
        values = {name: getattr(self, entry.attribute) for name, entry in self.entries(design).items()}
        data = {name: v.written(design) if isinstance(v, Section) else plain(v) for name, v in values.items()}
        return {name: value for name, value in data.items() if value is not None and value != {}}

    def but(self, **changes: Any) -> Self:
        """A copy with other values, which are not validated."""
        return self.model_copy(update=changes)


def plain(value: Any) -> Any:
    """A value as JSON holds it."""
    if isinstance(value, Beta):
        return [plain(value.a), plain(value.b)]
    if is_dataclass(value):
        return {name: plain(part) for name, part in vars(value).items() if part is not None}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
