"""What the flags of `power` make of an amended trial: they change its last amendment, and never its plan."""

from collections.abc import Iterator

from ..common.figures import figure
from ..common.wording import flag_name, number
from ..errors import InputError
from ..exact.lattice import Size
from ..loading.spec import build
from ..result import Result, figures_of
from ..search.targets import holds
from ..spec.models import Spec
from ..spec.reading.document import parse_value
from ..tasks import in_force
from ..tasks.fixed_spec import written_size
from ..tasks.sweep_axes import whole_value
from .spec_flags import KEYS, Flags, given_keys

_INTERIMS_STAY = (
    "an amended trial keeps its interim analyses. For another final size, give --n, or --n1 and --n2. For "
    "interim analyses that came at other sizes, add actual.interims to the spec"
)
_REFUSED = {
    "interim": _INTERIMS_STAY,
    "looks": _INTERIMS_STAY,
    "sizes": "is for the cohorts of a basket. Give --n, or --n1 and --n2",
    "stop_at": "is for a trial as it was planned. For an amended trial that ends there, add actual.final to "
    "the spec, and calibrate it",
    "design_h0": "an amendment cannot change it. For the figures under another prior, run bfdesign sweep "
    "--hold --vary priors.design.h0=PRIOR",
}


def check_flags(values: Flags) -> None:
    for name, message in _REFUSED.items():
        if values.get(name) is not None:
            raise InputError(f"{flag_name(name)}: {message}.")
    for key, flag in given_keys(values).items():
        if not in_force.is_under(key, *in_force.AMENDABLE):
            raise InputError(
                f"{flag}: would change the registered plan, which an amended trial keeps. To try it on the "
                "plan, give a copy of the spec without its amendments."
            )


def ending_at(spec: Spec, final: Size | int, flags: str) -> Spec:
    size = written_size(final) if isinstance(final, Size) else final
    return build(in_force.changed(spec.source, {in_force.FINAL: size}, {in_force.FINAL: flags}))


def planned_for(spec: Spec, values: Flags) -> Spec:
    """The spec with the rates and the design prior of the flags in force."""
    flags = given_keys(values)
    source = spec.source
    for key in flags:
        source = in_force.changed(source, whole_value(key, spec), {})
    changes = {key: parse_value(str(values[name]), flags[key]) for name, key in KEYS.items() if key in flags}
    return build(in_force.changed(source, changes, flags))


def missed_power(stated: Spec, result: Result) -> Iterator[str]:
    """An amendment whose size is fixed has no target, so the result itself cannot say that one is missed."""
    assert stated.amendments
    for name, target in (stated.amendments[-1].targets or {}).items():
        if not holds(name, value := figures_of(result)[name], target):
            power = "conditional power" if result.given else "power"
            yield (
                f"The {power} is {figure(name, value, target)}, below the amendment's targets.{name} of "
                f"{number(target)}."
            )
