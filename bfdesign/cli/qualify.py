"""The command `qualify`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from .answer import Answer, Run
from .options import Json, flag

if TYPE_CHECKING:
    from ..tasks.qualification.cases import ReferenceCase


def computed(case: "ReferenceCase") -> object:
    """The JSON that calibrate or analyze gives for a case."""
    import json

    from ..api import analyze
    from ..calibration import calibrate
    from ..common.progress import listening
    from ..common.strict_json import dumps
    from ..loading.spec import load_spec

    with listening(None):
        spec = load_spec(case.spec)
        found = analyze(spec, **case.analyze) if case.analyze else calibrate(spec)
    return json.loads(dumps(found.to_dict()))


def qualify(
    out: Annotated[
        Path | None, flag("DIR", "The folder for the files. Default bfdesign-out/qualify.", "--out")
    ] = None,
    as_json: Json = False,
) -> Answer:
    """Test this installation, and write a report to sign."""
    from datetime import UTC, datetime

    from ..common.progress import track
    from ..output.documents.qualification import qualification_report
    from ..output.render.document import files_of
    from ..output.terminal.qualification import qualification_summary
    from ..tasks.qualification import Qualification
    from ..tasks.qualification.cases import reference_cases, tried
    from ..tasks.qualification.installation import installation

    time = datetime.now(UTC).isoformat(timespec="seconds")
    installed = installation()
    cases = [tried(case, computed) for case in track(reference_cases(), "Cases")]
    found = Qualification(time, installed, cases)
    files = files_of("qualification", qualification_report(found), None)
    del files["qualification.qmd"]  # A signed record is no part of a longer document.
    warnings = []
    if installed.changed is None:
        warnings.append(
            "To have the files checked too, install bfdesign with pip and without --editable, and run this "
            "outside its source folder."
        )
    run = Run("qualify", out or Path("bfdesign-out", "qualify"), files)
    return Answer(found.to_dict(), qualification_summary(found), found.passes, warnings, run)
