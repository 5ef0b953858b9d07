"""The chance that a running trial ends in success, by its posterior and at fixed rates."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...exact.forecast import left_open, success_from_the_start
from ...exact.lattice import Counts, Size
from ...exact.mass import Rates
from ...exact.rule import Look, Rule
from ...exact.truncated import TwoRates
from ...result import Result
from ...spec.scenarios import arm_priors
from ..true_rates import fixed_scenarios
from .course import Course, Series
from .observed import as_reported


@dataclass(frozen=True)
class Forecasts:
    """The predictive probability of success, and the power at those of `rates` that are known."""

    with_stops: float
    without_stops: float
    conditional_power: dict[str, float]
    # The true rates under h0, under h1 and as observed.
    rates: dict[str, Rates] = field(default_factory=dict)


def _forecasts(result: Result, looks: Sequence[Look], known: Size, counts: Counts) -> Forecasts | None:
    """`looks` are in counts of the unknown outcomes, and `counts` are the responders among all known ones."""
    if result.spec.only_monitors:
        return None
    prior = arm_priors(result.spec)
    planned = fixed_scenarios(result)
    posterior = TwoRates(
        prior.control.updated(counts[0], known.control), prior.treatment.updated(counts[1], known.treatment)
    )
    observed = None
    if known.treatment and (known.control or not result.spec.two_arms):
        observed = Rates(counts[1] / known.treatment, counts[0] / max(known.control, 1))
    named = {"h0": planned.freq_h0, "h1": planned.freq_h1, "observed": observed}
    rates = {name: each for name, each in named.items() if each}
    return Forecasts(
        with_stops=as_reported(success_from_the_start(looks, posterior)),
        without_stops=as_reported(success_from_the_start(looks[-1:], posterior)),
        conditional_power=as_reported(
            {name: success_from_the_start(looks, each) for name, each in rates.items()}
        ),
        rates=rates,
    )


def after_counts(result: Result, rule: Rule, size: Size, counts: Counts) -> Forecasts | None:
    """The forecasts of a trial that goes on from these counts, and follows the stops of the later looks."""
    if size == rule.final.size or not size.within(rule.final.size):
        return None
    later = [look for look in rule.looks if look.size != size and size.within(look.size)]
    return _forecasts(result, [left_open(look, size, counts) for look in later], size, counts)


def _known(control: Series, treatment: Series, among: Size) -> tuple[Size, Counts]:
    """The known outcomes among each arm's first patients, and their responders."""
    controls, treated = control.first(among.control), treatment.first(among.treatment)
    return Size(controls.known, treated.known), (controls.count, treated.count)


def along(result: Result, rule: Rule, course: Course) -> Forecasts | None:
    """The forecasts from a patient list. A pending outcome counts in every look that takes its patient."""
    has_ended = course.deciding is not None and course.deciding.stops
    if has_ended or not course.has_responses:
        return None
    arms = course.control, course.treatment
    looks = [left_open(look, *_known(*arms, look.size)) for look in rule.looks]
    return _forecasts(result, looks, *_known(*arms, course.size))
