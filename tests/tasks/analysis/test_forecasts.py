"""The forecasts of a running trial, against enumeration of its remaining patients."""

from itertools import product

import pytest
from scipy import special
from support import example, inside, solve

import bfdesign


def _by_enumeration(result, arms, chance_of):
    """The probability of success, over every way in which the unknown outcomes can fall."""
    final = result.looks[-1]
    sizes = (final.control or 0, final.total - (final.control or 0))
    padded = [[*arm, *[None] * size][:size] for arm, size in zip(arms, sizes, strict=True)]
    total = 0
    for ways in product(*(product(*([0, 1] if y is None else [y] for y in arm)) for arm in padded)):
        drawn = [
            [y for y, seen in zip(*pair, strict=True) if seen is None]
            for pair in zip(ways, padded, strict=True)
        ]
        for look in result.looks:
            control, treated = sum(ways[0][: look.size.control]), sum(ways[1][: look.size.treatment])
            if inside(look.rows("efficacy")[control], treated):
                total += chance_of(0, drawn[0]) * chance_of(1, drawn[1])
            if any(inside(look.rows(name)[control], treated) for name in ("efficacy", "futility", "harm")):
                break
    return total


@pytest.mark.parametrize(
    "arms",
    [
        ([0, None, 0, 1], [None, 1]),
        ([None, 0], [1, None, 1, None, 1, 0]),
        ([0, None, 0, 0, None, 1], [1, None, 0, 1, None, 1, 1]),
    ],
)
def test_forecasts_with_pending_outcomes_equal_those_by_enumeration(arms):
    hypotheses = {"test": "BF+-", "rates": {"control": 0.2, "treatment": 0.7}}
    keys = {"k": "1/10", "k_f": 2, "looks": [4, 8, 12], "stop_for_efficacy": True}
    result = solve(keys, design="two-arm-sequential", hypotheses=hypotheses)
    data = {"arm": ["control"] * len(arms[0]) + ["new"] * len(arms[1]), "response": arms[0] + arms[1]}
    found = bfdesign.analyze(result, data=data)

    def by_posterior(arm, drawn):
        a, b = 1 + arms[arm].count(1), 1 + arms[arm].count(0)
        return special.beta(a + drawn.count(1), b + drawn.count(0)) / special.beta(a, b)

    def under_h1(arm, drawn):
        return (0.2, 0.7)[arm] ** drawn.count(1) * (0.8, 0.3)[arm] ** drawn.count(0)

    wanted = _by_enumeration(result, arms, by_posterior)
    assert found.predictive_probability_with_stops == pytest.approx(wanted)
    assert found.conditional_power["h1"] == pytest.approx(_by_enumeration(result, arms, under_h1))
    assert f"the predictive probability of success is {wanted:.4f}" in " ".join(str(found).split())


@pytest.mark.parametrize(("treatment", "is_said"), [("3/20", True), ("13/20", False)])
def test_a_two_sided_interim_says_when_the_treatment_is_on_the_worse_side(cli, treatment, is_said):
    spec = {"design": "two-arm-two-stage", "hypotheses": {"test": "BF01"}, "k": "1/10", "k_f": 3}
    done = cli("analyze", spec | {"looks": [40, 80]}, "--control", "8/20", "--treatment", treatment)
    assert ("continue" in done.text, "on the worse side" in done.text) == (True, is_said)


@pytest.mark.parametrize("name", ["lung-simon", "first-trial"])
def test_with_every_outcome_pending_the_conditional_power_is_the_design_s_power(name):
    result = solve(example(name))
    arms = {"arm": ["control", "drug"]} if result.spec.two_arms else {}
    found = bfdesign.analyze(result, data={"response": [None, None], **arms})
    assert found.conditional_power["h1"] == pytest.approx(result.characteristics.freq_power)
    assert found.conditional_power["observed"] is None
    assert f"{found.predictive_probability_with_stops:.1%}" in found.files["analysis.md"].decode()
