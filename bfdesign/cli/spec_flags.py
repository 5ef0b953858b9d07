"""Translates command-line flags into the keys of a spec."""

from collections.abc import Mapping

from ..common.wording import flag_name
from ..designs.registry import default_spec
from ..errors import InputError
from ..spec.reading.document import parse_value
from ..spec.reading.source import Source
from ..spec.values.priors import is_one_prior

# A command's parameters, by name.
Flags = Mapping[str, object]


# The spec key that each flag sets.
KEYS = {
    "test": "hypotheses.test",
    "p0": "hypotheses.p0",
    "p1": "hypotheses.p1",
    "rate_control": "hypotheses.rates.control",
    "rate_treatment": "hypotheses.rates.treatment",
    "margin": "hypotheses.margin",
    "lower_is_better": "hypotheses.lower_is_better",
    "analysis_h0": "priors.analysis.h0",
    "analysis_h1": "priors.analysis.h1",
    "design_h0": "priors.design.h0",
    "design_h1": "priors.design.h1",
    "k": "k",
    "k_f": "k_f",
    "k_ce": "k_ce",
}


def given_keys(values: Flags) -> dict[str, str]:
    """The spec keys that flags set, each with its flag."""
    return {
        KEYS[name]: flag_name(name)
        for name, value in values.items()
        if name in KEYS and value not in (None, False)
    }


def with_flags(source: Source, values: Flags) -> Source:
    flags = given_keys(values)
    changes = {
        KEYS[name]: parse_value(str(value), flag_name(name))
        for name, value in values.items()
        if KEYS.get(name) in flags
    }
    if "hypotheses.rates.control" in flags or "hypotheses.rates.treatment" in flags:
        flags["hypotheses.rates"] = "--rate-control and --rate-treatment"
    for role in ("priors.analysis", "priors.design"):
        # A flag changes the prior of one hypothesis, and the other keeps the one that served both.
        if is_one_prior(both := source.value_of(role)) and flags.keys() & {f"{role}.h0", f"{role}.h1"}:
            has_h0 = str(source.value_of("hypotheses.test")).lower() not in ("point", "two-sided")
            source = source.changed({role: {"h0": both, "h1": both} if has_h0 else {"h1": both}})
    return source.changed(changes, flags)


def without_spec(two_arms: bool, values: Flags) -> Source:
    """The spec that the flags describe. Its sample sizes are still to be set."""
    data = default_spec(two_arms, values["margin"] is not None, bool(values["lower_is_better"]))
    data["looks"] = ["100"]
    if not two_arms and values["p0"] is None:
        raise InputError(
            "--p0: is missing. A single arm is tested against a rate, like --p0 0.2; or give a spec."
        )
    return with_flags(
        Source(data=data, flags={tuple(key.split(".")): flag_name(name) for name, key in KEYS.items()}),
        values,
    )


def states_no_test(values: Flags) -> bool:
    """Whether the flags leave the null hypothesis unspecified."""
    return all(values[name] is None for name in ("p0", "test", "margin", "analysis_h0"))


def for_summaries_alone(values: Flags) -> Source:
    """A single-arm spec that carries the prior. Its null hypothesis is a placeholder, and is never shown."""
    return without_spec(False, {**values, "p0": "0.5", "test": "point"})
