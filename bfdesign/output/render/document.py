"""One document as its four files."""

from ...common.blocks import Document
from .markup import as_html, as_markdown
from .quarto import as_quarto
from .word import as_word
from .word_template import Template


def files_of(name: str, document: Document, template: Template | None) -> dict[str, bytes]:
    return {
        f"{name}.md": as_markdown(document),
        f"{name}.html": as_html(document),
        f"{name}.docx": as_word(document, template),
        f"{name}.qmd": as_quarto(document),
    }
