"""A running trial through its amendments, and then at its actual sizes.

An amendment is an adaptation whose final size may be searched. With known outcomes it has one more bound.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import assert_never

from ..common.figures import FIGURES, figure
from ..common.progress import track
from ..common.wording import listed
from ..errors import InputError
from ..exact.conditional import Given
from ..exact.endpoints import PairEndings
from ..exact.estimate import Ending
from ..exact.figures import Figures
from ..exact.forecast import success_is_certain
from ..exact.lattice import Size
from ..exact.mass import Rates
from ..exact.rule import Look, Rule
from ..exact.ties import at_least
from ..result.model import Reason
from ..search.design import Amended, AsRun, Design
from ..search.targets import Targets, stated
from ..spec.amendments import Revision
from ..spec.checks.amendments import about
from ..spec.checks.common import growth_problems
from ..spec.conduct import Actual
from ..spec.models import Spec
from ..spec.reading.source import at
from ..trial.endpoints import endings_by_scenario, joint_rates
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ..trial.scenarios import scenarios
from ..trial.toxicity import boundary
from ..trial.toxicity.endings import Boundary
from .as_run import Resizer
from .sizes import actual_sizes, final_size

# An allocation with a longer block than this is taken as a share, and any size may be tried.
_LARGEST_BLOCK = 10


def actual_by(spec: Spec, patients: int) -> Actual:
    """The spec's actual sizes as far as they were known after so many patients."""
    if spec.actual.interims == ():
        return spec.actual.but(final=None)
    held = tuple(size for size in spec.sizes_of(spec.actual.interims) if size.total <= patients)
    return spec.actual.but(interims=held or None, final=None)


def _sizes_by(spec: Spec, standing: Sequence[Size], patients: int) -> list[Size]:
    actual = actual_by(spec, patients)
    if actual.interims:
        return actual_sizes(spec.but(actual=actual), standing)
    if actual.interims is None:
        return list(standing)
    return [*(size for size in standing[:-1] if size.total > patients), standing[-1]]


def _has_stopped(rule: Rule, given: Given) -> bool:
    """Whether every order of these outcomes meets a stop."""
    looks = [look for look in rule.looks if look.size.total <= given.patients]
    if not looks or looks[-1].size.total < given.patients:
        looks.append(Look.without_stops(Size(0, given.patients)))
    counts = (0, given.responders)
    return not (looks[-1].goes_on[counts] and Ending(Rule(tuple(looks)), len(looks) - 1, counts).can_happen)


