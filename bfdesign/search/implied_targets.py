"""What the targets of a trial with several treatments ask of one treatment's rule."""

from typing import TypeVar

from ..spec.models import Spec
from ..trial.treatments.figures import shares_control

S = TypeVar("S", bound=Spec)


def sidak_level(spec: Spec, familywise: float) -> float:
    """The type-I error per treatment that keeps the family-wise error, even with a shared control."""
    return familywise if spec.fixed_sequence else 1 - (1 - familywise) ** (1 / spec.groups)


def with_implied_targets(spec: S, level: float | None = None) -> S:
    """A copy with those targets. `level` is a type-I error per treatment to try in place of Šidák's."""
    jointly = ["selection"] if spec.targets.selection and spec.look_count == 1 else []
    if familywise := spec.targets.familywise:
        is_direct = shares_control(spec) and spec.searches_jointly
        level = familywise if is_direct else level or sidak_level(spec, familywise)
        spec = spec.with_keys({"targets.freq_type1": min(level, spec.targets.freq_type1 or level)})
        jointly += ["familywise"] if is_direct else []
    return spec.but(targets=spec.targets.searching_jointly(*jointly))
