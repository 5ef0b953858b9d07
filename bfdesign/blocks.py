"""The one content model, which the terminal, Markdown, HTML and Word all render. Its text is plain text."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Items:
    texts: Sequence[str]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Image:
    name: str
    png: bytes
    caption: str


@dataclass(frozen=True)
class Table:
    """A row of one cell is a subheading. Columns are set flush right, but for those in `left`.

    A table that `folds` is too wide for a page, and is shown as strips that each repeat the first column.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = (0,)
    folds: bool = False

    @property
    def columns(self) -> int:
        return max(map(len, [self.header, *self.rows]))

    def strips(self, characters: int, gap: int) -> Iterator["Table"]:
        if not self.folds:
            yield self
            return
        lines = [self.header, *self.rows]
        label = max(len(line[0]) for line in lines)
        cell = max(len(text) for line in lines for text in line[1:])
        most, cells = max(1, (characters - label) // (cell + gap)), self.columns - 1
        count = math.ceil(cells / math.ceil(cells / most))  # Strips of about equal length.
        for start in range(1, self.columns, count):
            header, *rows = ([line[0], *line[start : start + count]] for line in lines)
            yield replace(self, caption=self.caption if start == 1 else "", header=header, rows=rows)


Block = Heading | Paragraph | Items | Code | Image | Table
