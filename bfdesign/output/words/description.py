"""A design in words: what its family says, and what its toxicity rule and its treatments add."""

from dataclasses import replace
from typing import assert_never

from ...common.wording import probability
from ...designs.family import Wording
from ...designs.registry import family_of
from ...result import Result, figures_of, has_left_its_design, plan_of, trial_of
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...trial.toxicity.endings import Boundary
from ...trial.treatments.figures import shares_control

_DUNNETT = (
    "Dunnett CW (1955). A multiple comparison procedure for comparing several treatments with a control. "
    "Journal of the American Statistical Association 50(272):1096–1121."
)


_SELECTION_PAPERS = (
    "Simon R, Wittes RE, Ellenberg SS (1985). Randomized phase II clinical trials. "
    "Cancer Treatment Reports 69(12):1375–1381.",
    "Sargent DJ, Goldberg RM (2001). A flexible design for multiple armed screening trials. "
    "Statistics in Medicine 20(7):1051–1060.",
)


_TOXICITY_PAPER = (
    "Ivanova A, Qaqish BF, Schell MJ (2005). Continuous toxicity monitoring in phase II trials in oncology. "
    "Biometrics 61(2):540–545."
)


def describe(result: Result) -> Wording:
    plan = plan_of(result)
    wording = family_of(plan.spec.design).describe(plan.spec.as_of(0), plan)
    if not result.looks:
        return wording
    trial = trial_of(result)
    if trial.toxicity:
        wording = _with_toxicity(result, trial.toxicity, wording)
    match trial:
        case Several():
            wording = _with_treatments(result, trial, wording)
        case Arm() | Safety() | Basket() | Estimation() | TwoEndpoints():
            pass
        case _:
            assert_never(trial)
    if has_left_its_design(result):  # The planned criteria may no longer apply, so only the counts are given.
        return replace(wording, futility=(), efficacy=(), findings=(), method="", definition="")
    return wording


def _with_toxicity(result: Result, boundary: Boundary, wording: Wording) -> Wording:
    targets = result.spec.targets
    stated = filter(None, (targets.joint_power, targets.power, targets.freq_power))
    if (required := result.search.get("power_asked")) and all(required > each for each in stated):
        raised = f"To make up for toxicity stops, the power target without them was raised to {required:.4f}."
        findings = [*wording.findings, f"{raised} This search may miss a slightly smaller design."]
        wording = replace(wording, method=f"{wording.method} {raised}".strip(), findings=findings)
    if boundary.is_co_primary:
        return wording
    return replace(wording, references=[*wording.references, _TOXICITY_PAPER])


def _with_treatments(result: Result, trial: Several, wording: Wording) -> Wording:
    spec = result.spec
    method = wording.method
    findings = list(wording.findings)
    cited = list(wording.references)
    cited += [_DUNNETT] if shares_control(spec) and spec.targets.familywise else []
    cited += _SELECTION_PAPERS if trial.choice == "select" else []
    if method and trial.response:
        unit = "comparison with control" if spec.two_arms else "treatment"
        method += f" The search counts the patients of one {unit}."
    if trial.response and not spec.targets.familywise:
        error = probability(figures_of(result)["familywise"])
        findings.append(
            f"With {spec.groups} treatments, the family-wise error is {error}. To limit it, add "
            "targets.familywise."
        )
    return replace(wording, method=method, findings=findings, references=cited)
