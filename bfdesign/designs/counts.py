"""Any single-arm rule that is given in counts, such as Fleming's (1982) or a three-outcome design."""

import math
from functools import partial

import numpy as np

from ..common.wording import counted
from ..exact.rule import Look, Rule
from ..result import Result
from ..search.by_rule import by_rule
from ..search.design import RuleDesign
from ..search.fixed_rates_wording import EXAMPLE_HYPOTHESES, assumptions
from ..spec.checks.common import COMMON_CHECKS, Checks, Problems
from ..spec.fields import key
from ..spec.fixed_rates import PointSpec
from ..spec.reading.source import at
from ..spec.values import compounds, scalars
from ..spec.values.compounds import PerLook, at_look
from .family import Family, Wording

_EXAMPLE = f"""{EXAMPLE_HYPOTHESES}
looks: [15, 25]             # total patients at each analysis
futility: [3, 8]            # stop with that many responders or fewer; or none
efficacy: [7, 9]            # succeed with that many or more; or none

# targets: {{power: 0.8, type1: 0.05}}   # claims to check; type1 is one-sided
"""
_counts = partial(compounds.per_look, read=partial(scalars.whole, least=-1))


class CountsSpec(PointSpec):
    counts_keys = ("futility", "efficacy")

    futility: PerLook | None = key(
        None,
        _counts,
        "cutoffs",
        "Per look: stop with that many responders or fewer, or events or more. Default: at the final "
        "analysis, every count that is not efficacy.",
    )
    efficacy: PerLook | None = key(
        None,
        _counts,
        "cutoffs",
        "Per look: succeed with that many responders or more, or events or fewer. Default: at the final "
        "analysis, every count that is not futility.",
    )

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [cls.counts_keys]

    @property
    def searches_by_power(self) -> bool:
        return False

    def cutoffs(self, name: str) -> list[float | None]:
        """The futility or efficacy cut-off of each look, with the default if that key is left out."""
        looks, better = len(self.sizes), self.hypotheses.better
        if (given := getattr(self, name)) is not None:
            return [at_look(given, index) for index in range(looks)]
        other, step = (self.efficacy, -better) if name == "futility" else (self.futility, better)
        last = at_look(other, looks - 1)
        return [*[None] * (looks - 1), None if last is None else last + step]


def _rule(spec: CountsSpec) -> Rule:
    better, looks = spec.hypotheses.better, []
    for total, futility, efficacy in zip(
        spec.totals, spec.cutoffs("futility"), spec.cutoffs("efficacy"), strict=True
    ):
        goodness = better * np.arange(total + 1)
        futile = goodness <= (-math.inf if futility is None else better * futility)
        looks.append(
            Look.single_arm(futile, goodness >= (math.inf if efficacy is None else better * efficacy))
        )
    return Rule(tuple(looks))


CHECKS = Checks[CountsSpec](COMMON_CHECKS)


@CHECKS.needing("futility", "efficacy", "looks", "hypotheses.lower_is_better")
def _counts_fit_the_looks(spec: CountsSpec) -> Problems:
    if spec.futility is None and spec.efficacy is None:
        yield at("futility", "is missing. Give a count per look, like futility: [3, 8] and efficacy: [7, 9].")
        return
    given = {name: value for name in spec.counts_keys if (value := getattr(spec, name)) not in (None, "none")}
    lengths = {name: len(value) if isinstance(value, tuple) else 1 for name, value in given.items()}
    if wrong := [name for name, length in lengths.items() if length != len(spec.sizes)]:
        for name in wrong:
            cause = f"has {counted(lengths[name], 'value')} for {counted(len(spec.sizes), 'look')}"
            yield at(name, f"{cause}. Give one per look, with none for a look without this boundary.")
        return
    for name in given:
        for count, total in zip(spec.cutoffs(name), spec.totals, strict=True):
            if count and count > total + 1:
                yield at(name, f"{count} exceeds the {total} patients at its look. Lower it, or write none.")
    rule = _rule(spec)
    for look in rule.looks:
        if (look.futility & look.efficacy).any():
            side = "above" if spec.hypotheses.better > 0 else "below"
            cause = f"at {look.size.total} patients a count would mean both futility and efficacy"
            yield at("efficacy", f"{cause}. Keep efficacy {side} futility; both boundaries are inclusive.")
        elif look is not rule.final and not look.goes_on.any():
            yield at(
                "futility",
                f"every trial would stop at {look.size.total} patients. "
                "Leave a continuation region between the futility and efficacy boundaries.",
            )


def find_rule(spec: CountsSpec) -> RuleDesign:
    return RuleDesign(_rule(spec), {name: spec.cutoffs(name) for name in spec.counts_keys})


def describe(spec: CountsSpec, result: Result) -> Wording:

    stages = {1: "one-stage", 2: "two-stage"}.get(len(spec.sizes), "sequential")
    return Wording("single-arm design with given boundaries", f"a {stages} design", "", [])


FAMILY = Family(
    {"counts": CountsSpec},
    CHECKS,
    lambda _: _EXAMPLE,
    find_design=by_rule(find_rule),
    describe=describe,
    # The decision table shows the counts.
    assumptions=lambda spec, parameters: assumptions(spec, None) if parameters is None else (),
    r_arguments={
        "gsDesign": {"n.I": "looks", "a": "futility", "b": "efficacy", "theta": "hypotheses.p0, and p1"}
    },
)
