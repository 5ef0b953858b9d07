"""How firm a decision is. The values come from SciPy's Beta functions, by scanning every value in turn."""

import math
from pathlib import Path

import pytest
from scipy import special, stats
from support import SIMON_43

from bfdesign import analyze, load_spec

P0 = 0.2


def one_arm(prior, patients=36, **keys):
    spec = {"design": "single-arm-one-stage", "hypotheses": {"test": "direction", "p0": P0}}
    return load_spec(spec | {"priors": {"analysis": prior}, "looks": [patients]} | (keys or {"k": "1/10"}))


def odds(parts, responders, patients):
    """The odds of a rate above p0 under a mixture of Betas, after these data."""
    above = below = 0
    for weight, a, b in parts:
        after = a + responders, b + patients - responders
        weight *= math.exp(special.betaln(*after) - special.betaln(a, b))
        above, below = above + weight * stats.beta.sf(P0, *after), below + weight * stats.beta.cdf(P0, *after)
    return above / below


def bf01(parts, responders, patients):
    return odds(parts, 0, 0) / odds(parts, responders, patients)


@pytest.mark.parametrize(
    ("shapes", "responders"), [((2, 6), 12), ((2, 6), 17), ((1, 1), 13), ((1, 12), 11), ((8, 8), 15)]
)
def test_the_tipping_patients_are_the_first_of_a_full_scan(shapes, responders):
    a, b = shapes
    losing = (m for m in range(1001) if bf01([(1, a + P0 * m, b + (1 - P0) * m)], responders, 36) > 0.1)
    found = analyze(one_arm(list(shapes)), responders=(responders, 36))
    assert found.decision == "efficacy"
    assert found.sensitivity.tipping_patients == next(losing, None)


def test_the_tipping_weight_is_the_highest_with_another_decision():
    values = {step / 100: bf01([(step / 100, 1, 12), (1 - step / 100, 1, 1)], 10, 36) for step in range(101)}
    found = analyze(one_arm([1, 12]), responders=(10, 36))
    assert found.decision == "efficacy"
    assert found.sensitivity.tipping_weight == max(weight for weight, each in values.items() if each > 0.1)


def test_posterior_thresholds_decide_by_the_posterior_under_the_changed_prior():
    found = analyze(one_arm([8, 8], posterior={"efficacy": 0.98}), responders=(10, 36))
    succeeds = [odds([(step / 10, 8, 8), (1 - step / 10, 1, 1)], 10, 36) >= 49 for step in range(11)]
    assert [row["decision"] == "efficacy" for row in found.sensitivity.by_weight] == succeeds
    assert len(set(succeeds)) == 2


def test_a_rule_of_counts_has_only_its_tipping_responders():
    """Simon's 3/13, 12/43."""
    found = analyze(load_spec(SIMON_43), responders=(15, 43))
    assert found.to_dict()["sensitivity"] == {"tipping_responders": 12} | dict.fromkeys(
        ("by_weight", "tipping_weight", "by_scepticism", "tipping_patients")
    )
    assert analyze(load_spec(SIMON_43), responders=(1, 13)).sensitivity.tipping_responders == 4


def test_a_decision_that_never_tips_names_the_range_that_was_searched():
    text = " ".join(str(analyze(one_arm([2, 6]), responders=(30, 36))).split())
    assert "from 1 down to 0" in text
    assert "with up to 1,000 sceptical patients added to the priors, the most that were tried" in text


def test_evidence_that_sceptics_strengthen_is_not_called_a_success():
    """By the reference case tipping-points-point, BF01 is 1/166 with no sceptic, and 1/199 with one."""
    spec = one_arm([1, 1], hypotheses={"test": "point", "p0": P0}, k="1/180")
    found = analyze(spec, responders=(17, 36), full=True)
    assert found.sensitivity.tipping_patients is None
    assert "passes, but is no success" in str(found)


def test_with_no_spec_there_are_bayes_factors_and_no_decisions(cli):
    found = cli("analyze", "--responders", "12/36", "--p0", P0, "--json").json["sensitivity"]
    assert found["by_scepticism"][4] == {
        "patients": 10,
        "bf01": pytest.approx(bf01([(1, 3, 9)], 12, 36)),
        "decision": None,
    }
    assert (found["tipping_responders"], found["tipping_patients"]) == (None, None)


def test_the_plot_is_drawn_only_where_priors_decide(cli):
    cli("analyze", one_arm([2, 6]).to_dict(), "--responders", "14/36", "--out", "bayes")
    cli("analyze", SIMON_43, "--responders", "14/43", "--out", "simon")
    assert [Path(each, "sensitivity.png").exists() for each in ("bayes", "simon")] == [True, False]


def test_a_threshold_that_no_count_reaches_under_the_planned_prior_still_counts_under_others():
    keys = {"design": "single-arm-sequential", "looks": [6, 30], "k": "1/100", "stop_for_efficacy": True}
    spec = load_spec(one_arm([10, 40]).to_dict() | keys | {"search": None})
    found = analyze(spec, responders="5/6")

    def bf10(weight):
        parts = [(weight, 10, 40), (1 - weight, 1, 1)]
        return odds(parts, 5, 6) / odds(parts, 0, 0)

    assert (found.decision, found.threshold) == ("continue", 0.01)
    assert found.sensitivity.tipping_weight == max(n / 100 for n in range(100) if bf10(n / 100) >= 100)
    without_the_stop = load_spec(spec.to_dict() | {"stop_for_efficacy": False})
    assert analyze(without_the_stop, responders="5/6").sensitivity.tipping_weight is None
