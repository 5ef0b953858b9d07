"""The script checks toxicity, several treatments and every kind of trial. R's own sums are the source."""

from pathlib import Path

import pytest
import yaml
from rscript import needs_r, rscript

from bfdesign import calibrate, load_spec
from bfdesign.reproduction import basket
from bfdesign.reproduction.script import script_of

SIMON = "design: simon, looks: [8, 18], r1: 1, r: 6, hypotheses: {p0: 0.2, p1: 0.5}"
TOXICITY = "acceptable: 0.15, unacceptable: 0.45"
SHARED = (
    "design: two-arm-sequential, k: 1/3, k_f: 3, treatments: 3, stop_for_efficacy: true,"
    "looks: [{control: 4, treatment: 5}, {control: 8, treatment: 10}]"
)
ARMS = "rates: {control: 0.2, treatment: 0.6}"
PAIR = "design: two-endpoints, endpoints: [{name: a, p0: 0.1, p1: 0.4}, {name: b, p0: 0.2, p1: 0.5}]"

# Each spec, with changes to its script, each of which must make that fail.
CASES = {
    "posterior rule with a mixture": (
        f"{SIMON}, toxicity: {{{TOXICITY}, threshold: 0.95, odds_ratio: 3, looks: {{first: 3, every: 3}},"
        "prior: [{weight: 0.3, a: 1, b: 1}, {weight: 0.7, a: 2, b: 8}]}",
        [
            "design$toxicity$threshold <- 0.8",
            "design$toxicity$prior$b[2] <- 20",
            "design$toxicity$odds_ratio <- 2.9",
            "claimed$h1_acceptable_efficacy <- claimed$h1_acceptable_efficacy + 1e-4",
        ],
    ),
    "toxicity at another final size": (
        f"{SIMON}, toxicity: {{{TOXICITY}, false_stop: 0.1}}, actual: {{final: 21}}",
        ["design$toxicity$given$counts <- 3"],
    ),
    "safety": (
        f"design: safety, looks: [5, 10, 20], toxicity: {{{TOXICITY}, false_stop: 0.1}}",
        ["design$toxicity$unacceptable <- 0.44", "claimed$en_h0 <- claimed$en_h0 + 0.01"],
    ),
    "Bryant and Day in two arms": (
        "design: bryant-day, treatments: 2, looks: [8, 18], r1: 1, r: 6, hypotheses: {p0: 0.2, p1: 0.5},"
        f"toxicity: {{{TOXICITY}, boundary: [3, 6]}}",
        ["design$several$toxicity_in_error <- 0.1", "claimed$type1 <- claimed$type1 + 1e-4"],
    ),
    "selection of fewer events": (
        "design: selection, treatments: 3, looks: [14], lead: 0.1,"
        "hypotheses: {p0: 0.5, p1: 0.3, lower_is_better: true}",
        ["design$several$lead <- 1", "design$several$scenarios$scenario2$rates[1] <- 0.31"],
    ),
    "a choice on benefit and risk": (
        f"{SIMON}, treatments: 3, lead: 2, prefer: first,"
        f"toxicity: {{{TOXICITY}, false_stop: 0.1, cost: 0.6}}",
        ["design$several$cost <- 0.7", 'design$several$prefer <- "last"'],
    ),
    "shared control": (
        f"{SHARED}, lead: 2, hypotheses: {{test: BF01, {ARMS}}}",
        ["design$several$control_range <- c(0, 0.01)", "design$several$control_rate <- 0.19"],
    ),
    "fixed sequence": (
        f"{SHARED}, fixed_sequence: true, binding: false, hypotheses: {{test: BF+-, {ARMS}}}",
        ["design$several$fixed_sequence <- FALSE"],
    ),
    "two endpoints with toxicity": (
        f"{PAIR}, looks: [8, 16], lambda: 0.9, gamma: 1, odds_ratio: 3,"
        f"toxicity: {{{TOXICITY}, false_stop: 0.1, looks: [5, 10]}}",
        ["design$endpoints$lambda <- 0.6", "design$endpoints$p1[2] <- 0.49"],
    ),
    "nested endpoints": (
        f"{PAIR}, nested: true, binding: false, targets: {{type1: 0.1, power: 0.8}}",
        ["design$endpoints$binding <- TRUE"],
    ),
    "Clopper and Pearson": (
        "design: precision, hypotheses: {p1: 0.1}, looks: [30], targets: {half_width: 0.13}",
        ["design$precision$confidence <- 0.94", "design$precision$target <- 0.1"],
    ),
    **{
        method: (
            f"design: two-arm-precision, hypotheses: {{{ARMS}}}, looks: [15], interval: {method}",
            ["design$precision$control_rate <- 0.21"],
        )
        for method in ("miettinen-nurminen", "newcombe", "wald")
    },
    "basket": (
        "design: basket, cohorts: [{name: a, p0: 0.1}, {name: b}], hypotheses: {p0: 0.2, p1: 0.5},"
        "looks: [5, 12], futility: [0], posterior: {efficacy: 0.9}, binding: false",
        ["design$basket$threshold <- 0.98", "design$basket$mean$centre <- design$basket$alone$centre <- -6"],
    ),
}

# Runs each script in one process, and prints how it ended.
_RUN_ALL = """
for (file in commandArgs(TRUE)) {
  ended <- tryCatch(tail(capture.output(source(file, local = new.env())), 1), error = conditionMessage)
  writeLines(ended)
}
"""


def script_for(keys: str, folder: Path) -> str:
    path = folder / "spec.yaml"
    path.write_text(yaml.safe_dump(yaml.safe_load(f"{{{keys.replace(',', ', ')}}}")))
    return script_of(calibrate(load_spec(path)))


@needs_r
@pytest.mark.parametrize("name", CASES)
def test_the_script_agrees_until_an_input_or_a_claim_is_changed(name, tmp_path, monkeypatch):
    monkeypatch.setattr(basket, "_MOST_TRIALS", 1000)
    keys, changes = CASES[name]
    script = script_for(keys, tmp_path)
    start = "\nrule <- " if "\nrule <- " in script else "\ncomputed <- c("
    paths = [tmp_path / f"{number}.R" for number in range(len(changes) + 1)]
    for path, change in zip(paths, ["", *changes], strict=True):
        path.write_text(script.replace(start, f"\n{change}{start}", 1))
    (tmp_path / "all.R").write_text(_RUN_ALL)
    run = rscript(tmp_path / "all.R", *paths)
    unchanged, *changed = run.stdout.splitlines()
    assert unchanged == "Every figure is as claimed."
    assert not run.stderr
    for change, ending in zip(changes, changed, strict=True):
        assert "not as claimed" in ending, change


def test_a_shared_control_with_too_many_paths_is_listed_as_unchecked(tmp_path):
    looks = ",".join(f"{{control: {size}, treatment: {size}}}" for size in (15, 30, 45, 60))
    script = script_for(
        f"design: two-arm-sequential, k: 1/10, k_f: 3, treatments: 2, looks: [{looks}],"
        f"hypotheses: {{test: BF+-, {ARMS}}}",
        tmp_path,
    )
    opening = script.partition("\n\n")[0].replace("\n# ", " ")
    assert "the family-wise error" in opening
    assert "familywise" not in script
