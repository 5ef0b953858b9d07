"""Other values for an amended trial. They go into its last amendment, and the registered plan stays."""

from collections.abc import Mapping
from dataclasses import replace

from ..spec.reading.source import KeyPath, Source, with_value

POWER_KEYS = ("targets.power", "targets.freq_power")
# The keys to which an amendment gives new values.
AMENDABLE = ("hypotheses.p1", "hypotheses.rates", "priors.design.h1", "dropout", *POWER_KEYS)
FINAL = "amendments.final"


def is_under(key: str, *sections: str) -> bool:
    """Whether a dotted key is one of these, or a part of one."""
    return f"{key}.".startswith(tuple(f"{each}." for each in sections))


def changed(source: Source, changes: Mapping[str, object], flags: Mapping[str, str]) -> Source:
    """As `Source.changed`, but the last amendment, if there is one, takes the keys that it can have.

    A final size replaces its power targets and any actual final size, and a power target its final size.
    """
    if not (written := source.value_of("amendments")):
        return source.changed(changes, flags)
    *earlier, last = written if isinstance(written, list) else [written]
    paths: dict[str, KeyPath] = {
        key: tuple(key.removeprefix("amendments.").split("."))
        for key in changes
        if key.startswith("amendments.") or is_under(key, *AMENDABLE)
    }
    others = {key: value for key, value in changes.items() if key not in paths}
    sections = {path[0] for path in paths.values()}
    if "final" in sections:
        last = with_value(last, ("targets",), None)
        others = {"actual.final": None} | others
    if "targets" in sections:
        last = with_value(last, ("final",), None)
    for key, path in paths.items():
        last = with_value(last, path, changes[key])
    source = source.changed({"amendments": [*earlier, last]} | others, flags)
    named = {("amendments", len(earlier), *path): flags[key] for key, path in paths.items() if key in flags}
    return replace(source, flags=source.flags | named)
