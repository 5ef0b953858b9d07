"""The keys and checks of an optimal boundary."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Self

from ...common.wording import counted
from ...exact.lattice import Size
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets
from ...spec.fields import choice, key, section
from ...spec.fixed_rates import PointSpec
from ...spec.models import Parameters
from ...spec.reading.source import at
from ...spec.sections import STOP_FOR_EFFICACY, Search
from ...spec.values import compounds, scalars


class BoundarySearch(Search):
    objective: str = choice(
        ("en_h0", "en_h1", "en_mean"),
        "The expected sample size that the search minimises: en_h0 (default), en_h1, or en_mean, their mean.",
        freq_en_h0="en_h0",
        freq_en_h1="en_h1",
    )


class BoundarySpec(PointSpec):
    counts_keys = ("boundary", "efficacy")

    search: BoundarySearch = section(BoundarySearch)
    boundary: tuple[int, ...] | None = key(
        None,
        partial(compounds.items, read=scalars.count_or_none),
        "cutoffs",
        "Fixes the design: per look, stop for futility with this many responders (or patients without an "
        "event) or fewer; none (or -1) for no stop.",
    )
    efficacy: tuple[int | None, ...] | None = key(
        None,
        partial(compounds.items, read=scalars.or_none(scalars.count, None)),
        "cutoffs",
        "With boundary: per look, succeed with this many responders or more, or events or fewer; none for no "
        "stop. It implies stop_for_efficacy.",
    )
    stop_for_efficacy: bool = key(False, scalars.switch, "switch", STOP_FOR_EFFICACY)

    def filled(self) -> Self:
        return super().filled().but(stop_for_efficacy=self.given_or("stop_for_efficacy", bool(self.efficacy)))

    @property
    def searches_by_power(self) -> bool:
        return self.boundary is None

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        """With a given boundary, the objective still says what the lower bound is for."""
        return [], ""

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        return {**super().keys_fixing(parameters), "search.objective": self.search.objective}

    def keys_for_looks(self, sizes: Sequence[Size], places: Sequence[int | None]) -> dict[str, object]:
        """Both boundaries keep their counts of good outcomes, though `efficacy` may count events."""
        if not self.efficacy or tuple(sizes) == self.sizes:
            return {}
        counts: list[int | None] = []
        for size, place in zip(sizes, places, strict=False):
            if place is None or self.efficacy[place] is None or self.successes[place] > size.total:
                counts.append(None)
            else:
                good = self.successes[place]
                counts.append(size.total - good if self.hypotheses.lower_is_better else good)
        return {"efficacy": [*counts, None]}

    @property
    def successes(self) -> list[int]:
        """Per look, the fewest good outcomes that succeed by `efficacy`. More than its size means no stop."""
        counts = self.efficacy or [None] * len(self.totals)
        return [
            total + 1 if count is None else total - count if self.hypotheses.lower_is_better else count
            for count, total in zip(counts, self.totals, strict=True)
        ]


CHECKS = Checks[BoundarySpec](COMMON_CHECKS)


def _efficacy_fits(spec: BoundarySpec) -> Problems:
    assert spec.boundary and spec.efficacy
    *interims, (futile, successful, _) = zip(spec.boundary, spec.successes, spec.totals, strict=True)
    if not spec.stop_for_efficacy and any(fewest <= total for _, fewest, total in interims):
        yield at("efficacy", "contradicts stop_for_efficacy. Remove one of the two.")
    if closed := [total for most, fewest, total in interims if fewest <= most + 1]:
        yield at(
            "efficacy", f"leaves no count at which the trial continues past {closed[0]} patients. Correct it."
        )
    if spec.efficacy[-1] is not None and successful != futile + 1:
        remedy = "Write none there, or use design: counts for a rule that can be inconclusive"
        if spec.hypotheses.lower_is_better:
            remedy = f"It counts events, and boundary the patients without one. {remedy}"
        yield at("efficacy", f"at the final analysis, success must begin where boundary ends. {remedy}.")


@CHECKS.needing("boundary", "efficacy", "stop_for_efficacy", "looks", "targets", "hypotheses.lower_is_better")
def _is_searched_or_given(spec: BoundarySpec) -> Problems:
    looks = counted(len(spec.sizes), "look")
    wrong = {
        name: len(given)
        for name in spec.counts_keys
        if (given := getattr(spec, name)) and len(given) != len(spec.sizes)
    }
    for name, length in wrong.items():
        yield at(name, f"has {counted(length, 'value')} for {looks}. Give one per look.")
    if spec.boundary is None and spec.efficacy:
        yield at(
            "efficacy", "needs boundary beside it. Give both, or search both with stop_for_efficacy: true."
        )
    elif spec.boundary is None:
        yield from both_error_targets(spec)
    elif wrong:
        return
    elif any(most >= size.total for most, size in zip(spec.boundary, spec.sizes, strict=True)):
        yield at(
            "boundary", "stops every trial at one of the looks. Keep each value below its look's sample size."
        )
    elif spec.efficacy:
        yield from _efficacy_fits(spec)
    elif spec.stop_for_efficacy:
        yield at(
            "stop_for_efficacy",
            "needs the counts under efficacy, since boundary is given. Add them, or drop boundary.",
        )
