"""What is said of a rule for toxicity."""

from collections.abc import Collection, Iterator
from itertools import groupby

from ...common.blocks import Table
from ...common.wording import figure, listed, number, probability
from ...output.content import phrases
from ...result import Result, ToxicityResult, figures_of
from ...spec.models import Spec
from ...spec.values.priors import prior_in_words

_NAMED_LOOKS = 4


def runs(toxicity: ToxicityResult, apart: Collection[int] = ()) -> Iterator[tuple[list[int], int | None]]:
    """Looks in a row that have the same count, with that count. The sizes to keep `apart` stand alone."""
    pairs = zip(toxicity.totals, toxicity.boundary, strict=True)
    for (count, _), run in groupby(pairs, lambda pair: (pair[1], pair[0] in apart and pair[0])):
        totals = [total for total, _ in run]
        is_unbroken = totals[-1] - totals[0] == len(totals) - 1 and not any(
            totals[0] < each < totals[-1] for each in apart
        )
        yield from [(totals, count)] if is_unbroken else (([total], count) for total in totals)


def rule(result: Result, is_protocol: bool) -> str:
    """The rule in a sentence or two."""
    assert result.toxicity
    stops = [
        (count, total)
        for count, total in zip(result.toxicity.boundary, result.toxicity.totals, strict=True)
        if count
    ]
    if not stops:
        return "No number of toxicities stops the trial."
    said = [f"{count} of {total}" for count, total in stops]
    if len(stops) > _NAMED_LOOKS:
        when = f"at the counts in the decision table, from {said[0]} to {said[-1]} patients"
    else:
        when = f"with at least {listed(said, 'or')} patients affected"
    if not is_protocol:
        return f"Stop for toxicity {when}."
    prevails = (
        " That prevails over any other conclusion, at the last analysis too." * result.spec.has_response_rule
    )
    return f"The trial stops for toxicity {when}.{prevails}"


def method(result: Result) -> Iterator[str]:
    assert result.toxicity
    toxicity, threshold = result.spec.toxicity, result.toxicity.threshold
    acceptable, unacceptable = map(number, toxicity.rates.values())
    yield f"A toxicity rate of {acceptable} is acceptable, and one of {unacceptable} is not."
    yield f"Toxicity is assessed after {phrases.schedule(result.toxicity.totals)} patients."
    if threshold and toxicity.prior:
        yield (
            f"The boundary is where the posterior probability of a rate above {acceptable} is at least "
            f"{number(threshold)}, with the prior {prior_in_words(toxicity.prior, with_size=True)}."
        )
    elif threshold:
        yield (
            "The boundary, of Pocock's kind, "
            f"is where the exact binomial p-value at {acceptable} is at most {number(threshold)}."
        )


def error_rates(result: Result) -> Iterator[str]:
    spec, values = result.spec, figures_of(result)
    yield (
        "By itself, the rule for toxicity stops with probability "
        f"{probability(values['false_stop'])} at the acceptable "
        f"rate and {probability(values['true_stop'])} at the unacceptable one."
    )
    if values["joint_power"] is None:
        return
    power, wrong = (
        figure(name, values[name], spec.all_targets.get(name)) for name in ("joint_power", "type1_toxicity")
    )
    yield (
        f"With both rules, the probability of success at {phrases.point_alternative(spec)} "
        f"is {power} at the acceptable "
        f"rate and {wrong} at the unacceptable one, {_association(spec)}."
    )
    if not spec.counts_toxicity:
        yield (
            "The other figures are those of the rule for response alone, and take no credit for these stops."
        )


def _association(spec: Spec) -> str:
    ratio = spec.toxicity.odds_ratio or 1
    return (
        "if the two outcomes are independent"
        if ratio == 1
        else f"at an odds ratio of {number(ratio)} between the two outcomes"
    )


def stop_labels(spec: Spec) -> dict[str, str]:
    rates = zip(("false_stop", "true_stop"), spec.toxicity.rates.values(), strict=True)
    return {name: f"Toxicity stop at a rate of {number(rate)}" for name, rate in rates}


def labels(result: Result) -> dict[str, str]:
    """The figures that toxicity adds to the table of characteristics."""
    spec = result.spec
    if spec.counts_toxicity:
        return {
            "type1_toxicity": f"Success under H1 at toxicity {number(spec.toxicity.rates['unacceptable'])}"
        }
    return stop_labels(spec) | (
        {"joint_power": "Power with toxicity stops"} if spec.has_response_rule else {}
    )


def scenarios(result: Result) -> Iterator[Table]:
    spec, found = result.spec, result.toxicity and result.toxicity.scenarios
    if not found:
        return
    names = [name for name in found["h0_acceptable"] or () if name != "en"]
    names = [
        name for name in names if name == "efficacy" or any(each and each[name] for each in found.values())
    ]
    points = {"h0": phrases.null_point(result) or "", "h1": phrases.point_alternative(spec) or ""}
    rows = []
    for key, endings in found.items():
        if endings:
            place = [points[key[:2]], number(spec.toxicity.rates[key[3:]])]
            rows.append(
                [*place, *(probability(endings[name]) for name in names), figure("en_h0", endings["en"])]
            )
    header = ["True rate", "Toxic", *(spec.term(name).capitalize() for name in names), "Expected size"]
    yield Table(f"How the trial ends under both rules, {_association(spec)}.", header, rows)
