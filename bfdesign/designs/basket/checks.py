"""The checks of a basket's spec."""

from ...common.wording import counted, number
from ...exact.lattice import Size
from ...spec import limits
from ...spec.checks.common import SHARED_BY_ALL, Checks, Problems, growth_problems
from ...spec.reading.source import Problem, at
from ...spec.values.compounds import Schedule
from ...trial.basket.cohorts import Cohort
from ...trial.basket.figures import FALSE_SUCCESSES, basket_targets
from .spec import BasketSpec, CohortKeys

CHECKS = Checks[BasketSpec](SHARED_BY_ALL)


def _about(spec: BasketSpec, index: int, own_key: str, message: str, shared_key: str = "") -> Problem:
    """A problem at a cohort's own key if it has one, and otherwise at the key for all cohorts."""
    if getattr(spec.written_cohorts[index], own_key) is None:
        return at(shared_key or own_key, message)
    return Problem(("cohorts", index, own_key), f"in cohort {spec.group_names[index]}, {message}")


@CHECKS.needing("cohorts", "hypotheses")
def _cohorts_have_rates(spec: BasketSpec) -> Problems:
    if not spec.cohorts:
        yield at("cohorts", "is missing. Add their number, like cohorts: 5, or a list of their names.")
    for name, like in (("p0", 0.15), ("p1", 0.45)):
        owns = zip(spec.group_names, spec.written_cohorts, strict=True)
        lacking = [cohort for cohort, own in owns if getattr(own, name) is None]
        if lacking and not spec.source.gives(f"hypotheses.{name}"):
            remedy = f"Add it here, like {name}: {like}, or under each cohort"
            yield at(f"hypotheses.{name}", f"cohort {lacking[0]} has no {name}. {remedy}.")
            return
    for index, cohort in enumerate(spec.planned):
        if cohort.p1 <= cohort.p0:
            cause = f"p1, {number(cohort.p1)}, is not above p0, {number(cohort.p0)}"
            own_key = "p0" if spec.written_cohorts[index].p1 is None else "p1"
            yield _about(spec, index, own_key, f"{cause}. Give the rate at which it works.", "hypotheses.p1")


def _look_problem(spec: BasketSpec, own: CohortKeys) -> str | None:
    looks = own.looks or spec.looks
    if isinstance(looks, Schedule) and not looks.last:
        return "the schedule lacks last. Add the final size."
    sizes: tuple[Size, ...] = spec.sizes_of(looks)
    if not sizes:
        return None if spec.searches_size else "only some cohorts have looks. Give those of the rest here."
    if sizes[-1].total > limits.COHORT_SIZE:
        return (
            f"{sizes[-1].total:,} patients in a cohort are over the limit of {limits.COHORT_SIZE}. "
            "Give fewer."
        )
    return next((problem.message for problem in growth_problems(spec, "looks", sizes)), None)


def _futility_problem(cohort: Cohort) -> str | None:
    interims = cohort.looks[:-1]
    if len(cohort.futility) != len(interims):
        cause = (
            f"futility has {counted(len(cohort.futility), 'value')} for "
            f"{counted(len(interims), 'interim look')}"
        )
        return f"{cause}. Give one per interim, with none where there is no stop."
    for size, most in zip(interims, cohort.futility, strict=True):
        if most >= size:
            return f"{most} or fewer responders of {size} would stop every trial. Give a lower count."
    return None


@CHECKS.needing("cohorts", "looks", "futility")
def _cohorts_have_looks(spec: BasketSpec) -> Problems:
    for index, (own, cohort) in enumerate(zip(spec.written_cohorts, spec.planned, strict=True)):
        if problem := _look_problem(spec, own):
            yield _about(spec, index, "looks", problem)
        elif problem := _futility_problem(cohort):
            yield _about(spec, index, "futility", problem)
    if spec.futility and spec.look_count == 1:
        yield at("futility", "needs an interim analysis. Add one, like looks: [7, 19].")
    if (total := sum(looks[-1] for looks in spec.cohort_looks if looks)) > limits.ARM_SIZE:
        yield at(
            "cohorts", f"{total:,} patients in all are over the limit of {limits.ARM_SIZE:,}. Give fewer."
        )


@CHECKS.needing("cohorts", "looks", "targets", "posterior", "search")
def _searches_have_targets(spec: BasketSpec) -> Problems:
    targets, search = basket_targets(spec).keys(), spec.search
    if not (spec.fixes_thresholds or targets & set(FALSE_SUCCESSES)):
        cause = "the search for the threshold needs a limit on false successes"
        yield at("targets", f"{cause}. Add type1: 0.1 or familywise: 0.1, or give posterior.efficacy.")
    if not (spec.searches_size and spec.cohorts):
        return
    if not targets - set(FALSE_SUCCESSES):
        yield at("targets", "the search for the size needs a power. Add power: 0.8, or give looks: [20].")
    if search.n_max > (most := min(limits.COHORT_SIZE, limits.ARM_SIZE // spec.groups)):
        yield at(
            "search.n_max", f"{search.n_max} patients a cohort are over the limit of {most}. Give fewer."
        )
    elif search.n_max // search.step * search.step < search.n_min:
        yield at(
            "search.n_max", f"no size to try lies between n_min, {search.n_min}, and n_max. Widen the range."
        )
