"""The document of an analysis: the monitoring committee's report while a trial runs, and then its results."""

from collections.abc import Mapping

from ....common.blocks import Document, Image
from ...prose import names
from ..layout import numbered
from .committee import committee_report
from .results import results
from .standing import TrialData

_UNBLINDED = "UNBLINDED: outcomes by arm, for the monitoring committee only"


def analysis_document(data: TrialData, images: Mapping[str, Image]) -> Document:
    """`images` has the plots that `plots_for` asks for, by name."""
    spec, quoted = data.spec, [data.found.source.file or ""] if data.found.source else []
    if data.has_ended:
        return names.document(spec, "results", numbered(results(data, images)), quoted=quoted)
    marking = _UNBLINDED if spec.two_arms or (spec.treatments and spec.groups > 1) else ""
    blocks = numbered(committee_report(data, images))
    return names.document(spec, "report to the monitoring committee", blocks, marking, quoted)


def plots_for(data: TrialData) -> list[str]:
    """The plots that bear on this document. A posterior does so only where a prior decides."""
    if not data.has_ended:
        return ["path"]
    return ["sensitivity", *["analysis"] * (data.uses_prior or len(data.groups) > 1)]
