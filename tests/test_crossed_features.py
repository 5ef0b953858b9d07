"""Specs drawn across designs and features go through every command, with no crash and no odd refusal."""

import random
import re
from pathlib import Path

import pytest
import yaml

from bfdesign import calibration
from bfdesign.designs.registry import DESIGNS, model_of

ONE_ARM = {"p0": 0.2, "p1": 0.55}
TWO_ARMS = {"rates": {"control": 0.2, "treatment": 0.7}}
ERRORS = {"targets": {"power": 0.8, "type1": 0.1}}
BAYES = {"k": "1/10", "k_f": 3, "targets": {"freq_power": 0.7, "freq_type1": 0.15}}
THIRDS = {"search": {"fractions": ["1/2", "3/4", 1], "interim_min": 4}}
GO = {"go": {"lrv": 0.85}, "no_go": {"tv": 0.1}}
SMALL = {
    "two-arm-one-stage": BAYES,
    "two-arm-two-stage": BAYES | {"search": {"interim_min": 8}},
    "two-arm-sequential": BAYES | THIRDS,
    "two-arm-predictive": ERRORS | {"looks": [{"control": n, "treatment": n} for n in (5, 10, 15)]},
    "two-arm-exact": ERRORS,
    "single-arm-one-stage": BAYES,
    "single-arm-two-stage": BAYES | {"search": {"interim_min": 4}},
    "single-arm-sequential": BAYES | THIRDS,
    "predictive": ERRORS | {"looks": [6, 10, 16]},
    "simon": ERRORS,
    "bop2": ERRORS | {"looks": [6, 10, 16]},
    "optimal-boundary": ERRORS | {"looks": {"first": 4, "every": 4, "last": 16}},
    "single-stage": ERRORS,
    "selection": {"treatments": 2, "targets": {"selection": 0.9}},
    "basket": ERRORS | {"cohorts": 2, "looks": [5, 12], "futility": [0]},
    "go-no-go": GO | ERRORS | {"hypotheses": {"lrv": 0.2, "tv": 0.55}},
    "two-arm-go-no-go": GO | ERRORS | {"hypotheses": {"lrv": 0, "tv": 0.5, "rates": {"control": 0.2}}},
    "precision": {"hypotheses": {"p1": 0.2}, "targets": {"half_width": 0.2, "probability": 0.8}},
    "two-arm-precision": {"targets": {"half_width": 0.35, "probability": 0.8}},
    "two-endpoints": ERRORS | {"endpoints": [ONE_ARM | {"name": name} for name in ("shrinks", "is stable")]},
    "safety": {"looks": [4, 8, 12]},
    "bryant-day": {"targets": {"power": 0.7, "type1": 0.15, "type1_toxicity": 0.15}},
    "counts": ERRORS | {"looks": [6, 10, 16], "futility": [0, 2, 5], "efficacy": [5, 6, 6]},
}
OPTIONS = {
    "treatments": ["low", "high"],
    "toxicity": {"acceptable": 0.1, "unacceptable": 0.45, "false_stop": 0.1},
    "stop_for_efficacy": True,
    "binding": False,
    "dropout": 0.1,
    "reference_arm": 0.5,
    "timeline": {"accrual": 2, "follow_up": 3, "pause": False},
}
DOCUMENT = ("--no-plots", "--out", "documents")


def drawn(design, seed):
    """A spec that is valid. An odd seed asks for more than its sizes can give."""
    chance, model = random.Random(f"{design} {seed}"), model_of(design)
    keys = model.all_keys(model.requested())
    spec = {"design": design, "hypotheses": TWO_ARMS if model.two_arms else ONE_ARM} | SMALL[design]
    spec["hypotheses"] = dict(spec["hypotheses"]) | ({"test": "direction"} if "k" in spec else {})
    if "hypotheses.lower_is_better" in keys and "p0" in spec["hypotheses"] and chance.random() < 0.4:
        spec["hypotheses"] |= {"p0": 0.8, "p1": 0.45, "lower_is_better": True}
    if "hypotheses.margin" in keys and "lrv" not in spec["hypotheses"] and chance.random() < 0.5:
        spec["hypotheses"] |= {"margin": chance.choice([-0.1, 0.05])}
    spec |= {key: value for key, value in OPTIONS.items() if key in keys and chance.random() < 0.5}
    if design in ("safety", "bryant-day"):
        spec["toxicity"] = {
            key: value for key, value in OPTIONS["toxicity"].items() if f"toxicity.{key}" in keys
        }
    if design == "two-endpoints" and "stop_for_efficacy" in spec:
        spec["looks"] = [6, 10, 16]
    if "actual" in keys and design != "selection" and chance.random() < 0.3:
        spec["actual"] = {"final": {"control": 16, "treatment": 17} if model.two_arms else 17}
    if "search.n_max" in keys and "looks" not in spec:
        spec["search"] = spec.get("search", {}) | {"n_max": 20 if seed % 2 else 50}
    if seed % 2 and "targets" in spec:
        spec["targets"] = {key: 0.999 if value > 0.5 else value for key, value in spec["targets"].items()}
    if "amendments" in keys and design != "selection" and chance.random() < 0.6:
        if not (model.two_arms or seed % 2):  # Known outcomes are for one treatment.
            spec.pop("treatments", None)
        spec["amendments"] = [drawn_amendment(chance, spec, model.two_arms)]
    if "treatments" in spec and "prefer" in keys and chance.random() < 0.7:
        spec |= {"prefer": chance.choice(["first", "last"]), "lead": 2}
        if "toxicity" in spec and "toxicity.cost" in keys:
            spec["toxicity"] = spec["toxicity"] | {"cost": 0.6}
    return {key: value for key, value in spec.items() if key in keys}


