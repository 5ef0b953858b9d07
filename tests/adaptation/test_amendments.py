"""A running trial through its amendments. The expected rules and figures are from amendment_oracle.py."""

import random
from fractions import Fraction
from functools import cache
from pathlib import Path

import amendment_oracle as plain
import jsonschema
import oracle
import pytest
from scipy import special, stats
from support import SIMON, example, solve

from bfdesign import load_result

WHY = {"reason": "A smaller effect is now of interest."}
POINT = {"hypotheses": {"p0": 0.2, "p1": 0.45}}
FIXED = SIMON | {"looks": [17, 37], "r1": 3, "r": 10}
COUNTS = POINT | {"design": "counts", "looks": [8, 16, 24], "futility": [0, 2, 8], "efficacy": [6, 8, 9]}
BAYES = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.45},
    "priors": {"design": {"h0": [1, 4], "h1": [3, 3]}},
    "looks": [8, 16, 24],
    "k": "1/30",
    "k_f": 3,
    "stop_for_efficacy": True,
}
PLANS = {
    "simon": FIXED,
    "counts": COUNTS,
    "counts with a target": COUNTS | {"targets": {"type1": 0.07}},
    "events": COUNTS
    | {"hypotheses": {"p0": 0.8, "p1": 0.55, "lower_is_better": True}}
    | {"futility": [8, 14, 16], "efficacy": [2, 8, 15]},
    "bayes factor": BAYES,
}
TOXICITY = {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1, "looks": [10, 20, 30]}


def stages_of(result):
    return plain.stages_of(result.to_dict()["looks"])


def amend(plan, *amendments, **keys):
    return solve(plan, amendments=[WHY | each for each in amendments], **keys)


@cache
def bayes_factor(outcome, size):
    """BF10 under flat priors, where it reaches the threshold of BAYES, or in two arms of TWO_ARMS."""
    arms = tuple(zip(outcome, size, strict=True))
    if size[0]:
        flat = {"control": (1, 1), "treatment": (1, 1)}
        h0, h1, least = (
            oracle.sequence("BF+0", "h0", (1, 1), *arms),
            oracle.sequence("BF+0", "h1", flat, *arms),
            3,
        )
    else:
        shapes = oracle.updated((1, 1), *arms[1])
        h0, h1, least = special.betainc(*shapes, 0.2) / 0.2, special.betaincc(*shapes, 0.2) / 0.8, 30
    return h1 / h0 if h1 >= least * h0 else None


def over_prior(test, name, prior):
    def truth(outcome, size):
        return float(oracle.sequence(test, name, prior, *zip(outcome, size, strict=True), Fraction(1, 5)))

    return cache(truth)


class OneArm:
    """What the oracle needs to know of a plan."""

    def __init__(self, spec):
        self.binding, hypotheses = spec.get("binding", True), spec["hypotheses"]
        self.side = -1 if hypotheses.get("lower_is_better") else 1
        self.p0, self.null = hypotheses["p0"], plain.at_rates(hypotheses["p0"])
        self.evidence = bayes_factor if "k" in spec else plain.by_count(self.p0, self.side)
        self.stages = stages_of(solve(spec))
        self.allowed = spec.get("targets", {}).get("type1") or self.error(self.stages)

    def error(self, stages, start=plain.START):
        return plain.success(stages, self.null, start, self.binding)

    def amended(self, stages, total, start=plain.START):
        if total == stages[-1].size[1]:
            return stages
        allowed = self.allowed if start == plain.START else self.error(stages, start)
        return plain.amended(stages, (0, total), self.evidence, [(self.null, allowed)], start, self.binding)

    def open_counts(self, at):
        """The counts after so many patients with which the trial goes on, and may still end either way."""
        past = [stage for stage in self.stages if stage.size[1] <= at]
        ended = plain.endings([*past, plain.Stage((0, at + 1), (), ())], binding=self.binding)
        going = {y for kind, (_, y), _, _ in ended if kind == "end"}
        counts = [y for y in going if y + 1 in going]
        return [y for y in sorted(counts) if 0 < self.error(self.stages, known(y, at)) < 1 - 1e-12]


def known(responders, patients):
    return (0, responders), (0, patients)


def assert_same_rule(result, expected, start=plain.START):
    """As far as a trial can get there: a count that none reaches may be given either decision."""
    found = stages_of(result)
    assert found[:-1] == expected[:-1]
    assert plain.endings(found, start) == plain.endings(expected, start)


