"""What a spec's models are made of: keys that read their own values, and sections of keys."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, is_dataclass, replace
from functools import cache, partial
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from ..exact.beta import Beta
from ..exact.mixture import Mixture
from .values import scalars
from .values.compounds import Reader

SHORT_FORM = "for_both"


@dataclass(frozen=True)
class Key:
    """A key's reader, the name of its form in the JSON Schema, and its description.

    The schema takes the bounds of its numbers from the reader, which declares them with `takes`.
    `words` are values that it takes besides its form. A key `on_request` is only in the designs that list it.
    """

    read: Reader | None
    form: str
    description: str
    on_request: bool = False
    words: tuple[str, ...] = ()

    def __get_pydantic_core_schema__(self, kind: object, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read) if self.read else handler(kind)


def key(
    default: object,
    read: Reader,
    form: str,
    description: str,
    on_request: bool = False,
    words: tuple[str, ...] = (),
    name: str | None = None,
) -> Any:
    field: Any = Field(default=default, alias=name)
    field.metadata.append(Key(read, form, description, on_request, words))
    return field


def choice(options: tuple[str, ...], description: str, on_request: bool = False, **aliases: str) -> Any:
    """A key that takes one of a few words, by default the first."""
    read = partial(scalars.choice, options=options, aliases=aliases)
    return key(options[0], read, "choice", description, on_request, (*options, *aliases))


def section(model: "type[Section]", description: str = "", on_request: bool = False) -> Any:
    field: Any = Field(default_factory=model.model_construct)
    field.metadata.append(Key(None, "section", description or model.about, on_request))
    return field


@dataclass(frozen=True)
class DeclaredKey:
    """A key as one design has it."""

    attribute: str
    key: Key
    section: "type[Section] | None"


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    about: ClassVar[str] = ""
    # Whether a stray key is never taken to belong here, since that would add a rule or lose a value in text.
    is_never_guessed: ClassVar[bool] = False
    # The keys and values that writing none for the whole section stands for. By default it is left out.
    if_none: ClassVar[tuple[tuple[str, str], ...]] = ()
    # Whether one prior may be written in place of its keys. That is then read as its key `SHORT_FORM`.
    takes_one_prior: ClassVar[bool] = False
    # Keys of a base model that this one does not take.
    unused: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def entries(cls, requested: Collection[str]) -> Mapping[str, DeclaredKey]:
        """The keys here, for a design that requests these. A section with no keys is left out."""
        return cls._entries(tuple(requested))

    @classmethod
    @cache
    def _entries(cls, requested: tuple[str, ...]) -> Mapping[str, DeclaredKey]:
        found = {}
        for attribute, info in cls.model_fields.items():
            (key,) = info.metadata
            inner: Any = None if key.read else info.annotation
            is_taken = (attribute in requested or not key.on_request) and attribute not in cls.unused
            if is_taken and (not inner or inner.entries(requested)):
                found[info.alias or attribute] = DeclaredKey(attribute, key, inner)
        return found

    @classmethod
    def all_keys(cls, requested: Collection[str], prefix: str = "") -> dict[str, DeclaredKey]:
        """The same with the keys of inner sections, each by its dotted path."""
        found = {}
        for name, entry in cls.entries(requested).items():
            found[prefix + name] = entry
            if entry.section:
                found |= entry.section.all_keys(requested, f"{prefix}{name}.")
        return found

    def written(self, requested: Collection[str]) -> Any:
        """Plain data that reads back as this section."""
        if self.takes_one_prior and (prior := getattr(self, SHORT_FORM)):
            return plain(prior)
        values = {name: getattr(self, entry.attribute) for name, entry in self.entries(requested).items()}
        data = {
            name: v.written(requested) if isinstance(v, Section) else plain(v) for name, v in values.items()
        }
        return {name: value for name, value in data.items() if value is not None and value != {}}

    def with_keys(self, values: Mapping[str, object]) -> Self:
        """A copy with other values under dotted keys, such as search.n_max. They are not validated."""
        copy = self
        attributes = {info.alias or name: name for name, info in type(self).model_fields.items()}
        for dotted, value in values.items():
            name, _, inner = dotted.partition(".")
            if inner:
                value = getattr(copy, attributes[name]).with_keys({inner: value})
            copy = copy.but(**{attributes[name]: tuple(value) if isinstance(value, list) else value})
        return copy

    def but(self, **changes: object) -> Self:
        """A copy with other values, which are not validated."""
        return self.model_copy(update=changes)


def plain(value: object) -> Any:
    """A value as JSON holds it."""
    if isinstance(value, Beta | Mixture) and value.origin:
        stated = {name: plain(part) for name, part in value.origin.written().items()}
        return stated | {"fitted": plain(replace(value, origin=None))}
    if isinstance(value, Beta):
        return [plain(value.a), plain(value.b)]
    if isinstance(value, Mixture):
        return [
            {"weight": weight} | (plain(part) if part.origin else {"a": plain(part.a), "b": plain(part.b)})
            for weight, part in value.parts
        ]
    if is_dataclass(value):
        return {name: plain(part) for name, part in vars(value).items() if part is not None}
    if isinstance(value, dict):
        return {name: plain(part) for name, part in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def without_fits(data: Any) -> Any:
    """A spec's plain data with its priors only as they were stated."""
    if isinstance(data, dict):
        return {key: without_fits(item) for key, item in data.items() if key != "fitted"}
    return list(map(without_fits, data)) if isinstance(data, list) else data
