"""Rendering blocks as Markdown and as one self-contained HTML file."""

import base64
import re
from collections.abc import Sequence
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from ...common.blocks import Block, Document, full_caption
from . import table_width
from .chart import Frame

PAGE_CHARACTERS = 80


def _escape_markdown(text: str) -> str:
    """Only what could start markup is escaped, so that the source stays readable."""
    signs = r"[\\`*\[\]|#$~&@]|<(?=[^\s\d])|(?<![^\W_])_|_(?![^\W_])|:(?=//|\w+:)|(?<=www)\.|^[-+>](?=\s)"
    return re.sub(signs, lambda sign: "&lt;" if sign[0] == "<" else f"\\{sign[0]}", text)


def _css_string(text: str) -> str:
    """Every character that could end the string, or the style sheet, is written by its number."""
    return "".join(each if each.isalnum() or each in " ,.:-" else f"\\{ord(each):06x}" for each in text)


def _fence(code: str) -> str:
    return "`" * max(3, 1 + max(map(len, re.findall("`+", code)), default=0))


@cache
def _compiled(template: str) -> Template:
    environment = Environment(
        loader=PackageLoader("bfdesign.output.render"),
        autoescape=template.endswith(".html.j2"),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        md=_escape_markdown,
        css=_css_string,
        fence=_fence,
        caption=full_caption,
        kind=lambda block: type(block).__name__,
        base64=lambda content: base64.b64encode(content).decode(),
    )
    environment.globals.update(table_width=table_width)
    return environment.get_template(template)


def _render(template: str, **values: object) -> str:
    return _compiled(template).render(page=PAGE_CHARACTERS, **values)


def as_markdown(document: Document) -> bytes:
    return _render("document.md.j2", document=document).rstrip().encode() + b"\n"


def as_html(document: Document) -> bytes:
    return _render("document.html.j2", document=document, blocks=document.blocks).encode()


def as_sweep_page(page: object) -> bytes:
    """The charts share their frames, each of which is drawn once."""
    frames: list[Frame] = []

    def frame_number(frame: Frame) -> int:
        if frame not in frames:
            frames.append(frame)
        return frames.index(frame)

    return _render("sweep.html.j2", sweep=page, frames=frames, frame_number=frame_number).encode()


def as_html_fragment(blocks: Sequence[Block]) -> str:
    """For a page that brings its own style, such as a notebook."""
    return _render("blocks.html.j2", blocks=blocks)


def body_of(page: bytes) -> str:
    """One of our pages without its style sheet, which would restyle the notebook that shows it."""
    return page.decode().partition("<body>")[2].rpartition("</body>")[0]
