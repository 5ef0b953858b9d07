"""The true rates and design priors under which a spec's figures are computed."""

from ..exact.figures import Scenarios
from ..exact.mass import Rates
from ..spec.models import Spec
from ..spec.scenarios import models, null_set
from .treatments.figures import WholeTrial


def expected_rates(spec: Spec) -> Rates:
    """The true rates for which a trial that only estimates is planned."""
    rates = spec.hypotheses.rates
    return Rates(rates.treatment, rates.control) if rates else Rates(spec.hypotheses.p1 or 0.0)


def scenarios(spec: Spec) -> Scenarios:
    joint = WholeTrial(spec) if spec.targets.searched_jointly else None
    hypotheses, rates = spec.tested_hypotheses, spec.hypotheses.rates
    on_edges = [] if spec.two_arms else list(map(Rates, hypotheses.edges))
    hoped_for = None if hypotheses.p1 is None else Rates(hypotheses.p1)
    if rates:
        treatments = (round(rates.control + edge, 15) for edge in hypotheses.edges)
        on_edges = [Rates(treatment, rates.control) for treatment in treatments if 0 <= treatment <= 1]
        hoped_for = Rates(rates.treatment, rates.control)
    at_edge, other_edge = [*on_edges, None, None][:2]
    h0, h1 = models(hypotheses, spec.design_priors) if spec.design_priors else (at_edge, hoped_for)

    return Scenarios(
        h0,
        h1,
        freq_h0=at_edge,
        freq_h1=hoped_for,
        null=null_set(hypotheses),
        binding=spec.binding,
        other_edge=other_edge,
        joint=joint,
        given=spec.known_outcomes,
    )
