"""What an option provides, layer by layer. Every method does nothing until an option overrides it.

An option's folder has a module for each part that it needs, with an instance named `PART`. Its keys are in
`keys.py`, which `spec/models.py` joins to the spec.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..common.blocks import Block, Table
    from ..designs.family import Wording
    from ..exact.lattice import Size
    from ..exact.rule import Look
    from ..output.content.plan import Voice
    from ..output.plots.canvas import Plot
    from ..result.model import Result
    from ..spec.models import Spec
    from ..tasks.analysis import Analysis, Observed
    from ..tasks.course import Course, SecondRule
    from ..tasks.request import Request


class Column(NamedTuple):
    """A second rule in a single arm's decision table.

    `cells` has, by the first sample size of each row, the row's range of sizes and its boundary.
    """

    title: str
    counted: str
    cells: Mapping[int, tuple[str, str]]
    looks: int


class Words:
    """The part in `words.py`: what the summary, the protocol text and the report say about the option."""

    def amend(self, result: Result, wording: Wording) -> Wording:
        """The family's description of the design, with what the option adds or takes away."""
        return wording

    def whole_trial(self, result: Result, size: Size) -> str | None:
        """The patients of the whole trial, where the result's sizes are those of a part of it."""
        return None

    def opening(self, result: Result) -> str | None:
        """The summary's first sentence, if the option changes how many patients to enrol. The last counts."""
        return None

    def before_the_rule(self, result: Result) -> Iterable[str]:
        """Sentences that introduce the design's decision rule."""
        return ()

    def rule(self, result: Result, voice: Voice) -> Iterable[str]:
        """Sentences that follow the design's decision rule."""
        return ()

    def findings(self, result: Result) -> Iterable[str]:
        """Lines that close the summary's answer."""
        return ()

    def after_the_rule(self, result: Result) -> Iterable[Block]:
        """What the summary shows between the rule and the operating characteristics."""
        return ()

    def figure_labels(self, result: Result) -> dict[str, str]:
        """The rows that the option adds to the table of operating characteristics."""
        return {}

    def figure_columns(self, result: Result) -> Iterable[tuple[str, dict[str, float]]]:
        """Further columns of that table, each with its heading."""
        return ()

    def figure_notes(self, result: Result) -> Iterable[str]:
        """Sentences that explain that table."""
        return ()

    def target_names(self, result: Result) -> dict[str, str]:
        """What the protocol text calls the option's targets."""
        return {}

    def left_out(self, result: Result) -> str | None:
        """The option's stops, if the design's own figures do not count them."""
        return None

    def scenario_tables(self, result: Result, full: bool) -> Iterable[Table]:
        """The tables that follow the operating characteristics."""
        return ()

    def decision_column(self, result: Result) -> Column | None:
        return None

    def decision_rows(self, result: Result) -> Iterable[Mapping[str, object]]:
        """The rows that the option adds to decisions.csv."""
        return ()

    def decision_tables(self, result: Result) -> Iterable[Table]:
        """The tables that follow the decision table in the report."""
        return ()

    def example_tables(self, result: Result) -> Iterable[Table]:
        """The report's tables of example trials."""
        return ()

    def protocol(self, result: Result, voice: Voice) -> Iterable[tuple[str, str]]:
        """Paragraphs of the protocol text, each after the heading that it belongs under."""
        return ()

    def compared(self, result: Result) -> dict[str, str]:
        """For `compare`: the cells of further columns, by their headings."""
        return {}

    def compared_caption(self, result: Result) -> str:
        return ""

    def swept(self, spec: Spec) -> Iterable[str]:
        """For `sweep`: the names of further figures to show."""
        return ()

    def simulated(self, result: Result) -> Iterable[tuple[str, dict[str, str]]]:
        """For `simulate`: each table's caption, and the labels of its figures."""
        return ()


class Plotting:
    """The part in `plots.py`."""

    def drawings(self, result: Result) -> Iterable[Callable[[], Plot]]:
        return ()


class Analysing:
    """The part in `analysis.py`: the option's share of `analyze`, and its words for it."""

    def answer(self, result: Result, request: Request) -> Analysis | None:
        """The whole analysis, if the option replaces the usual one."""
        return None

    def show(self, result: Result, found: Analysis) -> Iterable[Block] | None:
        """The whole output of an analysis that `answer` gave."""
        return None

    def counts(self, request: Request) -> Observed | None:
        """The counts of another endpoint than response, if the request has them."""
        return None

    def second_rule(self, result: Result | None) -> SecondRule | None:
        """For a patient list: the option's endpoint, and the design's rule on it."""
        return None

    def group_looks(self, result: Result) -> list[Sequence[Look]] | None:
        """For a patient list: each group's looks, where they are not the result's."""
        return None

    def check(self, result: Result | None, request: Request) -> None:
        """Raise InputError if the request has flags of this option that the design cannot use."""

    def prepare(self, result: Result, request: Request, size: Size) -> Result:
        """The design as it applies to data of this size."""
        return result

    def amend(self, found: Analysis, result: Result, request: Request) -> Analysis:
        """The analysis with the option's own findings, which may override the decision."""
        return found

    def after_history(self, found: Analysis, course: Course) -> Analysis:
        """With a patient list: the option's findings as the looks so far show them."""
        return found

    def data_in_words(self, found: Analysis) -> Iterable[str]:
        return ()

    def verdict(self, result: Result, found: Analysis) -> str | None:
        """The sentence that gives the decision, if it is the option's to give."""
        return None

    def remarks(self, result: Result, found: Analysis) -> Iterable[str]:
        """Sentences that follow the decision."""
        return ()

    def blocks(self, result: Result, found: Analysis) -> Iterable[Block]:
        """What is shown between the decision and the evidence."""
        return ()
