"""What a check is, and the checks of the hypotheses, the looks and the search."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, TypeVar

from ...common.wording import counted, number
from ...exact.lattice import Size
from .. import limits
from ..models import Spec
from ..reading.source import Problem, at
from ..scenarios import null_set
from ..values.compounds import Schedule

S = TypeVar("S", bound=Spec, contravariant=True)
Problems = Iterator[Problem]
HYPOTHESES = ("hypotheses.test", "hypotheses.p0", "hypotheses.margin", "hypotheses.lower_is_better")


@dataclass(frozen=True)
class Check(Generic[S]):
    """A check of a spec. It is skipped if a key that it needs is already known to be wrong."""

    needs: tuple[str, ...]
    run: Callable[[S], Problems]


class Checks(list[Check[S]]):
    """Checks in the order in which they run. `needing` decorates one more."""

    def needing(self, *keys: str) -> Callable[[Callable[[S], Problems]], Check[S]]:
        def add(run: Callable[[S], Problems]) -> Check[S]:
            self.append(Check(keys, run))
            return self[-1]

        return add


COMMON_CHECKS = Checks[Spec]()


@COMMON_CHECKS.needing(*HYPOTHESES, "hypotheses.p1", "hypotheses.rates")
def alternative_lies_in_h1(spec: Spec) -> Problems:
    hypotheses, rates = spec.hypotheses, spec.hypotheses.rates
    value = rates.treatment - rates.control if rates else hypotheses.p1
    if value is None:
        return
    if hypotheses.is_equivalence:
        low, high = hypotheses.edges
        if not low + 1e-12 < value < high - 1e-12:
            what = "treatment − control" if rates else "p1"
            cause = f"{what} is {number(round(value, 12))}, not between {number(low)} and {number(high)}"
            yield at(f"hypotheses.{'rates' if rates else 'p1'}", f"{cause}, so it lies in H0. Move it in.")
        return
    beyond = hypotheses.better * (value - hypotheses.edge)
    if (abs(beyond) if hypotheses.is_two_sided else beyond) > 1e-12:
        return
    side = "different from" if hypotheses.is_two_sided else "above" if hypotheses.better > 0 else "below"
    remedy = f"Give the rate{'s' if rates else ''} expected under H1"
    if side == "above" and beyond < -1e-12 and not hypotheses.margin:
        remedy += f", or {hypotheses.opposite} if the outcome is an unwanted event"
    if rates:
        cause = f"treatment − control is {number(round(value, 12))}, not {side} {number(hypotheses.edge)}"
        yield at("hypotheses.rates", f"{cause}, so the rates lie in H0. {remedy}.")
    else:
        edge = f"{'p0 with its margin' if hypotheses.margin else 'p0'}, {number(hypotheses.edge)}"
        yield at("hypotheses.p1", f"{number(value)} is not {side} {edge}, so it lies in H0. {remedy}.")


@COMMON_CHECKS.needing("hypotheses.p1", "hypotheses.rates", "looks")
def _alternative_is_given_where_needed(spec: Spec) -> Problems:
    hypotheses = spec.hypotheses
    if spec.design_priors or hypotheses.rates or hypotheses.p1 is not None:
        return
    name, like = ("rates", "{control: 0.3, treatment: 0.6}") if spec.two_arms else ("p1", "0.4")
    if name in spec.requested() and (spec.searches_by_power or spec.targets.has_power):
        user = "the search" if spec.searches_by_power else "the target for power"
        yield at(f"hypotheses.{name}", f"is missing, and {user} needs it. Add it, like {name}: {like}.")


@COMMON_CHECKS.needing(*HYPOTHESES, "hypotheses.control_range", "hypotheses.rates")
def _null_has_an_edge(spec: Spec) -> Problems:
    hypotheses = spec.hypotheses
    cause = f"no treatment rate differs by {number(hypotheses.edge)} from"
    if hypotheses.control_range and not null_set(hypotheses).has_edge:
        yield at("hypotheses.control_range", f"{cause} any of these control rates. Widen the range.")
    elif (
        "rates" in spec.requested()
        and hypotheses.rates
        and not spec.design_priors
        and not 0 <= round(hypotheses.rates.control + hypotheses.edge, 12) <= 1
    ):
        yield at(
            "hypotheses.rates", f"{cause} this control rate, so H0 has no rates to plan at. Correct one."
        )


@COMMON_CHECKS.needing("hypotheses.test")
def _test_has_the_sides_of_the_design(spec: Spec) -> Problems:
    if spec.hypotheses.test != "two-sided" or spec.hypotheses.is_two_sided:
        return
    level = spec.targets.type1 or spec.targets.freq_type1 or 0.05
    remedy = f"For a two-sided {number(level)}, write test: one-sided and alpha: {number(level / 2)}"
    yield at("hypotheses.test", f"{spec.design} is one-sided. {remedy}.")


@COMMON_CHECKS.needing("targets.alpha", "targets.type1")
def _level_is_given_once(spec: Spec) -> Problems:
    if all(map(spec.source.gives, ("targets.alpha", "targets.type1"))) and not spec.targets.alpha:
        yield at("targets.alpha", f"is another name for targets.type1 in {spec.design}. Keep one of the two.")


# The checks that a design with no rule in counts needs too.
SHARED_BY_ALL = (_test_has_the_sides_of_the_design, _level_is_given_once)


def size_problem(sizes: tuple[Size, ...]) -> str | None:
    """The message for the first limit that these looks exceed, or None."""
    most = max((max(size.control, size.treatment) for size in sizes), default=0)
    if most > limits.ARM_SIZE:
        return f"{most:,} patients in an arm are over the limit of {limits.ARM_SIZE:,}. Give fewer."
    if len(sizes) > limits.LOOKS:
        return f"{len(sizes):,} looks are over the limit of {limits.LOOKS:,}. Look less often."
    if (outcomes := sum(size.outcomes for size in sizes)) > limits.OUTCOMES:
        return f"{outcomes:,} outcomes in all are over the limit of {limits.OUTCOMES:,}. Take fewer looks."
    return None


def growth_problems(spec: Spec, key: str, sizes: tuple[Size, ...]) -> Problems:
    if problem := size_problem(sizes):
        yield at(key, problem)
    elif not spec.two_arms and any(size.control for size in sizes):
        yield at(key, "a single arm has no control and treatment. Give plain sizes, like [17, 37].")
    elif spec.two_arms and sizes and not (sizes[0].control and sizes[0].treatment):
        yield at(key, f"{sizes[0].total} leaves an arm empty at this allocation. Give a larger size.")
    for size, later in pairwise(sizes):
        if later.total <= size.total:
            fall = f"from {size.total} to {later.total}"
        elif not size.within(later):
            arm = "control" if later.control < size.control else "treatment"
            fall = f"in one arm: {arm} shrinks from {getattr(size, arm)} to {getattr(later, arm)}"
        else:
            continue
        yield at(key, f"the looks are not increasing {fall}. Give cumulative sizes, in order.")
        break


@COMMON_CHECKS.needing("looks", "allocation")
def _looks_grow(spec: Spec) -> Problems:
    sizes = spec.sizes
    yield from growth_problems(spec, "looks", sizes)
    if sizes and spec.look_count and len(sizes) != spec.look_count:
        cause = f"{spec.design} has {counted(spec.look_count, 'look')}, not {len(sizes)}"
        yield at("looks", f"{cause}. Correct them, or use design: {spec.with_more_looks}.")


@COMMON_CHECKS.needing("looks", "search.fractions", "search.n_min", "search.n_max", "search.method")
def _looks_are_given_where_needed(spec: Spec) -> Problems:
    if isinstance(spec.looks, Schedule) and not spec.sizes and not spec.searches_size:
        search = ", or search.n_min and n_max to have it searched" if spec.moves_last_look else ""
        yield at("looks", f"lacks last. Add the final size{search}.")
    takes_fractions = "fractions" in spec.requested()
    is_missing = takes_fractions and not (spec.looks or spec.search.fractions or spec.look_count)
    if is_missing or (spec.looks and spec.search.fractions):
        cause = "is missing" if is_missing else "cannot stand with search.fractions"
        yield at("looks", f"{cause}. Either give looks: [20, 40, 60], or search.fractions: [1/3, 2/3, 1].")
    if not (spec.looks or spec.look_count or takes_fractions):
        yield at("looks", "is missing. Add sizes like looks: {first: 10, every: 5, last: 40}.")


@COMMON_CHECKS.needing("search", "allocation", "looks")
def _search_has_room(spec: Spec) -> Problems:
    search = spec.search
    if "n_max" not in spec.requested() or (spec.looks and not spec.moves_last_look):
        return
    largest = tuple(int(share * (search.n_max or 0)) for share in search.fractions or (1,))
    if isinstance(spec.looks, Schedule) and search.n_max:
        largest = spec.looks.totals(search.n_max)
    if problem := size_problem(tuple(map(spec.size_of, largest))):
        yield at("search.n_max", problem)
    if search.n_min and search.n_max and search.n_max // search.step * search.step < search.n_min:
        cause = f"no multiple of {search.step} lies" if search.n_min <= search.n_max else "no size lies"
        key = "search.n_max" if spec.source.gives("search.n_max") else "search.n_min"
        yield at(key, f"{cause} between n_min, {search.n_min}, and n_max, {search.n_max}. Widen the range.")


@COMMON_CHECKS.needing("search.interim_min", "search.interim_max")
def _interim_has_room(spec: Spec) -> Problems:
    search = spec.search
    if search.interim_max and search.interim_max < search.interim_min:
        cause = f"{search.interim_max} is below search.interim_min, {search.interim_min}"
        yield at("search.interim_max", f"{cause}. Raise it, or lower interim_min.")


@COMMON_CHECKS.needing("search.power_cushion", "targets.power", "targets.freq_power")
def _cushion_leaves_a_target(spec: Spec) -> Problems:
    search = spec.search
    if spec.targets.at_points.get("freq_power", 0) + search.power_cushion >= 1:
        yield at("search.power_cushion", f"{number(search.power_cushion)} lifts the target to 1. Lower it.")


def both_error_targets(spec: Spec) -> Problems:
    targets = spec.targets
    if not (targets.has_power and targets.has_type1):
        yield at("targets", "this search needs both error rates, like targets: {power: 0.9, type1: 0.1}.")


def type1_target(spec: Spec, searched: str) -> Problems:
    if not spec.targets.has_type1:
        cause = f"the search for {searched} needs a type-I error"
        yield at("targets", f"{cause}. Add targets: {{type1: 0.1}}, or give {searched}.")
