"""An ordinary file reads as a clean one does. The expected values are what their authors meant."""

import json
import re

import pytest
import yaml
from support import every_example, files_in

from bfdesign import InputError, load_spec
from bfdesign.designs.registry import DESIGNS
from bfdesign.loading.spec import from_text

CLEAN = """\
name: Étude “A” – 5 %
design: two-arm-two-stage
hypotheses:
  test: BF+-
  margin: -0.1
k: 1/10
k_f: 3
targets:
  freq_type1: 0.05
"""
DATA = yaml.safe_load(CLEAN) | {"name": "Étude “A” – 5 %"}

FILES = {
    "UTF-8 with a mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 big-endian": b"\xfe\xff" + CLEAN.encode("utf-16-be"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "a comment in another code page": CLEAN.encode("cp1252") + "# мощность\n".encode("cp1251"),
    "a Markdown fence": f"```yaml\n{CLEAN}```\n",
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "non-breaking spaces": CLEAN.replace(": ", ":\u00a0").replace("  ", "\u00a0\u00a0"),
    "zero-width space": CLEAN.replace("k_f", "\u200bk_f"),
    "curly quotes": CLEAN.replace("BF+-", "“BF+-”").replace("1/10", "‘1/10’"),
    "minus signs": CLEAN.replace("-0.1", "−0.1").replace("BF+-", "BF+–"),
    "letter case": CLEAN.replace("design: two", "Design: TWO").replace("k_f", "K-F").replace("BF+-", "bf+-"),
    "hyphens and underscores": CLEAN.replace("two-arm-two-stage", "two_arm_two_stage").replace(
        "freq_t", "freq-t"
    ),
    "another name of the test": CLEAN.replace("BF+-", "Direction"),
    "tabs alone": CLEAN.replace("  ", "\t").replace(": ", ":\t"),
    "document markers": f"---\n{CLEAN}...\n",
    "JSON": json.dumps(DATA),
    "JSON with tabs": json.dumps(DATA, indent="\t", ensure_ascii=False),
    "JSON without spaces": json.dumps(DATA, separators=(",", ":")),
}


@pytest.mark.parametrize("form", FILES)
def test_a_file_reads_as_the_clean_one(tmp_path, form):
    content = FILES[form]
    (tmp_path / "spec").write_bytes(content.encode() if isinstance(content, str) else content)
    spec = load_spec(tmp_path / "spec")
    assert (spec.name, spec.hypotheses.test, spec.hypotheses.margin, spec.k) == (
        DATA["name"],
        "BF+-",
        -0.1,
        0.1,
    )
    assert spec == from_text(CLEAN, "clean")


@pytest.mark.parametrize(
    "name",
    [
        "Исследование".encode("cp1251"),
        "肺癌试验".encode("gbk"),
        "폐암 시험".encode("cp949"),
        "テスト".encode("cp932"),
        "Étude à Liège".encode() + b" # \xe9",
    ],
)
def test_a_name_that_would_be_garbled_is_refused(tmp_path, name):
    (tmp_path / "spec").write_bytes(CLEAN.partition("\n")[2].encode() + b"name: " + name)
    with pytest.raises(InputError, match=r"spec:9: .* Save it as UTF-8"):
        load_spec(tmp_path / "spec")


BASE = "design: two-arm-sequential\nhypotheses: {test: BF+0}\nk: 1/10\nk_f: 3\n"
H1, ARMS = "priors.design.h1", {"control": [1, 3], "treatment": [3, 1]}


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        *(
            (f"targets:\n  power: {each}", "targets.power", 0.8)
            for each in ("4/5", "80%", "80 %", ".8", "8e-1", '"0.8"', "0,8", "+0.80")
        ),
        ("targets:\n  type1: 0,025", "targets.type1", 0.025),
        ("targets:\n  type1: 2,5%", "targets.type1", 0.025),
        ("targets: {type1: 1e-3, power: '0,8'}", "targets", {"power": 0.8, "type1": 0.001}),
        ("targets: {power: ¾}", "targets.power", 0.75),
        *((f"looks: [{each}]", "looks", [60]) for each in ("60.0", "060", "6e1", "'60'", "60L")),
        ("looks: [010, 20]", "looks", [10, 20]),
        ("looks: [10,20, 30]", "looks", [10, 20, 30]),
        ("looks: c(10, 20)", "looks", [10, 20]),
        ("looks: 1 000", "looks", [1000]),
        ("allocation: 1:1", "allocation", {"control": 1, "treatment": 1}),
        ("allocation: {control: 1/3, treatment: 2/3}", "allocation", {"control": 1, "treatment": 2}),
        ("allocation: {treatment: 60%, control: 40%}", "allocation", {"control": 2, "treatment": 3}),
        *((f"name: {each}", "name", each) for each in ("No", "2026-01-05", "010", "1:1", "1e3", "$x$ <b>")),
        ("name: 'Trial #3'", "name", "Trial #3"),
        ("stop_for_efficacy: Yes", "stop_for_efficacy", True),
        ("priors: {design: {h1: {control: Beta(1, 3), treatment: Beta(3, 1)}}}", H1, ARMS),
        ("priors: {design: {h1: {control: beta(1,3), treatment: c(3,1)}}}", H1, ARMS),
        ("priors: {design: {h1: {control: {a: 1, b: 3}, treatment: {mean: 75%, ess: 4}}}}", H1, ARMS),
        ("priors: {design: {h1: {control: [1,3], treatment: Beta(a=3, b=1)}}}", H1, ARMS),
        ("priors: {design: {h0: Beta(0,5; 1,5)}}", "priors.design.h0", [0.5, 1.5]),
        (
            "priors: {analysis: {h0: &j [0.5, 0.5], h1: {control: *j}}}",
            H1,
            {"control": [0.5, 0.5], "treatment": [1, 1]},
        ),
    ],
)
def test_a_value_reads_as_it_was_meant(line, key, value):
    found = from_text(BASE + line + "\nlooks: [20]" * (not line.startswith("looks")), "spec").to_dict()
    for part in key.split("."):
        found = found[part]
    assert found == value


