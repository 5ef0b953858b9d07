"""The sections of a document, and the numbers of its tables and figures."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...common.blocks import Block, Heading, Image, Paragraph, Table, label
from ...common.wording import listed


def numbered(blocks: Iterable[Block]) -> list[Block]:
    """The blocks, with the tables and the figures each counted in their order."""
    counts = Counter[type]()
    found = []
    for block in blocks:
        counts[type(block)] += 1
        found.append(
            replace(block, number=counts[type(block)]) if isinstance(block, Table | Image) else block
        )
    return found


def tables_from(first: int, tables: Sequence[Table]) -> str:
    """A reference to tables that will be numbered from `first` on."""
    labels = [label(replace(table, number=number)) for number, table in enumerate(tables, first)]
    return listed(labels) if len(labels) < 3 else f"{labels[0]} to {labels[-1]}"


def section(heading: str, content: Iterable[Block | str | None], level: int = 2) -> list[Block]:
    """Text becomes paragraphs. A section with no content is left out."""
    blocks = [Paragraph(each) if isinstance(each, str) else each for each in content if each]
    return [Heading(heading, level), *blocks] if blocks else []
