"""A trial with two efficacy endpoints that ends at another size. Its interim analyses stand."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..exact.endpoints import JointRates, PairLook
from ..exact.lattice import Size
from ..exact.ties import at_least, at_most
from ..search.design import AsRun
from ..search.pairs import best_final_pair
from ..spec.models import Parameters, Spec
from ..spec.reading.source import at
from ..trial.endpoints import joint_rates, posteriors, type1_error
from ..trial.kinds import TwoEndpoints
from ..trial.toxicity.boundary import ending_at


def adapted_pairs(spec: Spec, plan: TwoEndpoints, parameters: Parameters, sizes: Sequence[Size]) -> AsRun:
    planned, total = {look.total: look for look in plan.looks[:-1]}, sizes[-1].total
    if unplanned := [size.total for size in sizes[:-1] if size.total not in planned]:
        cause = (
            "with two endpoints only the final analysis can move, and no interim is planned at "
            f"{unplanned[0]}"
        )
        raise spec.source.error(
            [at("actual.interims", f"{cause}. Analyse the first patients, at a planned size.")]
        )
    if tuple(sizes) == plan.sizes:
        return AsRun(plan, parameters, [])
    rates, interims = joint_rates(spec), [planned[size.total] for size in sizes[:-1]]
    bound = spec.shown_targets.get("freq_type1") or type1_error(plan.looks, rates, spec.binding)
    toxicity = plan.toxicity and ending_at(spec, plan.toxicity, total)
    if isinstance(lambda_ := parameters.get("lambda"), int | float):
        finals = _by_threshold(rates, total, lambda_)
        final = next(
            (each for each in finals if at_most(type1_error([*interims, each], rates, spec.binding), bound)),
            finals[-1],
        )
        return AsRun(
            replace(plan, looks=(*interims, final), toxicity=toxicity),
            parameters,
            [total] * (final != finals[0]),
        )
    if not rates.hoped:
        raise spec.source.error(
            [
                at(
                    "endpoints",
                    "have no p1, which the search for the final cut-offs at another size needs. Add it.",
                )
            ]
        )
    best = best_final_pair(rates, interims, total, bound, spec.binding)
    final = PairLook.final(total, best.efficacy if best else (total + 1, total + 1))
    return AsRun(replace(plan, looks=(*interims, final), toxicity=toxicity), dict.fromkeys(parameters), [])


def _by_threshold(rates: JointRates, total: int, lambda_: float) -> list[PairLook]:
    """The final look at lambda, and then at each stricter threshold, up to one that nothing reaches."""
    both = posteriors(rates, total)
    stricter = np.unique(np.concatenate(both))
    cutoffs = (
        tuple(int((~at_least(each, threshold)).sum()) for each in both)
        for threshold in (lambda_, *stricter[stricter > lambda_], 2)
    )
    return [PairLook.final(total, (first, second)) for first, second in dict.fromkeys(cutoffs)]
