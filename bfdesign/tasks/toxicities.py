"""What the rule for toxicity makes of observed toxicities, and how that bears on the decision."""

from ..exact.lattice import Size
from ..result import Result
from ..spec.values import scalars
from .analysis import Analysis, Observed, ToxicityFinding
from .estimates import Estimate


def read_toxicities(text: str | None) -> Observed | None:
    if text is None:
        return None
    count, patients = scalars.flag_value("--toxicities", scalars.counts_of, text)
    return Observed(Size(0, patients), (0, count))


def with_toxicities(found: Analysis | None, result: Result, data: Observed | None, level: float) -> Analysis:
    """`found` is the analysis of the responders, if they were given. A stop for toxicity prevails over it."""
    responders = found.data["treatment"]["patients"] if found else None
    found = found or Analysis({}, None, None, None, None, level, {}, {})
    if not (toxicity := result.toxicity):
        return found
    if not data:
        found.warnings.append(
            "This decision is for response alone, and a stop for toxicity prevails. Add --toxicities."
        )
        return found
    count, patients = data.counts[1], data.size.total
    boundary = dict(zip(toxicity.totals, toxicity.boundary, strict=True))
    fewest = boundary.get(patients)
    stops = (fewest is not None and count >= fewest) if patients in boundary else None
    found.toxicity = ToxicityFinding(count, patients, fewest, stops)
    response_looks = [look.total for look in result.looks if result.spec.has_response_rule]
    if stops is None:
        nearest = min(boundary, key=lambda total: abs(total - patients))
        found.warnings.append(
            f"The rule for toxicity has no look at {patients} patients; the nearest is at {nearest}."
        )
    elif stops:
        found.decision, found.estimate, found.warnings = "toxicity", Estimate(), []
    elif patients not in response_looks and responders in (None, patients):
        found.decision = "inconclusive" if patients == toxicity.totals[-1] else "continue"
        found.warnings = []
    elif responders is None:
        found.warnings.append(f"At {patients} patients response is judged too. Add --responders.")
    return found
