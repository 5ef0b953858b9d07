"""The keys that give a design other sizes, or another schedule of looks."""

from dataclasses import dataclass

from ..errors import InputError
from ..exact.lattice import Size
from ..spec.fields import plain
from ..spec.models import Spec
from ..spec.values import compounds, scalars
from ..spec.values.compounds import Schedule
from .fixed_spec import written_size


@dataclass(frozen=True)
class Sizes:
    """The sizes that were asked for. What is None stays as planned."""

    final: Size | int | None = None
    interim: int | None = None
    looks: object = None
    # In a design of cohorts, the final size of each.
    finals: tuple[int, ...] = ()

    def settle(self, spec: Spec) -> bool:
        """Whether these sizes and the spec together fix the design, so that nothing needs calibrating."""
        known = (
            spec.sizes
            or any(spec.cohort_looks)
            or self.looks
            or self.finals
            or (self.final and (self.interim or spec.look_count == 1))
        )
        return spec.fixes_thresholds and bool(known)

    def changes(self, spec: Spec) -> dict[str, object]:
        """The keys to change in a spec that fixes its thresholds."""
        if not spec.has_rule:
            return {"search": None} | (
                {} if self == Sizes() else spec.keys_for_cohorts(self._of_cohorts(spec))
            )
        if self.finals:
            raise InputError("--sizes: is for the cohorts of a basket. Give --n, or --n1 and --n2.")
        looks = self.looks or self._looks(spec)
        count = len(looks) if isinstance(looks, list) else 3
        replaced: dict[str, object] = {"actual": None} if self != Sizes() else {}
        return {"looks": looks, "search": None} | replaced | spec.keys_for_looks(count)

    def _of_cohorts(self, spec: Spec) -> list[list[int]]:
        """Each cohort's looks. It keeps the planned interim analyses that come before its new end."""
        if self.looks:
            sizes = spec.sizes_of(scalars.flag_value("--looks", compounds.looks, self.looks))
            return [[size.total for size in sizes]] * spec.groups
        if self.finals and len(self.finals) != spec.groups:
            raise InputError(f"--sizes: give one for each of the {spec.groups} cohorts, in order.")
        found = []
        for index, planned in enumerate(spec.cohort_looks):
            final = self.finals[index] if self.finals else spec.size_of(self.final or planned[-1]).total
            interims = [self.interim] if self.interim else [size for size in planned[:-1] if size < final]
            found.append([*interims, final])
        return found

    def _looks(self, spec: Spec) -> object:
        final = spec.size_of(self.final or spec.sizes[-1])
        if self.interim:
            if self.interim >= final.total:
                raise InputError(
                    f"--interim: {self.interim} is not below the final size, {final.total}. Give less."
                )
            interims = [spec.size_of(self.interim)]
        elif isinstance(spec.looks, Schedule) and not spec.two_arms:
            return plain(spec.looks.ending_at(final.total))
        else:
            interims = [size for size in spec.sizes[:-1] if size.total < final.total]
        return [written_size(size) for size in (*interims, final)]