def drawn_amendment(chance, spec, two_arms):
    """It comes after so few patients that no plan has ended, or is sure of its result."""
    change = {"at": 3, "reason": "The plan was too hopeful.", "dropout": 0.2}
    has_one_rate = "p0" in spec["hypotheses"] and not {"treatments", "endpoints"} & set(spec)
    if has_one_rate and spec["design"] != "safety":
        change["responders"] = 2 if spec["hypotheses"].get("lower_is_better") else 1
    if "responders" in change and chance.random() < 0.5:
        return change | {"targets": {"freq_power": 0.7}}
    return change | {"final": {"control": 14, "treatment": 14} if two_arms else 19}


def write_list(spec, patients, marks):
    """So many patients in every arm, whose outcomes are drawn from these marks."""
    chance = random.Random(f"{spec} {patients}")
    has_control = model_of(spec["design"]).two_arms or "reference_arm" in spec
    arms = spec.get("treatments") or ["1", "2"][: spec.get("cohorts", 1)]
    arms = map(str, range(1, arms + 1)) if isinstance(arms, int) else arms
    rows = ["arm,response,second,DLT"]
    known = [
        "1" if patient < each["responders"] else "0"
        for each in spec.get("amendments", ())
        for patient in range(each["at"] if "responders" in each else 0)
    ]
    for arm in [*arms, *(["control"] if has_control else [])]:
        for patient in range(patients):
            mark = known[patient] if patient < len(known) else chance.choice(marks)
            rows.append(f"{arm},{mark},{chance.choice('01')},{chance.choice('00001')}")
    Path("list.csv").write_text("\n".join(rows))


def commands(spec, looks):
    two_arms = model_of(spec["design"]).two_arms
    groups = spec.get("cohorts") or (2 if "treatments" in spec else 1)
    endpoints = len(spec.get("endpoints", ["one"]))
    final = looks[-1] if looks else {"total": 20, "control": 10, "treatment": 10}
    yield from (("validate",), ("report", "--no-plots"), ("compare", "--no-plots"))
    yield ("calibrate", "--full", "--no-plots")
    yield ("simulate", "--trials", 50)
    yield ("sweep", "--vary", "dropout=0.1,0.2", "--no-plots", "--hold")
    yield ("power", "--stop-at", 3)
    for more in (-4, 3):
        patients = max(final.get("treatment", final["total"]) + more, 2)
        yield ("power", "--n1", patients, "--n2", patients) if two_arms else ("power", "--n", patients)
        counts = (
            ["--treatment" if two_arms else "--responders", f"{patients // 2}/{patients}"]
            * groups
            * endpoints
        )
        counts = [] if spec["design"] == "safety" else counts + ["--control", f"1/{patients}"] * two_arms
        counts += ["--toxicities", f"1/{patients}"] * groups * ("toxicity" in spec)
        yield from (("analyze", *counts), ("analyze", *counts, "--look", "final", *DOCUMENT))
    last = final.get("treatment", final["total"]) // (groups if "cohorts" in spec else 1)
    for patients, marks, *flags in (
        (last - 2, ["1", "0", "0", "NE", ""]),
        (last + 3, ["1", "0", "NE"]),
        (last - 3, ["1", "1", "0"], "--look", "interim"),
        (last + 4, ["1", "0", "0", "0", "0", "NE"], "--look", "final"),
    ):
        write_list(spec, max(patients, 2), marks)
        yield ("analyze", "--data", "list.csv", "--not-evaluable", "exclude", *flags, *DOCUMENT)
    yield (
        "power",
        "--looks",
        "[{control: 4, treatment: 4}, {control: 9, treatment: 9}]" if two_arms else "7,18",
    )


def remembering(design_of):
    """Each command would search the same spec again."""
    found = {}

    def once(spec):
        key = repr((spec.source.data, spec.to_dict()))
        found[key] = found.get(key) or design_of(spec)
        return found[key]

    return once


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("design", DESIGNS)
def test_a_drawn_spec_goes_through_every_command(cli, monkeypatch, design, seed):
    spec = drawn(design, seed)
    first = cli("calibrate", spec, "--no-plots", "--json", "--out", "out")
    assert first.code < 2, first.err
    assert first.json["looks"] or seed % 2, "An even seed must give a design to work on."
    assert cli("check", "out/result.json", "--spec", spec).code == 0
    monkeypatch.setattr(calibration, "design_of", remembering(calibration.design_of))
    model, written = model_of(design), set(re.findall(r"\w+", yaml.safe_dump(spec)))
    unwritten = [key for key in model.all_keys(model.requested()) if key.rpartition(".")[2] not in written]
    for command, *flags in commands(spec, first.json["looks"]):
        done = cli(command, "trial.yaml", *flags)
        assert "bfdesign failed" not in done.err, (command, flags)
        assert done.code < 2 or "--data" not in flags or "--look" in flags or not first.json["looks"], (
            done.err
        )
        blamed = [line for line in done.err.splitlines() for key in unwritten if f": {key}: " in f": {line}"]
        assert done.code < 2 or not blamed, (command, flags, blamed, Path("trial.yaml").read_text())


@pytest.mark.parametrize("margin", [-0.1, 0.05])
@pytest.mark.parametrize("statistic", ["barnard", "difference", "chi-square", "wald"])
def test_every_test_that_takes_a_margin_agrees_with_its_simulation(cli, statistic, margin):
    spec = {"design": "two-arm-exact", "statistic": statistic, "looks": [{"control": 11, "treatment": 14}]}
    spec |= {"hypotheses": TWO_ARMS | {"test": "one-sided", "margin": margin}, "targets": {"alpha": 0.1}}
    assert cli("simulate", spec, "--trials", 2000, "--json").json["agrees"]
