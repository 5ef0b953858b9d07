"""An optimal boundary in words."""

import math

from ...common.blocks import Paragraph
from ...common.figures import figure
from ...result import Result
from ..family import Wording
from ..predictive.wording import PREDICTIVE_PAPER
from ..simon.wording import SIMON_PAPER
from .spec import BoundarySpec

_OBJECTIVES = {
    "en_h0": "expected sample size under H0",
    "en_h1": "expected sample size under H1",
    "en_mean": "mean of the expected sample sizes under H0 and H1",
}


def _on_the_search(spec: BoundarySpec, proven: object) -> str:
    objective = _OBJECTIVES[spec.search.objective]
    if not proven:
        return f"The search minimised the {objective}, but its design is not proven to be optimal."
    conditions = "meet the targets and reject H0 only with an observed rate in H1"
    if spec.stop_for_efficacy:
        conditions = f"never fall, can reach the final analysis, {conditions}"
    return (
        f"The design is proven to have the smallest {objective}. "
        f"The proof covers all boundaries at these analyses that {conditions}."
    )


def describe(spec: BoundarySpec, result: Result) -> Wording:
    proven, lower_bound = result.search.get("proven_optimal"), result.search.get("lower_bound")
    objective, findings = _OBJECTIVES[spec.search.objective], []
    sentences = [] if proven is None else [_on_the_search(spec, proven)]
    if lower_bound and spec.targets.listed:
        rule = "stopping rule" if spec.stop_for_efficacy else "futility rule"
        least = math.floor(lower_bound * 100) / 100
        sentences.append(
            f"No {rule} at these analyses, even a randomised one, "
            f"meets the targets and brings the {objective} below {least}."
        )
        if proven is not None and result.looks:
            findings.append(
                f"This design is {'' if proven else 'not '}proven optimal at these looks. The lower bound on "
                f"the {objective}, for a rule that may also decide by lot, is {least}."
            )
    method, predictive = " ".join(sentences), result.search.get("predictive_en_h0")
    other = f" The best predictive design has E[N] = {figure('en_h0', predictive)}." if predictive else ""
    notes = [Paragraph(method + other)] if lower_bound and result.looks else []
    kind = "futility and efficacy" if spec.stop_for_efficacy else "futility"
    title = f"single-arm {kind} boundary design"
    in_prose = f"a sequential design with boundaries for {kind}"
    cited = [SIMON_PAPER, PREDICTIVE_PAPER] if predictive else []
    return Wording(title, in_prose, method, cited, findings=findings, search_notes=notes)
