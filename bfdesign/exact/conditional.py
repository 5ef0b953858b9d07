"""A single arm from a known point on: what is left of its rule, and its priors as updated."""

from dataclasses import dataclass
from typing import NamedTuple

from .lattice import Floats, Size
from .mass import Model, Rates
from .rule import Look, Rule


class Given(NamedTuple):
    """So many of the first patients responded, and the trial went on."""

    responders: int
    patients: int


def ahead(rule: Rule, given: Given | None) -> Rule:
    """The looks that are still to come, in counts of the later patients."""
    if given is None:
        return rule

    def left(look: Look) -> Look:
        later = look.size.total - given.patients
        window = (..., slice(given.responders, given.responders + later + 1))
        compelling = None if look.compelling is None else look.compelling[window]
        return Look(
            Size(0, later), look.futility[window], look.efficacy[window], look.harm[window], compelling
        )

    return Rule(tuple(left(look) for look in rule.looks if look.size.total > given.patients))


@dataclass(frozen=True)
class _Updated(Model):
    prior: Model
    given: Given

    def log_sequence(self, size: Size) -> Floats:
        responders, patients = self.given
        whole = self.prior.log_sequence(Size(0, patients + size.total))
        so_far = self.prior.log_sequence_at(Size(0, patients), (0, responders))
        return whole[:, responders : responders + size.total + 1] - so_far


def updated(model: Model, given: Given | None) -> Model:
    """The distribution of the rate once those outcomes are known. A fixed rate learns nothing from them."""
    return model if given is None or isinstance(model, Rates) else _Updated(model, given)
