"""Whole commands, in multiples of the time that Python takes to start with NumPy and SciPy."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
SPECS = HERE.parent / "specs"
FLOOR = [sys.executable, "-c", "import numpy, scipy.special"]
BFDESIGN = [str(Path(sys.executable).with_name("bfdesign"))]


def run(command: list[str]) -> tuple[float, float]:
    """Seconds, and the peak memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"Failed: {' '.join(command)}")
    return time.perf_counter() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def best(command: list[str]) -> tuple[float, float]:
    """The best of five runs, or one run of a long command."""
    first = run(command)
    return first if first[0] > 5 else min(first, *(run(command) for _ in range(4)))


def calibrating(spec: Path, old: str = "", new: str = "") -> tuple[float, float]:
    Path("spec.yaml").write_text(spec.read_text().replace(old, new))
    return best([*BFDESIGN, "calibrate", "spec.yaml", "--no-plots"])


def main() -> None:
    floor, riociguat = best(FLOOR)[0], SPECS / "riociguat.yaml"
    print(
        f"The floor is {floor:.2f} s.\n\n| command | seconds | floors | at most "
        "| MB |\n| --- | --: | --: | --: | --: |"
    )

    def row(label: str, limit: float, measured: tuple[float, float]) -> None:
        seconds, memory = measured
        missed = ", MISSED" if seconds > limit * floor else ""
        print(
            f"| {label} | {seconds:.2f} | {seconds / floor:.1f} | {limit}{missed} | {memory:.0f} |",
            flush=True,
        )

    row("`--help`", 1, best([*BFDESIGN, "--help"]))
    row("`validate`", 2.5, best([*BFDESIGN, "validate", str(riociguat)]))
    row("`power --n1 60 --n2 59`", 2.5, best([*BFDESIGN, "power", "--n1", "60", "--n2", "59"]))
    examples = {spec.stem: calibrating(spec) for spec in sorted(SPECS.glob("*.yaml"))}
    slowest = max(examples, key=examples.__getitem__)
    row("`calibrate --no-plots`, riociguat", 2.5, examples["riociguat"])
    row("the same with `n_max` tenfold", 2.5, calibrating(riociguat, "n_max: 160", "n_max: 1600"))
    row(f"`calibrate --no-plots`, the slowest example ({slowest})", 2.5, examples[slowest])
    row("`calibrate` with plots, riociguat", 8, best([*BFDESIGN, "calibrate", str(riociguat)]))
    row("`power --n1 2000 --n2 2000`", 8, best([*BFDESIGN, "power", "--n1", "2000", "--n2", "2000"]))
    row("`benchmarks/scale.yaml`, 1,318 patients", 30, calibrating(HERE / "scale.yaml"))
    row(
        "the same as a joint two-stage design",
        150,
        calibrating(HERE / "scale.yaml", "one-stage", "two-stage"),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main()
