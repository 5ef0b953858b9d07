"""What the summary, the protocol text and the report say about the toxicity rule."""

from collections.abc import Collection, Iterator
from itertools import groupby

from ....common.blocks import Table
from ....common.figures import figure
from ....common.wording import listed, number, probability
from ....designs.registry import terms_of
from ....result import Result, figures_of, plan_of, trial_of
from ....spec.models import Spec
from ....spec.values.prior_words import prior_in_words
from ....trial.kinds import Trial, response_sizes
from ....trial.toxicity.endings import Boundary
from .. import phrases
from ..voice import Voice

AT_OTHER_SIZES = (
    "The planned toxicity boundaries are never revised. If toxicity is assessed at a further sample size, "
    "the boundary there keeps the probability of stopping at the acceptable rate within its bound."
)
_NAMED_LOOKS = 4


def _runs(boundary: Boundary, apart: Collection[int]) -> Iterator[tuple[list[int], int | None]]:
    """Consecutive sizes with the same boundary, and that boundary. The sizes to keep `apart` stand alone."""
    pairs = zip(boundary.totals, boundary.counts, strict=True)
    for (count, _), run in groupby(pairs, lambda pair: (pair[1], pair[0] in apart and pair[0])):
        totals = [total for total, _ in run]
        is_consecutive = totals[-1] - totals[0] == len(totals) - 1
        is_unbroken = is_consecutive and not any(totals[0] < each < totals[-1] for each in apart)
        yield from [(totals, count)] if is_unbroken else (([total], count) for total in totals)


def decision_cells(trial: Trial, boundary: Boundary) -> dict[int, tuple[str, str]]:
    """For the decision table: by the first size of each row, the row's range of sizes and its boundary."""
    cells = {}
    for totals, count in _runs(boundary, apart=[size.total for size in response_sizes(trial)]):
        span = "–".join(map(str, dict.fromkeys((totals[0], totals[-1]))))
        cells[totals[0]] = span, f"≥{count}" if count else "–"
    return cells


def rates(spec: Spec) -> str:
    acceptable, unacceptable = map(number, spec.toxicity.rates.values())
    return f"A toxicity rate of {acceptable} is acceptable, and one of {unacceptable} is not."


def rule(trial: Trial, boundary: Boundary, voice: Voice) -> Iterator[str]:
    stops = [f"{count} of {total}" for total, count in boundary.stopping_counts.items()]
    if not stops:
        yield "No number of toxicities stops the trial."
        return
    when = f"if it occurs in at least {listed(stops, 'or')} patients"
    if len(stops) > _NAMED_LOOKS:
        when = f"{voice.in_the_table} (first {stops[0]} patients, last {stops[-1]})"
    yield voice.stop.format(f"for toxicity {when}")
    if voice.is_protocol and response_sizes(trial):
        yield "That overrides any other conclusion, at the final analysis too."


def method(result: Result, boundary: Boundary) -> Iterator[str]:
    toxicity, threshold, planned = result.spec.toxicity, boundary.threshold, plan_of(result).toxicity
    acceptable = number(toxicity.rates["acceptable"])
    yield f"Toxicity is assessed after {phrases.schedule(boundary.totals)} patients."
    if threshold and toxicity.prior:
        yield (
            f"The boundary is reached when the posterior probability of a rate above {acceptable} "
            "is at least "
            f"{number(threshold)}, with the prior {prior_in_words(toxicity.prior)}."
        )
    elif threshold:
        yield (
            "The Pocock-type boundary is reached when the exact binomial p-value against a rate of "
            f"{acceptable} is at most {number(threshold)}."
        )
    if threshold and planned and (added := set(boundary.totals) - set(planned.totals)):
        yield f"At {phrases.schedule(sorted(added))} patients, which was not planned, it may be higher."


def _association(spec: Spec) -> str:
    ratio = spec.toxicity.odds_ratio or 1
    if ratio == 1:
        return "if response and toxicity are independent"
    return f"at an odds ratio of {number(ratio)} between response and toxicity"


def error_rates(result: Result, boundary: Boundary) -> Iterator[str]:
    spec, values = result.spec, figures_of(result)
    yield (
        f"By itself, the toxicity rule stops with probability {probability(values['false_stop'])} at the "
        f"acceptable rate and {probability(values['true_stop'])} at the unacceptable rate."
    )
    if values["joint_power"] is not None:
        power, wrong = (
            figure(name, values[name], spec.all_targets.get(name))
            for name in ("joint_power", "type1_toxicity")
        )
        yield (
            f"With both rules, the probability of success at {phrases.point_alternative(spec)} is "
            f"{power} at the "
            f"acceptable rate and {wrong} at the unacceptable rate, {_association(spec)}."
        )
    if boundary.is_co_primary:
        yield "The figures before this paragraph count both rules, at the acceptable toxicity rate."
    elif trial_of(result).response:
        yield (
            "The figures before this paragraph are for the response rule alone, "
            "and do not count stops for toxicity."
        )


def stop_labels(spec: Spec) -> dict[str, str]:
    rates = zip(("false_stop", "true_stop"), spec.toxicity.rates.values(), strict=True)
    return {name: f"P(toxicity stop) at toxicity {number(rate)}" for name, rate in rates}


def size_labels(spec: Spec) -> dict[str, str]:
    """The expected sizes of a trial that is watched for toxicity alone."""
    rates = zip(("freq_en_h0", "freq_en_h1"), spec.toxicity.rates.values(), strict=True)
    return {name: f"Expected sample size at a rate of {number(rate)}" for name, rate in rates}


def labels_beside_response(spec: Spec, boundary: Boundary) -> dict[str, str]:
    if boundary.is_co_primary:
        return {
            "type1_toxicity": f"Success under H1 at toxicity {number(spec.toxicity.rates['unacceptable'])}"
        }
    return stop_labels(spec) | {"joint_power": phrases.label(spec, "joint_power")}


def endings_table(result: Result) -> Table:
    """How a trial with a rule for response ends under both rules."""
    assert result.toxicity and result.toxicity.scenarios
    spec, scenarios = result.spec, {key: each for key, each in result.toxicity.scenarios.items() if each}
    occur = {name for endings in scenarios.values() for name, value in endings.items() if value}
    names = [name for name in scenarios["h0_acceptable"] if name in {*occur, "efficacy"} - {"en"}]
    points = {"h0": phrases.null_point(result) or "", "h1": phrases.point_alternative(spec) or ""}
    rows = []
    for key, endings in scenarios.items():
        place = [points[key[:2]], number(spec.toxicity.rates[key[3:]])]
        rows.append([*place, *(probability(endings[name]) for name in names), figure("en_h0", endings["en"])])
    header = [
        "Response",
        "Tox. rate",
        *(terms_of(spec).of(name).capitalize() for name in names),
        "Expected size",
    ]
    return Table(f"How the trial ends under both rules, {_association(spec)}.", header, rows)
