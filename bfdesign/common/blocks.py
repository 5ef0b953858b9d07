"""The one content model, which the terminal, Markdown, HTML and Word all render. Its text is plain text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    """In a document, a `lead` is a sentence in bold that comes before the text."""

    text: str
    lead: str = ""


@dataclass(frozen=True)
class Items:
    texts: Sequence[str]


@dataclass(frozen=True)
class Code:
    text: str


@dataclass(frozen=True)
class Image:
    name: str
    content: bytes
    caption: str
    number: int | None = None


@dataclass(frozen=True)
class Table:
    """A table, right-aligned except for the columns in `left`. A report gives its tables a `number`.

    A table that `folds` is long and narrow, and may be set as several parts side by side.
    """

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = (0,)
    folds: bool = False
    number: int | None = None
    parts: int = 1

    @property
    def columns(self) -> int:
        return len([self.header, *self.rows][-1])

    @property
    def widths(self) -> list[int]:
        """The width of each column, in characters."""
        return [
            max(len(line) for cell in column for line in cell.split("\n"))
            for column in zip(*filter(None, [self.header, *self.rows]), strict=True)
        ]

    @property
    def part_starts(self) -> range:
        """The first column of each part but the first."""
        width = self.columns // self.parts
        return range(width, self.columns, width)

    def split(self, characters: int, repeating: int) -> list["Table"]:
        """As many tables as it takes to fit the width. Each starts with the first few columns."""
        widths, groups = self.widths, [list(range(repeating + 1))]
        for column in range(repeating + 1, self.columns):
            if sum(widths[each] + 2 for each in (*groups[-1], column)) - 2 > characters:
                groups.append(list(range(repeating)))
            groups[-1].append(column)
        return [
            Table(
                "" if index else self.caption,
                [self.header[column] for column in group],
                [[row[column] for column in group] for row in self.rows],
                [place for place, column in enumerate(group) if column in self.left],
            )
            for index, group in enumerate(groups)
        ]

    def folded(self, characters: int) -> "Table":
        parts = min((characters + 2) // (sum(self.widths) + 2 * self.columns), len(self.rows) // 4)
        if not self.folds or parts < 2:
            return self
        height = math.ceil(len(self.rows) / parts)
        parts = math.ceil(len(self.rows) / height)
        padded = [*self.rows, *[[""] * self.columns] * (height * parts - len(self.rows))]
        rows = [[cell for row in padded[line::height] for cell in row] for line in range(height)]
        return replace(self, header=[*self.header] * parts, rows=rows, folds=False, parts=parts)


def label(block: Table | Image) -> str:
    """The label of a numbered table or figure, such as "Table 2"."""
    return f"{'Table' if isinstance(block, Table) else 'Figure'} {block.number}"


def full_caption(block: Table | Image) -> str:
    return f"{label(block)}. {block.caption}" if block.number else block.caption


Block = Heading | Paragraph | Items | Code | Image | Table


@dataclass(frozen=True)
class Document:
    """`edition` names the protocol, under the title and at the foot of each page. `marking` heads each page.

    `quoted` has the users' own texts, in which "Table 2" is no reference to a table of this document.
    """

    title: str
    blocks: Sequence[Block]
    edition: str = ""
    marking: str = ""
    quoted: Sequence[str] = ()
