"""What a sweep varies: from `key=values` to the values of a key."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, is_dataclass

from ..common.wording import listed, printable
from ..errors import InputError
from ..exact.beta import Beta
from ..exact.mixture import Mixture
from ..spec import limits
from ..spec.fields import SHORT_FORM, plain, without_fits
from ..spec.models import Spec
from ..spec.reading.document import key_name, parse_value
from ..spec.values import compounds, scalars
from ..spec.values.priors import ArmPriors

# These sections change no figure.
_NO_FIGURES = ("protocol.", "analysis.", "data.")
_OF_AN_ENDPOINT = re.compile(r"endpoints(\.(first|second)(\..+)?)?")


@dataclass(frozen=True)
class Axis:
    key: str
    values: list[object]

    @property
    def column(self) -> str:
        """A row has the design's own looks under `looks`."""
        return "looks_given" if self.key == "looks" else self.key


def read_axis(text: str, spec: Spec) -> Axis:
    written, _, values = text.partition("=")
    if not values.strip():
        examples = "k=1/3,1/10 or targets.power=0.7:0.9:0.05"
        raise InputError(f"--vary: {printable(text)} gives no values. Write it like {examples}.")
    path, is_a_study, name = written.partition(".studies.")
    key = ".".join(map(key_name, path.split("."))) + is_a_study + name.strip()
    # A key may leave out its section where it is unique: power for targets.power.
    keys, head = spec.all_keys(spec.requested()), key.split(".")[0]
    if spec.joint_rates and head in ("endpoints", "p0", "p1") and not _OF_AN_ENDPOINT.fullmatch(key):
        raise InputError(
            f"--vary {printable(key)}: say which endpoint's rate, as in endpoints.first.p1 or "
            "endpoints.second.p0."
        )
    matches = [each for each in keys if each.endswith(f".{head}") and not each.startswith(_NO_FIGURES)]
    if len(matches) > 1 and head not in keys:
        raise InputError(f"--vary {printable(key)}: could be {listed(matches, 'or')}. Write it in full.")
    key = matches[0] + key.removeprefix(head) if len(matches) == 1 and head not in keys else key
    return Axis(key, scalars.flag_value(f"--vary {key}", lambda text: _values(text, f"--vary {key}"), values))


def _values(text: str, flag: str) -> list[object]:
    if re.search(r"(^|[,;\s])0,\d+,0,\d", text):
        raise scalars.Invalid(
            f"{scalars.shown(text)} is ambiguous. Write decimals with a point, or part values by ;"
        )
    if re.fullmatch(r"[^:\[{(;,]+(:[^:\[{(;,]+){2}", text):
        first, last, every = map(scalars.exact, text.split(":"))
        return [
            str(plain(float(value))) for value in compounds.steps(first, every, last, limits.SWEEP_POINTS)
        ]
    parts = _split(text, ";")
    parts = parts if len(parts) > 1 else _split(text, ",")
    if not all(part.strip() for part in parts):
        raise scalars.Invalid(f"{scalars.shown(text)} has an empty value. Remove the extra comma.")
    return [parse_value(part, flag) for part in parts]


def _split(text: str, separator: str) -> list[str]:
    """At the separators that stand outside all brackets."""
    parts, depth = [""], 0
    for character in text:
        depth += (character in "[{(") - (character in "]})")
        if character == separator and not depth:
            parts.append("")
        else:
            parts[-1] += character
    return parts


def cell(value: object) -> float | str:
    """A value as the table has it: a number where it is one."""
    try:
        return plain(scalars.real(value))  # type: ignore[no-any-return]
    except scalars.Invalid:
        return scalars.shown(value)


def whole_value(key: str, spec: Spec) -> dict[str, object]:
    """To vary a part of a value, such as allocation.treatment, the rest must be written out."""
    if key.startswith("endpoints.") and spec.joint_rates:
        return {"endpoints": dict(zip(("first", "second"), spec.to_dict()["endpoints"], strict=True))}
    whole, _, part = key.rpartition(".")
    value: object = spec
    names = whole.split(".")
    for depth, name in enumerate(names, 1):
        value = getattr(value, name, None)
        if short := getattr(value, SHORT_FORM, None):
            value = short
        if isinstance(value, Beta | Mixture) and value.origin:  # Each point fits it anew.
            return {".".join(names[:depth]): without_fits(plain(value))}
    if isinstance(value, Beta):
        shapes = {"a": value.a, "b": value.b}
        return {whole: shapes if part in shapes else {"mean": value.mean, "ess": value.a + value.b}}
    return {whole: plain(value)} if is_dataclass(value) and not isinstance(value, ArmPriors | Mixture) else {}


def added_targets(spec: Spec, axes: Sequence[Axis]) -> Iterator[str]:
    """A warning where a target is varied that the spec lacks, while it has that of the other kind."""
    given = spec.targets.bounds if spec.design_priors else {}
    for name in (axis.key.removeprefix("targets.") for axis in axes if axis.key.startswith("targets.")):
        twin = name.removeprefix("freq_") if name.startswith("freq_") else f"freq_{name}"
        if twin in given and name not in given:
            yield (
                f"--vary targets.{name} adds a second target, since the spec has targets.{twin}, which still "
                f"applies. To move that one, vary {twin}."
            )
