"""Pick the winner (Simon, Wittes and Ellenberg 1985): several treatments, and no test unless `r` is given."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..exact.lattice import Size
from ..exact.rule import Look, boundary_rule
from ..result import Result, Row
from ..search.allowed_sizes import smallest_size_in_words
from ..search.by_rule import rule_for
from ..search.design import Design, RuleDesign
from ..search.final_size import smallest_final_size
from ..search.fixed_rates_wording import EXAMPLE_HYPOTHESES, assumptions
from ..search.hypotheses_wording import test_in_words
from ..search.rules import Rules
from ..search.single_arm import Setting
from ..spec.checks.common import COMMON_CHECKS, Checks, Problems
from ..spec.fields import key
from ..spec.fixed_rates import PointSpec
from ..spec.models import Parameters
from ..spec.reading.source import at
from ..spec.sections import SIZE_KEYS, Search
from ..spec.values import scalars
from ..trial.kinds import Arm, with_treatments
from .family import Family, Wording

_EXAMPLE = f"""treatments: 3               # or a list of names

{EXAMPLE_HYPOTHESES}
lead: 1                     # a smaller lead in responders is a close call
targets:                    # or fix the size of each arm, like looks: [40]
  selection: 0.9            # of picking the one treatment that works
"""


class SelectionSpec(PointSpec):
    required = ("p0", "p1")
    looks_taken = 1
    with_more_looks = "simon"
    requests = (*SIZE_KEYS, "sustain")
    unused = ("binding", "select", "fixed_sequence")
    counts_keys = ("r",)

    r: int | None = key(
        None,
        scalars.count,
        "whole",
        "A treatment needs more than r responders to be selected. Default: no minimum.",
    )

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [("treatments",), ("looks", "targets.selection")]

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0)


CHECKS = Checks[SelectionSpec](COMMON_CHECKS)


@CHECKS.needing("treatments", "r", "looks", "targets", "actual")
def _has_something_to_select(spec: SelectionSpec) -> Problems:
    if spec.groups < 2:
        yield at("treatments", "must be at least 2 for a selection. Give their number, like treatments: 3.")
    if not (spec.looks or spec.targets.selection):
        yield at(
            "targets.selection", "is missing. Add one like selection: 0.9, or fix the size with looks: [40]."
        )
    if spec.r is not None and spec.sizes and spec.r >= spec.totals[-1]:
        yield at(
            "r", f"no arm of {spec.totals[-1]} patients can have more than {spec.r} responders. Lower it."
        )
    if spec.r is not None:
        return
    for name in spec.targets.bounds.keys() - {"selection"}:
        yield at(f"targets.{name}", "needs a test. Add r, or use design: single-stage with treatments.")
    for name, is_given in (("actual", spec.actual.is_given), ("amendments", spec.amendments)):
        if is_given:
            yield at(
                name, "there is no boundary to adapt. Run bfdesign power --n for the figures at another size."
            )


class _Rules(Rules):
    """The counts with which a treatment may be selected: those above `r`, or without it all."""

    spec: SelectionSpec

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        r = -1 if self.spec.r is None else self.spec.r
        return Setting.of(self.spec).as_counted(boundary_rule([size.total], [r])).final

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        return {"r": self.spec.r}

    def remedy(self, target: str) -> str:
        return "Raise search.n_max or relax a target."


def _smallest_size(spec: SelectionSpec) -> RuleDesign:
    design = smallest_final_size(_Rules(spec))
    if design.profiles and spec.r is None:
        (profile,) = design.profiles

        def rows() -> list[Row]:
            return [{name: row.get(name) for name in ("total", "selection")} for row in profile.rows]

        design.profiles = [replace(profile, make_rows=rows)]
    return design


def calibrate(spec: SelectionSpec) -> Design:
    found = rule_for(spec, _smallest_size)
    if not found.rule:
        return found.as_design(None)
    arm = Arm((found.rule.final.size,), None if spec.r is None else found.rule, found.toxicity)
    return found.as_design(with_treatments(spec, arm))


def describe(spec: SelectionSpec, result: Result) -> Wording:
    method = smallest_size_in_words(spec, cutoff_is_searched=False)
    return Wording("randomised selection design", "a selection design", method, [])


FAMILY = Family(
    {"selection": SelectionSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    calibrate,
    describe,
    partial(assumptions, in_counts=True),
    test=lambda spec: "" if spec.r is None else test_in_words(spec),
    r_arguments={"clinfun": {"min.diff": "lead", "min.resp": "r, as min.resp − 1"}},
    pointers={
        "select": "For arms side by side, use single-stage to test each, or precision to estimate each."
    },
)
