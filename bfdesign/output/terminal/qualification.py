"""What `qualify` prints."""

from collections import Counter
from collections.abc import Iterator

from ...common.blocks import Block, Paragraph, Table
from ...tasks.qualification import Qualification
from ..words.qualification import SOURCE_KINDS, qualification_findings


def qualification_summary(found: Qualification) -> Iterator[Block]:
    yield from qualification_findings(found)
    cases = Counter(tried.case.kind for tried in found.cases)
    passed = Counter(tried.case.kind for tried in found.cases if tried.passes)
    rows = [[SOURCE_KINDS[kind].capitalize(), str(count), str(passed[kind])] for kind, count in cases.items()]
    yield Table("", ["Source of the expected figures", "Cases", "Passed"], rows)
    if not found.passes:
        yield Paragraph(
            "Install bfdesign in a new environment, and run this again. If it still fails, please report it "
            "with qualification.md."
        )
