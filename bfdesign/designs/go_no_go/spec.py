"""The keys, defaults and checks of the go/no-go designs."""

from dataclasses import dataclass
from functools import partial
from typing import Self

from ...common.wording import counted, number
from ...exact.mixture import RatePrior
from ...spec import limits
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, alternative_lies_in_h1
from ...spec.fields import Section, key, section
from ...spec.fixed_rates import OnePrior, PointSpec, TwoArmPointSpec
from ...spec.models import Spec
from ...spec.reading.source import at
from ...spec.sections import SIZE_KEYS, Hypotheses
from ...spec.values import compounds, scalars
from ...spec.values.compounds import ArmRates, PerLook, Schedule, at_look
from ...spec.values.priors import rate_prior
from ...spec.values.scalars import Invalid

VALUES = ("lrv", "tv")
_probabilities = partial(compounds.per_look, read=scalars.probability)


@dataclass(frozen=True)
class ControlRate:
    control: float


def _control_rate(value: object) -> ControlRate:
    if isinstance(value, dict) and "treatment" in value:
        raise Invalid(
            "the treatment rates follow from lrv and tv. Give the control rate alone: {control: 0.3}."
        )
    return ControlRate(**compounds.mapping(value, {"control": scalars.share}, "{control: 0.3}"))


class ReferenceValues(Hypotheses):
    """The two reference values, from which p0, p1 and the other designs' hypothesis keys are derived."""

    lrv: float = key(
        0.0, scalars.margin, "number", "The lower reference value: H0 is an effect of at most this. Required."
    )
    tv: float = key(0.0, scalars.margin, "number", "The target value, at which power is computed. Required.")
    rates: ArmRates | None = key(None, compounds.rates, "rates", "", on_request=True, name="both rates")
    comparator: ControlRate | None = key(
        None,
        _control_rate,
        "control",
        "{control: 0.3}: the comparator's assumed true rate. Required in two arms; "
        "in one arm the default is the historical standard's mean.",
        name="rates",
    )


class Go(Section):
    about = (
        "Go if all the criteria given hold. Each may be a list, one per look. "
        "Without any, a trial that is not stopped ends as consider."
    )

    lrv: PerLook | None = key(None, _probabilities, "cutoffs", "Go requires P(effect > lrv) ≥ this.")
    tv: PerLook | None = key(None, _probabilities, "cutoffs", "Go requires P(effect > tv) ≥ this.")


class NoGo(Section):
    about = "No-go if all the criteria given hold. It takes precedence over go."

    lrv: PerLook | None = key(None, _probabilities, "cutoffs", "No-go requires P(effect > lrv) < this.")
    tv: PerLook | None = key(None, _probabilities, "cutoffs", "No-go requires P(effect > tv) < this.")


def criteria_at(section: Go | NoGo, index: int) -> dict[str, float]:
    """One look's thresholds by reference value, or no thresholds if a list has none at that look."""
    given = {name: at_look(value, index) for name, value in section if value not in (None, "none")}
    found = {name: value for name, value in given.items() if value is not None}
    return found if len(found) == len(given) else {}


class GoNoGoSpec(Spec):
    may_be_inconclusive = True

    hypotheses: ReferenceValues = section(ReferenceValues)
    go: Go = section(Go)
    no_go: NoGo = section(NoGo)
    stop_for_efficacy: bool = key(
        False, scalars.switch, "switch", "Interim analyses may also stop with a go. Default false."
    )

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        shared = (name for name in super().requested() if name not in ("p0", "p1", "rates"))
        return (*shared, *SIZE_KEYS, "sustain", "power_cushion", "inconclusive")

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        comparator = [("hypotheses.rates",)] if cls.two_arms else []
        return [("go.lrv", "go.tv", "no_go.lrv", "no_go.tv"), *comparator]

    @property
    def only_monitors(self) -> bool:
        return self.go.lrv is None and self.go.tv is None

    @property
    def look_count(self) -> int | None:
        return None if isinstance(self.looks, Schedule) or len(self.sizes) > 1 else 1

    @property
    def fixes_thresholds(self) -> bool:
        return True

    @property
    def true_rates(self) -> list[float]:
        """The treatment rates at which the effect is lrv, and tv."""
        hypotheses = self.hypotheses
        if not hypotheses.comparator:
            return [hypotheses.lrv, hypotheses.tv]
        control = hypotheses.comparator.control
        return [round(control + hypotheses.better * value, 12) for value in (hypotheses.lrv, hypotheses.tv)]


