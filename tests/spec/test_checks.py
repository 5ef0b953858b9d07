"""What is wrong or ambiguous gets exit 2 and a message with its line, key, value and remedy."""

import time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import SPECS, files_in

from bfdesign import InputError, load_spec

TWO = {"design": "two-arm-one-stage", "hypotheses": "{test: BF+0}", "k": "1/10", "targets": "{power: 0.8}"}
ONE = {
    "design": "predictive",
    "hypotheses": "{p0: 0.2, p1: 0.4}",
    "looks": "[10, 36]",
    "theta_t": "0.9",
    "theta_l": "0.1",
}


def text(base, **changes):
    return "".join(f"{key}: {value}\n" for key, value in (base | changes).items() if value is not None)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (text(TWO, k=10), ":3: k: 10 is not below 1. Efficacy is BF01 ≤ k, so strong evidence is k: 1/10."),
        (text(TWO, k_f="1/3"), ":5: k_f: 1/3 is below 1. Evidence for H0 is a large BF01, so write 3."),
        (text(TWO, k=None), "k: is missing"),
        (text(TWO, k=""), ":3: k: has no value"),
        (text(TWO, k="1/0"), "divides by zero"),
        (text(TWO, k="__import__('os')"), "is not a number"),
        (text(TWO, k=".nan"), "not a finite number"),
        (text(TWO, k_f="1e999"), "finite"),
        (text(TWO, k_f="10²"), "is not a number"),
        (text(TWO, k="[1/10, 1/3]"), "needs a sequential design"),
        (text(TWO, targets="{powr: 0.8}"), ":4: targets.powr: unknown key. Did you mean power?"),
        (text(TWO, targets="{power: 80}"), "80 is not between 0 and 1. Write 0.8 or 80%."),
        (text(TWO, targets="{power: 0,8}"), ":4: targets.power: 0,8 is ambiguous"),
        (text(TWO, targets="{power:0.8}"), "Put a space after the colon"),
        (text(TWO, targets="{freq_power: 0.8}"), "Add hypotheses.rates"),
        (text(TWO, targets=None), "targets: is missing"),
        (text(TWO, search="\n  n_max: 1,000"), ":6: search.n_max: 1,000 is ambiguous"),
        (text(TWO, search="{n_max: 1,000}"), "1,000 is ambiguous"),
        (text(TWO, search="{n_max: 1.000}"), "1.000 is ambiguous"),
        (text(TWO, search="{n_max: 0x40}"), "is not a number"),
        (text(TWO, search="{n_max: 60.5}"), "not a whole number"),
        (text(TWO, search="{n_min: 80, n_max: 60}"), "no size lies between"),
        (text(TWO, search="{interim_min: 10}"), "two-arm-one-stage does not use this key"),
        (text(TWO, priors="{analysis: {control: [6, 14]}}"), "Give h0 and h1 each its"),
        (text(TWO, n_max=100), "Did you mean search.n_max?"),
        (text(TWO, theta_t=0.9), "choose a design that has it: two-arm-predictive"),
        (text(TWO, a_1_d=1), "priors.design.h1.control"),
        (text(TWO, target_power=0.8), "targets.power"),
        (text(TWO, n1_min=10), "search.interim_min"),
        (text(TWO, dp=0.4), "hypotheses.p1"),
        (text(TWO, alloc1=0.5), "allocation.control"),
        (text(ONE, nInit=10), "looks.first"),
        (text(TWO, allocation="2:1"), "{control: 1, treatment: 2} or {control: 2, treatment: 1}"),
        (text(TWO, allocation="{control: 0.3, treatment: 0.6}"), "do not add up to 1"),
        (text(TWO, priors="{analysis: {h0: [0,5, 0,5]}}"), "[0,5, 0,5] is ambiguous"),
        (text(TWO, priors="{analysis: {h0: Beta(0,5, 0,5)}}"), "decimal points, not commas"),
        (text(TWO, priors="{analysis: {h0: [0,5]}}"), "Write decimals with a point"),
        (text(TWO, priors="{design: {h1: [1, 3]}}"), "BF+0 takes a prior per arm"),
        (text(TWO, priors="{design: {h0: {control: [1, 1]}}}"), "BF+0 takes one Beta"),
        (text(TWO, priors="{design: {h1: {control: [90, 10], treatment: [10, 90]}}}"), "almost no mass"),
        (text(TWO, hypotheses="{test: BF+0, rates: {control: 0.6, treatment: 0.4}}"), "rates lie in H0"),
        (text(TWO, hypotheses="{test: BF+0, margin: 0.1}"), "Use test: BF+-"),
        (text(TWO, hypotheses="{test: BF+0, lower_is_better: true}"), "use test: BF-0"),
        (text(TWO, hypotheses="{test: BF+1}"), "Write BF01 (two-sided), BF+0 (greater), BF-0 (less), BF+-"),
        (text(TWO, k=None, posterior="{efficacy: 0.975}"), "Use test: BF+-"),
        (text(TWO, hypotheses="{test: BF+-}", posterior="{efficacy: 0.975}"), "posterior replaces k"),
        (text(TWO, k="auto"), "Add targets.freq_type1"),
        (text(TWO, design="two-arm-onestage"), "Did you mean two-arm-one-stage?"),
        (text(TWO, looks="[20, 40]"), "has 1 look, not 2"),
        (text(TWO, looks="[10002]"), "limit of 10,000"),
        (text(TWO, looks="[{control: 5001, treatment: 10}]"), "limit of 5,000"),
        (text(TWO, name="Trial #3"), "would be lost as a comment"),
        (text(TWO, name="Phase II: lung"), "in quotes"),
        (text(TWO, name='"\\e[31m"'), "control character"),
        (text(TWO, spec_version=2), "Upgrade bfdesign"),
        (text(TWO) + "K: 1/3\n", ":5: k: is repeated (first at line 3)"),
        (text(TWO) + "---\n" + text(TWO), ":5: a second document"),
        (text(TWO, search="\n  n_min: 10\n\tn_max: 50"), ":7: a tab"),
        (text(TWO, name="!!python/object/apply:os.getcwd []"), "is not allowed"),
        (text(TWO, search="{n_max: 50"), ":5: 'search: {n_max: 50' is not valid YAML"),
        ("", "is empty"),
        (text(ONE, hypotheses="{p0: 0.4, p1: 0.2}"), "p1: 0.2 is not above p0"),
        (text(ONE, looks="[20, 10]"), "not increasing"),
        (text(ONE, looks="{first: 1, every: 1, last: 2000}"), "limit of 1,000"),
        (text(ONE, theta_u=0.05), "0.1 is above theta_u"),
        (text(ONE, theta_l=None), "needs both error rates"),
    ],
    ids=lambda value: value[:40] if "\n" not in value else "",
)
def test_a_mistake_gets_its_message_and_nothing_is_written(cli, spec, message):
    Path("trial.yaml").write_text(spec, encoding="utf-8")
    done = cli("calibrate", "trial.yaml")
    assert (done.code, done.out, files_in()) == (2, "", ["trial.yaml"])
    assert done.err.startswith("trial.yaml:")
    assert message in done.err
    assert done.err.count("\n") == 1


