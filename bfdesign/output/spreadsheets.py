"""The rows of search.csv, decisions.csv and rows.csv."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import assert_never

from ..data.ledger import FileRow
from ..result import CONCLUSIONS, LookResult, Result, trial_of
from ..result.model import profiles_of, tabulated_figures
from ..tasks.comparison import condition_columns
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from .words.sizes import is_amended


def search_rows(result: Result) -> Iterator[Mapping[str, object]]:
    """The search table. A design that was given is its only row, and so is an amended trial."""
    profiles = () if is_amended(result) else profiles_of(result)
    for profile in profiles:
        for row in profile.rows:
            yield {"search": profile.name, **row, "chosen": row[profile.axis] == profile.chosen}
    if not profiles and result.characteristics:
        start = {"search": "amended" if result.amendments else "given", "total": result.looks[-1].total}
        yield {**start, **condition_columns(result), **tabulated_figures(result), "chosen": True}


def decision_rows(result: Result) -> Iterator[Mapping[str, object]]:
    """One row for each range of counts that ends the trial."""
    match trial := trial_of(result):
        case Several(arm=Arm(response=None)):
            total = trial.sizes[-1].total
            yield {"total": total, "decision": "eligible", "count_from": 0, "count_to": total}
        case Arm() | Several():
            yield from _of_response(result.looks)
        case Safety() | Estimation():
            pass
        case Basket():
            yield from _of_cohorts(trial)
        case TwoEndpoints():
            yield from _of_endpoints(trial)
        case _:
            assert_never(trial)
    for total, count in trial.toxicity.stopping_counts.items() if trial.toxicity else ():
        yield {"total": total, "decision": "toxicity", "count_from": count, "count_to": total}


def ledger_rows(rows: Iterable[FileRow]) -> Iterator[Mapping[str, object]]:
    """One row for each of a patient list's file."""
    for row in rows:
        yield {"row": row.number, "fate": row.fate, "arm": row.arm, "place": row.place, **row.outcomes}


def _of_response(looks: Sequence[LookResult]) -> Iterator[Mapping[str, object]]:
    for look, conclusion in product(looks, CONCLUSIONS):
        sizes = {"total": look.total, "control": look.control, "treatment": look.treatment}
        for count, ranges in enumerate(look.rows(conclusion)):
            control = {"control_count": count if look.control else None, "decision": conclusion}
            yield from (sizes | control | {"count_from": first, "count_to": last} for first, last in ranges)


def _of_endpoints(trial: TwoEndpoints) -> Iterator[Mapping[str, object]]:
    """`needs` says whether a decision takes the counts of both endpoints, or of either."""
    for look, (index, name) in product(trial.looks, enumerate(trial.names)):
        row = {"total": look.total, "endpoint": name}
        if look.futility:
            most = look.futility[index]
            yield row | {"decision": "futility", "needs": "both", "count_from": 0, "count_to": most}
        if look.efficacy and look.efficacy[index] <= look.total:
            counts = {"count_from": look.efficacy[index], "count_to": look.total}
            yield row | {"decision": "efficacy", "needs": "either", **counts}


def _of_cohorts(trial: Basket) -> Iterator[Mapping[str, object]]:
    for cohort in trial.cohorts:
        for most, size in cohort.stops:
            row = {"cohort": cohort.name, "total": size}
            yield row | {"decision": "futility", "count_from": 0, "count_to": most}
        final = {"cohort": cohort.name, "total": cohort.looks[-1], "decision": "efficacy"}
        yield final | {"p0": cohort.p0, "posterior_at_least": trial.threshold}
