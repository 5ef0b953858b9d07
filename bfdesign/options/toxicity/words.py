"""What the summary, the protocol text and the report say about the toxicity rule."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from ...common.blocks import Table
from ...common.figures import figure
from ...common.wording import listed, number, probability
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...output.content import phrases, protocol
from ...output.content.plan import Voice
from ...result.figures import ToxicityResult
from ...result.model import Result, figures_of, plan_of
from ...simulation.toxicity import ENDINGS
from ...spec.models import Spec
from ...spec.values.priors import prior_in_words
from ..parts import Column, Words

_PAPER = (
    "Ivanova A, Qaqish BF, Schell MJ (2005). Continuous toxicity monitoring in phase II trials in oncology. "
    "Biometrics 61(2):540–545."
)
_AT_OTHER_SIZES = (
    "The planned toxicity boundaries are never revised. If toxicity is assessed at a further sample size, "
    "the boundary there keeps the probability of stopping at the acceptable rate within its bound."
)
_NAMED_LOOKS = 4


def _found(result: Result) -> ToxicityResult:
    assert result.toxicity
    return result.toxicity


def _runs(toxicity: ToxicityResult, apart: Collection[int]) -> Iterator[tuple[list[int], int | None]]:
    """Consecutive sizes with the same boundary, and that boundary. The sizes to keep `apart` stand alone."""
    pairs = zip(toxicity.totals, toxicity.boundary, strict=True)
    for (count, _), run in groupby(pairs, lambda pair: (pair[1], pair[0] in apart and pair[0])):
        totals = [total for total, _ in run]
        is_consecutive = totals[-1] - totals[0] == len(totals) - 1
        is_unbroken = is_consecutive and not any(totals[0] < each < totals[-1] for each in apart)
        yield from [(totals, count)] if is_unbroken else (([total], count) for total in totals)


def _method(result: Result) -> Iterator[str]:
    toxicity, threshold = result.spec.toxicity, _found(result).threshold
    acceptable = number(toxicity.rates["acceptable"])
    yield f"Toxicity is assessed after {phrases.schedule(_found(result).totals)} patients."
    if threshold and toxicity.prior:
        yield (
            f"The boundary is reached when the posterior probability of a rate above {acceptable} "
            "is at least "
            f"{number(threshold)}, with a {prior_in_words(toxicity.prior, with_size=True)} prior."
        )
    elif threshold:
        yield (
            "The Pocock-type boundary is reached when the exact binomial p-value against a rate of "
            f"{acceptable} is at most {number(threshold)}."
        )
    if threshold and (added := set(_found(result).totals) - set(_found(plan_of(result)).totals)):
        yield f"At {phrases.schedule(sorted(added))} patients, which was not planned, it may be higher."


def _association(spec: Spec) -> str:
    ratio = spec.toxicity.odds_ratio or 1
    if ratio == 1:
        return "if response and toxicity are independent"
    return f"at an odds ratio of {number(ratio)} between response and toxicity"


def _error_rates(result: Result) -> Iterator[str]:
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
    if spec.counts_both_endpoints:
        yield "The figures before this paragraph count both rules, at the acceptable toxicity rate."
    elif spec.has_response_rule and spec.has_test:
        yield (
            "The figures before this paragraph are for the response rule alone, "
            "and do not count stops for toxicity."
        )


def _stop_labels(spec: Spec) -> dict[str, str]:
    rates = zip(("false_stop", "true_stop"), spec.toxicity.rates.values(), strict=True)
    return {name: f"P(toxicity stop) at toxicity {number(rate)}" for name, rate in rates}


class _Words(Words):
    def amend(self, result: Result, wording: Wording) -> Wording:
        if required := result.search.get("power_asked"):
            raised = (
                "To make up for toxicity stops, the power target for response alone was raised to "
                f"{required:.4f}."
            )
            findings = [*wording.findings, f"{raised} This search may miss a slightly smaller design."]
            wording = replace(wording, method=f"{wording.method} {raised}".strip(), findings=findings)
        if result.spec.counts_both_endpoints:
            return wording
        return replace(wording, references=[*wording.references, _PAPER])

    def rule(self, result: Result, voice: Voice) -> Iterator[str]:
        stops = [f"{count} of {total}" for total, count in _found(result).stops.items()]
        if not stops:
            yield "No number of toxicities stops the trial."
            return
        when = f"if it occurs in at least {listed(stops, 'or')} patients"
        if len(stops) > _NAMED_LOOKS:
            when = f"at the counts in {voice.table} (first {stops[0]} patients, last {stops[-1]})"
        yield voice.stop.format(f"for toxicity {when}")
        if voice.is_protocol and result.spec.has_response_rule:
            yield "That overrides any other conclusion, at the final analysis too."

    def figure_labels(self, result: Result) -> dict[str, str]:
        spec = result.spec
        if spec.counts_both_endpoints:
            return {
                "type1_toxicity": (
                    f"Success under H1 at toxicity {number(spec.toxicity.rates['unacceptable'])}"
                )
            }
        return _stop_labels(spec) | (
            {"joint_power": "Power with toxicity stops"} if spec.has_response_rule else {}
        )

    def target_names(self, result: Result) -> dict[str, str]:
        names = {
            "joint_power": "power with the stops for toxicity",
            "type1_toxicity": "probability of success at the unacceptable toxicity rate",
            "false_stop": "probability of a false stop for toxicity",
        }
        alone = {"power": "power for response alone", "freq_power": "frequentist power for response alone"}
        return names | alone if self.left_out(result) else names

    def left_out(self, result: Result) -> str | None:
        spec = result.spec
        return "stops for toxicity" if spec.has_response_rule and not spec.counts_both_endpoints else None

    def scenario_tables(self, result: Result, full: bool) -> Iterator[Table]:
        spec, found = result.spec, _found(result).scenarios
        if not (found and spec.has_test and (full or spec.counts_both_endpoints)):
            return
        scenarios = {key: endings for key, endings in found.items() if endings}
        occur = {name for endings in scenarios.values() for name, value in endings.items() if value}
        names = [name for name in scenarios["h0_acceptable"] if name in {*occur, "efficacy"} - {"en"}]
        points = {"h0": phrases.null_point(result) or "", "h1": phrases.point_alternative(spec) or ""}
        rows = []
        for key, endings in scenarios.items():
            place = [points[key[:2]], number(spec.toxicity.rates[key[3:]])]
            rows.append(
                [*place, *(probability(endings[name]) for name in names), figure("en_h0", endings["en"])]
            )
        header = [
            "Response",
            "Tox. rate",
            *(terms_of(spec).of(name).capitalize() for name in names),
            "Expected size",
        ]
        yield Table(f"How the trial ends under both rules, {_association(spec)}.", header, rows)

    def decision_column(self, result: Result) -> Column:
        apart = [look.total for look in result.looks if result.spec.has_response_rule]
        cells = {}
        for totals, count in _runs(_found(result), apart):
            span = "–".join(map(str, dict.fromkeys((totals[0], totals[-1]))))
            cells[totals[0]] = span, f"≥{count}" if count else "–"
        return Column("Toxicity", "toxicities", cells, len(_found(result).totals))

    def decision_rows(self, result: Result) -> Iterator[Mapping[str, object]]:
        for total, count in _found(result).stops.items():
            yield {"total": total, "decision": "toxicity", "count_from": count, "count_to": total}

    def protocol(self, result: Result, voice: Voice) -> Iterator[tuple[str, str]]:
        spec = result.spec
        acceptable, unacceptable = map(number, spec.toxicity.rates.values())
        if not spec.has_response_rule:
            yield (
                protocol.DESIGN,
                f"Toxicity is monitored in up to {phrases.patients(result.looks[-1].size)}.",
            )
        yield (
            protocol.HYPOTHESES,
            f"A toxicity rate of {acceptable} is acceptable, and one of {unacceptable} is not.",
        )
        yield protocol.RULES, " ".join([*_method(result), *self.rule(result, voice)])
        yield protocol.CHARACTERISTICS, " ".join(_error_rates(result))
        if "actual" in spec.options:
            yield protocol.DEVIATIONS, _AT_OTHER_SIZES

    def simulated(self, result: Result) -> Iterator[tuple[str, dict[str, str]]]:
        yield "The toxicity rule alone:", _stop_labels(result.spec)
        endings = {name: terms_of(result.spec).of(name).capitalize() for name in ENDINGS} | {
            "en": "Expected size"
        }
        for scenario in _found(result).scenarios or () if result.spec.has_test else ():
            caption = f"Both rules, under {scenario[:2].upper()} at the {scenario[3:]} rate:"
            yield caption, {f"{scenario}.{name}": label for name, label in endings.items()}


PART = _Words()
