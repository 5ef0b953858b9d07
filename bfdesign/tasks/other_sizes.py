"""The keys that give a design other sizes, or another schedule of looks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..adaptation.sizes import corresponding_interim
from ..errors import InputError
from ..exact.lattice import Size
from ..spec.fields import plain
from ..spec.models import Spec
from ..spec.values import compounds, scalars
from ..spec.values.compounds import Schedule, at_places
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

    def control_share(self, spec: Spec) -> Fraction:
        """The share by which a total is split: that of the final size if it names the arms."""
        final = self.final if not self.looks else self._read_looks()
        final = final[-1] if isinstance(final, tuple) else final
        return Fraction(final.control, final.total) if isinstance(final, Size) else spec.final_control_share

    @property
    def has_totals(self) -> bool:
        """Whether some of the looks do not name their arms."""
        looks = self._read_looks() if self.looks else ()
        return isinstance(looks, Schedule) or not all(isinstance(look, Size) for look in looks)

    @property
    def schedule(self) -> Schedule | None:
        """The looks, if they were asked for as a range."""
        looks = self._read_looks() if self.looks else None
        return looks if isinstance(looks, Schedule) else None

    def _read_looks(self) -> compounds.Looks:
        return scalars.flag_value("--looks", compounds.looks, self.looks)

    def of_cohorts(self, spec: Spec) -> list[list[int]]:
        """Each cohort's looks. It keeps the planned interim analyses that come before its new end."""
        if self.looks:
            return [[size.total for size in spec.sizes_of(self._read_looks())]] * spec.groups
        if self.finals and len(self.finals) != spec.groups:
            raise InputError(f"--sizes: give one for each of the {spec.groups} cohorts, in order.")
        found = []
        for index, planned in enumerate(spec.cohort_looks):
            final = self.finals[index] if self.finals else spec.size_of(self.final or planned[-1]).total
            interims = [self.interim] if self.interim else [size for size in planned[:-1] if size < final]
            found.append([*interims, final])
        return found

    def of_one_rule(self, spec: Spec, control_share: Fraction) -> tuple[Size, ...]:
        """The new looks. The planned interim analyses before the new end stay, unless others are given."""

        def split(look: int | Size) -> Size:
            return look if isinstance(look, Size) else Size.split(look, control_share)

        if self.finals:
            raise InputError("--sizes: is for the cohorts of a basket. Give --n, or --n1 and --n2.")
        if self.looks:
            looks = self._read_looks()
            if not isinstance(looks, Schedule):
                return tuple(map(split, looks))
            if not looks.last:
                raise InputError("--looks: lacks last. Add the final size.")
            return tuple(map(split, looks.totals(looks.last)))
        final = split(self.final or spec.sizes[-1])
        if self.interim and self.interim >= final.total:
            raise InputError(
                f"--interim: {self.interim} is not below the final size, {final.total}. Give less."
            )
        if self.interim:
            return split(self.interim), final
        if isinstance(spec.looks, Schedule) and not (spec.two_arms or spec.counts_keys):
            return spec.sizes_of(spec.looks.ending_at(final.total))
        return *(size for size in spec.sizes[:-1] if size.total < final.total), final


def planned_places(planned: Sequence[Size], sizes: Sequence[Size]) -> list[int | None]:
    """For each new interim analysis, the index of the planned one that it is, if any."""
    if len(sizes) == len(planned):
        return list(range(len(sizes) - 1))
    places = {size.total: index for index, size in enumerate(planned[:-1])}
    return [places.get(size.total) for size in sizes[:-1]]


def _lists_per_look(spec: Spec) -> Iterator[tuple[str, list[object]]]:
    for key, entry in spec.all_keys(spec.requested()).items():
        if entry.key.form == "cutoffs" and isinstance(values := spec.source.value_of(key), list):
            yield key, values


def keys_at(spec: Spec, sizes: Sequence[Size], asked: Schedule | None) -> dict[str, object]:
    """The keys that move a spec, which fixes its thresholds, to these looks. A range stays a range."""
    planned = spec.sizes or sizes
    same = planned_places(planned, sizes)
    nearest = [
        corresponding_interim(size.total, planned) if place is None else place
        for size, place in zip(sizes, same, strict=False)
    ]
    keys: dict[str, object] = {"looks": _written(spec, sizes, asked), "search": None}
    for key, values in _lists_per_look(spec):
        if key == "toxicity.boundary":
            before, now = (
                [Size(0, total) for total in spec.toxicity.totals([size.total for size in each])]
                for each in (planned, sizes)
            )
            keys[key] = at_places(values, planned_places(before, now)) + values[-1:]
        elif len(sizes) != len(planned):
            keys[key] = at_places(values, same if key in spec.counts_keys else nearest) + values[-1:]
    return keys | spec.keys_for_looks(sizes, same)


def _written(spec: Spec, sizes: Sequence[Size], asked: Schedule | None) -> object:
    planned = spec.looks.ending_at(sizes[-1].total) if isinstance(spec.looks, Schedule) else None
    for schedule in filter(None, (asked, planned)):
        if spec.sizes_of(schedule) == tuple(sizes):
            return plain(schedule)
    return [written_size(size) for size in sizes]
