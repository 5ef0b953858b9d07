"""The report of a qualification, which a unit signs and files."""

from collections.abc import Iterator
from datetime import datetime

import yaml

from ...common.blocks import Block, Code, Document, Heading, Items, Paragraph, Table
from ...common.wording import printable
from ...tasks.qualification import Qualification
from ...tasks.qualification.cases import TriedCase
from ..words.qualification import SOURCE_KINDS, expected_and_obtained, qualification_findings
from .layout import numbered, section

_LEFT_TO_THE_UNIT = (
    "Decide what the software will be used for, assess the risk of that use, and judge whether these tests "
    "are enough for it.",
    "Confirm that the copy came from a source that the unit trusts. The installer's record shows a later "
    "change, but not where the files came from, nor a change that was made to the record too.",
    "Check each trial's own design. The cases are examples, and do not cover every option or size. The R "
    "script that is written with a protocol's section recomputes its main figures, and lists what it leaves "
    "out.",
    "Check what was not tested here: the reading of patient lists, amendments, most of the analysis of a "
    "trial's data, and the text and plots of the documents.",
    "Control access, changes, training and records under the unit's own procedures.",
    "Repeat these tests on each machine, and after any change of bfdesign, Python or a library.",
)


def qualification_report(found: Qualification) -> Document:
    version = found.installation.versions["bfdesign"]
    time = f"{datetime.fromisoformat(found.time):%Y-%m-%d %H:%M} UTC"
    scope = "This report is a record of tests. It does not claim compliance with any regulation or standard."
    blocks = [
        *section("Result", [*qualification_findings(found), scope]),
        *section("The installation", [_installation(found)]),
        *section("What was tested", _tested(found)),
        *section("What the unit must still do", [Items(_LEFT_TO_THE_UNIT)]),
        *section("Signatures", _signatures()),
        Heading("Appendix: each case", starts_page=True),
        Paragraph("Each case has its spec, and names each figure by its place in the program's JSON output."),
        *(block for tried in found.cases for block in _case(tried)),
    ]
    edition = f"bfdesign {version}, tested on {time}"
    sources = [tried.case.source for tried in found.cases]
    return Document("Qualification of bfdesign", numbered(blocks), edition, quoted=sources)


def _installation(found: Qualification) -> Table:
    installed = found.installation
    rows = [["Platform", installed.platform], ["Location", printable(installed.location)]]
    rows += [[name, version] for name, version in installed.versions.items()]
    return Table("The platform and the versions.", ["Item", "As found"], rows, left=(0, 1))


def _tested(found: Qualification) -> Iterator[Block | str]:
    if found.installation.changed is not None:
        yield (
            "The hash of each of bfdesign's files was compared with the one recorded when it was installed. "
            "Python's cache of compiled code, Python itself and the libraries were not compared."
        )
    yield (
        "Each case was computed on this machine, and compared with figures that do not come from bfdesign. "
        "Their source is a publication, another package, or an independent sum. Such a sum was made by a "
        "separate program that shares no code with bfdesign; it is the work of the same project, and not of "
        "a third party. Its figures were recorded beforehand, and it was not run here."
    )
    yield (
        "Sample sizes and boundaries must be the same. A figure that is quoted as its source prints it must "
        "agree to its last digit, rounded or cut off. The appendix gives the tolerance of any other. Some "
        "published figures differ from bfdesign's. They are not among these cases, and the manual lists them "
        "with the reasons."
    )
    rows = [
        [tried.case.name, tried.case.design, SOURCE_KINDS[tried.case.kind], _outcome(tried.passes)]
        for tried in found.cases
    ]
    yield Table("The cases.", ["Case", "Design", "Source", "Result"], rows, left=range(4))


def _outcome(passes: bool) -> str:
    return "passes" if passes else "FAILS"


def _signatures() -> Iterator[Block]:
    for role in ("Run by", "Reviewed by", "Approved by"):
        yield Paragraph(f"Name and role: {'_' * 45}", lead=f"{role}.")
        yield Paragraph(f"Signature: {'_' * 40} Date: {'_' * 18}")


def _case(tried: TriedCase) -> Iterator[Block]:
    case = tried.case
    yield Heading(case.name, level=3)
    yield Paragraph(f"Source ({SOURCE_KINDS[case.kind]}): {case.source}.")
    spec = yaml.safe_dump(dict(case.spec), sort_keys=False, default_flow_style=None, width=70)
    yield Code(spec)
    if case.analyze:
        data = ", ".join(f"{name} {value}" for name, value in case.analyze.items())
        yield Paragraph(f"Analysed with: {data}.")
    if any("." in expected_and_obtained(figure)[0] for figure in tried.figures if not figure.printed):
        yield Paragraph(f"The tolerance is {case.tolerance:.10f}".rstrip("0") + ".")
    rows = [
        [figure.path, *expected_and_obtained(figure), _outcome(figure.agrees)] for figure in tried.figures
    ]
    yield Table(
        f"The figures of {case.name}.", ["Figure", "Expected", "Obtained", "Result"], rows, left=(0, 3)
    )
