"""A spec's hypotheses, read from its plain data independently of the exact calculations."""

from dataclasses import dataclass
from itertools import product
from typing import Any

Data = dict[str, Any]
Shapes = tuple[float, float]
# The true control and treatment rates.
Point = tuple[float, float]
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


def is_two_sided(spec: Data) -> bool:
    return spec["hypotheses"].get("test") in ("BF01", "point", "two-sided")


def in_h0(spec: Data, control: float, rate: float) -> bool:
    """Whether H0 holds at these true rates. In a single arm, `control` is 0."""
    cut = edge(spec)
    if "lrv" in spec["hypotheses"]:
        planned_control, on_edge = planned_points(spec)["freq_h0"]
        # The historical rate of a single-arm design is part of its edge, since there is no control arm.
        cut = on_edge - planned_control if spec["design"] == "two-arm-go-no-go" else on_edge
    beyond = round(better(spec) * (rate - control - cut), 12)
    return beyond == 0 if is_two_sided(spec) else beyond <= 0


def by_shapes(value: Any) -> Any:
    """A spec, or a part of one, with each prior that was stated in another form as its fitted shapes."""
    if isinstance(value, list):
        return list(map(by_shapes, value))
    if not isinstance(value, dict):
        return value
    if "fitted" not in value:
        return {key: by_shapes(item) for key, item in value.items()}
    if "weight" in value:
        return {"weight": value["weight"], "a": value["fitted"][0], "b": value["fitted"][1]}
    return value["fitted"]


def prior_of(spec: Data, role: str, name: str) -> Any:
    """The prior under one hypothesis, also where one prior is written for both, or for both arms."""
    given = spec["priors"][role]
    if isinstance(given, dict) and "h1" in given:
        return given.get(name)
    if name == "h0" and spec["hypotheses"]["test"] == "point":
        return None
    if "allocation" not in spec:
        return given
    if not isinstance(given, dict):
        return {"control": given, "treatment": given}
    unstated = (
        prior_of(spec, "analysis", name) if role == "design" else {"control": [1, 1], "treatment": [1, 1]}
    )
    return unstated | given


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
    test, prior = spec["hypotheses"]["test"], prior_of(spec, role, name)
    if test == "equivalence":
        centre, margin = spec["hypotheses"].get("p0", 0), spec["hypotheses"]["margin"]
        if name == "h1":
            return beyond_cut(prior, 1, centre - margin, end=centre + margin)
        return beyond_cut(prior, -1, centre - margin) + beyond_cut(prior, 1, centre + margin)
    if name == "h0":
        side = -better(spec) if test in ("BF+-", "direction") else 0
    else:
        side = 0 if test in ("BF01", "point") else better(spec)
    return beyond_cut(prior, side, edge(spec))


def planned_points(spec: Data) -> dict[str, Point]:
    """The true rates of the frequentist operating characteristics, as far as the spec gives them."""
    if not (hypotheses := spec.get("hypotheses")):  # The rule for toxicity alone.
        return {
            "freq_h0": (0, spec["toxicity"]["acceptable"]),
            "freq_h1": (0, spec["toxicity"]["unacceptable"]),
        }
    control = hypotheses.get("rates", {}).get("control", 0)
    if "tv" in hypotheses:
        sign = better(spec) if "rates" in hypotheses else 1
        treatments = [control + sign * hypotheses[name] for name in ("lrv", "tv")]
    else:
        on_edge = control + edge(spec) if "rates" in hypotheses or "p0" in hypotheses else None
        treatments = [on_edge, hypotheses.get("rates", {}).get("treatment", hypotheses.get("p1"))]
    known = zip(("freq_h0", "freq_h1"), treatments, strict=True)
    return {
        name: (control, round(rate, 15))
        for name, rate in known
        if rate is not None and 0 <= round(rate, 15) <= 1
    }
