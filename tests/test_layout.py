"""Only designs/, the stored format and the cross-checks name a family. Import contracts hold the rest."""

import ast
import re
from collections import Counter

import pytest
from support import ROOT

from bfdesign.designs.registry import DESIGNS

PACKAGE = ROOT / "bfdesign"
OTHERS = [
    path
    for path in sorted(PACKAGE.rglob("*.py"))
    if not {"designs", "result", "simulation", "reproduction"} & set(path.relative_to(PACKAGE).parts)
]
# Other names of designs are also plain words, as in "the predictive probability". Simon's paper with
# Wittes is on selection, and not on his design.
OWN_NAMES = re.compile(
    r"simon(?!(,| R,) Wittes)|bop2|optimal.boundary|bryant|barnard|boschloo|-arm-(one|two|seq)", re.IGNORECASE
)
# "selection" is also the name of a figure and of its target.
DESIGN_NAMES = [name for name in DESIGNS if name != "selection"]


def is_design(node):
    return (
        isinstance(node, ast.Attribute) and node.attr == "design" and ast.unparse(node.value).endswith("spec")
    )


def faults(source):
    """The lines that hold a design's name, or that compare, slice or take apart `spec.design`."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and OWN_NAMES.search(node.value):
            yield node.lineno
        elif isinstance(node, ast.Compare):
            sides = [node.left, *node.comparators]
            if any(is_design(side) or getattr(side, "value", None) in DESIGN_NAMES for side in sides):
                yield node.lineno
        elif isinstance(node, ast.Subscript | ast.Attribute) and is_design(node.value):
            yield node.lineno


def test_no_other_code_asks_which_design_it_has():
    found = {path.name: list(faults(path.read_text(encoding="utf-8"))) for path in OTHERS}
    assert len(found) > 80
    assert {name: lines for name, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    "line",
    [
        "spec.design[:-9]",
        "result.spec.design in known",
        "spec.design.endswith(x)",
        "x == 'predictive'",
        "f('Simon')",
    ],
)
def test_each_way_of_asking_is_noticed(line):
    assert list(faults(line)) == [1]


def test_the_designs_folder_holds_only_the_registry_and_the_families():
    entries = {path.stem for path in (PACKAGE / "designs").iterdir() if not path.name.startswith("__")}
    assert entries == {"registry", "family", *(module.split(".")[0] for module in DESIGNS.values())}


def nodes(kind):
    for path in sorted(PACKAGE.rglob("*.py")):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        yield from ((path, node) for node in ast.walk(tree) if isinstance(node, kind))


def test_one_name_is_one_class():
    """The cross-check repeats the mathematics on purpose, and so its names."""
    names = Counter(node.name for path, node in nodes(ast.ClassDef) if "simulation" not in path.parts)
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_code_that_asks_for_the_kind_of_trial_matches_on_every_kind():
    """Then mypy lists it when there is a new kind."""
    kinds = re.compile(r"\b(Arm|Safety|Several|Basket|Estimation|TwoEndpoints)\b")
    matches = [
        node
        for _, node in nodes(ast.Match)
        if any(kinds.search(ast.unparse(case.pattern)) for case in node.cases)
    ]
    assert len(matches) > 10
    assert all("assert_never" in ast.unparse(node.cases[-1]) for node in matches)
    calls = (ast.unparse(node) for _, node in nodes(ast.Call) if getattr(node.func, "id", "") == "isinstance")
    assert list(filter(kinds.search, calls)) == []
