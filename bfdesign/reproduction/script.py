"""Putting the script together from its parts."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from importlib.resources import files

from ..designs.bayes_factor.spec import BayesFactorSpec
from ..result import Result, has_left_its_design
from ..version import VERSION
from . import one_rule
from .bayes_factor import bayes_factor_statistic, bayesian_figures
from .kinds import additions_of, whole_trial_of
from .literals import WIDTH, assignment
from .part import Part
from .statistics import statistic_of

_FIGURES = re.compile(r"^(\w+_figures) <- function(\(.*\))", re.MULTILINE)
_SIZES = {
    "control": "The controls so far at each look. A single arm has none.",
    "treatment": "The treated patients so far at each look.",
}


def _source(name: str) -> str:
    return (files(__package__) / "r" / name).read_text(encoding="utf-8").strip()


def _comment(text: str, start: str = "# ") -> str:
    return textwrap.fill(text, WIDTH, initial_indent=start, subsequent_indent=start, break_on_hyphens=False)


def _statistic(result: Result) -> list[Part]:
    if isinstance(result.spec, BayesFactorSpec):
        return bayes_factor_statistic(result, result.spec)
    statistic = statistic_of(result)
    return [statistic] if statistic else []


def _decisions(result: Result) -> list[Part]:
    if has_left_its_design(result) or result.given:
        moved = "how the boundaries were adapted or amended (they are taken as counts)"
        return [one_rule.counts_as_given(result), Part(unchecked=(moved,))]
    if statistic := _statistic(result):
        return [*statistic, one_rule.claimed_boundaries(result)]
    return [one_rule.counts_as_given(result)]


def _sums(result: Result) -> Iterator[Part]:
    yield one_rule.paths(result)
    yield one_rule.at_fixed_rates(result)
    yield one_rule.over_h0(result)
    yield one_rule.across_true_rates(result)
    yield one_rule.before_amendment(result)
    if isinstance(result.spec, BayesFactorSpec):
        yield from bayesian_figures(result, result.spec)


def _parts(result: Result) -> Iterator[Part]:
    if result.spec.name:
        yield Part({"name": result.spec.name})
    yield Part(one_rule.sizes(result), notes=_SIZES)
    if whole := whole_trial_of(result):
        yield whole
    else:
        yield from _decisions(result)
        # Bryant and Day's figures count both endpoints.
        if result.spec.design != "bryant-day":
            yield from _sums(result)
    yield from additions_of(result)
    yield Part(unchecked=tuple(_left_out(result)))


def _left_out(result: Result) -> Iterator[str]:
    if result.planned:
        yield "the figures of the original plan"
    if result.spec.dropout:
        yield "the enrolment that allows for dropout"
    if result.timeline:
        yield "the timeline"
    yield (
        "any figure that is not in `claimed`: plots, worked examples, summaries of priors, the bias and "
        "coverage of estimates, how often a decision is right, and other rates, priors or sample sizes"
    )


def _opening(parts: Sequence[Part]) -> str:
    unchecked = dict.fromkeys(each for part in parts for each in part.unchecked)
    return _comment(
        f"Checks a design made by bfdesign {VERSION}, in base R 4.0 or later: Rscript reproduce.R. From "
        "`design` alone it computes the protocol's figures in `claimed`, and ends with status 1 if any "
        "differs. It does not repeat the search, so it does not show that the design is the best. Nor does "
        f"it check {'; '.join(unchecked)}."
    )


def _design(parts: Sequence[Part]) -> str:
    """A note follows its entry where the line has room, and stands above it otherwise."""
    design = {name: value for part in parts for name, value in part.design.items()}
    notes = {f"  {name}": note for part in parts for name, note in part.notes.items()}
    lines = []
    for line in assignment("design", design).split("\n"):
        note = notes.get(line.partition(" = ")[0])
        if not note:
            lines.append(line)
        elif len(beside := f"{line} # {note}") <= WIDTH:
            lines.append(beside)
        else:
            lines += [_comment(note, "  # "), line]
    return "\n".join(lines)


def _claimed(parts: Sequence[Part]) -> str:
    claimed = {name: value for part in parts for name, value in part.claimed.items()}
    text = assignment("claimed", claimed)
    for part in parts:
        if part.legend and part.claimed:
            first = f"\n  {next(iter(part.claimed))} = "
            text = text.replace(first, f"\n{_comment(part.legend, '  # ')}{first}", 1)
    return text


def _functions(parts: Sequence[Part]) -> str:
    """A file that starts with a comment starts a paragraph."""
    sources = map(_source, dict.fromkeys(name for part in parts for name in part.files))
    return "\n".join(f"\n{source}" if source.startswith("#") else source for source in sources).strip()


def _closing(functions: str) -> str:
    calls = ["".join(found) for found in _FIGURES.findall(functions)]
    lines = [f"computed <- c({', '.join(calls)})"]
    if len(lines[0]) > WIDTH:
        pairs = (", ".join(calls[first : first + 2]) for first in range(0, len(calls), 2))
        lines = ["computed <- c(", ",\n".join(f"  {pair}" for pair in pairs), ")"]
    if any("rule" in call.partition("(")[2] for call in calls):
        lines.insert(0, "rule <- lapply(seq_along(design$treatment), function(look) decisions(design, look))")
    return "\n".join([*lines, _source("compare.R")])


def script_of(result: Result) -> str:
    """The text of reproduce.R, for a result that has a design."""
    parts = list(_parts(result))
    functions = _functions(parts)
    sections = (_opening(parts), _design(parts), functions, _claimed(parts), _closing(functions))
    return "\n\n".join(sections) + "\n"
