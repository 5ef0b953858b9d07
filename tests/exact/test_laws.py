"""What must hold for any priors and sizes, by the laws of probability. Hypothesis draws them, seeded."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import example, figures, solve, totals

from bfdesign.exact.beta import Beta
from bfdesign.exact.lattice import Size
from bfdesign.exact.truncated import OneRate, Truncation, TwoRates

shape = st.sampled_from([0.2, 0.5, 1, 2.5, 7])
shapes = st.tuples(shape, shape).map(list)
any_beta = st.builds(Beta, *[st.sampled_from([0.01, 0.2, 1, 3.3, 700, 1e5])] * 2)
arms = st.fixed_dictionaries({"control": shapes, "treatment": shapes})
patients = st.integers(1, 25)


@given(
    any_beta, any_beta, st.sampled_from([-1, 0, 1]), st.sampled_from([0, 0, 0.1, -0.2]), patients, patients
)
def test_masses_sum_to_one(control, treatment, side, cut, n1, n2):
    for model, size in (
        (TwoRates(control, treatment, Truncation(side, cut)), Size(n1, n2)),
        (OneRate(control, Truncation(side, 0.3)), Size(0, n2)),
    ):
        if model.log_kept > np.log(1e-6):
            assert model.mass(size).sum() == pytest.approx(1, abs=1e-8)


@given(shapes, arms, arms, patients, patients)
def test_swapping_the_arms_swaps_the_one_sided_tests(h0, analysis, design, n1, n2):
    def result(test, swap):
        def order(pair):
            return {"control": pair["treatment"], "treatment": pair["control"]} if swap else pair

        priors = {"analysis": {"h0": h0, "h1": order(analysis)}, "design": {"h1": order(design)}}
        looks = [order({"control": n1, "treatment": n2})]
        return solve(design="two-arm-one-stage", hypotheses={"test": test}, priors=priors, k=0.3, looks=looks)

    assert figures(result("BF+0", False)) == pytest.approx(figures(result("BF-0", True)), abs=1e-8)


@given(st.sampled_from(["BF01", "BF+0", "BF-0", "BF+-"]), arms, st.integers(2, 30), patients)
def test_a_futility_look_never_raises_power_or_type1_error(test, design, interim, more):
    spec = {"hypotheses": {"test": test}, "priors": {"design": {"h1": design}}, "k": 0.2, "k_f": 1.5}
    two = figures(solve(spec, design="two-arm-two-stage", looks=[interim, interim + more]))
    one = figures(solve(spec, design="two-arm-one-stage", looks=[interim + more]))
    assert all(two[name] <= one[name] + 1e-9 for name in ("power", "type1", "freq_type1"))


@given(st.integers(2, 30), patients)
def test_two_looks_for_futility_are_the_two_stage_design(interim, more):
    spec = example("riociguat") | {"looks": [interim, interim + more], "search": None}
    two_stage, sequential = solve(spec), solve(spec, design="two-arm-sequential")
    assert (two_stage.looks, two_stage.characteristics) == (sequential.looks, sequential.characteristics)


@pytest.mark.parametrize("margin", [1e-9, -1e-9])
@pytest.mark.parametrize("name", ["ict107-two-stage", "lung-two-stage"])
def test_a_margin_that_tends_to_zero_tends_to_none(name, margin):
    """Two methods meet here: quadrature with a margin, and the recurrence without."""
    spec = example(name) | {"looks": [9, 30], "search": None, "k": 0.11, "k_f": 3.1, "k_ce": 3.1}
    with_margin = solve(spec, hypotheses=spec["hypotheses"] | {"margin": margin})
    assert with_margin.looks == solve(spec).looks
    assert figures(with_margin) == pytest.approx(figures(solve(spec)), abs=1e-6)


def mirrored(value):
    """Priors and rates of one minus the rate."""
    if isinstance(value, dict):
        return {key: mirrored(item) for key, item in value.items()}
    return value[::-1] if isinstance(value, list) else round(1 - value, 12)


@pytest.mark.parametrize(
    "name",
    [
        "ict107-two-stage",
        "margin",
        "lung-two-stage",
        "lung-sequential",
        "lung-pev",
        "lung-simon",
        "lung-bop2",
        "lung-boundary",
    ],
)
def test_lower_is_better_is_the_mirrored_trial(name):
    spec = example(name)
    rates = {
        key: mirrored(value) for key, value in spec["hypotheses"].items() if key in ("p0", "p1", "rates")
    }
    hypotheses = spec["hypotheses"] | rates | {"lower_is_better": True}
    plain, mirror = solve(spec), solve(spec, hypotheses=hypotheses, priors=mirrored(spec["priors"]))
    assert totals(mirror) == totals(plain)
    assert figures(mirror) == pytest.approx(figures(plain), abs=1e-7)
    for look, other in zip(plain.looks, mirror.looks, strict=True):
        assert (look.region("futility") == other.region("futility")[::-1, ::-1]).all()
        assert (look.region("efficacy") == other.region("efficacy")[::-1, ::-1]).all()
