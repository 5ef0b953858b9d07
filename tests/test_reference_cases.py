"""The command gives the figures in reference_cases.yaml, where each case names its source."""

from pathlib import Path

import pytest
import yaml

TEXT = Path(__file__).with_name("reference_cases.yaml").read_text(encoding="utf-8")
CASES = yaml.load(TEXT, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def pick(value, path):
    if not path:
        return value
    if path[0] == "*":
        return [pick(item, path[1:]) for item in value]
    return pick(value[int(path[0]) if isinstance(value, list) else path[0]], path[1:])


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_reference_case_agrees(cli, case):
    arguments = case.get("args", ["calibrate", "SPEC", "--no-plots"])
    for name, text in case.get("files", {}).items():
        Path(name).write_text(text, encoding="utf-8")
    done = cli(*(case["spec"] if each == "SPEC" else each for each in arguments), "--json")
    if "refused" in case:
        assert (done.code, case["refused"] in done.err) == (2, True)
        return
    assert done.code == case.get("exit", done.json.get("status") == "infeasible")
    assert case.get("warns", "") in done.err
    for path, wanted in case["expect"].items():
        found = pick(done.json, path.split("."))
        if isinstance(wanted, dict):
            assert wanted.get("at_least", found) <= found <= wanted.get("at_most", found), path
        elif isinstance(wanted[0] if wanted and isinstance(wanted, list) else wanted, float):
            assert found == pytest.approx(wanted, rel=1e-7, abs=case.get("tolerance", 1e-7)), path
        else:
            assert found == wanted, path
