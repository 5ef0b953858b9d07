"""The `groups` key of a result: the figures of a whole trial with several treatments or cohorts."""

from typing import Literal

from ..common.record import Record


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
    # In a simulated basket, the standard errors of the four probabilities above.
    standard_errors: dict[str, float | list[float] | None] | None = None


class CohortResult(Record):
    """A basket's cohort with its figures. A `futility` of −1 is no stop."""

    name: str
    p0: float
    p1: float
    looks: list[int]
    futility: list[int]
    type1: float
    power: float
    power_alone: float
    type1_among_working: float


class WithoutBorrowing(Record):
    """The same basket with no borrowing, at the least threshold whose type-I error is no higher.

    The `looser_` figures are those just below that threshold, where the type-I error is higher.
    """

    efficacy: float
    power: float
    power_alone: float
    type1: float
    familywise: float
    type1_among_working: float
    looser_power: float
    looser_type1: float


class Groups(Record):
    names: list[str]
    n_max: int
    familywise: float | None
    # With `prefer`: the probability of selecting the least preferred treatment, if it alone works.
    least_selection: float | None = None
    # Only a basket has the following keys, up to `scenarios`.
    power_alone: float | None = None
    type1_among_working: float | None = None
    method: Literal["exact", "simulated"] = "exact"
    trials: int | None = None
    standard_errors: dict[str, float] | None = None
    cohorts: list[CohortResult] | None = None
    without_borrowing: WithoutBorrowing | None = None
    # First those in which the first 0, 1, … groups work, and then the spec's own. Mere estimates have none.
    scenarios: list[Scenario]

    def figures(self) -> dict[str, float | None]:
        found = {"familywise": self.familywise, "n_max": self.n_max}
        if not self.cohorts:
            selected = self.scenarios[1].selected if self.scenarios else None
            if self.least_selection is not None:
                return found | {"selection": self.least_selection}
            return found | {"selection": selected[0] if selected else None}
        return found | {
            "power_alone": self.power_alone,
            "type1_among_working": self.type1_among_working,
            "simulated_trials": self.trials,
        }
