"""Every command works on every kind of example spec, and they agree with each other."""

import html
import json
import re
from functools import cache
from pathlib import Path

import docx
import pytest
from support import SPECS, every_example, inside

from bfdesign import calibrate, load_result, load_spec

# These repeat another example's design with other numbers or another search, so they are only calibrated.
REPEATS = ("tongue-", "riociguat-anchored", "riociguat-auto", "ict107-one-stage", "lung-pp", "first-trial")
KINDS = [path for path in sorted(SPECS.glob("*.yaml")) if not path.stem.startswith(REPEATS)]
every_kind_of_example = pytest.mark.parametrize("path", KINDS, ids=lambda path: path.stem)


@cache
def written(path):
    return calibrate(load_spec(path)).to_json()


@pytest.fixture
def result(cli, path):
    Path("out").mkdir()
    Path("out/result.json").write_text(written(path))
    return json.loads(written(path))


@every_example
def test_a_rerun_and_the_filled_spec_give_the_same_bytes(cli, path, result):
    archived = Path("out/result.json").read_text()
    assert cli("calibrate", path, "--no-plots", "--json").out == archived
    assert calibrate(load_spec(result["spec"])).to_json() == archived
    assert load_result("out/result.json").to_json() == archived


@every_kind_of_example
def test_the_terminal_output_fits_80_columns_and_one_screen(cli, path, result):
    done = cli("calibrate", path, "--no-plots")
    assert (
        len((done.out + done.err).splitlines()) <= (70 if result["groups"] else 45)
        or len(result["looks"]) > 2
    )
    for command in (["power", "--full"], ["compare", "--no-plots"], ["simulate", "--trials", "100"]):
        assert 40 < max(map(len, cli(*command, "out/result.json").out.splitlines())) <= 80


@every_kind_of_example
def test_check_passes_and_fails_after_tampering(cli, path, result):
    assert cli("check", "out/result.json", "--spec", path).code == 0
    if result["precision"]:
        result["precision"]["coverage"] += 1e-5
        Path("out/result.json").write_text(json.dumps(result))
        assert "precision.coverage" in cli("check", "out/result.json").out
        return
    if result["groups"]:
        result["groups"]["scenarios"][1]["en"] += 0.01
        Path("out/result.json").write_text(json.dumps(result))
        assert "groups.scenarios[1].en" in cli("check", "out/result.json").out
        return
    if result["endpoints"]:
        result["endpoints"]["scenarios"]["both"]["en"] += 0.01
        Path("out/result.json").write_text(json.dumps(result))
        assert "endpoints.scenarios.both.en" in cli("check", "out/result.json").out
        return
    result["characteristics"]["power"] -= 1e-5
    rejecting = "efficacy" if "hypotheses" in result["spec"] else "harm"
    ranges = result["looks"][-1][rejecting]
    (ranges[0] if "control" in result["looks"][-1] else ranges)[0][0] += 1
    Path("out/result.json").write_text(json.dumps(result))
    done = cli("check", "out/result.json", "--json")
    keys = [each["key"] for each in done.json["results"][0]["differences"]]
    assert (done.code, len(keys), keys[1]) == (1, 2, "characteristics.power")
    assert keys[0].startswith(f"looks[{len(result['looks']) - 1}].{rejecting}")


@every_kind_of_example
def test_the_simulation_agrees_within_its_error(cli, path, result):
    done = cli("simulate", "out/result.json", "--trials", "20000", "--json")
    assert done.code == 0
    assert len(done.json["figures"]) >= 3
    for each in done.json["figures"].values():
        assert abs(each["estimate"] - each["exact"]) <= 4.5 * each["standard_error"] + 3e-4


@every_kind_of_example
def test_analyze_agrees_with_the_table_on_both_sides_of_each_boundary(cli, path, result):
    from bfdesign.exact.lattice import Size
    from bfdesign.tasks.analysis.request import Request
    from bfdesign.tasks.analysis.subject import Subject, standing_of

    loaded = load_result("out/result.json")
    if "hypotheses" not in result["spec"] or result["groups"]:
        pytest.skip("It counts toxicities or has several groups, and its own tests analyse it.")
    looks = result["looks"]
    for look in looks[:: -max(len(looks) // 4, 1)]:  # Of many looks, about five from the last one back.
        size = Size(look.get("control", 0), look.get("treatment", look["total"]))
        for control in {size.control // 3, size.control}:
            regions = {
                name: look[name][control] if size.control else look[name]
                for name in ("futility", "efficacy", "harm")
            }
            spans = [span for ranges in regions.values() for span in ranges]
            edges = {y for first, _ in spans if first for y in (first - 1, first)}
            edges |= {y for _, last in spans if last < size.treatment for y in (last, last + 1)}
            for y in edges:
                request = Request(responders=[f"{y}/{size.total}"])
                if size.control:
                    request = Request([f"{control}/{size.control}"], [f"{y}/{size.treatment}"])
                (found,) = standing_of(Subject.of(loaded), request).groups
                otherwise = "inconclusive" if look is result["looks"][-1] else "continue"
                assert found.decision == next(
                    (name for name, ranges in regions.items() if inside(ranges, y)), otherwise
                )
                if isinstance(k_f := result["parameters"].get("k_f"), int | float):
                    assert (found.decision == "futility") == (found.known.test.bf01 >= k_f * (1 - 1e-9))


def is_stated(probability, text):
    """As a percentage with one decimal, or with more where that would cross a target."""
    return any(f"{probability:.{places}%}" in text for places in (1, 2, 3))


@every_kind_of_example
def test_the_reports_hold_the_figures_of_the_result(cli, path, result):
    paragraphs = cli("report", "out/result.json", "--no-plots", "--json").json["paragraphs"]
    assert re.findall(r"[a-z]+[_.][a-z]+\w*", " ".join(paragraphs)) == [], "A key's name is in the protocol."
    assert re.findall(r"(?i)\b(?:looks?|calibrat\w+|spec)\b", " ".join(paragraphs)) == []
    assert max(len(each.split()) for each in paragraphs) <= 130
    assert sum(len(each.split()) for each in paragraphs) <= 750, "The text takes more than two pages."
    texts = [
        Path("out/report.md").read_text(encoding="utf-8"),
        html.unescape(re.sub("<[^>]+>", " ", Path("out/report.html").read_text(encoding="utf-8"))),
        " ".join(paragraph.text for paragraph in docx.Document("out/report.docx").paragraphs),
    ]
    figures = result["characteristics"]
    for text in texts:
        assert f"bfdesign {result['software']['bfdesign']}" in text
        if precision := result["precision"]:
            assert all(is_stated(precision[name], text) for name in ("probability", "coverage"))
        elif groups := result["groups"]:
            assert f"{groups['n_max']} evaluable patients" in text
            assert is_stated(groups["familywise"] or groups["scenarios"][1]["selected"][0], text)
        else:
            assert f"{result['looks'][-1]['total']} evaluable patients" in text
            assert is_stated(figures["freq_type1"], text)
            assert is_stated(figures["freq_power"] or figures["power"], text)
