"""The tables of one design."""

from collections.abc import Iterator, Sequence
from typing import assert_never

from ...common.blocks import Table
from ...common.wording import listed
from ...designs.registry import family_of, terms_of
from ...result import LookResult, Result, occurring, trial_of
from ...spec.models import Parameters, Spec
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from . import endpoints, phrases
from .toxicity import decision_cells


def _shown_conclusions(looks: Sequence[LookResult]) -> list[str]:
    return occurring(looks) or ["futility"]


def decisions(result: Result) -> Iterator[Table]:
    """The trial's rules in counts. A basket's rule is not one."""
    match trial := trial_of(result):
        case TwoEndpoints():
            yield endpoints.decisions(result)
        case Arm() | Several() | Safety() | Estimation() | Basket():
            pass
        case _:
            assert_never(trial)
    if trial.response and result.spec.two_arms:
        yield from _two_arm_decisions(result)
    elif trial.response or trial.toxicity:
        yield _single_arm_decisions(result, trial)


def _two_arm_decisions(result: Result) -> Iterator[Table]:
    spec = result.spec
    what = terms_of(spec).counted
    looks = result.looks
    for look in looks:
        names = _shown_conclusions([look])
        rows = [
            [str(count), *(phrases.count_cell(look.rows(name)[count], look.size.treatment) for name in names)]
            for count in range(look.size.control + 1)
        ]
        otherwise = terms_of(spec).inconclusive if look is looks[-1] else "continue"
        caption = (
            f"Boundaries after {phrases.patients(look.size)}: the number of {what} on treatment "
            "that leads to each decision, by the number on control (– if none does)."
        )
        if look.leaves_open:
            caption += f' Any other count means "{otherwise}".'
        header = ["Control", *(terms_of(spec).heading(name, final=look is looks[-1]) for name in names)]
        yield Table(caption, header, rows, left=(), folds=True)


def _single_arm_decisions(result: Result, trial: Trial) -> Table:
    """One table for the rule for response and that for toxicity."""
    looks = {look.total: look for look in result.looks if trial.response}
    names = _shown_conclusions(result.looks) if looks else []
    toxicity = decision_cells(trial, trial.toxicity) if trial.toxicity else {}
    spans = {total: str(total) for total in looks} | {total: span for total, (span, _) in toxicity.items()}
    rows = []
    for total, span in sorted(spans.items()):
        cells = [
            phrases.count_cell(getattr(looks[total], name), total) if total in looks else "" for name in names
        ]
        if toxicity:
            cells.append(toxicity[total][1] if total in toxicity else "")
        rows.append([span, *cells])
    otherwise = ['"continue"'] if len(spans) > 1 else []
    if looks and result.looks[-1].leaves_open:
        otherwise.append(f'"{terms_of(result.spec).inconclusive}" at the final analysis')
    terms = terms_of(result.spec)
    counted = [terms.counted] if looks else []
    header = ["Patients", *map(terms.heading, names)]
    if toxicity:
        counted.append("toxicities")
        header.append("Toxicity")
    caption = f"Decision table, in cumulative numbers of {listed(counted)}."
    caption += f" Any other count means {', or '.join(otherwise)}." if otherwise else ""
    if "futility" in names and terms.futility != terms.final_futility:
        caption += f" In the last row, {terms.futility} means {terms.final_futility}."
    return Table(caption, header, rows, left=(), folds=True)


def assumptions(spec: Spec, parameters: Parameters | None) -> Table:
    """What the figures rest on, and which of it was left to its default. An analysis has no parameters."""
    family = family_of(spec.design)
    test = [("Test", text)] if (text := family.test(spec)) else []
    return Table("", (), [*test, *family.assumptions(spec, parameters)], left=(0, 1))
