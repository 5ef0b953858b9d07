"""Builds the spec that `power` evaluates from the command's flags."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ..calibration import calibrate
from ..common.wording import counted
from ..designs.registry import family_of
from ..errors import InputError
from ..exact.lattice import Size
from ..loading.inputs import load_either, spec_of
from ..loading.spec import build
from ..result import Result, figures_of, trial_of
from ..search.targets import TYPE1_ERRORS, missed, only
from ..spec.checks.common import growth_problems
from ..spec.models import Spec
from ..spec.reading.document import parse_value
from ..spec.reading.source import Source
from ..spec.values import scalars
from ..spec.values.compounds import Schedule
from ..tasks.audit import corrections, result_for
from ..tasks.fixed_spec import pinned
from ..tasks.other_sizes import Sizes, keys_at
from ..trial.kinds import tested_rule
from . import amended_trial
from .answer import with_design
from .spec_flags import Flags, with_flags, without_spec


@dataclass(frozen=True)
class Resized:
    """A plan that fixes its thresholds, and the spec that the flags make of it.

    `control_share` splits any further total. `corrections` are the warnings about a stored plan. For an
    amended trial, `plan` is the spec as it was stated.
    """

    plan: Spec
    spec: Spec
    control_share: Fraction
    corrections: list[str]

    def warnings(self, result: Result) -> Iterator[str]:
        yield from self.corrections
        plan, spec = self.plan, self.spec
        if plan.amendments:
            yield from amended_trial.missed_power(plan, result)
            return
        if spec.sizes == plan.sizes and spec.hypotheses.edge != plan.hypotheses.edge:
            yield from _counts_moved(plan, result)
        if not (
            result.looks
            and (result.endpoints or tested_rule(trial_of(result)))
            and plan.sizes
            and spec.sizes != plan.sizes
        ):
            return
        way = _way_to_adapt(plan, spec.sizes)
        if spec.share_spent(1) and not spec.source.gives("efficacy_cutoff"):
            yield "An interim analysis was not planned, so all the cut-offs are new, by alpha spending."
        elif any(map(spec.source.gives, spec.counts_keys)) or not (
            result.endpoints or family_of(spec.design).thresholds_of(spec)
        ):
            counting = _as_counted(plan, result)
            yield f"The cut-offs are kept as planned, although the sizes differ.{counting} {way}"
        elif missed(figures_of(result), only(spec.targets.listed, TYPE1_ERRORS)):
            yield f"The thresholds are kept as planned, although the sizes differ. {way}"


def _counts_moved(plan: Spec, result: Result) -> Iterator[str]:
    """A threshold on a probability means other counts under another null hypothesis."""
    if plan.sizes and not plan.two_arms and calibrate(plan).looks != result.looks:
        yield (
            "The thresholds are kept, so under this null hypothesis the rule needs other counts than the "
            "plan's. For the planned rule at another true rate, run bfdesign sweep --hold --vary p1=RATE."
        )


def _as_counted(plan: Spec, result: Result) -> str:
    """A sentence where a cut-off that was kept allows another number of events."""
    if plan.two_arms or not plan.hypotheses.lower_is_better:
        return ""
    if calibrate(plan).looks[-1].efficacy == result.looks[-1].efficacy:
        return ""
    return " They count the patients without an event, so the numbers of events move."


def resized(path: str | None, values: Flags) -> Resized:
    if path is None:
        stated, plan, sizes, warnings = _from_flags_alone(values)
    elif spec_of(loaded := load_either(path)).amendments:
        return _amended(loaded, path, values)
    else:
        stated, plan, sizes, warnings = _from_a_design(loaded, path, values)
    share = sizes.control_share(stated)
    if sizes == Sizes():
        source = plan.source.changed({"search": None})
    elif not plan.cohort_looks:
        source = _at_other_looks(plan, sizes.of_one_rule(plan, share), sizes.schedule, _flags_given(values))
    else:
        keys = {"search": None, **plan.keys_for_cohorts(sizes.of_cohorts(plan))}
        source = plan.source.changed(keys, dict.fromkeys(("looks", "cohorts"), _flags_given(values)))
    return Resized(plan, build(with_flags(source, values)), share, warnings)


def _amended(loaded: Spec | Result, path: str, values: Flags) -> Resized:
    stated = spec_of(loaded)
    amended_trial.check_flags(values)
    final = _sizes_for(stated, values).final
    if final and isinstance(loaded, Spec):  # Its own target may be out of reach.
        loaded = amended_trial.ending_at(stated, final, _flags_given(values))
    result = with_design(result_for(loaded, path))
    spec = pinned(result)
    if final:
        spec = amended_trial.ending_at(spec, final, _flags_given(values))
    spec = amended_trial.planned_for(spec, values)
    return Resized(stated, spec, stated.final_control_share, corrections(result))


def _flags_given(values: Flags) -> str:
    names = ("n1", "n2", "n", "interim", "looks", "sizes")
    return " and ".join(f"--{name}" for name in names if values[name] is not None)


def _at_other_looks(plan: Spec, sizes: tuple[Size, ...], asked: Schedule | None, flags: str) -> Source:
    """The plan at these sizes. A refusal speaks of the flags, since the keys that clash may be our own."""
    source = plan.source.changed(keys_at(plan, sizes, asked) | {"actual": None}, {"looks": flags})
    if problems := list(growth_problems(plan, "looks", sizes)):
        raise source.error(problems)
    if plan.counts_keys and plan.looks_taken is not None and plan.looks_taken != len(sizes):
        remedy = "Give an earlier one with --interim" if len(sizes) == 1 else "Give that many"
        cause = f"the design has {counted(plan.looks_taken, 'look')}, and this gives it {len(sizes)}"
        if len(sizes) == 1:
            cause = f"the trial would end by its interim analysis at {plan.totals[0]} patients"
        raise InputError(f"{flags}: {cause}. {remedy}.")
    if plan.counts_keys:
        try:
            build(source)
        except InputError:
            cause = "the plan's counts do not fit these sizes"
            raise InputError(f"{flags}: {cause}. {_way_to_adapt(plan, sizes)}") from None
    return source


def _written(size: Size) -> str:
    return f"{{control: {size.control}, treatment: {size.treatment}}}" if size.control else str(size.total)


def _way_to_adapt(plan: Spec, sizes: Sequence[Size]) -> str:
    *interims, final = sizes
    has_no_counts = plan.counts_keys and not any(map(plan.source.gives, plan.counts_keys))
    if "actual" in plan.unused or has_no_counts or any(size.total >= plan.totals[-1] for size in interims):
        return "For a design that suits these sizes, give them under looks in the spec, without any counts."
    keys = f"final: {_written(final)}"
    if interims != [size for size in plan.sizes[:-1] if size.total < final.total]:
        keys = f"interims: [{', '.join(map(_written, interims))}], {keys}"
    return f"For the design adapted to these sizes, add actual: {{{keys}}} to the spec, and calibrate it."


def read_looks(text: str, flag: str) -> object:
    """Read sample sizes written as 10,20,36, as first:last:step, or as `looks` is in a spec."""
    if re.fullmatch(r"[^:{]+(:[^:]+){2}", text):
        return dict(zip(("first", "last", "every"), text.split(":"), strict=True))
    return parse_value(text, flag) if text.lstrip().startswith(("[", "{")) else text.split(",")


def _from_flags_alone(values: Flags) -> tuple[Spec, Spec, Sizes, list[str]]:
    if all(values[name] is None for name in ("n1", "n2", "n", "looks")):
        raise InputError("No sizes are given. Write --n1 60 --n2 59, or --n 40 --p0 0.2, or give a spec.")
    two_arms = values["p0"] is None and values["n"] is None
    sizes, source = _sizes(two_arms, values), without_spec(two_arms, values)
    if sizes.interim and values["n1"]:  # The interim divides as the final size does.
        arms = {"control": values["n1"], "treatment": values["n2"]}
        source = source.changed({"allocation": arms}, {"allocation": "--n1 and --n2"})
    spec = build(source)
    return spec, spec, sizes, []


def _sizes_for(spec: Spec, values: Flags) -> Sizes:
    sizes = _sizes(spec.two_arms, values)
    if spec.two_arms and spec.groups > 1 and (values["n"] or values["interim"]):
        raise InputError(
            "--n and --interim are totals, which with several treatments have two readings. "
            "Give --n1 and --n2, "
            "or --looks '[{control: 20, treatment: 20}, {control: 40, treatment: 40}]'."
        )
    if spec.two_arms and spec.groups > 1 and sizes.has_totals:
        raise InputError(
            "--looks: with several treatments a total has two readings. Name the arms, like "
            "'[{control: 20, treatment: 20}, {control: 40, treatment: 40}]'."
        )
    return sizes


def _from_a_design(loaded: Spec | Result, path: str, values: Flags) -> tuple[Spec, Spec, Sizes, list[str]]:
    """The spec as it was stated, the same with its thresholds fixed, the sizes asked for, and any warning."""
    spec = spec_of(loaded)
    sizes = _sizes_for(spec, values)
    if sizes.settle(spec):
        return spec, spec, sizes, []
    result = with_design(result_for(loaded, path))
    return spec, pinned(result), sizes, corrections(result)


def _sizes(two_arms: bool, values: Flags) -> Sizes:
    n1, n2, n, interim = (
        None if values[name] is None else scalars.flag_value(f"--{name}", scalars.whole, str(values[name]))
        for name in ("n1", "n2", "n", "interim")
    )
    if (n1 or n2) and not two_arms:
        raise InputError(
            "--n1 and --n2 are the sizes of two arms. For a single arm give --n, "
            "and --interim for a first stage."
        )
    if bool(n1) != bool(n2):
        raise InputError(f"{'--n2' if n1 else '--n1'}: is missing. Give both arms, like --n1 60 --n2 59.")
    each = str(values["sizes"]).split(",") if values["sizes"] is not None else []
    finals = tuple(scalars.flag_value("--sizes", scalars.whole, text) for text in each)
    if (n1 and n) or (finals and n) or (values["looks"] is not None and (n1 or n or interim or finals)):
        raise InputError("The sizes are given twice. Use one of --n1 with --n2, --n, --sizes or --looks.")
    return Sizes(
        Size(n1, n2) if n1 and n2 else n,
        interim,
        None if values["looks"] is None else read_looks(str(values["looks"]), "--looks"),
        finals,
    )
