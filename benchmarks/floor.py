"""Whole commands, in multiples of the time that Python takes to start with NumPy and SciPy."""

import csv
import datetime
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
SPECS = HERE.parent / "specs"
FLOOR = [sys.executable, "-c", "import numpy, scipy.special"]
BFDESIGN = [str(Path(sys.executable).with_name("bfdesign"))]
PAPERS = ("riociguat", "ict107", "lung", "tongue")
VARIANTS = ("auto", "boundary", "sequential", "efficacy", "single-stage")
# The specs beside this file, each with the most floors that it may take.
HARD = {
    "non-inferiority": 10,
    "non-inferiority-two-stage": 15,
    "out-of-reach": 20,
    "bop2-every-patient": 30,
    "predictive-size": 60,
    "four-doses": 15,
    "two-doses-benefit-and-risk": 10,
    "four-doses-benefit-and-risk": 30,
    "three-doses-three-looks": 15,
    "three-doses-spending": 60,
    "three-doses-boschloo": 30,
    "three-doses-large": 60,
    "two-doses-two-sided": 60,
    "chi-square-non-inferiority": 15,
    "boundary-every-patient": 20,
    "basket-five": 15,
    "basket-unequal": 30,
    "basket-ten": 60,
    "two-arm-predictive": 60,
    "bryant-day": 60,
    "one-arm-thousand-looks": 15,
    "four-steps-in-vain": 30,
    "two-endpoints": 30,
    "precision": 5,
    "precision-likely": 15,
    "amended-one-arm": 10,
    "amended-known-outcomes": 10,
    "amended-bayes-factor": 30,
    "amended-two-arm-exact": 30,
    "two-arm-many-looks": None,
}


class Measured(NamedTuple):
    floors: float
    memory: float