@dataclass(frozen=True)
class _Step:
    """The last amendment of `spec`, which changes the trial as it `stood`."""

    spec: Spec
    plan: AsRun
    stood: AsRun

    @property
    def revision(self) -> Revision:
        assert self.spec.amendments
        return self.spec.amendments[-1]

    def refusal(self, key: str, message: str) -> InputError:
        return self.spec.source.error([about(len(self.spec.amendments or ()) - 1, key, message)])

    @cached_property
    def conditional_error(self) -> float | None:
        if not (given := self.spec.known_outcomes):
            return None
        rule = self.stood.trial.response
        assert rule
        rule = rule if self.spec.binding else rule.unbound
        error = Figures(rule, scenarios(self.spec)).type1_at(Rates(self.spec.hypotheses.edge))
        start = f"with {given.responders} of {given.patients},"
        if _has_stopped(rule, given):
            cause = f"{start} the rule must have stopped the trial by then"
        elif success_is_certain(rule, Size(0, given.patients))[0, given.responders]:
            cause = f"{start} success was already certain"
        elif not error:
            cause = f"{start} success was already impossible"
        else:
            return error
        raise self.refusal("responders", f"{cause}, so no amendment can change its result. Check the count.")

    @cached_property
    def resizer(self) -> Resizer:
        return Resizer(self.spec, self.plan, self.stood, self.conditional_error)

    def power_limit(self, name: str) -> float | None:
        """One less the probability that the interim analyses stop the trial without success."""
        trial = self.stood.trial
        if trial.response:
            endings = Figures(trial.response, scenarios(self.spec)).endings(FIGURES[name].under)
            return 1 - float(endings.early_futility) if endings else None
        return min((1 - float(each.futility[:-1].sum()) for each in self._of_pairs(trial)), default=None)

    def _of_pairs(self, trial: Trial) -> list[PairEndings]:
        """With two endpoints, the power is the lower of those at which just one of them works."""
        match trial:
            case TwoEndpoints():
                endings = endings_by_scenario(trial.looks, joint_rates(self.spec))
                return [endings[name] for name in ("first", "second") if name in endings]
            case Arm() | Several() | Safety() | Basket() | Estimation():
                return []
            case _:
                assert_never(trial)

    def _sizes(self, final: Size) -> list[Size]:
        return [*(size for size in self.stood.trial.sizes[:-1] if size.total < final.total), final]

    def _can_end_at(self, final: Size) -> bool:
        return not any(growth_problems(self.spec, "final", tuple(self._sizes(final))))

    def _has_the_power(self, final: Size, targets: Targets) -> bool:
        def reaches(figures: Figures) -> bool:
            return all(figures.reaches(name, target) for name, target in targets.items())

        if rule := self.stood.trial.response:
            earlier = rule.looks[: len(self._sizes(final)) - 1]
            if not reaches(self.resizer.adapter.at_best(earlier, final)):
                return False
        trial = self.resizer.at(self._sizes(final), None).trial
        if trial.response:
            return reaches(Figures(trial.response, scenarios(self.spec)))
        return at_least(min(float(each.success) for each in self._of_pairs(trial)), max(targets.values()))

    def _searched(self, targets: Targets) -> Size | Reason:
        spec, number_of = self.spec, len(self.spec.amendments or ())
        for name, target in targets.items():
            limit = self.power_limit(name)
            if limit is not None and not at_least(limit, target):
                message = (
                    f"No final size reaches {stated({name: target})} in amendment {number_of}. The interim "
                    f"analyses, which stay, limit it to {figure(name, limit, target)}. Ask for less than "
                    "that."
                )
                return Reason(code="no_feasible_design", message=message)
        step = spec.search.step if spec.search.step > 1 else _whole_blocks(spec)
        most = spec.search.n_max or max(Spec.default_search(spec).n_max, self.stood.trial.sizes[-1].total)
        totals = range((self.revision.at // step + 1) * step, most + 1, step)
        for total in track(totals, "Final sizes"):
            final = final_size(spec, self.plan.trial.sizes[-1], total)
            if self._can_end_at(final) and self._has_the_power(final, targets):
                return final
        message = (
            f"No final size up to {most} reaches {stated(targets)} in amendment {number_of}. Lower the "
            "target, or give final in its place."
        )
        if spec.search.n_max and "n_max" in spec.requested():
            message += " If you raise search.n_max, check that the plan stays as it was registered."
        return Reason(code="no_feasible_design", message=message)

    def _given(self, written: int | Size) -> Size:
        final = final_size(self.spec, self.plan.trial.sizes[-1], written)
        if final.total <= self.revision.at:
            cause = (
                f"{final.total} is not above the {self.revision.at} patients at which the trial is amended"
            )
            raise self.refusal("final", f"{cause}. For a trial that ends there, give actual.final instead.")
        for problem in growth_problems(self.spec, "final", tuple(self._sizes(final))):
            raise self.refusal("final", problem.message)
        return final

    def _toxicity(self, final: int) -> Boundary | None:
        if not (stood := self.stood.trial.toxicity):
            return None
        added = boundary.added_looks(self.spec, stood, self.plan.trial.sizes[-1].total, final)
        counts = (self.revision.toxicity or {}).get("boundary")
        is_missing = counts is None and added and not stood.threshold
        if is_missing or (counts is not None and len(counts) != len(added)):
            remedy = "It adds no look for toxicity, so remove the key"
            if added:
                remedy = (
                    f"Give the toxicities that stop the trial at each added look: after {listed(added)} "
                    "patients"
                )
            cause = "is missing, and the plan gives its boundary in counts" if is_missing else "does not fit"
            raise self.refusal("toxicity.boundary", f"{cause}. {remedy}.")
        for count, total in zip(counts or (), added, strict=False):
            if count and count > total:
                raise self.refusal(
                    "toxicity.boundary", f"{count} cannot be among {total} patients. Lower it."
                )
        return boundary.amended(self.spec, boundary.up_to(stood, final), added, counts)

    def taken(self) -> tuple[Amended, Reason | None]:
        revision, ends_at = self.revision, self.stood.trial.sizes[-1].total
        if revision.at >= ends_at:
            cause = f"{revision.at} is not below the final size, {ends_at}, so the trial had ended"
            raise self.refusal("at", f"{cause}. For more patients than planned, give actual.final instead.")
        targets = revision.targets or {}
        found = Amended(self.stood, None, None, self.conditional_error)
        found = found._replace(power_limit=self.power_limit(next(iter(targets), "freq_power")))
        final = self._given(revision.final) if revision.final else self._searched(targets)
        if isinstance(final, Reason):
            return found, final
        return found._replace(after=self.resizer.at(self._sizes(final), self._toxicity(final.total))), None


def _whole_blocks(spec: Spec) -> int:
    block = spec.allocation.block
    return block if spec.two_arms and (block <= _LARGEST_BLOCK or spec.groups > 1) else 1


def _check_the_end(spec: Spec, sizes: Sequence[Size], amended: Sequence[Size]) -> None:
    """The trial ends after its last amendment, and after known outcomes only its end may move."""
    assert spec.amendments
    last = spec.amendments[-1].at
    if sizes[-1].total <= last:
        cause = f"{sizes[-1].total} is not above the {last} patients at which the trial was amended"
        raise spec.source.error([at("actual.final", f"{cause}. Correct it, or remove the amendment.")])
    kept = [size for size in amended[:-1] if size.total < sizes[-1].total]
    if spec.known_outcomes and list(sizes[:-1]) != kept:
        interims = f"after {listed(size.total for size in kept)} patients" if kept else "none"
        cause = "once an amendment has used the outcomes, an interim analysis can no longer move"
        raise spec.source.error(
            [at("actual.interims", f"{cause}. Give those of the amended trial: {interims}.")]
        )


def as_it_ran(spec: Spec, design: Design) -> Design:
    """The registered design after the spec's amendments, and at its actual sizes."""
    assert design.trial
    plan = stood = AsRun(design.trial, design.parameters, [])
    steps: list[Amended] = []
    for index, revision in enumerate(spec.amendments or ()):
        before = spec.as_of(index)
        sizes = _sizes_by(spec, stood.trial.sizes, revision.at)
        if tuple(sizes) != stood.trial.sizes:
            stood = Resizer(before, plan, stood).as_run(sizes)
        step, reason = _Step(spec.as_of(index + 1), plan, stood).taken()
        steps.append(step)
        if not step.after:
            return replace(design, trial=None, reason=reason, amendments=steps)
        stood = step.after
    if spec.actual.is_given:
        sizes = actual_sizes(spec, stood.trial.sizes)
        if steps:
            _check_the_end(spec, sizes, stood.trial.sizes)
        stood = Resizer(spec, plan, stood, steps[-1].conditional_error if steps else None).as_run(sizes)
    return replace(design, as_run=stood, amendments=steps)
