"""The spec of a basket trial."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...exact.lattice import Size
from ...spec import limits
from ...spec.fields import Section, key, plain, section
from ...spec.fixed_rates import FixedRatesSpec
from ...spec.models import Parameters
from ...spec.sections import SIZE_KEYS, Hypotheses, Search, Targets
from ...spec.treatments import distinct_names
from ...spec.values import compounds, scalars
from ...spec.values.bounds import Bounds, takes
from ...spec.values.compounds import Looks
from ...spec.values.scalars import Invalid, shown
from ...trial.basket.cohorts import Cohort, Exnex

_futility = partial(compounds.items, read=scalars.count_or_none)


@takes(Bounds())
def _between(value: object, least: float, most: float) -> float:
    if not least <= (found := scalars.real(value)) <= most:
        raise Invalid(
            f"{shown(value)} is outside the limits of {least:g} to {most:g}. Give a value within them."
        )
    return found


def _threshold(value: object, read: compounds.Reader) -> object:
    return None if str(value).strip().lower() == "auto" else read(value)


@dataclass(frozen=True)
class CohortKeys:
    """A cohort as the spec writes it. What is None comes from the keys for all cohorts."""

    name: str | None = None
    p0: float | None = None
    p1: float | None = None
    looks: Looks | None = None
    futility: tuple[int, ...] | None = None


def _cohort(value: object) -> CohortKeys:
    if not isinstance(value, dict):
        return CohortKeys(scalars.text(value or ""))
    readers: dict[str, compounds.Reader] = {
        "name": scalars.text,
        "p0": scalars.null_rate,
        "p1": scalars.share,
        "looks": compounds.looks,
        "futility": _futility,
    }
    return CohortKeys(**compounds.mapping(value, readers, "{name: Lung, p0: 0.1}", optional=readers))


def _names(cohorts: Sequence[CohortKeys]) -> tuple[str, ...]:
    return tuple(str(number) if each.name is None else each.name for number, each in enumerate(cohorts, 1))


@takes(Bounds(least=2, most=limits.COHORTS, whole=True))
def _cohorts(value: object) -> int | tuple[CohortKeys, ...]:
    count = len(value) if isinstance(value, list) else scalars.whole(value, most=limits.COHORTS)
    if count < 2:
        raise Invalid("a basket needs at least 2 cohorts. For one, choose a single-arm design such as simon.")
    if count > limits.COHORTS:
        raise Invalid(f"{count} cohorts are over the limit of {limits.COHORTS}. Give fewer.")
    if not isinstance(value, list):
        return count
    cohorts = compounds.items(value, _cohort)
    distinct_names(_names(cohorts))
    return cohorts


class Normal(Section):
    centre: float = key(
        0.0,
        partial(_between, least=-10, most=10),
        "number",
        "The prior's mean, as a log odds ratio against p0. Default 0, which is p0 itself.",
    )
    sd: float = key(
        2.0, partial(_between, least=0.05, most=1000), "number", "The prior's standard deviation. Default 2."
    )


class Borrowing(Section):
    about = "How the cohorts share information. With none they do not."
    if_none = (("exchangeable", "0"),)

    exchangeable: float = key(
        0.5,
        scalars.share,
        "number",
        "The prior probability that a cohort is exchangeable with the others: 1 is the hierarchical model, "
        "and 0 (or borrowing: none) borrows nothing. Default 0.5.",
    )
    heterogeneity: float = key(
        1.0,
        partial(_between, least=0.02, most=100),
        "number",
        "The scale of the half-normal prior on the standard deviation between cohorts, in logits. Default 1.",
    )
    mean: Normal = section(Normal, "The normal prior of the exchangeable cohorts' mean effect.")
    alone: Normal = section(Normal, "The normal prior of the effect in a cohort that is not exchangeable.")


class PosteriorThreshold(Section):
    about = "The threshold on each cohort's posterior probability."

    efficacy: float | None = key(
        None,
        partial(_threshold, read=scalars.probability),
        "number",
        "A cohort succeeds if P(rate > p0 | all cohorts' data) is at least this. Default auto: "
        "it is searched.",
        words=("auto",),
    )


class BasketHypotheses(Hypotheses):
    p0: float = key(0.0, scalars.null_rate, "number", "The rate under H0, for each cohort without its own.")
    p1: float | None = key(None, scalars.share, "number", "The rate at which a cohort without its own works.")
    unused = ("lower_is_better",)

    def written(self, requested: Collection[str]) -> dict[str, Any]:
        """A p0 of 0 stands for none."""
        return {
            name: value for name, value in super().written(requested).items() if (name, value) != ("p0", 0)
        }


class BasketTargets(Targets):
    power: float | None = key(
        None, scalars.probability, "number", "Minimum probability of each cohort's success, when all work."
    )
    type1: float | None = key(
        None, scalars.probability, "number", "Maximum probability of each cohort's success, when none works."
    )
    power_alone: float | None = key(
        None, scalars.probability, "number", "Minimum probability of a cohort's success, when only it works."
    )
    type1_among_working: float | None = key(
        None,
        scalars.probability,
        "number",
        "Maximum probability of a cohort's false success, when all the others work.",
    )


class BasketSpec(FixedRatesSpec):
    unused = ("actual", "amendments", "treatments", "lead", "fixed_sequence")

    hypotheses: BasketHypotheses = section(BasketHypotheses)
    cohorts: int | tuple[CohortKeys, ...] | None = key(
        None,
        _cohorts,
        "cohorts",
        "The number of cohorts, or a list of their names or of {name, p0, p1, looks, futility}. Required.",
    )
    looks: Looks | None = key(
        None,
        compounds.looks,
        "looks",
        "The cumulative sample sizes of each cohort without its own: [7, 19]. Default: one size is searched.",
    )
    futility: tuple[int, ...] | None = key(
        None,
        _futility,
        "cutoffs",
        "Per interim analysis: a cohort stops with this many responders or fewer. Default: no stop.",
    )
    borrowing: Borrowing = section(Borrowing)
    posterior: PosteriorThreshold = section(PosteriorThreshold)
    targets: BasketTargets = section(BasketTargets)

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return ("p0", "p1", "alpha", "familywise", "scenarios", *SIZE_KEYS)

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [("cohorts",)]

    @property
    def written_cohorts(self) -> tuple[CohortKeys, ...]:
        return self.cohorts if isinstance(self.cohorts, tuple) else (CohortKeys(),) * (self.cohorts or 0)

    @property
    def group_names(self) -> tuple[str, ...]:
        return _names(self.written_cohorts)

    @property
    def planned(self) -> tuple[Cohort, ...]:
        """The cohorts. Their looks are empty while the size is still to be searched."""
        found = []
        for name, own in zip(self.group_names, self.written_cohorts, strict=True):
            looks = tuple(size.total for size in self.sizes_of(own.looks or self.looks))
            interims = looks[:-1]
            futility = own.futility or (self.futility if interims else None) or (-1,) * len(interims)
            p1 = self.hypotheses.p1 if own.p1 is None else own.p1
            found.append(Cohort(name, own.p0 or self.hypotheses.p0, p1 or 0.0, looks, futility))
        return tuple(found)

    @property
    def model(self) -> Exnex:
        given = self.borrowing
        mean, alone = ((each.centre, each.sd) for each in (given.mean, given.alone))
        return Exnex(given.exchangeable, given.heterogeneity, mean, alone)

    @property
    def cohort_looks(self) -> list[tuple[int, ...]]:
        return [each.looks for each in self.planned]

    @property
    def look_count(self) -> int:
        return max(map(len, self.cohort_looks), default=0) or 1

    @property
    def searches_size(self) -> bool:
        return not any(self.cohort_looks)

    @property
    def fixes_thresholds(self) -> bool:
        return self.posterior.efficacy is not None

    def default_search(self) -> Search:
        return super().default_search().but(n_max=100)

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        return [] if self.searches_size else changed, "looks fixes the sizes"

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        return {"posterior.efficacy": parameters["efficacy"]}

    def keys_for_sizes(self, sizes: Sequence[Size]) -> dict[str, object]:
        return {"looks": [sizes[-1].total // self.groups]} if self.searches_size else {}

    def keys_for_cohorts(self, looks: Sequence[Sequence[int]]) -> dict[str, object]:
        """A cohort keeps its futility stops for as many interim analyses as it still has."""
        cohorts = []
        for own, planned, sizes in zip(self.written_cohorts, self.planned, looks, strict=True):
            futility = (*planned.futility, *[-1] * len(sizes))[: len(sizes) - 1]
            cohorts.append(plain(replace(own, looks=tuple(sizes), futility=futility or None)))
        return {"cohorts": cohorts, "looks": None, "futility": None}
