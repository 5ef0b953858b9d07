"""A basket's result: its figures by cohort and by scenario, beside those with no borrowing."""

import math
from collections.abc import Mapping
from typing import Any

from ..common.progress import track
from ..common.strict_json import rounded
from ..spec.models import Spec
from ..trial.basket.chances import CohortRates
from ..trial.basket.figures import FALSE_SUCCESSES, OF_A_COHORT, POWERS, BasketFigures
from ..trial.kinds import Basket
from .figures import Characteristics, at_fixed_rates
from .groups import Groups, WithoutBorrowing


def _standard_errors(figures: Mapping[str, Any], trials: int | None) -> dict[str, Any] | None:
    """Binomial standard errors. For an estimate that equal cohorts share, the true one is lower."""

    def error(value: Any) -> Any:
        if isinstance(value, list):
            return list(map(error, value))
        return None if value is None else math.sqrt(value * (1 - value) / (trials or 1))

    return {name: error(value) for name, value in figures.items()} if trials else None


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
    found = _main_figures(figures, threshold) | {
        f"looser_{name}": figures.get(name, looser) for name in ("power", "type1")
    }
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


def of_basket(spec: Spec, trial: Basket) -> tuple[Characteristics, Groups]:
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
