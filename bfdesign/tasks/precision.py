"""How precise a trial that only estimates is, at other true rates than the expected ones."""

from collections.abc import Iterable

from ..exact.mass import Rates
from ..exact.precision import half_width, widths
from ..spec.models import Spec
from ..trial.kinds import Estimation
from ..trial.scenarios import expected_rates

# For a table or a plot, outcomes this unlikely may be left out.
_NEGLIGIBLE = 1e-10


def by_true_rate(spec: Spec, trial: Estimation, rates: Iterable[float]) -> dict[str, list[float | None]]:
    """Each figure of the interval by true treatment rate, with any control at its expected rate."""
    target, rows = spec.all_targets.get("half_width"), []
    for treatment in rates:
        true = trial.size, Rates(treatment, expected_rates(spec).control), trial.confidence
        rows.append({"half_width": half_width(*true), **widths(*true, target, _NEGLIGIBLE)._asdict()})
    return {name: [row[name] for row in rows] for name in rows[0]}