@pytest.mark.parametrize("has_outcomes", [False, True])
@pytest.mark.parametrize("binding", [True, False])
@pytest.mark.parametrize("name", PLANS)
def test_the_searched_size_its_rule_and_its_figures_are_the_oracles(name, binding, has_outcomes):
    spec = PLANS[name] | {"binding": binding}
    plan, chance = OneArm(spec), random.Random(f"{name} {binding} {has_outcomes}")
    for _ in range(2):
        at, p1 = chance.randint(5, 20), round(plan.p0 + plan.side * chance.uniform(0.2, 0.3), 2)
        hoped, target = plain.at_rates(p1), chance.choice([0.5, 0.7, 0.85])
        change, start = {"at": at, "hypotheses": {"p1": p1}, "targets": {"freq_power": target}}, plain.START
        if has_outcomes:
            change["responders"] = chance.choice(plan.open_counts(at))
            start = known(change["responders"], at)
        result = amend(spec, change)
        (made,) = result.amendments
        limit = plain.power_limit(plan.stages, hoped, start)
        assert made.power_limit == pytest.approx(limit)
        if limit < target:
            assert (result.status, result.looks) == ("infeasible", [])
            continue
        rules = (plan.amended(plan.stages, total, start) for total in range(at + 1, 200))
        rule = plain.smallest(rules, hoped, target, start)
        assert made.total == rule[-1].size[1]
        assert_same_rule(result, rule, start)
        assert result.characteristics.freq_power == pytest.approx(plain.success(rule, hoped, start))
        assert result.characteristics.freq_type1 == pytest.approx(plan.error(rule, start))
        assert result.characteristics.freq_en_h0 == pytest.approx(plain.expected_size(rule, plan.null, start))
        if has_outcomes:
            assert made.conditional_error == pytest.approx(plan.error(plan.stages, start))
            assert result.given.freq_type1 == pytest.approx(plan.error(plan.stages))


@pytest.mark.parametrize("responders", [None, 3, 5])
def test_figures_over_a_design_prior_use_the_amended_prior_and_the_known_outcomes(responders):
    plan, start = OneArm(BAYES), known(responders, 11) if responders else plain.START
    h0, h1 = over_prior("direction", "h0", (1, 4)), over_prior("direction", "h1", (4, 5))
    change = {"at": 11, "priors": {"design": {"h1": [4, 5]}}, "targets": {"power": 0.4}}
    result = amend(BAYES, change | ({"responders": responders} if responders else {}))
    rule = plain.smallest((plan.amended(plan.stages, n, start) for n in range(12, 60)), h1, 0.4, start)
    assert result.amendments[0].power_limit == pytest.approx(plain.power_limit(plan.stages, h1, start))
    assert_same_rule(result, rule, start)
    assert result.characteristics.power == pytest.approx(plain.success(rule, h1, start))
    assert result.characteristics.type1 == pytest.approx(plain.success(rule, h0, start))
    assert result.characteristics.en_h1 == pytest.approx(plain.expected_size(rule, h1, start))


TWO_ARMS = {
    "design": "two-arm-two-stage",
    "hypotheses": {"test": "BF+0", "rates": {"control": 0.2, "treatment": 0.7}},
    "looks": [8, 16],
    "k": "1/3",
    "k_f": 3,
}


@pytest.mark.parametrize("type1", [0.2, 0.03])
def test_two_arms_keep_the_bayes_factor_unless_the_type1_error_needs_a_stricter_one(type1):
    spec = TWO_ARMS | {"targets": {"type1": type1}}
    stages, hoped = stages_of(solve(spec)), plain.at_rates(0.65, 0.2)
    errors = [(over_prior("BF+0", "h0", (1, 1)), type1)]
    rules = (plain.amended(stages, (n, n), bayes_factor, errors) for n in range(9, 40))
    rule = plain.smallest(rules, hoped, 0.78)
    change = {"hypotheses": {"rates": {"control": 0.2, "treatment": 0.65}}, "targets": {"freq_power": 0.78}}
    result = amend(spec, change | {"at": 10})
    assert_same_rule(result, rule)
    assert bool(result.planned.narrowed) == (type1 < 0.1)
    assert result.characteristics.freq_power == pytest.approx(plain.success(rule, hoped))
    assert result.amendments[0].power_limit == pytest.approx(plain.power_limit(stages, hoped))


