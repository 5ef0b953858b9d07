"""Text with commas, semicolons or tabs between its cells."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from ..errors import InputError
from ..spec import limits
from .sheet import HEADER_ROWS, Cell, Sheet, check_size, refusal

_SEPARATORS = ",;\t|"
# The separator is chosen by this many first characters.
_SAMPLE = 200_000
# As many as a sheet of Excel has.
_MOST_COLUMNS = 16_384


def _rows(text: str, separator: str, file: str) -> Iterator[list[Cell]]:
    # A space may stand between a closing quote and the separator, which strict reading would refuse.
    text = re.sub(rf'" +(?=[{separator}\r\n]|$)', '"', text)
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = 0
    try:
        for row in reader:
            number += 1
            yield list(row)
    except csv.Error:
        cause = "a quotation mark is not closed, or text follows the closing one"
        raise refusal(f"{file}, row {number + 1}", f"{cause}. Correct it, or save the file anew.") from None


def delimited_sheet(text: str, file: str, known_headings: Callable[[list[Cell]], int]) -> Sheet:
    """The separator is the one that yields a row with the most known headings, and then the most cells."""

    def fit(separator: str) -> tuple[int, int]:
        rows: list[list[Cell]] = []
        with suppress(InputError):
            rows.extend(islice(_rows(text[:_SAMPLE], separator, file), HEADER_ROWS))
        return max(((known_headings(row), len(row)) for row in rows), default=(0, 0))

    separator = max(_SEPARATORS, key=fit)
    check_size(0, text.count(separator), file)
    rows = list(islice(_rows(text, separator, file), limits.DATA_ROWS + 1))
    check_size(len(rows), 0, file)
    if max(map(len, rows), default=0) > _MOST_COLUMNS:
        raise refusal(
            file, f"has more cells than the limit of {_MOST_COLUMNS:,} in a row. Is it the right file?"
        )
    return Sheet(file, rows)
