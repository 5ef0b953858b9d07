"""From flags to a spec and to observed data."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..exact.lattice import Size
from ..spec.reading.document import parse_value
from ..spec.reading.source import Source
from ..spec.values import scalars
from ..tasks.analysis import Observed, read_arm
from .options import KEYS


def _name(parameter: str) -> str:
    return "--" + parameter.replace("_", "-")


def given_keys(values: Mapping[str, Any]) -> dict[str, str]:
    """The spec keys that flags set, each with its flag."""
    return {
        KEYS[name]: _name(name)
        for name, value in values.items()
        if name in KEYS and value not in (None, False)
    }


def with_flags(source: Source, values: Mapping[str, Any]) -> Source:
    flags = given_keys(values)
    changes = {
        KEYS[name]: parse_value(str(value), _name(name))
        for name, value in values.items()
        if KEYS.get(name) in flags
    }
    if "hypotheses.rates.control" in flags or "hypotheses.rates.treatment" in flags:
        flags["hypotheses.rates"] = "--rate-control and --rate-treatment"
    return source.changed(changes, flags)


def without_spec(two_arms: bool, values: Mapping[str, Any]) -> Source:
    """The spec that the flags stand for. Its sizes are still to be set."""
    directional = not two_arms or values["margin"] is not None
    data = {
        "design": f"{'two' if two_arms else 'single'}-arm-one-stage",
        "hypotheses": {
            "test": "direction" if directional else "BF-0" if values["lower_is_better"] else "BF+0"
        },
        "k": "1/3",
        "k_f": "3",
        "looks": ["100"],
    }
    if not two_arms and values["p0"] is None:
        raise InputError(
            "--p0: is missing. A single arm is tested against a rate, like --p0 0.2; or give a spec."
        )
    return with_flags(
        Source(data=data, flags={tuple(key.split(".")): _name(name) for name, key in KEYS.items()}), values
    )


def read_observed(control: str | None, treatment: str | None, responders: str | None) -> Observed:
    if responders is not None and control is None and treatment is None:
        count, patients = scalars.flag_value("--responders", read_arm, responders)
        return Observed(Size(0, patients), (0, count))
    if responders is not None or control is None or treatment is None:
        raise InputError(
            "Give the data as --control 38/60 --treatment 48/59, or for a single arm --responders 4/17."
        )
    arms = (
        scalars.flag_value("--control", read_arm, control),
        scalars.flag_value("--treatment", read_arm, treatment),
    )
    return Observed(Size(arms[0][1], arms[1][1]), (arms[0][0], arms[1][0]))
