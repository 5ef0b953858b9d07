"""What the summary and the tables say about time."""

from collections.abc import Iterator, Sequence

from ...common.figures import figure
from ...common.wording import listed
from ...result import Result, trial_of
from ...result.figures import Timeline
from ...tasks.true_rates import open_interims
from ...trial.kinds import response_sizes
from ..words import phrases

_MOST_LOOKS_NAMED = 5


def _timeline(result: Result) -> Timeline:
    assert result.timeline
    return result.timeline


def _by_look(values: Sequence[float]) -> str:
    shown = [f"{value:.1f}" for value in values]
    return listed(shown) if len(shown) <= _MOST_LOOKS_NAMED else f"{shown[0]}, {shown[1]}, …, {shown[-1]}"


def _kind(result: Result) -> str:
    """The prefix of the scenarios to show: the fixed rates, unless the spec has none."""
    timeline = _timeline(result)
    return "freq_" if timeline.freq_h0 and (timeline.freq_h1 or not timeline.h1) else ""


def _expected(result: Result, name: str) -> str:
    """A figure under H0 and under H1."""
    figures = _timeline(result).figures()
    kind = _kind(result)
    null, alternative = (figure("months", figures.get(f"{kind}{name}_{under}")) for under in ("h0", "h1"))
    if not _timeline(result).h1:
        return f"{null} under H0"
    if not response_sizes(trial_of(result)):
        return f"{null} at the acceptable rate and {alternative} at the unacceptable one"
    text = f"{null} under H0 and {alternative} under H1"
    if not kind:
        return f"{text} (design priors)"
    return f"{text} (fixed rates)" if result.spec.design_priors else text


def duration(result: Result) -> Iterator[str]:
    timeline = _timeline(result)
    runs_on = not result.spec.timeline.pause
    if len(timeline.months) == 1:
        yield f"The analysis falls at {timeline.months[0]:.1f} months."
        return
    enrolled = f", with {_by_look(timeline.enrolled)} patients enrolled" if runs_on else ""
    no_stop = " if no group stops" if result.groups else ""
    yield f"The looks fall at {_by_look(timeline.months)} months{enrolled}{no_stop}."
    if result.given and not open_interims(result):
        return
    expected = "conditional expected" if result.given else "expected"
    if timeline.h0:
        alone = phrases.without_toxicity_stops(result)
        yield f"The {expected} duration in months is {_expected(result, 'months')}{alone}."
    if timeline.h0 and runs_on:
        yield f"With no pause, the {expected} enrolment is {_expected(result, 'enrolled')}."


def compared(result: Result) -> tuple[str, dict[str, str]]:
    """For `compare`: the caption of the table of times, and this design's cells by their headings."""
    kind = _kind(result)
    figures = _timeline(result).figures()
    if result.precision:
        return "The months to the analysis:", {"Months": figure("months", figures["months"])}
    headings = {
        "months": "Max months",
        f"{kind}months_h0": "Months H0",
        f"{kind}months_h1": "Months H1",
        f"{kind}enrolled_h0": "Enrolled H0",
        f"{kind}enrolled_h1": "Enrolled H1",
    }
    where = "at fixed true rates" if kind or result.groups else "over the design priors"
    if result.given:
        where += ", conditional on the known outcomes"
    caption = f"The months to the final analysis, and the expected months and patients enrolled, {where}:"
    return caption, {text: figure(name, figures.get(name)) for name, text in headings.items()}
