"""The promise of compatibility. The files under archive/ were written by a release, and are never changed."""

import json
from pathlib import Path

import pytest
from support import ROOT, SIMON, SPECS

import bfdesign
from bfdesign.designs.registry import DESIGNS
from bfdesign.result import plan_of, trial_of
from bfdesign.result.from_trial import evaluate

ARCHIVE = ROOT / "tests" / "archive" / "version-1"


def holds(now, then):
    """Whether everything archived is still there. A later release may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    return now == then


@pytest.mark.parametrize("design", sorted(path.stem for path in ARCHIVE.glob("*.json")))
def test_a_version_1_result_opens_whole_and_passes_with_its_spec(cli, design):
    path = ARCHIVE / f"{design}.json"
    assert holds(bfdesign.load_result(path).to_dict(), json.loads(path.read_text()))
    assert cli("check", path, "--spec", path.with_suffix(".yaml")).code == 0


@pytest.mark.parametrize("design", sorted(path.stem for path in ARCHIVE.glob("*.json")))
def test_a_version_1_result_goes_to_a_trial_and_back(design):
    """No search runs, so the trial alone must hold all that the release's figures rest on."""
    stored = bfdesign.load_result(ARCHIVE / f"{design}.json")
    for result in {id(each): each for each in (stored, plan_of(stored))}.values():
        again = evaluate(result.spec, trial_of(result))
        assert again.looks == result.looks
        for name in ("power", "type1", "freq_power", "freq_type1", "en_h0", "en_h1"):
            assert dict(again.characteristics)[name] == pytest.approx(dict(result.characteristics)[name])
        if result.toxicity:
            assert again.toxicity.boundary == result.toxicity.boundary
            assert again.toxicity.figures() == pytest.approx(result.toxicity.figures())
        if result.groups:
            assert again.groups.figures() == pytest.approx(result.groups.figures())


def test_every_design_has_an_archived_result():
    assert {json.loads(path.read_text())["spec"]["design"] for path in ARCHIVE.glob("*.json")} == set(DESIGNS)


def test_the_public_api_loads_calibrates_and_reads(tmp_path):
    """clinfun 1.1.5 gives 3/17, 10/37."""
    assert bfdesign.__all__ == [
        "InputError",
        "Result",
        "Spec",
        "__version__",
        "analyze",
        "calibrate",
        "load_result",
        "load_spec",
        "plots",
        "report",
        "suggest",
        "summary",
    ]
    result = bfdesign.calibrate(bfdesign.load_spec(SIMON))
    assert [(look.total, look.futility) for look in result.looks] == [(17, [[0, 3]]), (37, [[0, 10]])]
    (tmp_path / "result.json").write_text(result.to_json())
    assert bfdesign.load_result(tmp_path / "result.json") == result


@pytest.fixture
def archived(cli):
    cli("calibrate", SPECS / "lung-simon.yaml", "--no-plots", "--out", ".")
    return Path("result.json")


def test_check_minds_values_but_not_comments_order_or_spelling(cli, archived):
    lines = (SPECS / "lung-simon.yaml").read_text().replace("0.9", "90%").splitlines()
    Path("same.yaml").write_text("\n".join(["# Reviewed", *reversed(lines)]))
    Path("other.yaml").write_text("\n".join(lines).replace("n_max: 100", "n_max: 101"))
    assert cli("check", archived, "--spec", "same.yaml").code == 0
    done = cli("check", archived, "--spec", "other.yaml")
    assert (done.code, "spec.search.n_max: 100 in the archive, 101 in the spec" in done.out) == (1, True)


def test_check_survives_another_machine(cli, archived):
    data = json.loads(archived.read_text())
    data["characteristics"]["power"] *= 1 + 1e-9
    archived.write_bytes(
        json.dumps(data | {"software": {"numpy": "1.0"}}, indent=1).replace("\n", "\r\n").encode("utf-16")
    )
    assert cli("check", archived).code == 0


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"result_version": 1', '"result_version": 2', "Upgrade bfdesign"),
        ('"status"', '"state"', "status"),
        ('"total": 17', '"total": 99999999', "within the limits"),
        ("[[0, 3]]", "[0, 3]", "not ranges"),
        ('"ce_h0": null', '"ce_h0": NaN', "damaged"),
        ('"looks": [', '"looks": [[', "not JSON"),
        ('"p0": 0.2', '"p0": 2', "hypotheses.p0"),
    ],
)
def test_a_damaged_or_newer_result_gets_exit_2(cli, archived, old, new, message):
    archived.write_text(archived.read_text().replace(old, new))
    done = cli("check", archived)
    assert (done.code, done.out, message in done.err) == (2, "", True)


def test_no_report_or_decision_rests_on_an_edited_result(cli, archived):
    archived.write_text(archived.read_text().replace("[[0, 3]]", "[[0, 4]]"))
    for command in (["report"], ["analyze", "--responders", "4/17"], ["compare"], ["power"]):
        done = cli(*command, archived)
        assert (done.code, "looks[0].futility" in done.err) == (2, True)


@pytest.mark.parametrize(
    "command", [["power", "--k-f", "10"], ["sweep", "--no-plots", "--vary", "priors.analysis.h0=[5, 5]"]]
)
def test_a_result_answers_a_change_as_its_spec_does(cli, command):
    """k_ce follows k_f, and the design prior the analysis prior, although the result spells both out."""
    spec = ARCHIVE / "two-arm-two-stage.yaml"
    assert cli(*command, spec, "--json").json == cli(*command, spec.with_suffix(".json"), "--json").json
