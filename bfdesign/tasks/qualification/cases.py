"""The cases in cases.yaml, and how a figure is held against the one that its source gives."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import resources
from typing import Any, Literal

import yaml

from ...common.wording import printable


@dataclass(frozen=True)
class ReferenceCase:
    """The head of cases.yaml explains the fields."""

    name: str
    kind: Literal["publication", "package", "independent"]
    source: str
    spec: Mapping[str, Any]
    analyze: Mapping[str, Any] = field(default_factory=dict)
    published: Mapping[str, str] = field(default_factory=dict)
    expect: Mapping[str, object] = field(default_factory=dict)
    tolerance: float = 1e-7

    @property
    def design(self) -> str:
        return str(self.spec["design"])


@dataclass(frozen=True)
class ComparedFigure:
    """`printed` is the expected value with the digits of its source, if it is held to those."""

    path: str
    expected: object
    obtained: object
    agrees: bool
    printed: str | None = None


@dataclass(frozen=True)
class TriedCase:
    case: ReferenceCase
    figures: Sequence[ComparedFigure]
    error: str | None

    @property
    def passes(self) -> bool:
        return self.error is None and all(figure.agrees for figure in self.figures)

    def to_dict(self) -> dict[str, object]:
        return {
            "name": self.case.name,
            "design": self.case.design,
            "kind": self.case.kind,
            "source": self.case.source,
            "spec": self.case.spec,
            "analyze": self.case.analyze or None,
            "expected": {figure.path: figure.expected for figure in self.figures},
            "obtained": {figure.path: figure.obtained for figure in self.figures},
            "differing": [figure.path for figure in self.figures if not figure.agrees],
            "error": self.error,
            "passes": self.passes,
        }


def reference_cases() -> list[ReferenceCase]:
    text = resources.files(__package__).joinpath("cases.yaml").read_text(encoding="utf-8")
    return [ReferenceCase(**each) for each in yaml.safe_load(text)]


def tried(case: ReferenceCase, compute: Callable[[ReferenceCase], object]) -> TriedCase:
    """`compute` gives a case's JSON. If it fails, so does the case, and the others are still tried."""
    found, error = None, None
    try:
        found = compute(case)
    except Exception as failure:
        error = printable(f"{type(failure).__name__}: {failure}")[:300]
    figures = []
    for path, printed in case.published.items():
        obtained = _figure_at(found, path.split("."))
        expected = float(printed) if "." in printed else int(printed)
        figures.append(ComparedFigure(path, expected, obtained, is_printed_as(obtained, printed), printed))
    for path, wanted in case.expect.items():
        obtained = _figure_at(found, path.split("."))
        figures.append(ComparedFigure(path, wanted, obtained, _agrees(obtained, wanted, case.tolerance)))
    return TriedCase(case, figures, error)


def is_printed_as(value: object, printed: str) -> bool:
    """Whether the printed number is this one, rounded or cut off."""
    if not isinstance(value, int | float):
        return False
    units: float = (value - float(printed)) * 10 ** len(printed.partition(".")[2])
    return -0.5 <= units < 1


def _agrees(obtained: object, expected: object, tolerance: float) -> bool:
    if isinstance(expected, list) and isinstance(obtained, list):
        pairs = zip(obtained, expected, strict=False)
        return len(obtained) == len(expected) and all(_agrees(*pair, tolerance) for pair in pairs)
    if isinstance(expected, float) and isinstance(obtained, int | float):
        return abs(obtained - expected) <= tolerance
    return obtained == expected


def _figure_at(found: Any, path: Sequence[str]) -> object:
    """None if there is none. In a path, * stands for every item of a list."""
    if not path:
        return found
    step, *rest = path
    try:
        if step == "*":
            return [_figure_at(item, rest) for item in found]
        return _figure_at(found[int(step) if isinstance(found, list) else step], rest)
    except (LookupError, TypeError):
        return None