@pytest.mark.parametrize("name", PLANS)
def test_a_second_amendment_starts_from_the_first_and_the_actual_end_keeps_its_conditional_error(name):
    plan = OneArm(PLANS[name])
    first = plan.amended(plan.stages, 45)
    responders = 5 if plan.side > 0 else 14
    start = known(responders, 19)
    changes = {"at": 10, "final": 45}, {"at": 19, "final": 33, "responders": responders}
    for end in (28, 33, 45, 50):
        result = amend(PLANS[name], *changes, actual={"final": end})
        errors = [(plan.null, plan.error(first, start))]
        assert_same_rule(result, plain.amended(first, (0, end), plan.evidence, errors, start), start)
        assert [each.total for each in result.amendments] == [45, 33]
        assert result.given.freq_type1 == pytest.approx(plan.error(first))


@pytest.mark.parametrize("name", ["simon", "counts", "bayes factor"])
def test_an_interim_that_moved_before_the_amendment_is_part_of_the_trial_as_it_stood(name):
    actual = {"interims": [15] if name == "simon" else [9]}
    plan, start = OneArm(PLANS[name]), known(4, 15)
    stood = stages_of(solve(PLANS[name], actual=actual))
    blind = amend(PLANS[name], {"at": 15, "final": 41}, actual=actual)
    assert_same_rule(blind, plan.amended(stood, 41))
    seeing = amend(PLANS[name], {"at": 15, "final": 41, "responders": 4}, actual=actual)
    assert_same_rule(seeing, plan.amended(stood, 41, start), start)
    assert seeing.amendments[0].conditional_error == pytest.approx(plan.error(stood, start))


@pytest.mark.parametrize("name", PLANS)
def test_an_interim_that_moves_after_the_amendment_leaves_the_type1_error_held(name):
    plan = OneArm(PLANS[name])
    interims = [19] if name == "simon" else [8, 19]
    result = amend(PLANS[name], {"at": 10, "final": 45}, actual={"interims": interims, "final": 47})
    stages = stages_of(result)
    assert [stage.size[1] for stage in stages] == [*interims, 47]
    assert_same_rule(result, plain.amended(stages, (0, 47), plan.evidence, [(plan.null, plan.allowed)]))


def test_several_treatments_hold_the_familywise_error():
    """Single arms are independent, so it is one less the chance that none of them succeeds."""
    spec = FIXED | {"treatments": 3, "r": 12, "targets": {"familywise": 0.1}}
    stages, hoped = stages_of(solve(spec)), plain.at_rates(0.38)
    errors = [(plain.at_rates(0.2), 1 - 0.9 ** (1 / 3))]
    rules = (plain.amended(stages, (0, n), plain.by_count(0.2), errors) for n in range(22, 200))
    rule = plain.smallest(rules, hoped, 0.85)
    result = amend(spec, {"at": 21, "hypotheses": {"p1": 0.38}, "targets": {"power": 0.85}})
    assert_same_rule(result, rule)
    assert result.groups.familywise == pytest.approx(1 - (1 - plain.success(rule, errors[0][0])) ** 3)


def boundary_of(result):
    return dict(zip(result.toxicity.totals, result.toxicity.boundary, strict=True))


def by_p_value(totals, threshold):
    tails = {n: stats.binom.sf(range(n), n, 0.2) for n in totals}
    return {
        n: next((y + 1 for y in range(n) if tails[n][y] <= threshold * plain.SLACK), None) for n in totals
    }


@pytest.mark.parametrize(
    ("looks", "final", "added"),
    [
        ([10, 20, 30], 64, [40, 50, 60, 64]),
        ({"first": 5, "every": 12}, 60, [41, 53, 60]),
        ([5, 12, 30], 64, [64]),
        ([10, 20, 30], 26, [26]),
        ([10, 20, 30], 30, []),
    ],
)
def test_the_looks_for_toxicity_stay_and_the_added_ones_use_the_planned_criterion(looks, final, added):
    spec = FIXED | {"toxicity": TOXICITY | {"looks": looks}}
    plan, result = solve(spec), amend(spec, {"at": 21, "final": final})
    expected = {n: count for n, count in boundary_of(plan).items() if n <= final}
    expected |= by_p_value(added, plan.toxicity.threshold)
    assert (boundary_of(result), result.status) == (expected, "feasible")
    assert result.toxicity.false_stop == pytest.approx(plain.toxicity_stop(expected, 0.2))
    assert result.toxicity.true_stop == pytest.approx(plain.toxicity_stop(expected, 0.4))


