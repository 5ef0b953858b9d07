"""Tables as CSV that a spreadsheet shows and never runs."""

import csv
import io
from collections.abc import Iterable, Mapping

from ...common.strict_json import rounded


def _cell(value: object) -> object:
    if isinstance(value, list):
        value = " ".join(map(str, value))
    return f"'{value}" if isinstance(value, str) and value.lstrip().startswith(tuple("=+-@")) else value


def as_csv(rows: Iterable[Mapping[str, object]]) -> bytes:
    """A column that is empty in every row is left out."""
    filled = [{key: _cell(value) for key, value in rounded(row).items()} for row in rows]
    used = {key for row in filled for key, value in row.items() if value is not None}
    keys = dict.fromkeys(key for row in sorted(filled, key=len, reverse=True) for key in row)
    columns = [key for key in keys if key in used]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(filled)
    # Excel takes a file for UTF-8 only if it is marked.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig", "backslashreplace")
