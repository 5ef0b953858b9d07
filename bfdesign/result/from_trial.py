"""A trial's exact figures, as a result stores them. `to_trial` says what the looks of each kind stand for."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, assert_never

import numpy as np

from ..common.figures import OF_A_RULE
from ..common.progress import track
from ..common.strict_json import rounded
from ..exact.figures import SCENARIOS, Figures
from ..exact.precision import half_width, widths
from ..exact.rule import Look, Rule, boundary_rule
from ..spec.models import Spec
from ..spec.treatments import TrueRates
from ..trial.basket.chances import CohortRates
from ..trial.basket.figures import FALSE_SUCCESSES, OF_A_COHORT, POWERS, BasketFigures
from ..trial.endpoints import endings_by_scenario, joint_rates, weaker_scenario, with_toxicity
from ..trial.enrolment import everyone_enrolled, months_and_enrolled
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, whole_total
from ..trial.scenarios import expected_rates, scenarios
from ..trial.toxicity.endings import Boundary
from ..trial.toxicity.figures import co_primary_figures, under_both_rules
from ..trial.treatments.figures import ByScenario, planned_rates, true_rates, worst_familywise
from .endpoints import Endpoints, characteristics_of_pairs, of_endpoints
from .figures import (
    Characteristics,
    Enrolment,
    Expected,
    Precision,
    Stopping,
    Timeline,
    ToxicityResult,
    at_fixed_rates,
)
from .groups import Groups, Scenario, WithoutBorrowing
from .looks import LookResult
from .model import named_figures

_ERROR_RATES = ("power", "type1", "type1_nonbinding")


def _standard_errors(figures: Mapping[str, Any], trials: int | None) -> dict[str, Any] | None:
    """Binomial standard errors. For an estimate that equal cohorts share, the true one is lower."""
    if not trials:
        return None

    def error(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(error, value))
        return None if value is None else math.sqrt(value * (1 - value) / trials)

    return {name: error(value) for name, value in figures.items()}


def _scenario(figures: BasketFigures, threshold: float, rates: CohortRates) -> dict[str, object]:
    chances, cohorts = figures.chances, range(len(rates))
    nulls = [cohort for cohort in cohorts if rates[cohort] <= figures.cohorts[cohort].p0]
    firsts = [chances.twins(rates, cohort)[0] for cohort in cohorts]
    successes = {cohort: chances.succeeds(rates, threshold, cohort) for cohort in set(firsts)}
    found = {
        "efficacy": [successes[cohort] for cohort in firsts],
        "any": chances.any_succeeds(rates, threshold, cohorts),
        "all": chances.all_succeed(rates, threshold),
        "familywise": chances.any_succeeds(rates, threshold, nulls) if nulls else None,
    }
    return {
        "rates": rates,
        **dict.fromkeys(("control", "selected", "clear")),
        "other_rates": {},
        **found,
        "en": figures.expected_size(rates),
        "standard_errors": _standard_errors(found, chances.trials),
    }


def _main_figures(figures: BasketFigures, threshold: float) -> dict[str, float]:
    return {name: figures.get(name, threshold) for name in (*POWERS, *FALSE_SUCCESSES)}


def _without_borrowing(trial: Basket, binding: bool, type1: float) -> WithoutBorrowing | None:
    """The same cohorts and stops, with the least threshold whose type-I error is no higher."""
    if not trial.model.exchangeable:
        return None
    figures = BasketFigures(trial.cohorts, trial.model.without_borrowing(), binding)
    if (threshold := figures.least_threshold({"type1": type1})) is None:
        return None
    looser = max(round(threshold - 0.001, 3), 0)
    found = _main_figures(figures, threshold)
    found |= {"looser_power": figures.get("power", looser), "looser_type1": figures.get("type1", looser)}
    return WithoutBorrowing(efficacy=threshold, **rounded(found, negligible=1e-14))


def _characteristics(figures: BasketFigures, main: Mapping[str, float]) -> Characteristics:
    """Those of the whole trial. It ends early, in the sense of a single arm, if every cohort stops."""
    found = {"power": main["power"], "type1": main["type1"]}
    for name, works in (("h0", False), ("h1", True)):
        rates, stopped, variance = figures.rates([works] * len(figures.cohorts)), 1.0, 0.0
        for cohort, rate in zip(figures.chances.cohorts, rates, strict=True):
            masses, sizes = cohort.masses(rate), cohort.endings.patients
            stopped *= masses[: cohort.stop_count].sum()
            variance += float(masses @ (sizes - masses @ sizes) ** 2) if cohort.stop_count else 0
        found |= {
            f"pet_{name}": stopped,
            f"en_{name}": figures.expected_size(rates),
            f"sd_n_{name}": math.sqrt(variance),
        }
    return at_fixed_rates(found)


def _of_basket(spec: Spec, trial: Basket) -> tuple[Characteristics, Groups]:
    figures, threshold = BasketFigures(trial.cohorts, trial.model, spec.binding), trial.threshold
    main = rounded(_main_figures(figures, threshold), negligible=1e-14)
    true_rates = [*figures.standard_scenarios(), *(each.rates for each in spec.scenarios or ())]
    cohorts = [
        cohort._asdict() | {name: figures.by_cohort(name, threshold)[index] for name in OF_A_COHORT}
        for index, cohort in enumerate(figures.cohorts)
    ]
    groups = {
        "names": trial.names,
        "n_max": trial.sizes[-1].total,
        **{name: main[name] for name in ("familywise", "power_alone", "type1_among_working")},
        "method": "simulated" if figures.trials else "exact",
        "trials": figures.trials,
        "standard_errors": _standard_errors(main, figures.trials),
        "cohorts": cohorts,
        "without_borrowing": _without_borrowing(trial, spec.binding, figures.get("type1", threshold)),
        "scenarios": [_scenario(figures, threshold, rates) for rates in track(true_rates, "Scenarios")],
    }
    return _characteristics(figures, main), Groups.model_validate(rounded(groups, negligible=1e-14))


@dataclass(frozen=True)
class Evaluation:
    """`of_response` has the rule for response with all its sums, for any further question about it."""

    looks: list[LookResult]
    characteristics: Characteristics
    stopping: dict[str, Stopping | None]
    toxicity: ToxicityResult | None = None
    groups: Groups | None = None
    of_response: Figures | None = None
    precision: Precision | None = None
    endpoints: Endpoints | None = None

    def figures(self, spec: Spec) -> dict[str, Any]:
        return named_figures(
            spec, self.characteristics, self.toxicity, self.groups, self.precision, self.endpoints
        )


def evaluate(spec: Spec, trial: Trial) -> Evaluation:
    """The trial under the spec's design priors and true rates."""
    match trial:
        case Arm():
            return _of_arm(spec, trial)
        case Safety():
            return _of_safety(spec, trial)
        case Several():
            one = _of_arm(spec, trial.arm)
            return replace(one, groups=_of_treatments(spec, trial, one))
        case Basket():
            looks = [LookResult.of(Look.without_stops(size)) for size in trial.sizes]
            characteristics, groups = _of_basket(spec, trial)
            return Evaluation(looks, characteristics, dict.fromkeys(SCENARIOS), groups=groups)
        case Estimation():
            return _of_estimation(spec, trial)
        case TwoEndpoints():
            return _of_two_endpoints(spec, trial)
        case _:
            assert_never(trial)