@pytest.mark.parametrize("false_stop", [0.1, 0.11, 0.3])
def test_a_new_false_stop_makes_the_added_looks_just_as_hard_as_it_requires(false_stop):
    spec, added = FIXED | {"toxicity": TOXICITY}, [40, 50, 60, 64]
    plan = solve(spec)
    tails = [
        tail for n in added for tail in stats.binom.sf(range(n), n, 0.2) if tail < plan.toxicity.threshold
    ]
    thresholds = [plan.toxicity.threshold, *sorted(tails, reverse=True)]
    boundaries = (boundary_of(plan) | by_p_value(added, each) for each in thresholds)
    expected = next(each for each in boundaries if plain.toxicity_stop(each, 0.2) <= false_stop)
    result = amend(spec, {"at": 21, "final": 64, "toxicity": {"false_stop": false_stop}})
    assert boundary_of(result) == expected


IN_COUNTS = FIXED | {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "looks": [12, 24, 37]}}
IN_COUNTS["toxicity"]["boundary"] = [6, 9, 13]


def test_a_boundary_in_counts_goes_on_with_the_amendments_counts():
    result = amend(IN_COUNTS, {"at": 21, "final": 50, "toxicity": {"boundary": [16, 17]}})
    expected = {12: 6, 24: 9, 37: 13, 48: 16, 50: 17}
    assert boundary_of(result) == expected
    assert result.toxicity.false_stop == pytest.approx(plain.toxicity_stop(expected, 0.2))


@pytest.mark.parametrize(
    ("name", "binding", "at"),
    [("simon", True, 17), ("counts", True, 11), ("events", False, 16), ("bayes factor", True, 16)],
)
def test_no_choice_of_size_after_the_outcomes_breaks_the_type1_error_unless_they_are_kept_quiet(
    name, binding, at
):
    """After each count, the sponsor takes whichever final size makes a false success likeliest."""
    spec = PLANS[name] | {"binding": binding}
    plan, end = OneArm(spec), spec["looks"][-1]
    sizes = [at + 1, at + 3, end + 1, end + 11, 2 * end + 3]
    quiet = [stages_of(amend(spec, {"at": at, "final": size})) for size in sizes]
    past = [stage for stage in plan.stages if stage.size[1] <= at]
    ended = plain.endings([*past, plain.Stage((0, at), (), ())], binding=binding)
    overall = dict.fromkeys(("open", "quiet"), plain.chance(ended, plan.null))
    stops = past[-1].success | (past[-1].futile if binding else set()) if past[-1].size[1] == at else ()
    going = plain.endings([*past[: -1 if stops else None], plain.Stage((0, at), (), ())], binding=binding)
    open_counts = plan.open_counts(at)
    for kind, outcome, size, orders in going:
        if kind != "end" or outcome in stops:
            continue
        start, rules = (outcome, size), [plan.stages]
        if outcome[1] in open_counts:
            changes = ({"at": at, "final": size, "responders": outcome[1]} for size in sizes)
            rules += [stages_of(amend(spec, change)) for change in changes]
        for way, choices in (("open", rules), ("quiet", [plan.stages, *quiet])):
            overall[way] += orders * plan.null(*start) * max(plan.error(rule, start) for rule in choices)
    assert overall["open"] == pytest.approx(plan.error(plan.stages))
    assert overall["quiet"] > 1.01 * plan.allowed


ENDS = {"at": 21, "final": 50}
POINT_NULL = BAYES | {"hypotheses": {"test": "point", "p0": 0.2}, "priors": {}}


