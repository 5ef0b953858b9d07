"""What `check` prints."""

import json
from collections.abc import Iterator

from ...common.blocks import Block, Items, Paragraph
from ...common.wording import counted
from ...tasks.audit import ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE, Audit, Difference


def audit(name: str, found: Audit, with_spec: bool) -> Iterator[Block]:
    if not (differences := found.differences):
        tolerance = f"to a relative {RELATIVE_TOLERANCE:g} or an absolute {ABSOLUTE_TOLERANCE:g}"
        yield Paragraph(
            f"{name}: holds. Every boundary is the same, and every figure agrees {tolerance}."
            + (" It belongs to the spec." if with_spec else "")
        )
        return

    def said(value: object) -> str:
        text = json.dumps(value, ensure_ascii=False)
        return text if len(text) < 70 else text[:69] + "…"

    def line(each: Difference) -> str:
        source = "in the spec" if each.key.startswith("spec") else "recomputed"
        return f"{each.key}: {said(each.archived)} in the archive, {said(each.now)} {source}"

    yield Paragraph(f"{name}: DIFFERS in {counted(len(differences), 'value')}.")
    if found.correction:
        yield Paragraph(f"{found.correction} Calibrate the spec again for the corrected design.")
    yield Items(list(map(line, differences)))