class WithStandard(OnePrior):
    standard: RatePrior | None = key(
        None,
        rate_prior,
        "beta",
        "The prior of a historical rate, which the trial does not update. lrv and tv are then differences.",
    )


class SingleArmSpec(GoNoGoSpec, PointSpec):
    required = VALUES
    followers = (*PointSpec.followers, "hypotheses.rates")

    priors: WithStandard = section(WithStandard)

    @property
    def standard(self) -> RatePrior | None:
        return self.priors.standard

    def filled(self) -> Self:
        hypotheses = self.hypotheses
        if self.standard and not hypotheses.comparator:
            hypotheses = hypotheses.but(comparator=ControlRate(round(self.standard.mean, 12)))
        p0, p1 = self.but(hypotheses=hypotheses).true_rates
        return super().filled().but(hypotheses=hypotheses.but(p0=p0, p1=p1))


class TwoArmSpec(GoNoGoSpec, TwoArmPointSpec):
    required = VALUES

    def filled(self) -> Self:
        hypotheses = self.hypotheses
        rates = hypotheses.comparator and ArmRates(hypotheses.comparator.control, self.true_rates[1])
        return super().filled().but(hypotheses=hypotheses.but(margin=hypotheses.lrv, rates=rates))


CHECKS = Checks[GoNoGoSpec]()


@CHECKS.needing("hypotheses", "priors")
def _values_give_rates(spec: GoNoGoSpec) -> Problems:
    hypotheses = spec.hypotheses
    is_compared = spec.two_arms or bool(spec.standard)
    if is_compared and not hypotheses.comparator:
        yield at("hypotheses.rates", "is missing. Add the true control rate, like rates: {control: 0.3}.")
        return
    if hypotheses.comparator and not is_compared:
        yield at(
            "hypotheses.rates",
            "gives a control rate, but the design has no comparator. Add priors.standard, or remove it.",
        )
        return
    better = 1 if is_compared else hypotheses.better
    if better * (hypotheses.tv - hypotheses.lrv) <= 1e-12:
        cause = (
            f"{number(hypotheses.tv)} is not {'above' if better > 0 else 'below'} lrv, "
            f"{number(hypotheses.lrv)}"
        )
        how = (
            "A positive difference favours the treatment"
            if is_compared
            else "For adverse events use lower_is_better: true"
        )
        yield at("hypotheses.tv", f"{cause}, but the target value must be the better one. {how}.")
    least = 0 if spec.two_arms else limits.RATE_EDGE
    for name, rate in zip(VALUES, spec.true_rates, strict=True):
        if not least <= rate <= 1 - least:
            cause = (
                f"{number(getattr(hypotheses, name))} puts the treatment rate at {number(rate)}, "
                "outside 0 to 1"
            )
            remedy = "Give a smaller difference, or another control rate" if is_compared else "Give a rate"
            yield at(f"hypotheses.{name}", f"{cause}. {remedy}.")


@CHECKS.needing("go", "no_go", "looks", "targets")
def _criteria_fit_the_looks(spec: GoNoGoSpec) -> Problems:
    looks = max(len(spec.sizes), 1)
    if spec.only_monitors:
        if not any(value for _, value in spec.no_go):
            yield at("go", "is missing. Add a criterion, like go: {lrv: 0.8}, or for monitoring alone no_go.")
        elif spec.groups > 1 and spec.choice != "side by side":
            yield at(
                "go", "is missing, so no treatment can succeed or be selected. Add it, or select: false."
            )
        elif spec.targets.has_power or spec.targets.has_type1 or spec.stop_for_efficacy or not spec.looks:
            cause = (
                "is missing, so the trial only monitors. It then needs looks, and has no power to set a "
                "target for"
            )
            yield at(
                "go", f"{cause}. Add a criterion, like go: {{lrv: 0.8}}, or give looks and no such target."
            )
    for conclusion in ("go", "no_go"):
        for name, value in getattr(spec, conclusion):
            if isinstance(value, tuple) and len(value) != looks:
                cause = f"has {counted(len(value), 'value')} for {counted(looks, 'look')}"
                yield at(f"{conclusion}.{name}", f"{cause}. Give one per look, or one for all.")
    if not (spec.looks or spec.targets.bounds):
        yield at(
            "targets",
            "is missing. Add targets: {power: 0.8, type1: 0.15}, or fix the sample sizes with looks.",
        )


CHECKS.extend(check for check in COMMON_CHECKS if check is not alternative_lies_in_h1)
