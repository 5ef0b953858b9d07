"""What is said of sizes near the chosen one is what calibrating at them gives."""

import pytest
from scipy import stats
from support import example, solve, with_key

from bfdesign.designs.registry import DESIGNS

BARNARD = {
    "design": "two-arm-exact",
    "hypotheses": {"rates": {"control": 0.35, "treatment": 0.55}},
    "targets": {"type1": 0.05, "power": 0.8},
}


def test_an_odd_total_comes_with_the_size_in_equal_arms(cli):
    """An independent exact computation gives 79 an arm."""
    printed = cli("calibrate", BARNARD, "--no-plots").text
    assert "Enrol 153 patients" in printed
    assert (
        "For equal arms, set search.step: 2, which gives 158 patients (79 control, 79 treatment)." in printed
    )
    assert "search.step" not in cli("calibrate", BARNARD | {"search": {"step": 2}}, "--no-plots").text


@pytest.mark.parametrize(
    "spec",
    [
        example("riociguat-one-stage") | {"allocation": {"control": 2, "treatment": 3}},
        with_key(example("riociguat"), "search.step", 5),
    ],
    ids=["one stage", "two stages"],
)
def test_the_size_in_whole_blocks_is_what_asking_for_it_gives(spec):
    asked = solve(with_key(spec, "search.step", sum(spec["allocation"].values())))
    assert [look["total"] for look in solve(spec).search["whole_blocks"]] == [
        look.total for look in asked.looks
    ]


@pytest.mark.parametrize("design", [each for each in DESIGNS if each.startswith("two-arm")])
def test_a_spec_to_start_from_gives_equal_arms(cli, design):
    cli("init", design, "--out", "trial.yaml")
    looks = cli("calibrate", "trial.yaml", "--no-plots", "--json").json["looks"]
    assert [look["control"] for look in looks] == [look["treatment"] for look in looks]


def test_a_saw_tooth_after_the_size_is_shown_with_the_first_safe_size(cli):
    power = {n: stats.binom.sf(stats.binom.isf(0.05, n, 0.1), n, 0.2) for n in range(78, 400)}
    worst, safe = min(range(79, 84), key=power.get), 1 + max(n for n in power if power[n] < 0.8)
    spec = {"design": "single-stage", "hypotheses": {"p0": 0.1, "p1": 0.2}, "targets": BARNARD["targets"]}
    printed = cli("calibrate", spec, "--no-plots").text
    assert f"with {worst} patients the power is {power[worst]:.4f}. All sizes from {safe} meet" in printed
    assert "slightly larger" not in cli("calibrate", spec | {"search": {"sustain": 10}}, "--no-plots").text