def test_all_mistakes_are_reported_at_once_in_order(cli):
    spec = text(
        TWO,
        hypotheses="{test: BF+0, margin: 0.1}",
        k=10,
        targets="\n  powr: 0.8\n  type1: 5",
        allocation="2:1",
    )
    lines = cli("validate", "-", stdin=spec.encode()).err.splitlines()
    keys = [":2: hypotheses.margin", ":3: k", ":5: targets.powr", ":6: targets.type1", ":7: allocation"]
    assert [": ".join(line.split(": ")[:2]) for line in lines] == [f"<stdin>{key}" for key in keys]


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("#" * 1_000_001, "limit of 1 MB"),
        ("k: " + "[" * 400_000, "limit of 20"),
        (BOMB, "aliases expanded"),
        ("k: &k [*k]", "names no earlier"),
        ("k: [" + "1, " * 300_000 + "]", "limit of 50,000"),
        ("PK\x03\x04\0\0", "not plain text"),
    ],
    ids=["size", "nesting", "aliases", "a loop", "values", "a Word file"],
)
def test_a_limit_is_refused_at_once(tmp_path, content, message):
    (tmp_path / "spec").write_text(content)
    started = time.process_time()
    with pytest.raises(InputError, match=message):
        load_spec(tmp_path / "spec")
    assert time.process_time() - started < 3


SMALL = [
    SPECS / f"{name}.yaml"
    for name in ("lung-two-stage", "tongue-pev", "lung-simon", "fewer-events", "lung-boundary")
]
PIECES = [
    *(bytes([c]) for c in b"[]{}:,#&*!|>'\"%-\n\t 019.\0\xff"),
    b"",
    b"null",
    b"[]",
    b"{}",
    b"1e9",
    b"auto",
    b"\n---\n",
]


@settings(max_examples=250)
@given(
    st.sampled_from(SMALL),
    st.lists(
        st.tuples(st.floats(0.3, 1), st.integers(0, 6), st.sampled_from(PIECES)), min_size=1, max_size=3
    ),
)
def test_a_damaged_spec_ends_in_a_result_or_exit_2(cli, path, damage):
    content = path.read_bytes()
    for place, length, piece in damage:
        at = int(place * len(content))
        content = content[:at] + piece + content[at + length :]
    done = cli("calibrate", "-", "--no-plots", "--json", stdin=content)
    assert (
        done.err.startswith("<stdin>")
        if done.code == 2
        else done.code == (done.json["status"] == "infeasible")
    )