@pytest.mark.parametrize(
    ("plan", "changes", "cause"),
    [
        (FIXED, [{"final": 50}], "at"),
        (FIXED, [ENDS | {"reason": None}], "reason"),
        (FIXED, [{"at": 21}], "has no size"),
        (FIXED, [ENDS | {"targets": {"power": 0.8}}], "both targets and final"),
        (FIXED, [{"at": 37, "final": 50}], "not below the final size, 37"),
        (FIXED, [{"at": 21, "final": 21}], "not above the 21"),
        (FIXED, [ENDS, {"at": 20, "final": 60}], "in order"),
        (FIXED, [{"at": 21, "final": 30}, {"at": 31, "final": 60}], "not below the final size, 30"),
        (FIXED, [ENDS | {"hypotheses": {"p0": 0.15}}], "--amends"),
        (FIXED, [{"at": 21, "targets": {"power": 0.8, "type1": 0.2}}], "--amends"),
        (FIXED, [ENDS | {"looks": [20, 50]}], "--amends"),
        (BAYES, [ENDS | {"priors": {"analysis": [2, 2]}}], "--amends"),
        (BAYES, [ENDS | {"priors": {"design": {"h0": [2, 2]}}}], "--amends"),
        (BAYES, [ENDS | {"k": 0.1}], "--amends"),
        (FIXED, [ENDS | {"hypotheses": {"p1": 0.1}}], "p1"),
        (FIXED, [ENDS | {"responders": 22}], "cannot be among"),
        (FIXED, [ENDS | {"responders": 3}], "must have stopped"),
        (COUNTS, [{"at": 9, "final": 50, "responders": 7}], "must have stopped"),
        (FIXED, [ENDS | {"responders": 11}], "already certain"),
        (FIXED, [{"at": 35, "final": 50, "responders": 8}], "already impossible"),
        (FIXED, [ENDS | {"responders": 6}, {"at": 30, "final": 60}], "only the last"),
        (FIXED | {"treatments": 2}, [ENDS | {"responders": 6}], "one treatment"),
        (TWO_ARMS, [{"at": 10, "final": 30, "responders": 4}], "single arm"),
        (POINT_NULL, [ENDS | {"responders": 6}], "one-sided"),
        (example("two-endpoints"), [{"at": 12, "final": 60, "responders": 4}], "one endpoint"),
        (
            COUNTS | {"actual": {"interims": [8, 17]}},
            [{"at": 9, "final": 50, "responders": 3}],
            "no longer move",
        ),
        (FIXED | {"actual": {"final": 20}}, [ENDS], "actual.final"),
        (FIXED, [ENDS | {"toxicity": {"false_stop": 0.1}}], "no rule for toxicity"),
        (IN_COUNTS, [ENDS], "after 48 and 50 patients"),
        (IN_COUNTS, [ENDS | {"toxicity": {"boundary": [17]}}], "after 48 and 50 patients"),
        (example("basket"), [ENDS], "amendments"),
    ],
)
def test_an_amendment_that_cannot_be_gets_exit_2_and_the_cause(cli, plan, changes, cause):
    done = cli("calibrate", plan | {"amendments": [WHY | each for each in changes]}, "--no-plots")
    assert done.code == 2
    assert cause in " ".join(done.err.split())


def test_a_futility_stop_that_does_not_bind_may_have_been_passed():
    result = amend(FIXED, ENDS | {"responders": 3}, binding=False)
    assert result.amendments[0].conditional_error == pytest.approx(stats.binom.sf(7, 16, 0.2))


@pytest.mark.parametrize(
    ("plan", "changes"),
    [
        (FIXED | {"toxicity": TOXICITY}, [ENDS | {"toxicity": {"false_stop": 0.11}, "dropout": 0.1}]),
        (FIXED, [ENDS | {"date": "3 May", "version": "2.0"}, {"at": 25, "final": 44, "responders": 7}]),
        (FIXED, [{"at": 21, "targets": {"power": 0.99}}]),
        (
            BAYES,
            [{"at": 9, "priors": {"design": {"h1": {"mean": 0.5, "ess": 9}}}, "targets": {"power": 0.7}}],
        ),
        (TWO_ARMS | {"actual": {"final": 31}}, [{"at": 10, "final": {"control": 14, "treatment": 16}}]),
        (IN_COUNTS, [ENDS | {"toxicity": {"boundary": [16, 17]}}]),
    ],
)
def test_the_schema_takes_an_amendment_and_its_stored_result_reads_back(cli, plan, changes):
    spec = plan | {"amendments": [WHY | each for each in changes]}
    result = solve(spec)
    schema = jsonschema.Draft202012Validator(cli("schema").json)
    schema.validate(spec)
    schema.validate(result.to_dict()["spec"])
    Path("result.json").write_text(result.to_json())
    assert load_result("result.json").to_json() == result.to_json()
    assert solve(result.to_dict()["spec"]).to_json() == result.to_json()
    assert cli("check", "result.json", "--spec", spec).code == 0


@pytest.mark.parametrize(("responders", "is_refused"), [(6, False), (7, True)])
def test_a_patient_list_must_have_the_amendments_responders(cli, responders, is_refused):
    Path("list.csv").write_text("\n".join(["response", *"1" * responders, *"0" * (23 - responders)]))
    done = cli("analyze", FIXED | {"amendments": [WHY | ENDS | {"responders": 6}]}, "--data", "list.csv")
    assert (done.code == 2 and "responders" in done.err) == is_refused
