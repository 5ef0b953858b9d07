"""What `calibrate` and `power` print: the answer first, then the evidence for it."""

from collections.abc import Iterator

from ...blocks import Block, Heading, Paragraph, Table
from ...designs.calibration import describe
from ...result import Result, has_departed
from ...tasks.cut_short import Standing
from ...wording import probability
from . import as_it_ran, phrases, tables, toxicity
from .plan import plan

_MOST_COLUMNS = 45


def summary(result: Result, with_decisions: bool = True) -> Iterator[Block]:
    name, wording = result.spec.name, describe(result)
    yield Heading(f"{name}: {wording.title}" if name else phrases.sentence_case(wording.title), 1)
    if result.reason:
        yield Paragraph(result.reason.message)
    if result.looks:
        yield Paragraph("\n".join([*plan(result), *wording.findings]))
        if has_departed(result):
            yield from [as_it_ran.looks(result)] * result.spec.has_response_rule
            yield Paragraph(as_it_ran.cost(result))
        yield tables.characteristics(result)
        yield from toxicity.scenarios(result)
        if with_decisions and (result.spec.two_arms or result.toxicity or not has_departed(result)):
            yield from tables.decisions(result, _MOST_COLUMNS)
    yield from wording.search_notes
    yield tables.assumptions(result.spec, result.parameters)


def cut_short(result: Result, total: int, found: dict[str, Standing | None]) -> Table:
    spec = result.spec
    columns = {"freq_h0": "H0 rates" if spec.two_arms else phrases.null_point(result)}
    columns["freq_h1"] = "H1 rates" if spec.two_arms else phrases.point_alternative(spec)
    if spec.design_priors:
        columns = {"h0": "H0 prior", "h1": "H1 prior"} | columns
    shown = {scenario: label or "" for scenario, label in columns.items() if found[scenario]}
    labels = {
        "futility": "Stopped for futility",
        "success": "Success declared or certain",
        **({"harm": "Stopped for harm"} if spec.hypotheses.is_two_sided else {}),
        "undecided": "Undecided",
        "mean_predictive_probability": "Mean predictive probability",
    }
    rows = [
        [spec.in_terms(label), *(probability(getattr(found[scenario], key)) for scenario in shown)]
        for key, label in labels.items()
    ]
    caption = (
        f"If the trial is cut short at {total} patients, with the planned rule unchanged. "
        "In the mean, a trial that has stopped counts as 0, or as 1 if it succeeded."
    )
    return Table(caption, ["", *shown.values()], rows)
