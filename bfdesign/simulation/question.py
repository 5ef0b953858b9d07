"""A spec's hypotheses, read afresh from its plain data."""

from dataclasses import dataclass
from itertools import product
from typing import Any

Data = dict[str, Any]
Shapes = tuple[float, float]
# The Betas of a prior, each with its weight.
Parts = list[tuple[float, Shapes]]


@dataclass(frozen=True)
class Piece:
    """A Beta per arm with its weight, kept where side·(treatment − control − cut) > 0.

    With no `control` prior, all patients share one rate and the cut is on that rate. With no prior at all,
    the rate is the cut. Where there is an `end`, the effects beyond it are not kept.
    """

    weight: float
    treatment: Shapes | None
    control: Shapes | None
    side: int
    cut: float
    end: float | None = None


# A hypothesis with its prior is the sum of its pieces.
Hypothesis = list[Piece]


def better(spec: Data) -> int:
    hypotheses = spec.get("hypotheses", {})
    return -1 if hypotheses.get("lower_is_better") or hypotheses.get("test") == "BF-0" else 1


def edge(spec: Data) -> float:
    hypotheses = spec["hypotheses"]
    return float(hypotheses.get("p0", 0) + better(spec) * hypotheses.get("margin", 0))


def parts_of(prior: Any) -> Parts:
    if isinstance(prior[0], dict):
        return [(part["weight"], (part["a"], part["b"])) for part in prior]
    return [(1.0, (prior[0], prior[1]))]


def beyond_cut(prior: Any, side: int, cut: float, end: float | None = None) -> Hypothesis:
    if isinstance(prior, dict):
        pairs = product(parts_of(prior["treatment"]), parts_of(prior["control"]))
        return [Piece(v * w, treatment, control, side, cut, end) for (v, treatment), (w, control) in pairs]
    if prior is None:
        return [Piece(1, None, None, 0, cut)]
    return [Piece(weight, shapes, None, side, cut, end) for weight, shapes in parts_of(prior)]


def hypothesis(spec: Data, role: str, name: str) -> Hypothesis:
    """H0 or H1 of a Bayes factor design, with its analysis or design prior."""
    test, prior = spec["hypotheses"]["test"], spec["priors"][role].get(name)
    if name == "h0":
        side = -better(spec) if test in ("BF+-", "direction") else 0
    else:
        side = 0 if test in ("BF01", "point") else better(spec)
    return beyond_cut(prior, side, edge(spec))
