"""A spec's hypotheses, read afresh from its plain data."""

from dataclasses import dataclass
from typing import Any

Shapes = tuple[float, float]


@dataclass(frozen=True)
class Hypothesis:
    """Priors for the arms, kept where side·(treatment − control − cut) > 0.

    With no `control` prior, all patients share one rate and the cut is on that rate. With no prior at all,
    the rate is the cut.
    """

    treatment: Shapes | None
    control: Shapes | None
    side: int
    cut: float


def better(spec: dict[str, Any]) -> int:
    hypotheses = spec["hypotheses"]
    return -1 if hypotheses["lower_is_better"] or hypotheses.get("test") == "BF-0" else 1


def edge(spec: dict[str, Any]) -> float:
    hypotheses = spec["hypotheses"]
    return float(hypotheses.get("p0", 0) + better(spec) * hypotheses.get("margin", 0))


def hypothesis(spec: dict[str, Any], role: str, name: str) -> Hypothesis:
    """H0 or H1 of a Bayes factor design, with its analysis or design prior."""
    test, prior = spec["hypotheses"]["test"], spec["priors"][role].get(name)
    if name == "h0":
        side = -better(spec) if test in ("BF+-", "direction") else 0
    else:
        side = 0 if test in ("BF01", "point") else better(spec)
    if isinstance(prior, dict):
        return Hypothesis(tuple(prior["treatment"]), tuple(prior["control"]), side, edge(spec))
    return Hypothesis(prior and tuple(prior), None, side, edge(spec))
