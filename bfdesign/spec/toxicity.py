"""The section that gives a single arm a stopping rule for toxicity."""

from collections.abc import Sequence
from functools import partial
from typing import Self

from ..exact.lattice import Size
from ..exact.mixture import RatePrior
from . import limits
from .fields import Section, key
from .values import compounds, scalars
from .values.bounds import Bounds, takes
from .values.compounds import Looks, Schedule
from .values.priors import FLAT, rate_prior
from .values.scalars import Invalid, shown

_ODDS_RATIO = Bounds(*limits.ODDS_RATIOS)
_COST = Bounds(least=0, most=100)


@takes(_ODDS_RATIO)
def read_odds_ratio(value: object) -> float:
    low, high = limits.ODDS_RATIOS
    if (ratio := scalars.real(value)) not in _ODDS_RATIO:
        raise Invalid(f"{shown(value)} is not from {low:g} to {high:g}. With 1 the two are independent.")
    return ratio


@takes(_COST)
def read_cost(value: object) -> float:
    if (cost := scalars.real(value)) not in _COST:
        raise Invalid(
            f"{shown(value)} is not from 0 to 100. Give the responders that one toxicity cancels, like 0.5."
        )
    return cost


read_boundary = partial(compounds.items, read=scalars.or_none(scalars.whole, None))


class Toxicity(Section):
    about = "A rule that stops the trial for toxicity. It overrides any other conclusion."
    is_never_guessed = True

    acceptable: float | None = key(
        None, scalars.null_rate, "number", "An acceptable toxicity rate. Required."
    )
    unacceptable: float | None = key(
        None, scalars.null_rate, "number", "A higher, unacceptable toxicity rate. Required."
    )
    false_stop: float | None = key(
        None,
        scalars.probability,
        "number",
        "Maximum probability of stopping at the acceptable rate.",
        on_request=True,
    )
    rule: str | None = key(
        None,
        partial(scalars.choice, options=("pocock", "posterior")),
        "choice",
        "pocock (default), by the binomial p-value; or posterior, by P(rate > acceptable | data).",
        on_request=True,
        words=("pocock", "posterior"),
    )
    prior: RatePrior | None = key(
        None, rate_prior, "beta", "The prior of the posterior rule. Default flat.", on_request=True
    )
    threshold: float | None = key(
        None,
        scalars.probability,
        "number",
        "Fixes the p-value or posterior threshold. Default: the one that stops most within false_stop.",
        on_request=True,
    )
    looks: Looks | None = key(
        None,
        compounds.looks,
        "looks",
        "When toxicity is assessed, like {first: 1, every: 1}, and always at the end. Default: at each look.",
        on_request=True,
    )
    boundary: tuple[int | None, ...] | None = key(
        None,
        read_boundary,
        "cutoffs",
        "Fixes the boundary: per look, the number of toxicities that stops the trial, or none.",
    )
    odds_ratio: float | None = key(
        None,
        read_odds_ratio,
        "number",
        "The odds ratio between response and toxicity in a patient. Default 1: independent.",
        on_request=True,
    )
    cost: float | None = key(
        None,
        read_cost,
        "number",
        "Ranks several treatments by their responders less this many for each toxicity, or by their events "
        "plus this many. lead then applies to that score.",
        on_request=True,
    )

    @property
    def is_given(self) -> bool:
        return any(value is not None for _, value in self)

    @property
    def rates(self) -> dict[str, float]:
        """Both are 0 in a trial that does not watch toxicity."""
        return {"acceptable": self.acceptable or 0, "unacceptable": self.unacceptable or 0}

    @property
    def association(self) -> float:
        """The odds ratio in force. Unless one is given, response and toxicity are independent."""
        return 1.0 if self.odds_ratio is None else self.odds_ratio

    def filled(self) -> Self:
        if not self.is_given:
            return self
        rule = self.rule or ("posterior" if self.prior else None if self.boundary else "pocock")
        prior = self.prior or (FLAT if rule == "posterior" else None)
        return self.but(rule=rule, prior=prior, odds_ratio=self.association)

    def totals(self, design: Sequence[int]) -> tuple[int, ...]:
        """The sample sizes at which toxicity is assessed, in a design with these looks."""
        looks, final = self.looks, design[-1]
        if isinstance(looks, Schedule):
            design = looks.totals(looks.last or final)
        elif looks:
            design = [look.total if isinstance(look, Size) else look for look in looks]
        return (*(total for total in design if total < final), final)


# The `on_request` keys that a design takes with this section.
TOXICITY_KEYS = ("toxicity", "false_stop", "rule", "prior", "threshold", "looks", "odds_ratio")
