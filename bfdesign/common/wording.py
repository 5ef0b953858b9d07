"""How numbers and figures are named and written, the same in every message and output."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction


def number(value: float) -> str:
    """A given number, in full and without noise: 0.025, 700, 1e-06 or 4/31."""
    return as_fraction(value) or f"{value:.12g}"


def as_fraction(value: float) -> str | None:
    """A number as a short fraction, such as 4/31, if it is one and its decimals do not end."""
    if not math.isfinite(value) or float(f"{value:.10g}") == float(f"{value:.12g}"):
        return None
    nearest = Fraction(value).limit_denominator(10_000)
    return str(nearest) if math.isclose(nearest, value, rel_tol=1e-11) and abs(value) < 100 else None


def percent(share: float) -> str:
    """A share in per cent, without the sign: 10 or 33.33."""
    return f"{100 * share:.6g}" if not as_fraction(share) else f"{100 * share:.4g}"


def threshold(value: float) -> str:
    """A threshold on BF01. A reciprocal is written as statisticians say it: 1/10."""
    reciprocal = 1 / value
    if 1.5 < reciprocal < 1e5 and math.isclose(reciprocal, round(reciprocal), rel_tol=1e-12):
        return f"1/{round(reciprocal)}"
    return number(value)


def probability(value: float, places: int = 4) -> str:
    """Rounded, but never to 0 or 1 unless it is."""
    least = 10.0**-places
    if 1e-100 < value < least / 2:
        return f"<{least:.{places}f}"
    return f">{1 - least:.{places}f}" if 1 - least / 2 < value < 1 - 1e-13 else f"{value:.{places}f}"


def equals(value: float) -> str:
    """A probability with its sign, as in "= 0.9568" or "> 0.9999"."""
    text = probability(value)
    return f"{text[0]} {text[1:]}" if text[0] in "<>" else f"= {text}"


def from_log(log_value: float) -> str:
    """A Bayes factor to four digits, even where a float would overflow."""
    if abs(log_value) < math.log(1e4):
        return f"{math.exp(log_value):.4g}"
    exponent, rest = divmod(log_value / math.log(10), 1)
    digits, carry = f"{10**rest:.3e}".split("e")
    return f"{digits}e{int(exponent) + int(carry):+03d}"


def listed(items: Iterable[object], last: str = "and") -> str:
    *first, final = [*map(str, items)] or [""]
    return f"{', '.join(first)} {last} {final}" if first else final


def shortened(names: Sequence[str], most: int) -> list[str]:
    """Names of about that many characters at most. No two are cut so short that they become alike."""

    def at_the_end(name: str) -> str:
        return name if len(name) <= most else f"{name[: most - 1]}…"

    def in_the_middle(name: str) -> str:
        return name if len(name) <= most else f"{name[: most // 3]}…{name[most // 3 + 1 - most :]}"

    for cut in (at_the_end, in_the_middle):
        if len(set(short := list(map(cut, names)))) == len(set(names)):
            return short
    return [f"{number}. {in_the_middle(name)}" for number, name in enumerate(names, 1)]


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def flag_name(argument: str) -> str:
    """The command's flag for an argument of the API: --n-max for n_max."""
    return "--" + argument.replace("_", "-")


def printable(text: str) -> str:
    """A user's text with its control characters spelled out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() or c in "\u00a0\u200c\u200d" else ascii(c)[1:-1] for c in text)


_PLAIN_SIGNS = {
    "≥": ">=",
    "≤": "<=",
    "≠": "!=",
    "−": "-",
    "–": "-",
    "·": "*",
    "²": "^2",
    "…": "...",
    "\u00a0": " ",
    "“": '"',
    "”": '"',
}


def encodable(text: str, encoding: str) -> str:
    """Text for a console that may lack some characters: signs in ASCII, and anything else as its escape."""

    def character(c: str) -> str:
        return c if c.encode(encoding, "ignore") else _PLAIN_SIGNS.get(c) or ascii(c)[1:-1]

    return text if text.isascii() else "".join(map(character, text))


_GRADES = ((100, "extreme"), (30, "very strong"), (10, "strong"), (3, "moderate"), (1, "weak"))


def grade(log_bf01: float) -> str:
    """A Bayes factor in Jeffreys' words. Within a relative 1e-9 it has reached a grade."""
    if abs(log_bf01) <= 1e-9:
        return "no evidence either way"
    strength = next(word for least, word in _GRADES if abs(log_bf01) >= math.log(least) - 1e-9)
    return f"{strength} evidence for {'H0' if log_bf01 > 0 else 'H1'}"


def simulation_notice(trials: int) -> str:
    return (
        "This basket has too many outcomes to enumerate, so its probabilities are simulated, from "
        f"{trials:,} trials per scenario with a fixed seed. Their standard errors are at most "
        f"{0.5 / math.sqrt(trials):.2g}."
    )