def _looks(rule: Rule) -> list[LookResult]:
    return list(map(LookResult.of, rule.looks))


def _stopping(figures: Figures) -> dict[str, Stopping | None]:
    return {name: Stopping.of(figures.endings(name)) for name in SCENARIOS}


def _of_arm(spec: Spec, arm: Arm) -> Evaluation:
    # The format stores an arm that is only ranked as efficacy at every count, with no error rates.
    rule = arm.response or boundary_rule([arm.sizes[-1].total], [-1])
    figures = Figures(rule, scenarios(spec))
    toxicity = None
    if arm.toxicity:
        # How both rules end from a known point on would depend on the toxicities so far, which no spec has.
        together = None if spec.known_outcomes else under_both_rules(spec, figures, arm.toxicity)
        toxicity = _of_toxicity(spec, arm.toxicity, together)
    if not arm.response:
        names = (name for name in OF_A_RULE if name.removeprefix("freq_") not in _ERROR_RATES)
        characteristics = Characteristics.of({name: figures.get(name) for name in names})
        return Evaluation(_looks(rule), characteristics, _stopping(figures), toxicity)
    if arm.toxicity and arm.toxicity.is_co_primary:
        characteristics, stopping = _of_both_endpoints(spec, rule, arm.toxicity)
    else:
        characteristics, stopping = Characteristics.of(figures), _stopping(figures)
    return Evaluation(_looks(rule), characteristics, stopping, toxicity, of_response=figures)


def _of_both_endpoints(
    spec: Spec, rule: Rule, boundary: Boundary
) -> tuple[Characteristics, dict[str, Stopping | None]]:
    """Under `stopping`, a stop for toxicity stands as harm."""
    figures, endings = co_primary_figures(spec, rule, boundary)
    stopping: dict[str, Stopping | None] = dict.fromkeys(SCENARIOS)
    for scenario in (each for each in SCENARIOS if each.removeprefix("freq_") in endings):
        by_look = endings[scenario.removeprefix("freq_")].by_look
        stopping[scenario] = Stopping(
            **rounded(
                {name: by_look["toxicity" if name == "harm" else name][0] for name in Stopping.model_fields}
            )
        )
    return at_fixed_rates(figures), stopping