@pytest.mark.parametrize(("total", "control"), [(53, 26), (55, 28), (54, 27)])
def test_the_control_arm_is_rounded_half_to_even(total, control):
    assert from_text(f"{BASE}looks: [{total}]", "spec").sizes[0].control == control


def test_standard_input_is_a_spec(cli):
    assert cli("validate", "-", "--json", stdin=CLEAN.encode("utf-16")).json["k"] == 0.1


@every_example
def test_an_example_reads_back_from_its_filled_form(cli, path):
    assert from_text(cli("validate", "--show", path).out, "shown") == load_spec(path)


@pytest.mark.parametrize("design", DESIGNS)
def test_init_writes_a_spec_that_runs_and_overwrites_nothing(cli, design):
    assert cli("init", design).code == 0
    assert files_in() == [f"{design}.yaml"]
    assert cli("calibrate", f"{design}.yaml", "--no-plots", "--json").json["status"] == "feasible"
    again = cli("init", "simon", "--out", f"{design}.yaml")
    assert (again.code, load_spec(f"{design}.yaml").design) == (2, design)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_sections_that_init_offers_in_comments_are_valid(cli, design):
    offered = r"(?m)^( *)# (?=toxicity:|timeline:|analysis:|data:|  \w+:)"
    spec = yaml.safe_load(re.sub(offered, r"\1", cli("init", design, "--out", "-").out))
    assert cli("validate", spec).code == 0
    assert ("toxicity" in spec) == (not design.startswith(("two-arm", "basket")))


def test_the_borrowing_that_init_suggests_is_valid_with_the_test_that_it_names(cli):
    text = cli("init", "two-arm-one-stage", "--out", "-").out
    borrowing = re.sub(r'# "(analysis: .*)"\.', r"\1", text).replace("test: BF+0", "test: BF+-")
    spec = yaml.safe_load(borrowing)
    assert ("analysis" in spec["priors"], cli("validate", spec).code) == (True, 0)


SIMON_TEXT = "design: simon\nhypotheses: {p0: 0.2, p1: 0.4}\ntargets: {power: 0.9, type1: 0.1}\n"


@pytest.mark.parametrize(
    ("written", "name", "lost"),
    [("Trial #A3", "Trial", "#A3"), ("&Co trial", "trial", "&Co"), ("Trial  # draft", "Trial", None)],
)
def test_a_name_that_yaml_cuts_opens_with_a_warning(cli, written, name, lost):
    done = cli("validate", "-", "--json", stdin=f"name: {written}\n{SIMON_TEXT}".encode())
    assert (done.code, done.json["name"]) == (0, name)
    assert f"'{lost}'" in done.err if lost else done.err == ""


@pytest.mark.parametrize(
    ("lines", "key", "value"),
    [
        ("design: optimal-boundary\nboundary: [-1,-1,8]", "boundary", [-1, -1, 8]),
        ("design: optimal-boundary\nboundary: [0,3, 8]", "boundary", [0, 3, 8]),
        ("design: single-arm-sequential\nk_f: 3\nk: [1/4,1/5, 1/8]", "k", [0.25, 0.2, 0.125]),
        ("design: single-arm-sequential\nk_f: 3\nk: [0.1,0.2, 0.3]", "k", [0.1, 0.2, 0.3]),
    ],
)
def test_commas_with_one_reading_are_separators(lines, key, value):
    test = ", test: direction" if "k" in key else ""
    text = f"{lines}\nlooks: [10, 20, 30]\nhypotheses: {{p0: 0.2, p1: 0.4{test}}}"
    assert from_text(text, "spec").to_dict()[key] == value
