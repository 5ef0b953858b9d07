"""The command `check`."""

from typing import Annotated

from .answer import Answer
from .options import Json, Text, argument, flag


def check(
    paths: Annotated[list[str], argument("RESULT...", "The result.json files that calibrate wrote.")],
    spec: Annotated[Text, flag("SPEC", "Also check that the results match this spec.", "--spec")] = None,
    as_json: Json = False,
) -> Answer:
    """Recompute archived results, and list any differences."""
    from ..loading.result import load_result
    from ..loading.spec import load_spec
    from ..output.terminal import audit as words
    from ..tasks import audit

    archived = {path: load_result(path) for path in paths}
    current = None if spec is None else load_spec(spec)
    found = {path: audit.audit(result, current) for path, result in archived.items()}
    holds = not any(each.differences for each in found.values())
    data = {
        "holds": holds,
        "tolerance": {"relative": audit.RELATIVE_TOLERANCE, "absolute": audit.ABSOLUTE_TOLERANCE},
        "results": [
            {"result": path, "holds": not each.differences, **vars(each)} for path, each in found.items()
        ],
    }
    blocks = (block for path, each in found.items() for block in words.audit(path, each, current is not None))
    return Answer(data, blocks, holds)
