"""What the significance tests share: they may be two-sided, and they are run at the level `alpha`."""

import math
from collections.abc import Iterator
from typing import Self

from ..common.wording import number
from .checks.common import Check, Problems
from .fields import section
from .fixed_rates import FixedRatesSpec
from .reading.source import at
from .sections import SidedHypotheses


class SignificanceSpec(FixedRatesSpec):
    hypotheses: SidedHypotheses = section(SidedHypotheses)

    @property
    def sides(self) -> int:
        return 2 if self.hypotheses.is_two_sided else 1

    @property
    def level(self) -> float | None:
        """The level of the test, over both sides if it has two."""
        return self.targets.alpha or self.shown_targets.get("freq_type1") or self.targets.familywise

    @property
    def derived_keys(self) -> tuple[str, ...]:
        return (*super().derived_keys, "targets.type1") if self.targets.alpha else super().derived_keys

    @property
    def default_step(self) -> int:
        return self.allocation.block if self.two_arms and self.targets.alpha else super().default_step

    def with_alpha_settled(self) -> Self:
        """With `alpha`, sizes are whole blocks of the allocation, and an exact test has it as its target."""
        if not (alpha := self.targets.alpha):
            return self
        spec = self.with_keys({"search.step": math.lcm(self.search.step, self.default_step)})
        if self.is_nominal:
            return spec
        return spec.with_keys({"targets.type1": min(alpha, self.targets.type1 or alpha)})

    def cautions(self) -> Iterator[str]:
        yield from super().cautions()
        hypotheses, rates = self.hypotheses, self.hypotheses.rates
        effect = rates.treatment - rates.control if rates else hypotheses.p1 or 0
        if hypotheses.better * (effect - hypotheses.edge) < 0:
            yield (
                "Under H1 the treatment is on the worse side, so the power is that of declaring harm. "
                "Check the rates, and hypotheses.lower_is_better."
            )


def _alpha_has_its_sides(spec: SignificanceSpec) -> Problems:
    if spec.targets.alpha and not spec.hypotheses.test:
        question = f"is {number(spec.targets.alpha)} one-sided or two-sided?"
        yield at("targets.alpha", f"{question} Say which in hypotheses.test.")


ALPHA_HAS_ITS_SIDES = Check(("targets.alpha", "hypotheses.test"), _alpha_has_its_sides)
