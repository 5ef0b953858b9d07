"""Why a point has no design or misses a target, and which control mends it, in an investigator's words."""

from collections.abc import Iterator

from ....common.figures import FIGURES
from ....common.wording import counted, listed
from ....search.targets import ERRORS, POWERS, TYPE1_ERRORS, Miss, holds
from ....spec.models import Spec
from ....tasks.sweep import Obstacle, Point, Sweep
from ...words import swept
from ...words.key_labels import key_labels, value_in_words
from ...words.numbers import rate

# What a trial does with the probability that a target bounds. {one} is a treatment or a cohort.
_EVENTS = {
    "power": "would declare an effective {one} a success",
    "type1": "would declare an ineffective {one} a success",
    "familywise": "would declare at least one {one} a success, when none works,",
    "ce_h0": "would find compelling evidence against an ineffective treatment",
    "selection": "would select the best treatment",
    "joint_power": "would declare an effective treatment a success, with no stop for toxicity,",
    "power_alone": "would declare a cohort a success, when it alone works,",
    "type1_among_working": "would declare an ineffective cohort a success, when the others work,",
    "type1_toxicity": "would declare an effective but too toxic treatment a success",
    "false_stop": "would stop for toxicity, when that is acceptable,",
    "inconclusive": "would end in “consider”",
    "probability": "would be as precise as planned",
}


def _closest(miss: Miss) -> str:
    """With the decimals that keep it on its side of the target."""
    name, value, target = miss
    places = next((n for n in range(3, 10) if not holds(name, round(value, n), target)), 3)
    return f"{100 * value:.{places - 2}f}%"


def _falls_short(spec: Spec, miss: Miss) -> str:
    """What follows "the trial"."""
    verb = "needed" if FIGURES[miss.name].more_is_better else "allowed"
    bound = f"and {rate(round(miss.target, 5))} is {verb}"
    if not (event := _EVENTS.get(miss.name.removeprefix("freq_"))):
        return f"has a {FIGURES[miss.name].as_target} of {_closest(miss)}, {bound}"
    if spec.hypotheses.margin and miss.name in (*POWERS, *TYPE1_ERRORS):
        event = f"would succeed, when the null hypothesis is {'false' if miss.name in POWERS else 'true'},"
    often = f"{_closest(miss)} of the time"
    if spec.design_priors and miss.name in ("power", "type1", "ce_h0"):
        often += " on average over the prior"
    elif spec.two_arms and miss.name in ERRORS:
        often = f"up to {often}"
    return f"{event.format(one='cohort' if spec.cohort_looks else 'treatment')} {often}, {bound}"


def _most(spec: Spec) -> str:
    """The limit of the search applies to one group."""
    patients = f"{spec.search.n_max} patients"
    if spec.cohort_looks:
        return f"{patients} in each cohort"
    if spec.groups > 1:
        return f"{patients} in each {'comparison' if spec.two_arms else 'arm'}"
    return patients


def _sizes(spec: Spec) -> str:
    if not (spec.may_grow and spec.search.n_max):
        return "of this size"
    return f"with at most {_most(spec)}"


def _is_due_to_the_threshold(spec: Spec, miss: Miss) -> bool:
    """Where the search chooses the threshold, an error is missed only for the sake of the power."""
    return miss.name in ERRORS and spec.fixes_thresholds


def _of_a_design(spec: Spec, obstacle: Obstacle) -> Iterator[str]:
    for miss in obstacle.misses:
        is_conditional = spec.known_outcomes and miss.name != "false_stop"
        given = "Given the outcomes so far, the" if is_conditional else "The"
        yield f"{given} trial {_falls_short(spec, miss)}."


def _of_an_amendment(spec: Spec, obstacle: Obstacle) -> Iterator[str]:
    given = "Given the outcomes so far, no" if spec.known_outcomes else "No"
    if not obstacle.misses:
        yield f"{given} final size that was searched gives the amended trial its target power."
        return
    (miss,) = obstacle.misses
    yield (
        f"{given} final size gives the amended trial a power of {rate(miss.target)}: the interim analyses, "
        f"which stay, limit it to {_closest(miss)}. More patients do not help."
    )


