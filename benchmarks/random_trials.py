"""Calibrates ordinary randomised trials that are drawn from a seed, and prints the median and slowest time.

Usage: python benchmarks/random_trials.py [SEED]
"""

import os
import random
import statistics
import sys
import tempfile
from pathlib import Path

import yaml
from floor import BFDESIGN, FLOOR, run

TRIALS = 100
MOST_FLOORS = 60
CALIBRATED = ("barnard", "boschloo", "difference")
LARGE_SAMPLE = ("chi-square", "yates", "wald")
STATISTICS = ("barnard", *CALIBRATED, "fisher", *LARGE_SAMPLE)
SPENDING = ("obrien-fleming", "pocock", {"gamma": -4}, {"gamma": -2}, {"gamma": 1})
FRACTIONS = {2: (["1/2", 1], ["2/5", 1], ["2/3", 1]), 3: (["1/3", "2/3", 1], ["1/2", "3/4", 1])}
ALLOCATIONS = ((1, 1), (1, 1), (1, 1), (2, 1), (1, 2), (3, 2))


def significance_test(draw: random.Random, looks: int, is_two_sided: bool) -> dict:
    spec: dict = {"design": "two-arm-exact", "statistic": draw.choice(STATISTICS)}
    spec["hypotheses"] = {"test": "two-sided" if is_two_sided else "one-sided"}
    if looks == 1:
        return spec
    spec["statistic"] = draw.choice(CALIBRATED)
    spec["binding"] = draw.random() < 0.5
    if looks == 2 and draw.random() < 0.3:  # The interim and its futility cut-off are searched.
        return spec | {"stages": 2, "search": {"objective": draw.choice(("en_h0", "n_max"))}}
    spec |= {"spending": draw.choice(SPENDING), "search": {"fractions": draw.choice(FRACTIONS[looks])}}
    if not is_two_sided and draw.random() < 0.5:
        spec["futility_cutoff"] = 0.5 if spec["statistic"] == "boschloo" else 0
    return spec


def bayes_factor(draw: random.Random, looks: int, is_two_sided: bool) -> dict:
    spec: dict = {"design": "two-arm-one-stage", "k": draw.choice(("auto", "auto", "1/10", "1/30"))}
    spec["hypotheses"] = {"test": "BF01" if is_two_sided else draw.choice(("BF+0", "BF+-"))}
    if looks == 1:
        return spec
    spec |= {"k_f": draw.choice((3, 10)), "binding": draw.random() < 0.5}
    if looks == 2:
        return spec | {"design": "two-arm-two-stage"}
    search = {"fractions": draw.choice(FRACTIONS[looks])}
    return spec | {"design": "two-arm-sequential", "stop_for_efficacy": draw.random() < 0.5, "search": search}


def trial(draw: random.Random) -> dict:
    """A difference of 15 to 25 points, with up to three doses and up to three looks."""
    doses, looks, is_two_sided = draw.randint(1, 3), draw.randint(1, 3), draw.random() < 0.5
    spec = draw.choice((significance_test, significance_test, bayes_factor))(draw, looks, is_two_sided)
    control = draw.randint(2, 10) * 5
    spec["hypotheses"]["rates"] = {
        "control": control / 100,
        "treatment": (control + draw.randint(15, 25)) / 100,
    }
    spec["allocation"] = dict(zip(("control", "treatment"), draw.choice(ALLOCATIONS), strict=True))
    spec["search"] = {**spec.get("search", {}), "n_max": 800}
    is_test = spec["design"] == "two-arm-exact"
    level = draw.choice((0.05, 0.1) if is_two_sided else (0.025, 0.05, 0.1))
    spec["targets"] = {"power" if is_test else "freq_power": draw.choice((0.8, 0.8, 0.9))}
    if spec.get("statistic") in LARGE_SAMPLE:  # These run at a nominal level, here Bonferroni's.
        spec["targets"]["alpha"] = round(level / doses, 4)
    else:
        spec["targets"]["familywise" if doses > 1 else "alpha" if is_test else "freq_type1"] = level
    return spec | {"treatments": doses} if doses > 1 else spec


def trials(seed: int) -> list[dict]:
    draw = random.Random(seed)
    return [trial(draw) for _ in range(TRIALS)]


def main(seed: int) -> None:
    floors, measured = [], []
    for spec in trials(seed):
        Path("spec.yaml").write_text(yaml.safe_dump(spec))
        floors.append(run(FLOOR)[0])
        measured.append((*run([*BFDESIGN, "calibrate", "spec.yaml", "--no-plots"]), spec))
    floor = statistics.median(floors)
    times = [seconds / floor for seconds, _, _ in measured]
    missed = sum(each > MOST_FLOORS for each in times)
    print(f"Seed {seed}: the median is {statistics.median(times):.1f} floors of {floor:.2f} s.")
    print(f"The most memory is {max(memory for _, memory, _ in measured):.0f} MB.")
    print(f"{missed} of {TRIALS} trials took over {MOST_FLOORS} floors. The slowest took {max(times):.1f}:")
    print(yaml.safe_dump(measured[times.index(max(times))][2], default_flow_style=None))
    sys.exit(1 if missed else 0)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        main(int(sys.argv[1]) if sys.argv[1:] else 1)
