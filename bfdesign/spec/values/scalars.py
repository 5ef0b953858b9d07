"""Numbers, switches and named choices as people type them, in specs and flags alike."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from difflib import SequenceMatcher, get_close_matches
from fractions import Fraction
from functools import partial
from typing import TypeVar

from ...common.wording import listed, number
from .. import limits
from ..reading.document import key_name
from ..reading.source import Problem, Source
from .bounds import LARGEST_EXPONENT, Bounds, takes
from .not_offered import not_offered

T = TypeVar("T")
V = TypeVar("V")

_DECIMAL = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]{1,3})?"
_NUMBER = re.compile(rf"([-+]?) ?({_DECIMAL}) ?(?:/ ?({_DECIMAL}) ?)?(%?)")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "⁄": "/", "∕": "/"})
_THOUSANDS = r"[1-9][0-9]{0,2}(?:%s[0-9]{3})+"
SWITCHES = dict.fromkeys(("true", "yes", "on", "t", "y"), True)
SWITCHES |= dict.fromkeys(("false", "no", "off", "f", "n"), False)

_MOST_PATIENTS = 2 * limits.ARM_SIZE
SIZE = Bounds(least=1, most=_MOST_PATIENTS, whole=True)
SHARE = Bounds(least=0, most=1)
PROBABILITY = Bounds(above=0, below=1)
NON_NEGATIVE = Bounds(least=0)
_COUNT = Bounds(least=0, most=_MOST_PATIENTS, whole=True)
_FUTILE_COUNT = Bounds(least=-1, most=limits.ARM_SIZE, whole=True)
_DROPOUT = Bounds(least=0, below=1)
_NULL_RATE = Bounds(least=limits.RATE_EDGE, most=1 - limits.RATE_EDGE)
# The edge of H0 is rounded to 15 decimals, and must not become 1.
_MARGIN = Bounds(least=-1 + 1e-15, most=1 - 1e-15)
_EFFICACY_THRESHOLD = Bounds(least=limits.THRESHOLDS[0], below=1)
_NULL_THRESHOLD = Bounds(least=1, most=limits.THRESHOLDS[1])


class Invalid(ValueError):
    """A value is wrong. The paths of its problems lead from the value to the parts at fault."""

    def __init__(self, *problems: str | Problem) -> None:
        self.problems = [Problem((), each) if isinstance(each, str) else each for each in problems]
        super().__init__(self.problems[0].message)


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, dict):
        text = "{" + ", ".join(f"{key}: {shown(item)}" for key, item in list(value.items())[:6]) + "}"
    elif isinstance(value, list | tuple):
        text = "[" + ", ".join(map(shown, value[:20])) + "]"
    else:
        text = "null" if value is None else str(value) or "an empty value"
    return text if len(text) <= 60 else text[:59] + "…"


def flag_value(flag: str, read: Callable[[V], T], text: V) -> T:
    """Read a flag's value as a spec's would be read."""
    try:
        return read(text)
    except Invalid as error:
        raise Source(flags={(): flag}).error(error.problems) from None


def _cleaned(value: object) -> str:
    text = " ".join(str(value).split()).lower()
    # Word turns 1/2 into one character. Normalising longer text would read 10² as 102.
    return (unicodedata.normalize("NFKC", text) if len(text) == 1 else text).translate(_SIGNS)


def exact(value: object) -> Fraction:
    """A finite number as a fraction, however it is written: 1/10, 80%, .8, 1e-3, 0,8."""
    text = _cleaned(value)
    if re.fullmatch(_THOUSANDS % "[ _'’]", text):
        text = re.sub(r"\D", "", text)
    if re.fullmatch(r"[-+]?\.?(inf|infinity|nan|na)", text):
        raise Invalid(f"{shown(value)} is not a finite number. Give one that is.")
    if any(re.fullmatch(_THOUSANDS % ",", part.strip(" %+-")) for part in text[:100].split("/")):
        readings = f"{text.replace(',', '')} or {text.replace(',', '.', 1)}"
        raise Invalid(f"{text} is ambiguous: the comma may mark thousands or decimals. Write {readings}.")
    if len(text) > 100 or not (found := _NUMBER.fullmatch(text)):
        raise Invalid(f"{shown(value)} is not a number. Write one like 3, 0.8, 80% or 1/10.")
    sign, above, below, percent = (part.replace(",", ".") for part in found.groups(""))
    if below and not Fraction(below):
        raise Invalid(f"{shown(value)} divides by zero. Write a finite number.")
    result = Fraction(sign + above) / Fraction(below or 1) / (100 if percent else 1)
    if result and not Fraction(1, 10**LARGEST_EXPONENT) < abs(result) < 10**LARGEST_EXPONENT:
        raise Invalid(f"{shown(value)} is beyond the range of finite numbers. Check the exponent.")
    return result


@takes(Bounds())
def real(value: object) -> float:
    return float(exact(value))


@takes(SIZE)
def whole(value: object, least: float | None = SIZE.least, most: float | None = SIZE.most) -> int:
    text = _cleaned(value)
    if re.fullmatch(_THOUSANDS % r"\.", text):
        remedy = f"Write {text.replace('.', '')}, or drop the decimals"
        raise Invalid(f"{shown(value)} is ambiguous: the point may mark thousands or decimals. {remedy}.")
    result = exact(text[:-1] if re.fullmatch(r"[0-9]+l", text) else value)  # R writes 60L.
    if result.denominator != 1 or "%" in text:
        raise Invalid(f"{shown(value)} is not a whole number. Give a count.")
    bounds = Bounds(least, most)
    if bounds.exceed(result):
        raise Invalid(f"{shown(value)} is too small. Give at least {least}.")
    if bounds.fall_short_of(result):
        per_arm = f" ({limits.ARM_SIZE:,} per arm)" if most == _MOST_PATIENTS else ""
        raise Invalid(f"{shown(value)} is over the limit of {most:,}{per_arm}. Give a smaller number.")
    return int(result)


@takes(_COUNT)
def count(value: object) -> int:
    return whole(value, _COUNT.least, _COUNT.most)


@takes(_FUTILE_COUNT)
def count_or_none(value: object) -> int:
    """A futility cut-off as a count, or -1 (also written none) if no count stops the trial."""
    return -1 if is_none(value) else whole(value, _FUTILE_COUNT.least, _FUTILE_COUNT.most)


def counts_of(text: str, most: int = limits.ARM_SIZE) -> tuple[int, int]:
    """Responders and patients, from 38/60."""
    parts = re.split(r"[/⁄]|\bof\b", text)
    if len(parts) != 2:
        raise Invalid(f"{shown(text)} is not responders/patients. Write it like 38/60.")
    responders, patients = whole(parts[0], least=0, most=most), whole(parts[1], most=most)
    if responders > patients:
        raise Invalid(f"{text} has more responders than patients. Write {patients}/{responders}?")
    return responders, patients


@takes(SHARE)
def share(value: object) -> float:
    """A probability, 0 and 1 included."""
    result = real(value)
    if result not in SHARE:
        percent = 1 < result <= 100 and "%" not in str(value)
        remedy = f"Write {number(result / 100)} or {number(result)}%." if percent else "Give a probability."
        raise Invalid(f"{shown(value)} is not between 0 and 1. {remedy}")
    return result


@takes(PROBABILITY)
def probability(value: object) -> float:
    """A probability strictly between 0 and 1."""
    if (result := share(value)) not in PROBABILITY:
        raise Invalid(f"{shown(value)} is not strictly between 0 and 1. Give a probability like 0.8 or 5%.")
    return result


@takes(_DROPOUT)
def dropout_share(value: object) -> float:
    if share(value) not in _DROPOUT:
        raise Invalid(f"{shown(value)} leaves no evaluable patient. Give a share like 10% or 0.1.")
    return share(value)


@takes(_NULL_RATE)
def null_rate(value: object) -> float:
    if (result := probability(value)) not in _NULL_RATE:
        raise Invalid(
            f"{shown(value)} is closer to 0 or 1 than the limit of {limits.RATE_EDGE}. "
            "Give a less extreme rate."
        )
    return result


@takes(NON_NEGATIVE)
def non_negative(value: object) -> float:
    if (result := real(value)) not in NON_NEGATIVE:
        raise Invalid(f"{shown(value)} is negative. Give 0 or more.")
    return result


@takes(_MARGIN)
def margin(value: object) -> float:
    if (result := real(value)) not in _MARGIN:
        raise Invalid(
            f"{shown(value)} is not between -1 and 1. It is a difference in rates: ten percentage points "
            "are 0.1."
        )
    return result if abs(result) > 1e-15 else 0.0


@takes(_EFFICACY_THRESHOLD)
def efficacy_threshold(value: object) -> float:
    if _EFFICACY_THRESHOLD.fall_short_of(result := real(value)):
        strong = f"k: 1/{number(result) if result > 1 else 10}"
        raise Invalid(f"{shown(value)} is not below 1. Efficacy is BF01 ≤ k, so strong evidence is {strong}.")
    if _EFFICACY_THRESHOLD.exceed(result):
        raise Invalid(
            f"{shown(value)} is under the limit of {limits.THRESHOLDS[0]}. Strong evidence is 1/10."
        )
    return result


@takes(_NULL_THRESHOLD)
def null_threshold(value: object) -> float:
    if _NULL_THRESHOLD.exceed(result := real(value)):
        usual = number(1 / result) if result > 0 else "3"
        raise Invalid(f"{shown(value)} is below 1. Evidence for H0 is a large BF01, so write {usual}.")
    if _NULL_THRESHOLD.fall_short_of(result):
        raise Invalid(
            f"{shown(value)} is over the limit of {limits.THRESHOLDS[1]}. Typical values are 3 and 10."
        )
    return result


def is_none(value: object) -> bool:
    """Whether a threshold or cut-off is switched off. In a list, null is the same."""
    return value is None or (isinstance(value, str) and value.strip().lower() == "none")


def _or_instead(value: object, read: Callable[[object], object], instead: object) -> object:
    return instead if is_none(value) else read(value)


def or_none(read: Callable[[object], object], instead: object) -> Callable[[object], object]:
    """A reader that also takes none, for the value that has the same effect."""
    return partial(_or_instead, read=read, instead=instead)


def switch(value: object) -> bool:
    if (result := SWITCHES.get(_cleaned(value))) is None:
        raise Invalid(f"{shown(value)} is neither true nor false. Write one of the two.")
    return result


def text(value: object, most: int = limits.NAME_LENGTH) -> str:
    if not isinstance(value, str):
        raise Invalid(f"{shown(value)} was read as a list or mapping. Put the text in quotes.")
    if len(value) > most:
        raise Invalid(f"is over the limit of {most:,} characters. Shorten it.")
    line = re.sub(r"\s*[\n\r\t\u2028\u2029]\s*", " ", value.strip())
    if any(unicodedata.category(c) in ("Cc", "Cs") or c in "\ufffe\uffff" for c in line):
        raise Invalid(f"{shown(line)} contains a control character. Remove it.")
    return line


def nearest(word: str, options: Iterable[str]) -> str | None:
    return next(iter(get_close_matches(word[:60], list(options), 1, 0.6)), None)


def misspelt(word: str, options: Iterable[str]) -> str | None:
    """The one option of which a word is a likely misspelling, if any.

    Names that merely look alike often mean the opposite, as type2 and type1 or nonbinding and binding do. So
    the two must have the same digits and first letter, and no other option may be as close.
    """

    def letters(name: str) -> str:
        return re.sub(r"[-_ ]", "", name[:60].lower())

    def is_slip(option: str) -> bool:
        written, meant = letters(word), letters(option)
        if written[:1] != meant[:1] or re.findall(r"\d", written) != re.findall(r"\d", meant):
            return False
        if min(len(written), len(meant)) < 4:
            return False
        kept = sum(block.size for block in SequenceMatcher(None, written, meant).get_matching_blocks())
        return max(len(written), len(meant)) - kept <= 1

    options = list(options)
    same = [option for option in options if letters(option) == letters(word)]
    found = same or list(filter(is_slip, options))
    return found[0] if len(found) == 1 else None


def choice(value: object, options: Iterable[str], aliases: Mapping[str, str] | None = None) -> str:
    """One of the options or their other names, in any letter case, with - or _."""
    named = {option: option for option in options}
    known = {key_name(name): option for name, option in (named | dict(aliases or {})).items()}
    if (written := key_name(_cleaned(value))) in known:
        return known[written]
    if message := not_offered(value):
        raise Invalid(message)
    close = misspelt(written, known)
    guess = f" Did you mean {known[close]}?" if close else ""
    raise Invalid(f"{shown(value)} is not one of {listed(named, 'or')}.{guess}")


def plot_format(text: str) -> str:
    return flag_value("--plot-format", lambda value: choice(value, ("png", "svg", "pdf")), text)
