"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice

from ..errors import InputError
from ..spec import limits
from .sheet import HEADER_ROWS, Cell, Sheet, check_size, refusal

_SEPARATORS = ",;\t|"
# The separator is chosen by this many first characters.
_SAMPLE = 200_000
# As many as a sheet of Excel has.
_MOST_COLUMNS = 16_384


@contextmanager
def _cells_of_any_length() -> Iterator[None]:
    usual = csv.field_size_limit(limits.DATA_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(usual)


def _as_one_row(line: str, separator: str) -> list[Cell]:
    """A line's cells, where a quotation mark that does not enclose a cell within the line is plain text."""
    mark = re.escape(separator)
    enclosed = rf' *"((?:[^"]|"")*+)"(?={mark}|$)'
    two_dittos = rf' *"{mark}[^"]*?(?<={mark}) *"(?={mark}|$)'
    cells = re.finditer(rf"(?:^|(?<={mark}))(?:(?!{two_dittos}){enclosed}|([^{mark}]*))", line.rstrip("\r\n"))
    found: list[Cell] = []
    end = -1
    for cell in cells:
        if cell.start() > end:  # An empty match can follow a cell that ends in the separator.
            found.append(cell[2] if cell[1] is None else cell[1].replace('""', '"'))
            end = cell.end()
    return found


def _usual_width(lines: Sequence[str], separator: str) -> int:
    widths = Counter(len(_as_one_row(line, separator)) for line in lines[:HEADER_ROWS] if line.strip())
    return max(widths, key=lambda width: (width > 1, widths[width], width), default=0)


def _rows(text: str, separator: str, file: str) -> Iterator[list[Cell]]:
    """The rows as CSV has them, but that a ditto mark joins neither whole rows nor their cells."""
    # A space may stand between a closing quote and the separator, which strict reading would refuse.
    lines = io.StringIO(re.sub(rf'" +(?=[{separator}\r\n]|$)', '"', text), newline="").readlines()
    width = _usual_width(lines, separator) if '"' in text else 0
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    start = number = 0
    while start < len(lines):
        try:
            row = next(reader)
        except csv.Error:
            row = None
        span = lines[start : reader.line_num]
        number = number + 1
        is_doubtful = row is None or len(span) > 1 or (len(row) < width and '"' in span[0])
        plain = [_as_one_row(line, separator) for line in span if line.strip()] if is_doubtful else []
        if plain and all(len(each) == width for each in plain):
            yield from (_as_one_row(line, separator) for line in span)
            number += len(span) - 1
        elif row is None:
            cause = "a quotation mark is not closed, or text follows the closing one"
            raise refusal(f"{file}, row {number}", f"{cause}. Correct it, or save the file anew.")
        else:
            yield list(row)
        start += len(span)


def delimited_sheet(text: str, file: str, known_headings: Callable[[list[Cell]], int]) -> Sheet:
    """The separator is the one that yields a row with the most known headings, and then the most cells."""

    def fit(separator: str) -> tuple[int, int]:
        rows: list[list[Cell]] = []
        with suppress(InputError):
            rows.extend(islice(_rows(text[:_SAMPLE], separator, file), HEADER_ROWS))
        return max(((known_headings(row), len(row)) for row in rows), default=(0, 0))

    with _cells_of_any_length():
        separator = max((each for each in _SEPARATORS if each in text), key=fit, default=",")
        check_size(0, text.count(separator), file)
        rows = list(islice(_rows(text, separator, file), limits.DATA_ROWS + 1))
    check_size(len(rows), 0, file)
    if max(map(len, rows), default=0) > _MOST_COLUMNS:
        raise refusal(
            file, f"has more cells than the limit of {_MOST_COLUMNS:,} in a row. Is it the right file?"
        )
    return Sheet(file, rows)
