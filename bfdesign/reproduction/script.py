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


def _source(name: str) -> str:
    return (files(__package__) / "r" / name).read_text(encoding="utf-8").strip()


def _comment(text: str) -> str:
    return textwrap.fill(" ".join(text.split()), WIDTH, initial_indent="# ", subsequent_indent="# ")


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
    yield one_rule.before_amendment(result)
    if isinstance(result.spec, BayesFactorSpec):
        yield from bayesian_figures(result, result.spec)


def _parts(result: Result) -> Iterator[Part]:
    if result.spec.name:
        yield Part({"name": result.spec.name})
    yield Part(one_rule.sizes(result))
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
    yield "the plots, and figures at other rates, priors or sample sizes than those below"


def _opening(parts: Sequence[Part]) -> str:
    unchecked = dict.fromkeys(each for part in parts for each in part.unchecked)
    return _comment(
        f"Checks a design made by bfdesign {VERSION}, in base R 4.0 or later: Rscript reproduce.R. From "
        "`design` alone it computes the figures in `claimed`, and ends with status 1 if any differs. It does "
        "not repeat the search, so it does not show that the design is the smallest or the best. Nor does it "
        f"check {'; '.join(unchecked)}."
    )


def _functions(parts: Sequence[Part]) -> str:
    """A file that starts with a comment starts a paragraph."""
    sources = map(_source, dict.fromkeys(name for part in parts for name in part.files))
    return "\n".join(f"\n{source}" if source.startswith("#") else source for source in sources).strip()


def _closing(functions: str) -> str:
    calls = ["".join(found) for found in _FIGURES.findall(functions)]
    lines = [f"computed <- c({', '.join(calls)})"]
    if len(lines[0]) > WIDTH:
        lines = ["computed <- c(", ",\n".join(f"  {call}" for call in calls), ")"]
    if any("rule" in call.partition("(")[2] for call in calls):
        lines.insert(0, "rule <- lapply(seq_along(design$treatment), function(look) decisions(design, look))")
    return "\n".join([*lines, _source("compare.R")])


def script_of(result: Result) -> str:
    """The text of reproduce.R, for a result that has a design."""
    parts = list(_parts(result))
    design = {name: value for part in parts for name, value in part.design.items()}
    claimed = {name: value for part in parts for name, value in part.claimed.items()}
    functions = _functions(parts)
    sections = (
        _opening(parts),
        "# `control` and `treatment` are the patients so far at each look. A single arm has no controls.\n"
        + assignment("design", design),
        functions,
        assignment("claimed", claimed),
        _closing(functions),
    )
    return "\n\n".join(sections) + "\n"
