"""Commands take a spec or a result alike."""

import re
from collections.abc import Sequence
from pathlib import Path

from ..errors import InputError
from ..result import Result
from ..spec import limits
from ..spec.models import Spec
from ..spec.reading.encoding import name_of, read_text
from .result import result_from_text
from .spec import from_text


def load_either(path: str) -> Spec | Result:
    text, name = read_text(path, limits.RESULT_BYTES), name_of(path)
    is_result = text.lstrip().startswith("{") and re.search(r'"(result_version|characteristics)"\s*:', text)
    return result_from_text(text, name) if is_result else from_text(text, name)


def spec_of(loaded: Spec | Result) -> Spec:
    return loaded.spec if isinstance(loaded, Result) else loaded


def load_all(paths: Sequence[str]) -> dict[str, tuple[Spec | Result, str]]:
    """Each with its path, by labels that tell them apart. The errors of all are reported at once."""
    paths = list(dict.fromkeys(paths))
    stems = [
        Path(path).absolute().parent.name if Path(path).name == "result.json" else Path(path).stem
        for path in paths
    ]
    loaded, errors = {}, []
    for stem, path in zip(stems, paths, strict=True):
        try:
            loaded[name_of(stem if stems.count(stem) == 1 else path)] = load_either(path), path
        except InputError as error:
            errors.append(str(error))
    if errors:
        raise InputError("\n".join(errors))
    return loaded
