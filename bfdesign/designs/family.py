"""What a family of designs provides."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Literal, TypeVar

import numpy as np

from ..common.blocks import Paragraph, Table
from ..exact.figures import Figures
from ..exact.lattice import Counts, Floats, Region, Size
from ..exact.rule import Look
from ..result import Result
from ..search.design import Design
from ..search.hypotheses_wording import test_in_words
from ..search.question import Candidate, Question
from ..search.waits import Wait
from ..spec.checks.common import Check
from ..spec.models import Parameters, Spec
from ..trial.terms import Terms

S = TypeVar("S", bound=Spec)


@dataclass(frozen=True)
class Wording:
    """A design in words.

    `title` heads the terminal's summary, and `in_prose` follows "The trial uses" in a document.
    `futility`, `efficacy` and `compelling` hold each look's criterion, such as "BF01 ≥ 3". They are empty
    for a rule that is only counts. `method` says how the sizes and cut-offs were chosen.
    `findings` belong with the answer.
    `search_notes` explain the choice; the report keeps their tables.
    """

    title: str
    in_prose: str
    method: str
    references: Sequence[str]
    futility: Sequence[str] = ()
    efficacy: Sequence[str] = ()
    compelling: Sequence[str] = ()
    # Whether its decisions use the analysis prior, and paragraphs on any other part of its model.
    uses_prior: bool = False
    model: Sequence[str] = ()
    findings: Sequence[str] = ()
    search_notes: Sequence[Paragraph | Table] = ()
    # What the statistic in the criteria is, in a sentence or two that open a protocol's decision rules.
    definition: str = ""
    # A clause on the symbols in the criteria, and a sentence on which criterion wins if two can hold at once.
    symbols: str = ""
    precedence: str = ""
    # The name of each statistic that an analysis gives.
    statistics: Mapping[str, str] = field(default_factory=lambda: {"posterior_h1": "P(H1 | data)"})


@dataclass(frozen=True)
class StatisticMap:
    """A plot of a single arm's statistic, from 0 to 1, with a column per size and the boundaries on it.

    `thresholds` has the value beyond which an interim stops, for "futility" and for "efficacy".
    """

    name: str
    title: str
    label: str
    caption: str
    columns: Sequence[Floats | Region]
    thresholds: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Thresholds(Generic[S]):
    """Thresholds on a measure of evidence, which keep their meaning at any sample size.

    `look_at` gives the final look or an interim one at a size, with the thresholds of the planned look at an
    index. Those that `aim_at_the_end` depend on the planned final size. `apply` says for which specs.
    """

    look_at: Callable[[S, Size, bool, int], Look]
    aim_at_the_end: bool = False
    apply: Callable[[S], bool] = lambda spec: True


@dataclass(frozen=True)
class Scale:
    """The statistic by which one look rejects H0, as in "BF01 ≤ 1/10".

    `planned` is the spec's threshold there, if it has one. `values` gives the statistic of every outcome.
    """

    name: str
    sign: Literal["≤", "≥", ">"]
    planned: float | None
    values: Callable[[], Floats]
    # In a Bayes factor design, the threshold for futility on the same scale.
    futility: float | None = None


def by_counts(spec: Spec, size: Size, final: bool) -> Floats:
    return spec.hypotheses.better * np.arange(size.treatment + 1.0)[None, :]


@dataclass(frozen=True)
class Family(Generic[S]):
    """All that the rest of the program knows of a family.

    Where the design is one rule in counts, `search.by_rule` makes `find_design` from the search for it.
    `example` is the body of the spec that `init` writes. `assumptions` are labelled lines on the priors and
    parameters; for an analysis of data, which shows only its priors, the parameters are None.
    `r_arguments` has our key for the arguments of each R package with such designs.
    `score` orders the outcomes of the final look or an interim, the best highest, on a scale like a log. It,
    `thresholds`, `scale` and `statistics` take a spec that fixes everything. A rule that is only counts has
    no `scale`.
    """

    models: Mapping[str, type[S]]
    checks: Sequence[Check[S]]
    example: Callable[[type[S]], str]
    find_design: Callable[[S], Design]
    describe: Callable[[S, Result], Wording]
    assumptions: Callable[[S, Parameters | None], Iterable[tuple[str, str]]]
    # What it tests, for the line above those assumptions. It is empty if the design tests no response rate.
    test: Callable[[S], str] = test_in_words
    terms: Terms = field(default_factory=Terms)
    thresholds: Thresholds[S] | None = None
    score: Callable[[S, Size, bool], Floats] = by_counts
    scale: Callable[[S, Size, bool, int], Scale] | None = None
    statistics: Callable[[S, Size, Counts], dict[str, float]] | None = None
    # The name of the design's test, and its own p-value where that is not the one by `score` and worst case.
    test_name: Callable[[S], str] = lambda spec: ""
    p_value: Callable[[S, Size, Counts], float | None] = lambda spec, size, counts: None
    advice: Callable[[S, Figures], Iterable[str]] = lambda spec, figures: ()
    plots: Callable[[S, Result], Iterable[StatisticMap]] = lambda spec, result: ()
    # BF01 of every outcome at a size, if that is what decides. A small trial's decision plot shows it.
    bayes_factors: Callable[[S, Size], Floats | None] = lambda spec, size: None
    # How long its calibration will take, where that can be over a minute.
    wait: Callable[[S], Wait] = lambda spec: Wait()
    # The designs with which it answers a newcomer's question, if any.
    answers: Callable[[Question], Iterable[Candidate]] = lambda question: ()
    r_arguments: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # What to use in its place, for keys that people will try on this family.
    pointers: Mapping[str, str] = field(default_factory=dict)

    def thresholds_of(self, spec: S) -> Thresholds[S] | None:
        """The thresholds, or None if the cut-offs only control error rates at the planned sizes."""
        return self.thresholds if self.thresholds and self.thresholds.apply(spec) else None