def run(command: list[str]) -> tuple[float, float]:
    """Seconds, and the peak memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) not in (0, 1):  # One spec has no design.
        sys.exit(f"Failed: {' '.join(command)}")
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def measure(*arguments: str) -> Measured:
    """The best of five runs, or of two long ones. The floor runs between them, since speeds drift."""
    floors, runs = [], []
    while len(runs) < (2 if runs and runs[0][0] > 4 else 5):
        floors += [run(FLOOR)[0], run(FLOOR)[0]]
        runs.append(run([*BFDESIGN, *arguments]))
    seconds, memory = min(runs)
    return Measured(seconds / min(floors), memory)


def calibrating(spec: Path, old: str = "", new: str = "") -> Measured:
    Path("spec.yaml").write_text(spec.read_text().replace(old, new))
    return measure("calibrate", "spec.yaml", "--no-plots")


def analysing_ten_cohorts() -> Measured:
    text = (HERE / "specs" / "basket-ten.yaml").read_text()
    Path("spec.yaml").write_text(text + "posterior: {efficacy: 0.8}\n")
    counts = ["2/15", "0/13", "1/12", "6/28", "7/29", "3/29", "5/26", "1/5", "0/2", "3/20"]
    return measure("analyze", "spec.yaml", *(f"--responders={each}" for each in counts))


def prior_rows() -> None:
    """A stored result has its mixture fitted already."""
    text = (SPECS / "three-studies.yaml").read_text()
    for size, counts, limit in (
        ("27, treatment: 55", ("8/27", "27/55"), 3),
        ("1000, treatment: 1000", ("250/1000", "310/1000"), 10),
    ):
        Path("spec.yaml").write_text(text.replace("27, treatment: 55", size))
        run([*BFDESIGN, "calibrate", "spec.yaml", "--no-plots", "--out", "."])
        analysis = measure("analyze", "result.json", f"--control={counts[0]}", f"--treatment={counts[1]}")
        row(f"`analyze` with borrowed controls, {' against '.join(counts)}", limit, analysis)
    Path("spec.yaml").write_text(text.replace("27, treatment: 55", "150, treatment: 150"))
    row("`report` with borrowed controls, 300 patients", 20, measure("report", "spec.yaml"))


def write_patient_lists() -> list[str]:
    """Two arms of 5,000 with dates, as patients.csv and patients.xlsx. Returns the flags of their counts."""
    import openpyxl  # Imported earlier, it would add to the memory that the small commands report.

    first = datetime.date(2010, 1, 1)
    rows: list[tuple[object, ...]] = [("id", "arm", "enrolled", "response")]
    for number in range(10_000):
        enrolled = first + datetime.timedelta(days=number // 2)
        rows.append((f"P{number}", ("control", "drug")[number % 2], enrolled, int(number % 10 < 3)))
    with Path("patients.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    for each in rows:
        sheet.append(each)
    workbook.save("patients.xlsx")
    return ["--control=2000/5000", "--treatment=1000/5000"]


def patient_list_rows() -> None:
    counts = measure("analyze", *write_patient_lists())
    row("`analyze`, the counts of 10,000 patients", None, counts)
    for kind in ("csv", "xlsx"):
        limit = round(counts.floors + 2, 1)
        row(
            f"the same from `--data`, {kind} with dates", limit, measure("analyze", f"--data=patients.{kind}")
        )


def row(label: str, limit: float | None, measured: Measured) -> None:
    floors, memory = measured
    target = "" if limit is None else f"{limit}, MISSED" if floors > limit else str(limit)
    print(f"| {label} | {floors:.1f} | {target} | {memory:.0f} |", flush=True)


def main() -> None:
    riociguat, scale = SPECS / "riociguat.yaml", HERE / "specs" / "scale.yaml"
    print(f"The floor is {min(run(FLOOR)[0] for _ in range(5)):.2f} s.\n")
    print("| command | floors | at most | MB |\n| --- | --: | --: | --: |")
    row("`--help`", 1, measure("--help"))
    row("`validate`", 2.5, measure("validate", str(riociguat)))
    row("`power --n1 60 --n2 59`", 2.5, measure("power", "--n1", "60", "--n2", "59"))
    examples = {spec.stem: calibrating(spec) for spec in sorted(SPECS.glob("*.yaml"))}
    row("`calibrate --no-plots`, riociguat", 2.5, examples["riociguat"])
    row("the same with `n_max` tenfold", 2.5, calibrating(riociguat, "n_max: 160", "n_max: 1600"))
    beyond = {name for name in examples if name.endswith(VARIANTS) or not name.startswith(PAPERS)}
    for kind, limit, names in (
        ("of the papers' designs", 2.5, examples.keys() - beyond),
        ("other", 4, beyond),
    ):
        slowest = max(names, key=examples.__getitem__)
        row(f"the slowest {kind} in `specs/` (`{slowest}`)", limit, examples[slowest])
    row("`calibrate` with plots, riociguat", 8, measure("calibrate", str(riociguat)))
    row("`report`, riociguat", 10, measure("report", str(riociguat)))
    row("`power --n1 2000 --n2 2000`", 8, measure("power", "--n1", "2000", "--n2", "2000"))
    row("`scale.yaml`, 1,318 patients", 30, calibrating(scale))
    row("the same as a joint two-stage design", 150, calibrating(scale, "one-stage", "two-stage"))
    for name, limit in HARD.items():
        row(f"`{name}.yaml`", limit, calibrating(HERE / "specs" / f"{name}.yaml"))
    question = ["suggest", "--no-plots", "--alpha", "0.05", "--power", "0.8"]
    row("`suggest`, 0.2 against 0.4", 10, measure(*question, "--p0", "0.2", "--p1", "0.4"))
    two_arms = ["--rate-control", "0.3", "--rate-treatment", "0.55", "--two-sided"]
    row("`suggest`, two arms at 0.3 and 0.55", 30, measure(*question, *two_arms))
    large = ["--rate-control", "0.3", "--rate-treatment", "0.4", "--two-sided"]
    row("`suggest`, two arms at 0.3 and 0.4", 50, measure(*question, *large))
    doses = ["--rate-control", "0.3", "--rate-treatment", "0.5", "--one-sided", "--treatments", "3"]
    row("`suggest`, three treatments at 0.5 against 0.3", 50, measure(*question, *doses))
    grid = ["--vary", "p1=0.35:0.54:0.01", "--vary", "power=0.72:0.9:0.02"]
    row(
        "`sweep`, 200 Simon designs with page and plot",
        None,
        measure("sweep", str(SPECS / "lung-simon.yaml"), *grid),
    )
    row("`analyze`, ten cohorts", 5, analysing_ten_cohorts())
    prior_rows()
    patient_list_rows()
    row(
        "`thousand-looks.yaml`, with plots",
        None,
        measure("calibrate", str(HERE / "specs" / "thousand-looks.yaml")),
    )
    row("`power --n1 5000 --n2 5000`", None, measure("power", "--n1", "5000", "--n2", "5000"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