def _of_the_search(spec: Spec, obstacle: Obstacle) -> Iterator[str]:
    if obstacle.code == "no_interim_grid":
        yield (
            "No interim analysis can be placed: the limits on its timing and on the number of patients leave "
            "none at which the trial could stop."
        )
        return
    if not obstacle.misses:
        wanted = listed(
            f"a {FIGURES[name].as_target.format(sides=spec.hypotheses.sides)} of at "
            f"{'least' if FIGURES[name].more_is_better else 'most'} {rate(target)}"
            for name, target in spec.all_targets.items()
        )
        must_last = spec.search.sustain and "search.sustain" in spec.all_keys(spec.requested())
        steadily = ", and keeps them at the next sizes" if must_last else ""
        yield f"The search found no design {_sizes(spec)} that has {wanted}{steadily}."
        return
    (miss,) = obstacle.misses
    if miss.name in TYPE1_ERRORS and spec.targets.familywise and miss.target not in spec.all_targets.values():
        yield "The family-wise error that is allowed is shared among the treatments."
    if not _is_due_to_the_threshold(spec, miss):
        yield f"Of the designs {_sizes(spec)}, the one that came closest {_falls_short(spec, miss)}."
        if miss.name in ERRORS:
            yield "No threshold that was tried meets all the targets with so few patients."
        return
    yield f"At this threshold the design that came closest {_falls_short(spec, miss)}."
    if spec.may_grow and spec.search.n_max:
        yield f"A larger trial, with up to {_most(spec)}, does not help."
    yield "A stricter threshold for success lowers that error."


def _cause(point: Point) -> Iterator[str]:
    spec, obstacle = point.spec, point.obstacle
    if point.assumes_h0:
        yield "At these rates the null hypothesis is true, so any success would be a false one."
        if not point.summary.looks:
            yield "No trial can be planned for them."
    elif not (spec and obstacle):
        yield "No trial can be planned with these values together."
    elif point.summary.looks:
        yield from _of_a_design(spec, obstacle)
    elif obstacle.amendment:
        yield from _of_an_amendment(spec.as_of(obstacle.amendment), obstacle)
    else:
        yield from _of_the_search(spec, obstacle)


class Problems:
    """The advice names a point of the sweep, so it is known to be true."""

    def __init__(self, spec: Spec, found: Sweep) -> None:
        self._spec = spec
        self._found = found
        self._labels = key_labels(spec, found.keys)
        self._orders = [found.ascending(key) for key in found.keys]
        self._sound = [point for point in found.points if not point.summary.reason]

    def of(self, point: Point) -> str | None:
        if not point.summary.reason:
            return None
        return " ".join([*_cause(point), *self._advice(point)])

    def _distance(self, start: Point, end: Point) -> tuple[int, int]:
        """The controls that must be moved, and then the steps."""
        steps = [
            abs(order.index(here) - order.index(there))
            for order, here, there in zip(self._orders, start.place, end.place, strict=True)
        ]
        return sum(map(bool, steps)), sum(steps)

    def _advice(self, point: Point) -> Iterator[str]:
        if not self._found.has_results:  # Such a page has no controls.
            return
        if not self._sound:
            yield "No setting on this page meets the targets."
            yield from _beyond_the_page(point)
            return
        nearest = min(self._sound, key=lambda other: self._distance(point, other))
        moves = listed(
            f"“{self._labels[key]}” to {value_in_words(self._spec, key, value)}"
            for key, value in nearest.values.items()
            if value != point.values[key]
        )
        if point.summary.looks:
            yield f"To meet the targets, move {moves}."
        elif patients := swept.patients(nearest.summary):
            yield f"Move {moves} for a design with {counted(patients, 'patient')}."


def _beyond_the_page(point: Point) -> Iterator[str]:
    obstacle = point.obstacle
    if not (obstacle and point.spec) or point.assumes_h0:
        return
    if obstacle.code == "no_interim_grid":
        yield "Ask the statistician about wider limits."
    elif obstacle.amendment:
        yield "Ask the statistician about a lower target."
    elif not any(_is_due_to_the_threshold(point.spec, miss) for miss in obstacle.misses):
        yield "Ask the statistician about a larger trial or a less demanding target."
