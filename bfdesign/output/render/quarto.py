"""Rendering blocks for Quarto, to stand alone or to be included in a longer document.

There is no front matter, which would replace that of the longer one. The pictures are in the file, since
Quarto looks for those of an included file in the folder of the file that includes it.
"""

import base64
import re
from collections.abc import Iterable

from ...common.blocks import Block, Code, Document, Heading, Image, Items, Paragraph, Table, label
from .markup import PAGE_CHARACTERS
from .references import References, references_of

# Quarto and knitr look for shortcodes and inline code before pandoc reads any backslash.
_BY_NUMBER = "`{}<"
_SIGNS = re.compile(r"""[`{}\\*\[\]|#$~^&@"]|<(?![\s\d])|(?<![^\W_])_|_(?![^\W_])|-(?=-)|\.(?=\.\.)""")
# What would make a list, a quotation, a division or a table's caption of a paragraph.
_OPENING = re.compile(r"^(\d+|[A-Za-z]|[ivxlcdm]+|[IVXLCDM]+|[Tt]able(?=:)|)([-+>:%=().])")
# In characters: a line of Quarto's Word file, and the margins of a cell.
_LINE, _MARGINS = 58, 2
_BREAKS = re.compile(r"\s|(?<=–)")


def as_quarto(document: Document) -> bytes:
    references = references_of(document)
    parts = [f"# {_escaped(document.title)}"]
    if document.marking:
        parts.append(f"**{_escaped(document.marking)}**")
    if document.edition:
        parts.append(_text(document.edition))
    parts += [_block(block, references) for block in document.blocks]
    for image in document.blocks:
        if isinstance(image, Image):
            content = base64.b64encode(image.content).decode()
            parts.append(f"[{_name(label(image), references)}]: data:image/png;base64,{content}")
    return "\n\n".join(parts).encode() + b"\n"


def _escaped(text: str) -> str:
    def harmless(sign: re.Match[str]) -> str:
        return f"&#{ord(sign[0])};" if sign[0] in _BY_NUMBER else f"\\{sign[0]}"

    return _SIGNS.sub(harmless, re.sub(r"[\r\n]", " ", text))


def _as_a_paragraph(escaped: str) -> str:
    return _OPENING.sub(r"\1\\\2", escaped.strip())


def _text(text: str) -> str:
    return _as_a_paragraph(_escaped(text))


def _name(mention: str, references: References) -> str:
    kind, number = mention.split()
    return f"{'tbl' if kind == 'Table' else 'fig'}-{references.key}-{number}"


def _linked(text: str, references: References) -> str:
    pieces = [
        f"@{_name(piece, references)}" if is_mention else _escaped(piece)
        for piece, is_mention in references.parts(text)
    ]
    return _as_a_paragraph("".join(pieces))


def _block(block: Block, references: References) -> str:
    match block:
        case Heading(text, level):
            # Quarto would name it by its words, which another included document may have too.
            name = "-".join(re.findall("[a-z0-9]+", text.lower()))
            return f"{'#' * level} {_escaped(text)} {{#sec-{references.key}-{name}}}"
        case Paragraph(text, lead):
            opening = f"**{_escaped(lead)}** " if lead else ""
            return opening + _linked(text, references)
        case Items(texts):
            return "\n".join(f"- {_linked(text, references)}" for text in texts)
        case Code(text):
            return _listing(text)
        case Image():
            name = _name(label(block), references)
            return f"![{_linked(block.caption, references)}][{name}]{{#{name} width=14cm}}"
        case Table():
            return _table(block.folded(PAGE_CHARACTERS), references)


def _listing(code: str) -> str:
    """Shortcodes and inline code are run even in a code block, so a listing with any is set as lines."""
    if "`" in code or "{{" in code:
        return "\n".join(f"| {_escaped(line)}" for line in code.splitlines()).replace("'", "\\'")
    return f"```yaml\n{code.rstrip()}\n```"


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _shares(table: Table) -> list[int]:
    """Each column's percentage of the width. Without them, Word's columns are all equally wide."""
    columns = zip(table.header, *table.rows, strict=True)
    words = [max(map(len, _BREAKS.split(" ".join(column)))) + _MARGINS for column in columns]
    # No word is to break, so only the room that the longest words leave goes to the longer texts.
    wanted = [max(width + _MARGINS - word, 0) for width, word in zip(table.widths, words, strict=True)]
    granted = min(max(_LINE - sum(words), 0) / max(sum(wanted), 1), 1)
    widths = [word + granted * more for word, more in zip(words, wanted, strict=True)]
    return [round(100 * width / sum(widths)) for width in widths]


def _table(table: Table, references: References) -> str:
    header, *rows = (_row(map(_escaped, cells)) for cells in (table.header, *table.rows))
    rules = _row(":--" if index in table.left else "--:" for index in range(table.columns))
    attributes = f'#{_name(label(table), references)} tbl-colwidths="{_shares(table)}"'
    return "\n".join([header, rules, *rows, "", f": {_linked(table.caption, references)} {{{attributes}}}"])
