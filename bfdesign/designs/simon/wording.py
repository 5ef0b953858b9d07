"""Simon's designs in words."""

from typing import Any

from ...common.blocks import Table
from ...common.figures import figure
from ...result import Result
from ...search.allowed_sizes import optimum_in_words, two_stage_search_in_words
from ...search.single_arm import Setting
from ..family import Wording
from .spec import SimonSpec

SIMON_PAPER = (
    "Simon R (1989). Optimal two-stage designs for phase II clinical trials. "
    "Controlled Clinical Trials 10(1):1–10."
)
_EFFICACY_STOP_PAPER = (
    "Mander AP, Thompson SG (2010). Two-stage designs optimal under the alternative hypothesis for phase II "
    "cancer clinical trials. Contemporary Clinical Trials 31(6):572–578."
)


def describe(spec: SimonSpec, result: Result) -> Wording:
    cited = [SIMON_PAPER, _EFFICACY_STOP_PAPER] if spec.stop_for_efficacy else [SIMON_PAPER]
    kind = "two-stage design" + (" with an efficacy stop" if spec.stop_for_efficacy else "")
    if spec.looks:
        return Wording(f"Simon {kind}", f"a {kind} of Simon's type", "", cited)
    method = f"{two_stage_search_in_words(spec)} {optimum_in_words(spec)}"
    kind = f"{'minimax' if spec.search.objective == 'n_max' else 'optimal'} {kind}"
    admissible = result.search.get("admissible")
    notes = [_admissible_table(spec, admissible)] if admissible else []
    return Wording(f"Simon {kind}", f"Simon's {kind}", method, cited, search_notes=notes)


def _admissible_table(spec: SimonSpec, designs: list[dict[str, Any]]) -> Table:
    setting, rows = Setting.of(spec), []
    for row in designs:
        names = [name for name, end in (("Minimax", 0), ("Optimal", -1)) if row is designs[end]]
        label = "Both" if len(names) == 2 else names[0] if names else "Admissible"
        cutoffs = [
            f"{setting.good(row[name], row[size])}/{row[size]}"
            for name, size in (("r1", "interim"), ("r2", "interim"), ("r", "total"))
            if name in row
        ]
        figures = [figure(name, row[name]) for name in ("type1", "power", "pet_h0")[: 5 - len(cutoffs)]]
        weights = "{:.3f}–{:.3f}".format(*row["weights"])
        rows.append([label, *cutoffs, *figures, f"{row[setting.objective]:.2f}", weights])
    letter, worse, better = (
        ("e", "more events", "fewer than") if setting.is_mirrored else ("r", "fewer responders", "more than")
    )
    columns = [f"{letter}1/n1", f"{letter}/n", "Type-I", "Power", "PET H0"]
    early = ""
    if spec.stop_for_efficacy:
        columns, early = [columns[0], f"{letter}2/n1", *columns[1:4]], f"{letter}2 of n1 or "
    under = setting.objective[-2:].upper()
    rule = (
        f"Each stops for futility with {letter}1 or {worse} of n1, "
        f"and rejects H0 with {better} {early}{letter} of n."
    )
    best = f"Admissible designs, which minimise q·n + (1 − q)·E[N] under {under} for the weights q shown."
    return Table(
        f"{best} {rule} PET is the probability of early termination, and E[N] the expected sample size. "
        "Type-I errors are one-sided.",
        ["", *columns, f"E[N] {under}", "q"],
        rows,
    )
