"""The family-wise error of trials too large to list, against a plain sum over all of the control's paths."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats
from support import ROOT, solve, totals

import bfdesign
from bfdesign.exact.likely import rejection_at
from bfdesign.exact.mass import Rates
from bfdesign.exact.supremum import Null
from bfdesign.result import rule_of
from bfdesign.trial.treatments.familywise import FamilywiseError

LOOKS = [{"control": 10, "treatment": 14}, {"control": 21, "treatment": 30}, {"control": 33, "treatment": 45}]
DOSES = {
    "design": "two-arm-exact",
    "treatments": 3,
    "hypotheses": {"rates": {"control": 0.3, "treatment": 0.6}},
    "looks": LOOKS,
    "efficacy_cutoff": [2.6, 2.4, 2.2],
    "futility_cutoff": 0,
}


def plain_sum(rule, control, treatment, copies):
    """P(any rejection), with SciPy's binomials, path by path, and with nothing left out."""
    paths, size = [(1.0, 0, np.ones(1), 0.0)], (0, 0)
    for look in rule.looks:
        added = look.size.control - size[0], look.size.treatment - size[1]
        controls = stats.binom.pmf(np.arange(added[0] + 1), added[0], control)
        treated = stats.binom.pmf(np.arange(added[1] + 1), added[1], treatment)
        grown = [(mass, count, np.convolve(running, treated), done) for mass, count, running, done in paths]
        paths = [
            (
                mass * chance,
                count + more,
                running * look.goes_on[count + more],
                done + running @ look.rejects[count + more],
            )
            for (mass, count, running, done), (more, chance) in product(grown, enumerate(controls))
        ]
        size = look.size.control, look.size.treatment
    return sum(mass * (1 - (1 - done) ** copies) for mass, _, _, done in paths)


@pytest.fixture(scope="module")
def rule():
    return rule_of(solve(DOSES))


@pytest.mark.parametrize(("control", "treatment"), [(0.02, 0.02), (0.5, 0.5), (0.3, 0.6), (1, 0.9), (0, 0)])
def test_leaving_out_the_unlikely_counts_changes_no_digit(rule, control, treatment):
    rates = Rates(treatment, control)
    error = FamilywiseError([rule] * 3, Null(0, -1), binding=True)
    assert error.at(rates) == pytest.approx(plain_sum(rule, control, treatment, 3), abs=1e-13)
    assert rejection_at(rule, rates, 1e-17) == pytest.approx(
        plain_sum(rule, control, treatment, 1), abs=1e-13
    )


@pytest.mark.parametrize("null", [Null(0, -1), Null(-0.1, -1), Null(0, -1, (0.3, 0.45))])
def test_the_worst_control_rate_is_that_of_a_fine_grid_polished_by_scipy(rule, null):
    error = FamilywiseError([rule] * 3, null, binding=True)
    grid = np.linspace(*null.controls_on_edge, 501)
    top = int(np.argmax([error.at(null.on_edge(each)) for each in grid]))
    around = grid[max(top - 1, 0)], grid[min(top + 1, 500)]
    peak = optimize.minimize_scalar(
        lambda each: -error.at(null.on_edge(each)), bounds=around, method="bounded", options={"xatol": 1e-10}
    )
    worst = error.worst
    assert worst.value == pytest.approx(-peak.fun, abs=1e-9)
    assert worst.value == pytest.approx(plain_sum(rule, worst.at.control, worst.at.treatment, 3), abs=1e-13)
    assert error.exceeding(worst.value) is None
    assert error.at(error.exceeding(worst.value - 1e-8)) > worst.value - 1e-8


def test_three_doses_with_alpha_spending_have_the_design_that_every_path_and_every_size_give():
    """The values are those of commit 2f936f9, which leaves out no path and calibrates every size."""
    result = bfdesign.calibrate(
        bfdesign.load_spec(ROOT / "benchmarks" / "specs" / "three-doses-spending.yaml")
    )
    assert (totals(result), result.parameters["efficacy_cutoff"]) == ([84, 166, 248], [3.94, 2.86, 2.415])
    assert result.groups.familywise == pytest.approx(0.0496609612446, abs=1e-12)


def test_three_looks_of_a_hundred_patients_an_arm_agree_with_the_simulation(cli):
    looks = [{"control": each, "treatment": each} for each in (100, 200, 300)]
    spec = DOSES | {"looks": looks, "hypotheses": {"rates": {"control": 0.1, "treatment": 0.17}}}
    assert cli("simulate", spec, "--trials", "20000").code == 0