def _of_safety(spec: Spec, trial: Safety) -> Evaluation:
    figures = Figures(trial.toxicity.rule, scenarios(spec))
    toxicity = _of_toxicity(spec, trial.toxicity, None)
    return Evaluation(_looks(figures.rule), Characteristics.of(figures), _stopping(figures), toxicity)


def _of_estimation(spec: Spec, trial: Estimation) -> Evaluation:
    planned, groups = (trial.size, expected_rates(spec), trial.confidence), None
    found = widths(*planned, spec.all_targets.get("half_width"))
    if len(trial.names) > 1:
        groups = Groups(
            names=list(trial.names), n_max=whole_total(trial, trial.size), familywise=None, scenarios=[]
        )
    return Evaluation(
        [LookResult.of(Look.without_stops(trial.size))],
        Characteristics.of({}),
        dict.fromkeys(SCENARIOS),
        _of_toxicity(spec, trial.toxicity, None) if trial.toxicity else None,
        groups,
        precision=Precision(**rounded({"half_width": half_width(*planned), **found._asdict()}, digits=10)),
    )


def _of_two_endpoints(spec: Spec, trial: TwoEndpoints) -> Evaluation:
    """The figures under H1 are those of the scenario that sets the power."""
    endings, never = endings_by_scenario(trial.looks, joint_rates(spec)), [0.0] * len(trial.looks)
    under = {"h0": endings["neither"]} | ({"h1": endings[name]} if (name := weaker_scenario(endings)) else {})
    stopping: dict[str, Stopping | None] = dict.fromkeys(SCENARIOS)
    for kind, (hypothesis, own) in product(("", "freq_"), under.items()):
        stopping[kind + hypothesis] = Stopping(**rounded(own._asdict()), harm=never, inconclusive=never)
    toxicity = None
    if boundary := trial.toxicity:
        both_rules = {
            f"{hypothesis}_{level}": with_toxicity(trial.looks, under[hypothesis], boundary, rate)
            if hypothesis in under
            else None
            for hypothesis, (level, rate) in product(("h0", "h1"), spec.toxicity.rates.items())
        }
        toxicity = _of_toxicity(spec, boundary, both_rules)
    looks = [LookResult.of(Look.without_stops(size)) for size in trial.sizes]
    characteristics = characteristics_of_pairs(spec, trial, under)
    return Evaluation(
        looks, characteristics, stopping, toxicity, endpoints=of_endpoints(spec, trial, endings)
    )


def _of_toxicity(
    spec: Spec, boundary: Boundary, with_response: dict[str, dict[str, float] | None] | None
) -> ToxicityResult:
    false_stop, true_stop = rounded([boundary.stops(rate) for rate in spec.toxicity.rates.values()])
    return ToxicityResult(
        totals=list(boundary.totals),
        boundary=list(boundary.counts),
        threshold=boundary.threshold,
        false_stop=false_stop,
        true_stop=true_stop,
        scenarios=rounded(with_response),
    )


def _of_treatments(spec: Spec, trial: Several, one: Evaluation) -> Groups:
    familywise, by_scenario = None, ByScenario(spec, trial)
    if one.of_response:
        assert one.characteristics.freq_type1 is not None
        familywise = worst_familywise(spec, one.of_response, one.characteristics.freq_type1).value

    def scenario(true: TrueRates) -> Scenario:
        return Scenario(
            rates=list(true.rates),
            control=planned_rates(spec.hypotheses)[0] if spec.two_arms else None,
            other_rates={"toxicity": list(true.toxicity)} if true.toxicity else {},
            **rounded(by_scenario.at(true), negligible=1e-15),
        )

    return Groups(
        names=list(trial.names),
        n_max=whole_total(trial, trial.sizes[-1]),
        familywise=rounded(familywise),
        least_selection=rounded(by_scenario.least_selection()) if spec.prefer else None,
        scenarios=[scenario(each) for each in track(list(true_rates(spec)), "Scenarios")],
    )


def enrolment_of(spec: Spec, plan: Trial) -> Enrolment:
    size = everyone_enrolled(spec, plan)
    arms = {"control": size.control, "treatment": size.treatment} if size.control else {}
    return Enrolment(total=whole_total(plan, size), **arms)


def timeline_of(spec: Spec, trial: Trial, stopping: Mapping[str, Stopping | None]) -> Timeline | None:
    """A trial with several groups does not end when one of them stops, and so has no expected times."""
    if not spec.timeline.is_given:
        return None
    months, enrolled = months_and_enrolled(spec, trial)
    expected: dict[str, Expected | None] = dict.fromkeys(SCENARIOS)
    for scenario, by_reason in stopping.items():
        if by_reason and spec.groups == 1:
            ends = np.sum([chances for _, chances in by_reason], axis=0)
            expected[scenario] = Expected(
                **rounded({"months": ends @ months, "enrolled": ends @ enrolled}, digits=10)
            )
    return Timeline(months=rounded(months.tolist()), enrolled=rounded(enrolled.tolist()), **expected)
