"""The findings of a qualification, as the terminal and its report both give them."""

import json
from collections.abc import Iterator

from ...common.blocks import Block, Items, Paragraph
from ...common.wording import counted, printable
from ...tasks.qualification import Qualification
from ...tasks.qualification.cases import ComparedFigure, TriedCase

SOURCE_KINDS = {"publication": "publication", "package": "another package", "independent": "independent sum"}


def expected_and_obtained(figure: ComparedFigure) -> tuple[str, str]:
    return figure.printed or _written(figure.expected), _written(figure.obtained)


def _written(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    if isinstance(value, float):
        return str(round(value, 8))
    return "none" if value is None else json.dumps(value)


def _faults(tried: TriedCase) -> Iterator[str]:
    if tried.error:
        yield f"{tried.case.name} could not be computed ({tried.error})."
        return
    for figure in tried.figures:
        if not figure.agrees:
            expected, obtained = expected_and_obtained(figure)
            yield f"{tried.case.name}: {figure.path} is {obtained}, and should be {expected}."


def _verdict(found: Qualification) -> str:
    copy = f"This copy of bfdesign {found.installation.versions['bfdesign']}"
    if not found.passes:
        return f"{copy} FAILS, and should not be used until the cause is found."
    if found.installation.changed is None:
        return f"{copy} passes the cases, but its files were not checked."
    return f"{copy} passes."


def qualification_findings(found: Qualification) -> Iterator[Block]:
    yield Paragraph(_verdict(found))
    if found.failed:
        yield Paragraph(
            f"It does not give the expected figures in {len(found.failed)} of {len(found.cases)} cases:"
        )
        yield Items([fault for tried in found.failed for fault in _faults(tried)])
    else:
        designs = counted(len({tried.case.design for tried in found.cases}), "design")
        yield Paragraph(
            f"It gives the expected figures in all {len(found.cases)} cases, which cover {designs}."
        )

    changed = found.installation.changed
    if changed is None:
        yield Paragraph(
            "No installer's record lists the files that ran, as when bfdesign runs from its source folder. "
            "So it is not known whether they were changed."
        )
    elif changed:
        yield Paragraph("These files were altered, deleted or added since it was installed:")
        yield Items(list(map(printable, changed)))
    else:
        yield Paragraph(f"All its {found.installation.files_checked} files are as they were installed.")
