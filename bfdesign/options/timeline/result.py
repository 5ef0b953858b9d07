"""The `timeline` key of a result."""

from ...common.record import Addition, Record


class Expected(Record):
    """The expected months to the trial's last analysis, and the patients enrolled by then."""

    months: float
    enrolled: float


class Timeline(Addition):
    """By look, the months since enrolment began and the patients enrolled. A scenario may be None."""

    months: list[float]
    enrolled: list[float]
    h0: Expected | None
    h1: Expected | None
    freq_h0: Expected | None
    freq_h1: Expected | None

    def figures(self) -> dict[str, float | None]:
        """They are named as the expected sample sizes are, such as freq_months_h0."""
        found: dict[str, float | None] = {"months": self.months[-1]}
        for scenario, expected in self:
            if isinstance(expected, Expected):
                found |= {f"{scenario[:-2]}{name}_{scenario[-2:]}": value for name, value in expected}
        return found
