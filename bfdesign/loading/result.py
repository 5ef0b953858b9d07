"""Reading a `result.json`."""

import json
import os
import re
from typing import Any, NoReturn

from pydantic import ValidationError

from ..common.wording import printable
from ..errors import InputError
from ..result import Result
from ..result.model import RESULT_VERSION
from ..spec import limits
from ..spec.reading.encoding import name_of, read_text
from .spec import from_filled


def load_result(path: str | os.PathLike[str]) -> Result:
    """Read a `result.json`. Raises InputError if it is damaged, or from a newer bfdesign."""
    path = os.fspath(path)
    return result_from_text(read_text(path, limits.RESULT_BYTES), name_of(path))


def result_from_text(text: str, name: str) -> Result:
    def damaged(cause: object) -> NoReturn:
        remedy = "Restore it from the archive, or make it anew with bfdesign calibrate"
        raise InputError(printable(f"{name}: is damaged or not a result ({cause}). {remedy}.")) from None

    def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        return dict(pairs) if len(dict(pairs)) == len(pairs) else damaged("a key is repeated")

    try:
        data = json.loads(text, parse_constant=damaged, object_pairs_hook=once_each)
    except InputError:
        raise
    except (ValueError, RecursionError) as error:
        if re.search(r"(?im)^design\s*:", text):
            raise InputError(
                f"{name}: is a spec. Give the result.json that bfdesign calibrate writes for it."
            ) from None
        damaged(f"not JSON: {error}")
    version = data.get("result_version") if isinstance(data, dict) else None
    if type(version) is not int or version < 1:
        damaged("it has no result_version")
    if version > RESULT_VERSION:
        raise InputError(
            f"{name}: result_version {version} is newer than this bfdesign reads. Upgrade bfdesign."
        )
    if not isinstance(data.get("spec"), dict):
        damaged("it holds no spec")
    try:
        return Result.model_validate(data | {"spec": from_filled(data["spec"], f"{name}, in its spec")})
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"][:3]))
        damaged(f"{where}: {first['msg'].lower()}" if where else first["msg"].removeprefix("Value error, "))
