"""Where a document's text mentions its tables and figures, and what sets their names apart from another's."""

import hashlib
import re
from dataclasses import dataclass

from ...common.blocks import Document, Image, Table, label

_MENTION = r"\b(?:Table|Figure) \d+"


@dataclass(frozen=True)
class References:
    """`key` comes from the content, so that a rerun has the same one and another document has not."""

    key: str
    labels: frozenset[str]
    quoted: tuple[str, ...]

    def parts(self, text: str) -> list[tuple[str, bool]]:
        """The text in pieces, each with whether it is our own mention of a table or figure."""
        pieces = re.split(f"({'|'.join([*map(re.escape, self.quoted), _MENTION])})", text)
        return [(piece, piece in self.labels and piece not in self.quoted) for piece in pieces if piece]


def references_of(document: Document) -> References:
    content = [document.title, document.edition, document.marking]
    content += [each.caption if isinstance(each, Image) else repr(each) for each in document.blocks]
    quoted = [each for each in document.quoted if re.search(_MENTION, each)]
    return References(
        key=hashlib.sha256(repr(content).encode()).hexdigest()[:8],
        labels=frozenset(label(each) for each in document.blocks if isinstance(each, Table | Image)),
        quoted=tuple(sorted(quoted, key=len, reverse=True)),
    )
