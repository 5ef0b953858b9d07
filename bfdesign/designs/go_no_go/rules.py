"""From the posterior probabilities of the two reference values to go and no-go."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...common.wording import equals, listed, number
from ...exact.lattice import Counts, Floats, Region, Size
from ...exact.rule import Look
from ...exact.ties import at_least
from ...exact.truncated import OneRate, Truncation, TwoRates, posterior_kept
from ...search.rules import Rules
from ...spec.scenarios import arm_priors
from ..family import Scale
from .spec import GoNoGoSpec, criteria_at


def _beyond(spec: GoNoGoSpec, name: str, side: int = 1) -> OneRate | TwoRates:
    """The prior truncated to effects better than a reference value, or with side −1 to worse ones.

    A historical standard is a control arm with no patients.
    """
    priors, better, value = arm_priors(spec), spec.hypotheses.better, getattr(spec.hypotheses, name)
    if spec.two_arms or spec.standard:
        return TwoRates(
            spec.standard or priors.control, priors.treatment, Truncation(side * better, better * value)
        )
    return OneRate(priors.treatment, Truncation(side * better, value))


def probabilities(spec: GoNoGoSpec, name: str, size: Size) -> Floats:
    """P(effect > the reference value | data), for every outcome."""
    return posterior_kept(_beyond(spec, name), size)


def score(spec: GoNoGoSpec, size: Size, final: bool) -> Floats:
    """The log odds of an effect beyond lrv, up to a constant."""
    return _beyond(spec, "lrv").log_sequence(size) - _beyond(spec, "lrv", -1).log_sequence(size)


def scale(spec: GoNoGoSpec, size: Size, final: bool, index: int) -> Scale:
    planned = criteria_at(spec.go, index).get("lrv")
    return Scale("P(effect > lrv)", "≥", planned, lambda: probabilities(spec, "lrv", size))


def statistics(spec: GoNoGoSpec, size: Size, counts: Counts) -> dict[str, float]:
    keys = {"posterior_h1": "lrv", "posterior_tv": "tv"}
    return {key: float(probabilities(spec, name, size)[counts]) for key, name in keys.items()}


class GoNoGoRules(Rules):
    spec: GoNoGoSpec

    def _regions(self, size: Size, final: bool, index: int) -> tuple[Region, Region]:
        """The outcomes that meet the go criteria, and those that meet the no-go criteria."""
        spec = self.spec
        go = criteria_at(spec.go, index) if final or spec.stop_for_efficacy else {}
        no_go = criteria_at(spec.no_go, index)
        values = {name: probabilities(spec, name, size) for name in go | no_go}
        goes, stops = np.full(size.shape, bool(go)), np.full(size.shape, bool(no_go))
        for name, least in go.items():
            goes &= at_least(values[name], least)
        for name, least in no_go.items():
            stops &= ~at_least(values[name], least)
        return goes, stops

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        goes, stops = self._regions(size, final, index)
        return Look(size, stops, goes & ~stops, np.zeros_like(goes))

    def warnings(self, sizes: Sequence[Size]) -> list[str]:
        regions = [self._regions(size, size == sizes[-1], index) for index, size in enumerate(sizes)]
        both = [
            size.total for size, (goes, stops) in zip(sizes, regions, strict=True) if (goes & stops).any()
        ]
        found = list(self._out_of_reach(sizes[-1], len(sizes) - 1)) if sizes else []
        if both:
            found.append(
                f"At {listed(both[:5])} patients some outcomes meet both the go and the no-go criteria. "
                "No-go takes precedence."
            )
        return found

    def _out_of_reach(self, size: Size, index: int) -> Iterator[str]:
        for conclusion, sign in (("go", 1), ("no_go", -1)):
            for name, threshold in criteria_at(getattr(self.spec, conclusion), index).items():
                extreme = sign * float((sign * probabilities(self.spec, name, size)).max())
                if at_least(extreme, threshold) != (sign > 0):
                    yield (
                        f"{conclusion}.{name}, {number(threshold)}, can never be met: "
                        f"even the {'best' if sign > 0 else 'worst'} "
                        f"outcome of {size.total} patients has P(effect > {name}) {equals(extreme)}. "
                        "Increase the sample size, or relax the criterion."
                    )

    def remedy(self, target: str) -> str:
        if target.endswith("type1"):
            return "Raise go.lrv, or relax the target."
        if target == "inconclusive":
            return "Raise search.n_max, or bring go and no_go closer together."
        if criteria_at(self.spec.go, 0).get("tv", 0) > 1 - self.spec.shown_targets["freq_power"]:
            return (
                "At a true effect of tv, go.tv is met about 1 − go.tv of the time, at any sample size. "
                "Lower it."
            )
        return "Raise search.n_max, lower go.lrv or lower the target."
