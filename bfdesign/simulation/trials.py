"""Simulating trials, and comparing the estimates with the exact operating characteristics."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.random import Generator

from ..common.progress import track
from . import baskets, treatments
from .amendments import amended_verdicts, in_force, known_outcomes, registered
from .decisions import verdicts
from .draws import Draw, fixed, from_prior, updated
from .endpoints import of_pairs
from .estimates import BATCH, Estimated, mean_size, proportion
from .intervals import of_intervals
from .question import Data, Point, by_shapes, hypothesis, planned_points
from .timeline import of_time
from .toxicity import ENDINGS, run_trials, stopping_counts
from .verdicts import Verdicts


@dataclass(frozen=True)
class Simulation:
    """The JSON of `simulate`. With `given`, as in a result, the figures of response are conditional on it."""

    trials: int
    seed: int
    decided_by: str
    agrees: bool
    figures: dict[str, Estimated]
    given: Data | None = None

    @classmethod
    def of(cls, trials: int, seed: int, decided_by: str, figures: dict[str, Estimated]) -> Self:
        return cls(trials, seed, decided_by, all(figure.agrees for figure in figures.values()), figures)


@dataclass
class _Tally:
    rejected: int
    compelling: int
    ended_at: list[int]
    rejected_early: int = 0
    undecided: int = 0


def _run(
    looks: list[Verdicts], known: tuple[int, int], draw: Draw, trials: int, random: Generator, label: str
) -> _Tally:
    """Every trial starts from the `known` responders and patients."""
    tally = _Tally(0, 0, [0] * len(looks))
    for start in track(range(0, trials, BATCH), label):
        rates = draw(random, min(BATCH, trials - start))
        counts, enrolled = np.zeros(rates.shape, dtype=np.int64), (0, known[1])
        counts[1] = known[0]
        for index, look in enumerate(looks):
            if known[1] and look.treatment <= known[1]:
                continue
            for arm, patients in enumerate((look.control, look.treatment)):
                if patients > enrolled[arm]:
                    counts[arm] += random.binomial(patients - enrolled[arm], rates[arm])
            outcome, enrolled = tuple(counts), (look.control, look.treatment)
            ends = look.rejects[outcome] | look.futile[outcome] | (look is looks[-1])
            tally.rejected += int(look.rejects[outcome].sum())
            tally.compelling += 0 if look.compelling is None else int((look.compelling[outcome] & ends).sum())
            tally.ended_at[index] += int(ends.sum())
            if look is looks[-1]:
                tally.undecided += int((~look.rejects[outcome] & ~look.futile[outcome]).sum())
            else:
                tally.rejected_early += int(look.rejects[outcome].sum())
            rates, counts = rates[:, ~ends], counts[:, ~ends]
    return tally


def _unbound(looks: list[Verdicts]) -> list[Verdicts]:
    return [replace(look, futile=np.zeros_like(look.futile)) for look in looks]


def _draws(spec: Data, known: tuple[int, int], null_points: Mapping[str, Point]) -> dict[str, Draw]:
    draws = {}
    if "design" in spec.get("priors", {}):
        draws = {name: from_prior(updated(hypothesis(spec, "design", name), *known)) for name in ("h0", "h1")}
    points = planned_points(spec) | dict(null_points)
    return draws | {name: fixed(*point) for name, point in points.items()}


def _of_response(
    result: Data, looks: list[Verdicts], null_points: Mapping[str, Point], trials: int, seed: int
) -> dict[str, Estimated]:
    exact, known = result["characteristics"], known_outcomes(result)
    totals = [look["total"] for look in result["looks"]]
    figures: dict[str, Estimated] = {}
    times: dict[str, Estimated] = {}
    for stream, (scenario, draw) in enumerate(_draws(result["spec"], known, null_points).items()):
        random, label = np.random.default_rng([seed, stream]), f"Trials under {scenario}"
        tally = erring = _run(looks, known, draw, trials, random, label)
        if scenario in ("h0", "worst_null") and not result["spec"].get("binding", True):
            erring = _run(_unbound(looks), known, draw, trials, random, label)
        times |= of_time(result, scenario, tally.ended_at)
        kind, under = scenario[:-2], scenario[-2:]
        counted = {
            "h0": {"type1": erring.rejected, "ce_h0": tally.compelling},
            "freq_h0": {"freq_ce_h0": tally.compelling},
            "worst_null": {"freq_type1": erring.rejected},
        }.get(scenario, {f"{kind}power": tally.rejected})
        if looks[-1].compelling is None:
            counted = {name: events for name, events in counted.items() if "ce_h0" not in name}
        has_stops = len(looks) > 1 and scenario != "worst_null"
        if scenario != "worst_null":
            counted[f"{kind}inconclusive_{under}"] = tally.undecided
        if has_stops:
            counted[f"{kind}pet_{under}"] = stopped = trials - tally.ended_at[-1]
            counted[f"{kind}early_efficacy_{under}"] = tally.rejected_early
            counted[f"{kind}early_futility_{under}"] = stopped - tally.rejected_early
        figures |= {
            n: proportion(events, trials, exact[n])
            for n, events in counted.items()
            if exact.get(n) is not None
        }
        if has_stops and exact[name := f"{kind}en_{under}"] is not None:
            figures[name] = mean_size(tally.ended_at, totals, exact[name], exact[f"{kind}sd_n_{under}"] or 0)
    return {name: figures[name] for name in exact if name in figures} | times


def _of_the_plan(result: Data, trials: int, seed: int) -> dict[str, Estimated]:
    """The conditional and the overall error of the trial as it stood. Only a registered plan is stored."""
    spec = result["spec"]
    if len(spec["amendments"]) > 1 or "interims" in spec.get("actual", {}):
        return {}
    looks = verdicts(registered(result))[1]
    looks = looks if spec.get("binding", True) else _unbound(looks)
    draw, random = fixed(*planned_points(spec)["freq_h0"]), np.random.default_rng([seed, 98])
    errors = (
        ("conditional_error", known_outcomes(result), result["amendments"][-1]["conditional_error"]),
        ("given.freq_type1", (0, 0), result["given"]["freq_type1"]),
    )
    return {
        name: proportion(
            _run(looks, known, draw, trials, random, "Trials as planned").rejected, trials, exact
        )
        for name, known, exact in errors
    }


def _of_toxicity(
    result: Data, looks: list[Verdicts], null_rate: float, trials: int, seed: int
) -> dict[str, Estimated]:
    """The simulated estimates for the toxicity rule alone, and together with the response rule."""
    spec, exact, counts = result["spec"], result["toxicity"], stopping_counts(result)
    random, figures = np.random.default_rng([seed, 99]), {}

    def run(looks: list[Verdicts], response: float, level: str) -> tuple[Counter[str], Counter[int]]:
        rates = response, spec["toxicity"][level], spec["toxicity"].get("odds_ratio", 1)
        starts = track(range(0, trials, BATCH), "Trials with toxicity")
        batches = [run_trials(looks, counts, rates, min(BATCH, trials - start), random) for start in starts]
        return sum((each[0] for each in batches), Counter[str]()), sum(
            (each[1] for each in batches), Counter[int]()
        )

    for name, level in (("false_stop", "acceptable"), ("true_stop", "unacceptable")):
        figures[name] = proportion(run([], 0.5, level)[0]["toxicity"], trials, exact[name])
    for scenario, values in (exact["scenarios"] or {}).items():
        if values:
            response = null_rate if scenario.startswith("h0") else planned_points(spec)["freq_h1"][1]
            endings, sizes = run(looks, response, scenario[3:])
            values = values | {"efficacy": values["efficacy"] + values.get("harm", 0)}
            figures |= {
                f"{scenario}.{name}": proportion(endings[name], trials, values[name]) for name in ENDINGS
            }
            if spec["design"] == "bryant-day" and scenario.endswith("_acceptable"):
                name = "freq_type1" if scenario.startswith("h0") else "freq_power"
                figures[name] = proportion(endings["efficacy"], trials, result["characteristics"][name])
            totals = sorted({*counts, *(look.treatment for look in looks)})
            figures[f"{scenario}.en"] = mean_size(
                [sizes[total] for total in totals], totals, values["en"], None
            )
    return figures


def _of_the_boundary(result: Data, trials: int, seed: int) -> dict[str, Estimated]:
    """Any rule for toxicity, by itself."""
    if not result.get("toxicity"):
        return {}
    return _of_toxicity(result | {"toxicity": result["toxicity"] | {"scenarios": None}}, [], 0, trials, seed)


def simulate(result: Data, null_points: Mapping[str, Point], trials: int, seed: int) -> Simulation:
    """Simulate a result's design, and compare each estimate with the exact value.

    `null_points` has the rates that only the exact calculation can locate: `worst_null`, where the type-I
    error is highest, `freq_h0` if H0 has two boundaries, and with several treatments `worst_familywise`.
    """
    result = result | {"spec": in_force(by_shapes(result["spec"]))}
    spec, figures, null_points = result["spec"], {}, dict(null_points)
    if spec["design"] == "basket":
        figures = baskets.simulate(result, trials, seed)
        return Simulation.of(trials, seed, baskets.DECIDED_BY, figures)
    if result.get("precision"):
        figures = of_intervals(result, trials, seed) | _of_the_boundary(result, trials, seed)
        return Simulation.of(trials, seed, "the definition of their method", figures)
    if result.get("endpoints"):
        figures = of_pairs(result, trials, seed) | _of_the_boundary(result, trials, seed)
        by_posterior = "lambda" in result["parameters"] and not result.get("planned")
        return Simulation.of(
            trials, seed, "the posterior probabilities" if by_posterior else "the counts", figures
        )
    worst_familywise = null_points.pop("worst_familywise", None)
    statistic, looks = amended_verdicts(result) if result.get("amendments") else verdicts(result)
    has_test = spec["design"] != "selection" or result["parameters"]["r"] is not None
    if has_test and spec["design"] != "bryant-day":  # Bryant and Day's figures count both endpoints.
        figures = _of_response(result, looks, null_points, trials, seed)
    if result.get("toxicity"):
        null_rate = (planned_points(spec) | null_points)["freq_h0"][1]
        figures |= _of_toxicity(result, looks, null_rate, trials, seed)
    if result.get("groups"):
        figures |= treatments.simulate(result, looks, worst_familywise, trials, seed)
    if result.get("given"):
        figures |= _of_the_plan(result, trials, seed)
    return replace(Simulation.of(trials, seed, statistic, figures), given=result.get("given"))
