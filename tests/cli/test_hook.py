"""The pre-commit hooks stop what the tutorial's CI steps stop, and leave other files alone."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, SIMON

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="The hooks need git.")
AMENDED = SIMON | {"targets": {"power": 0.85, "type1": 0.05}}
WORKFLOW = "on: push\njobs:\n  design:\n    runs-on: ubuntu-latest\n"


@pytest.fixture(autouse=True)
def _repository(cli, tmp_path_factory, monkeypatch):
    for name in [name for name in os.environ if name.startswith("GIT_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("PRE_COMMIT_HOME", str(tmp_path_factory.mktemp("pre-commit")))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    git("init")


def git(*arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    return subprocess.run(["git", *identity, *arguments], capture_output=True, text=True)


def stage(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(content if isinstance(content, str) else json.dumps(content, indent=1))
    git("add", ".")


def calibrated(cli, spec, folder):
    stage({spec: SIMON})
    assert cli("calibrate", spec, "--no-plots", "--out", folder).code == 0
    stage({})


def test_real_pre_commit_refuses_a_commit_that_changes_only_the_spec(cli):
    """The hooks are the manifest's, run in this environment so that none has to be built."""
    manifest = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    config = {"repos": [{"repo": "local", "hooks": [hook | {"language": "system"} for hook in manifest]}]}
    workflows = [".github/workflows/trial.yml", "part/.gitea/workflows/trial-design.yaml"]
    stage({".pre-commit-config.yaml": config} | dict.fromkeys(workflows, WORKFLOW))
    calibrated(cli, "trial.yaml", "design")
    subprocess.run([sys.executable, "-m", "pre_commit", "install"], capture_output=True, check=True)
    done = git("commit", "-m", "Add the design")
    assert (done.returncode, done.stderr.count("Passed")) == (0, 2), done.stderr

    stage({"trial.yaml": AMENDED, "specs/draft.yaml": "design: simon"})
    done = git("commit", "-m", "Ask for more power")
    assert (done.returncode, done.stderr.count("Failed")) == (1, 2)
    assert "specs/draft.yaml:1: hypotheses.p0: is missing" in done.stderr
    assert "in the archive, 0.85 in the spec" in done.stderr


@pytest.mark.parametrize(
    ("spec", "folder"),
    [
        ("trial.yaml", "design"),
        ("study/trial.yml", "study/design"),
        ("trial.yaml", "bfdesign-out/trial"),
        ("specs/lung.yaml", "bfdesign-out/lung"),
        ("specs/lung.json", "results/lung"),
        ("Łódź study/plan.yaml", "Łódź study"),
    ],
)
def test_a_copy_of_the_earlier_spec_does_not_vouch_for_a_stale_result(cli, spec, folder):
    calibrated(cli, spec, folder)
    stage({f"earlier/{Path(spec).name}": SIMON} if "results" not in folder else {"earlier.yaml": SIMON})
    assert cli("check-hook").code == 0
    stage({spec: AMENDED})
    done = cli("check-hook")
    assert (done.code, f"bfdesign calibrate {spec} --out {Path(folder)}" in done.text) == (1, True)


def test_in_any_other_layout_a_result_must_belong_to_some_spec_which_is_named(cli):
    calibrated(cli, "plans/a.yaml", "out")
    stage({"plans/b.yaml": AMENDED})
    done = cli("check-hook")
    assert (done.code, f"belongs to {Path('plans/a.yaml')}." in done.text) == (0, True)
    stage({"plans/a.yaml": AMENDED})
    done = cli("check-hook", "--json")
    assert (done.code, [each["holds"] for each in done.json["results"]]) == (1, [False])


def test_a_result_with_no_spec_in_the_repository_is_still_recomputed(cli):
    calibrated(cli, "trial.yaml", "design")
    cli("simulate", "trial.yaml", "--trials", "100", "--out", "design")
    Path("trial.yaml").unlink()
    stage({"site.yaml": "design: blue", "other/result.json": {"design": "simon"}})
    done = cli("check-hook", "design/result.json")
    assert (done.code, "has no spec" in done.text, "holds" in done.text) == (0, True, True)
    result = json.loads(Path("design/result.json").read_text())
    result["characteristics"]["freq_power"] = 0.99
    stage({"design/result.json": result})
    assert cli("check-hook", "design/result.json").code == 1


def test_a_spec_that_no_longer_loads_is_not_taken_for_no_spec(cli):
    calibrated(cli, "plan.yaml", "out")
    stage({"plan.yaml": "design: simon\nhypotheses: {p0: 0.2"})
    done = cli("check-hook")
    assert (done.code, done.err.startswith("plan.yaml:2")) == (2, True)


def test_a_spec_among_the_hook_s_args_is_the_one_compared(cli):
    calibrated(cli, "trial.yaml", "design")
    stage({"other.yaml": AMENDED})
    codes = [
        cli("check-hook", "--spec", spec, "design/result.json").code for spec in ("trial.yaml", "other.yaml")
    ]
    assert codes == [0, 1]


def test_the_spec_in_the_hook_s_args_is_not_for_the_files_that_pre_commit_appends(cli):
    calibrated(cli, "plan.yaml", "design")
    stage({"second/plan.yaml": AMENDED, "tool/result.json": {"passed": 3}})
    cli("calibrate", "second/plan.yaml", "--no-plots", "--out", "second")
    stage({})
    appended = ("design/result.json", "second/result.json", "tool/result.json")
    done = cli("check-hook", "design/result.json", "--spec", "plan.yaml", *appended)
    assert (done.code, done.text.count("holds."), "skipped" in done.text) == (0, 2, True)
    assert cli("check-hook", "design/result.json", "--spec=second/plan.yaml", *appended).code == 1


def test_a_damaged_result_is_not_taken_for_another_program_s(cli):
    calibrated(cli, "plan.yaml", "design")
    stage({"design/result.json": Path("design/result.json").read_text()[40:900]})
    assert cli("check-hook", "design/result.json").code == 2
