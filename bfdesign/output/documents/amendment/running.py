"""The last amendment of a running trial: its story, and the trial before and after it side by side."""

from collections.abc import Iterator

from ....adaptation.amendments_made import amendments_made
from ....common.blocks import Block, Document, Heading, Table
from ....common.wording import listed
from ....result import Result, has_departed, steps_of, trial_of
from ....spec.amendments import Revision
from ....tasks.amendment import LastAmendment
from ....trial.kinds import response_sizes, safeguard
from ...words import names
from ...words.amendments import conditional_on, in_brief, story
from ...words.flow import final_exits
from ...words.hypotheses import claims, type1_error
from ...words.numbers import StatedFigures, chance, rate
from ..layout import numbered, section
from .aspects import changed_aspects
from .side_by_side import figure_rows, labels_of, missed_targets, rules_in_counts

_HEADER = ["", "Before", "After"]


def running_amendment(result: Result, last: LastAmendment) -> Document:
    *earlier, made = amendments_made(result)
    old, new = steps_of(result)[-1]
    tables = list(rules_in_counts(old, new, last.found.of_the_design))
    remarks = [_sized_for(new, made.revision), _without_it(new, last), missed_targets(new)]
    beside: list[Block | str | None] = [
        _changes(old, new),
        _figures(old, new, last),
        " ".join(filter(None, remarks)),
    ]
    later = "The trial later departed from these sizes, as the protocol's section on the sample size says."
    blocks = [
        *section("The amendment", story(made, is_past=False)),
        *section("Before and after", [*beside, later if has_departed(result) else ""]),
        *section("Earlier amendments", [" ".join(map(in_brief, earlier))]),
    ]
    if tables:
        blocks += [Heading("Appendix", starts_page=True), *tables]
    subject = f"amendment {len(earlier) + 1} of the design" if earlier else "amendment of the design"
    return names.document(result.spec, subject, numbered(blocks))


def _at_the_end(result: Result) -> str:
    return " ".join(each.in_words for each in final_exits(result))


def _changes(old: Result, new: Result) -> Table | None:
    rows = changed_aspects(old, new)
    # Overall targets cannot stand beside conditional ones, and a safety trial's are in its figures.
    if new.given or not response_sizes(trial_of(new)):
        rows = [row for row in rows if row[0] != "Targets"]
    if _at_the_end(old) != _at_the_end(new):
        rows.append(["At the final analysis", _at_the_end(old), _at_the_end(new)])
    return Table("The parts of the design that change.", _HEADER, rows, left=(0, 1, 2)) if rows else None


def _caption(new: Result) -> Iterator[str]:
    spec, trial = new.spec, trial_of(new)
    yield "Operating characteristics, each column under its own assumptions."
    if new.given:
        yield f"The conditional ones are {conditional_on(spec)}."
    else:
        yield "They are those of the whole trial, counted from its start."
    if trial.response and not spec.only_monitors:
        yield f"The null hypothesis (H0) is still that {claims(spec)[0]}."
    if safeguard(trial):
        yield "The type-I error and the power do not count the stops for toxicity, unless they say so."


def _figures(old: Result, new: Result, last: LastAmendment) -> Table:
    # The former targets were overall ones, and do not set the decimals of a conditional figure.
    rows = figure_rows(old, new, StatedFigures(new.spec if new.given else old.spec, last.before))
    if new.given:
        overall = chance(new.given.freq_type1)
        rows.append([f"Overall {type1_error(new.spec)}", overall, f"at most {overall}"])
    return Table(" ".join(_caption(new)), _HEADER, rows)


def _sized_for(new: Result, revision: Revision) -> str:
    if not revision.targets:
        return ""
    labels = labels_of(new)
    # Without design priors, both targets are of the power at the planned rates.
    aims = (
        f"a {labels.get(name) or labels['freq_power']} of at least {rate(target)}"
        for name, target in revision.targets.items()
    )
    return f"The new size was chosen to give {listed(aims)}."


def _without_it(new: Result, last: LastAmendment) -> str:
    """Only the power depends on the assumptions that an amendment can change."""
    assert last.found.old_figures is not None
    said, labels = StatedFigures(new.spec, last.found.old_figures), labels_of(new)
    powers = [
        f"a {labels[name]} of {said[name]}"
        for name in ("freq_power", "power")
        if name in labels and said.has(name) and said.values[name] != last.before[name]
    ]
    return f"Under the new assumptions, the former rule would have {listed(powers)}." if powers else ""
