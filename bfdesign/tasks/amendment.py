"""What an amendment changes, and what the old rule would do under the new assumptions."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, assert_never, cast

from ..calibration import design_of
from ..result import Result, steps_of, trial_of
from ..result.from_trial import evaluate
from ..spec.fields import without_fits
from ..spec.models import Spec
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from .changes import Changes, changes_between
from .fixed_spec import pinned


@dataclass(frozen=True)
class Change:
    """A key that one of the two specs lacks has None there."""

    key: str
    before: object
    after: object


@dataclass(frozen=True)
class Amendment:
    """The `amendment` key of a report. With outcomes `given`, all its characteristics are conditional."""

    changes: list[Change]
    before: dict[str, Any]
    after: dict[str, Any]
    old_rule: dict[str, Any] | None
    # The old rule's figures by name, with those of the whole trial, for the document.
    old_figures: Mapping[str, Any] | None = field(repr=False)
    of_the_design: Changes = field(repr=False)
    given: dict[str, Any] | None = None


@dataclass(frozen=True)
class LastAmendment:
    """That of a running trial. The figures `before` it are conditional exactly if those after it are."""

    found: Amendment
    before: Mapping[str, Any]


def last_amendment(result: Result) -> LastAmendment:
    old, new = steps_of(result)[-1]
    # A stored result has no region of compelling evidence.
    stood = design_of(pinned(result)).amendments[-1].before.trial
    as_it_stood = old.spec.but(amendments=new.spec.amendments)
    before, under_the_new = evaluate(as_it_stood, stood), evaluate(new.spec, stood)
    in_force = (without_fits(each.spec.but(amendments=None).design_keys()) for each in (old, new))
    found = Amendment(
        changes=list(_changes("", *in_force)),
        before=_design(old) | {"characteristics": before.characteristics.model_dump()},
        after=_design(new),
        old_rule={"characteristics": under_the_new.characteristics.model_dump()},
        old_figures=under_the_new.figures(new.spec),
        of_the_design=changes_between(old, new),
        given=new.given.model_dump() if new.given else None,
    )
    return LastAmendment(found, before.figures(as_it_stood))


def _design(result: Result) -> dict[str, Any]:
    return {key: result.to_dict()[key] for key in ("looks", "characteristics")}


def amendment_of(old: Result, new: Result) -> Amendment:
    changes = list(_changes("", *(without_fits(each.spec.design_keys()) for each in (old, new))))
    spec = new.spec.but(binding=old.spec.binding)
    if not (trial := _old_trial(old, new)):
        return Amendment(changes, _design(old), _design(new), None, None, changes_between(old, new))
    found = evaluate(spec, trial)
    old_rule = {"characteristics": found.characteristics.model_dump()}
    return Amendment(
        changes, _design(old), _design(new), old_rule, found.figures(spec), changes_between(old, new)
    )


def _changes(key: str, before: Any, after: Any) -> Iterator[Change]:
    if all(isinstance(each, dict) or each is None for each in (before, after)):
        before, after = before or {}, after or {}
        for name in before | after:
            yield from _changes(f"{key}.{name}" if key else name, before.get(name), after.get(name))
    elif before != after:
        yield Change(key, before, after)


def _question(result: Result) -> tuple[object, ...]:
    """What must be the same for one trial's boundaries to mean anything in the other."""
    spec, hypotheses = result.spec, result.spec.hypotheses
    arms = type(trial_of(result)), spec.two_arms, spec.groups
    return *arms, hypotheses.better, hypotheses.is_two_sided, hypotheses.is_equivalence


def _old_trial(old: Result, new: Result) -> Trial | None:
    """The old sizes and boundaries, if they apply. A stored result has no region of compelling evidence."""
    if _question(old) != _question(new):
        return None
    design = design_of(pinned(old))
    match trial := design.as_run.trial if design.as_run else design.trial:
        case None | Safety():
            return trial
        case Arm():
            return _under(new.spec, trial)
        case Several():
            arm = _under(new.spec, trial.arm)
            return arm and replace(trial, arm=arm)
        case Basket():
            return _basket_under(trial, cast(Basket, trial_of(new)))
        case Estimation() | TwoEndpoints():
            toxicity = trial.toxicity if new.spec.toxicity.is_given else None
            return replace(trial, toxicity=toxicity)
        case _:
            assert_never(trial)


def _under(spec: Spec, arm: Arm) -> Arm | None:
    """Without rates of toxicity, only a safeguard can be left out."""
    if spec.toxicity.is_given or not arm.toxicity:
        return arm
    return None if arm.toxicity.is_co_primary else replace(arm, toxicity=None)


def _basket_under(old: Basket, new: Basket) -> Basket | None:
    """The null rates and the model are part of a basket's rule, so only its planned rates may differ."""
    if [each.p0 for each in old.cohorts] != [each.p0 for each in new.cohorts] or old.model != new.model:
        return None
    cohorts = (each._replace(p1=other.p1) for each, other in zip(old.cohorts, new.cohorts, strict=True))
    return replace(old, cohorts=tuple(cohorts))
