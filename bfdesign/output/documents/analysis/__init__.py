"""The document of an analysis: the monitoring committee's report while a trial runs, and then its results."""

from collections.abc import Mapping
from typing import assert_never

from ....common.blocks import Document, Image
from ....errors import InputError
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words import names
from ..layout import numbered
from .committee import committee_report
from .endpoints import report_on_both, results_of_both
from .estimation import final_results, report_while_running
from .results import results
from .standing import TrialData

_UNBLINDED = "UNBLINDED: outcomes by arm, for the monitoring committee only"


def analysis_document(data: TrialData, images: Mapping[str, Image]) -> Document:
    """`images` has the plots that `plots_for` asks for, by name."""
    spec, quoted = data.spec, [data.found.source.file or ""] if data.found.source else []
    if data.request.has_ended and not data.has_ended:
        raise InputError(
            "--ended: the rule has not stopped this trial, or outcomes are still pending. Wait for them, or "
            "if the trial was cut short for another reason, give --look final in place of --ended."
        )
    match data.subject.trial:
        case None | Arm() | Safety() | Several() | Basket():
            outline = results if data.has_ended else committee_report
        case Estimation():
            outline = final_results if data.has_ended else report_while_running
        case TwoEndpoints():
            outline = results_of_both if data.has_ended else report_on_both
        case _:
            assert_never(data.subject.trial)
    blocks = numbered(outline(data, images))
    if data.has_ended:
        return names.document(spec, "results", blocks, quoted=quoted)
    marking = _UNBLINDED if spec.has_control_arm or (spec.treatments and spec.groups > 1) else ""
    return names.document(spec, "report to the monitoring committee", blocks, marking, quoted)


def plots_for(data: TrialData) -> list[str]:
    """The plots that bear on this document. A posterior does so only where a prior decides."""
    if not data.has_ended:
        return ["path"]
    return ["sensitivity", *["analysis"] * (data.uses_prior or len(data.groups) > 1)]
