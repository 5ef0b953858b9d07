"""The section that gives the sample sizes at which the analyses actually took place."""

from ...exact.lattice import Size
from ...spec.base import BaseSpec
from ...spec.fields import Section, key, section
from ...spec.values import compounds
from ...spec.values.compounds import Looks


class Actual(Section):
    about = (
        "The sample sizes at which the analyses took place. The design is adapted to them. "
        "A selection without r has no boundary to adapt, and refuses this section."
    )
    changes_trial = True

    interims: Looks | None = key(
        None,
        compounds.interims,
        "interims",
        "The interim analyses that took place, written like looks; [] for none. Default: as planned.",
    )
    final: int | Size | None = key(
        None,
        compounds.final_look,
        "look",
        "The size of the final analysis. Without it, the trial is still running.",
    )

    @property
    def is_given(self) -> bool:
        return self.interims is not None or self.final is not None


class WithActual(BaseSpec):
    actual: Actual = section(Actual)

    @property
    def options(self) -> tuple[str, ...]:
        """It applies before any size is given too, since a protocol says how deviations are handled."""
        return super().options if "actual" in self.unused else (*super().options, "actual")
