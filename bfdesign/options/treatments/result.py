"""The `groups` key of a result: the figures of a whole trial with several treatments or cohorts."""

from ...common.record import Addition, Record


class Scenario(Record):
    """How the trial ends at one set of true rates. The lists have a value per group."""

    rates: list[float]
    control: float | None
    other_rates: dict[str, list[float]]
    efficacy: list[float]
    selected: list[float] | None
    clear: list[float] | None
    any: float
    all: float
    familywise: float | None
    en: float


class Groups(Addition):
    names: list[str]
    n_max: int
    familywise: float | None
    # First those in which the first 0, 1, … groups work, and then the spec's own.
    scenarios: list[Scenario]

    def figures(self) -> dict[str, float | None]:
        selected = self.scenarios[1].selected
        return {
            "familywise": self.familywise,
            "selection": selected[0] if selected else None,
            "n_max": self.n_max,
        }
