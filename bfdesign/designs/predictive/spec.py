"""The keys, defaults and checks of the predictive designs."""

from typing import ClassVar

from ...common.wording import number
from ...exact.lattice import Size
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets
from ...spec.fields import choice, key, section
from ...spec.fixed_rates import PointSpec
from ...spec.models import Spec
from ...spec.reading.source import at
from ...spec.sections import SIZE_KEYS, Search
from ...spec.values.compounds import Schedule
from ...spec.values.priors import FLAT
from ...spec.values.scalars import non_negative, or_none, share
from .reference import Reference, read_reference


class PredictiveSearch(Search):
    method: str = choice(("exhaustive", "four-step"), "exhaustive (default) or four-step.")


class ThresholdSpec(Spec):
    """What the predictive designs in one arm and in two share."""

    requests: ClassVar[tuple[str, ...]] = (*SIZE_KEYS, "objective")
    moves_last_look = True

    theta_t: float | None = key(
        None,
        share,
        "number",
        "H0 is rejected if the final posterior probability, or evidence value, exceeds this. "
        "Searched unless given.",
    )
    theta_l: float | None = key(
        None,
        or_none(share, 0.0),
        "cutoff",
        "Stop for futility if the predictive probability is below this. Searched unless given.",
    )
    theta_u: float = key(
        1.0,
        or_none(share, 1.0),
        "cutoff",
        "Stop for efficacy if the predictive probability exceeds this. Default 1: never.",
    )

    @property
    def futility_threshold(self) -> float:
        """Without theta_l, no predictive probability is low enough to stop."""
        return 0.0 if self.theta_l is None else self.theta_l

    @property
    def searches_size(self) -> bool:
        return self.search.method != "four-step" and bool(self.search.n_min and self.search.n_max)

    @property
    def may_grow(self) -> bool:
        return self.searches_size or self.search.method == "four-step"

    @property
    def searches_by_power(self) -> bool:
        return self.may_grow or None in (self.theta_t, self.theta_l)

    @property
    def searches_jointly(self) -> bool:
        return not self.searches_size and None not in (self.theta_t, self.theta_l)

    def ending_at(self, final: int) -> tuple[Size, ...]:
        """The looks for another maximum sample size: the interims before it, and then that size."""
        if isinstance(self.looks, Schedule):
            return tuple(map(self.size_of, self.looks.totals(final)))
        last = self.size_of(final)
        return (*(size for size in self.sizes[:-1] if size != last and size.within(last)), last)

    def default_search(self) -> Search:
        """The default search keys. The maximum sample size is searched only if its bounds are given."""
        return (
            super().default_search().but(n_min=None, n_max=200 if self.search.method == "four-step" else None)
        )

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        used: tuple[str, ...] = ("method", "n_max") if self.search.method == "four-step" else ("method",)
        is_calibrated = self.search.method != "four-step" and None in (self.theta_t, self.theta_l)
        used += ("objective",) if is_calibrated and self.search.objective != "n_max" else ()
        idle = [] if self.searches_size else [key for key in changed if key not in used]
        return (
            idle,
            "only the exhaustive method, given both n_min and n_max, searches the maximum sample size",
        )


class PredictiveSpec(ThresholdSpec, PointSpec):
    search: PredictiveSearch = section(PredictiveSearch)
    nu: float = key(
        0.0,
        non_negative,
        "number",
        "The evidence threshold. Default 0, which gives the ordinary predictive probability design.",
    )
    reference: Reference | str = key(
        "flat",
        read_reference,
        "reference",
        "The reference density: flat (default), prior, a Beta, a mixture, or {points: [[0, 1], [0.2, 1], "
        "[1, 5]]}.",
        words=("prior",),
    )

    @property
    def reference_prior(self) -> Reference:
        if not isinstance(self.reference, str):
            return self.reference
        return self.prior if self.reference == "prior" else FLAT


CHECKS = Checks[ThresholdSpec](COMMON_CHECKS)


@CHECKS.needing("theta_t", "theta_l", "theta_u")
def _thresholds_fit(spec: ThresholdSpec) -> Problems:
    if spec.theta_l is not None and spec.theta_l > spec.theta_u:
        cause = f"{number(spec.theta_l)} is above theta_u, {number(spec.theta_u)}"
        yield at("theta_l", f"{cause}, so a trial could stop for both futility and efficacy. Lower it.")
    if spec.theta_t == 1:
        yield at(
            "theta_t", "1 can never be exceeded, so no trial would succeed. Give a lower value, like 0.9."
        )


@CHECKS.needing("theta_t", "theta_l", "targets", "search")
def _is_searched_or_given(spec: ThresholdSpec) -> Problems:
    four_step = spec.search.method == "four-step"
    missing = [key for key in ("theta_t", "theta_l") if getattr(spec, key) is None]
    for name in missing if four_step else ():
        yield at(
            name,
            "is missing, and four-step starts from it. Typical values are theta_t: 0.8 and theta_l: 0.1.",
        )
    if missing or four_step or spec.searches_size:
        yield from both_error_targets(spec)
