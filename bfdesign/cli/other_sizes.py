"""Builds the spec that `power` evaluates from the command's flags."""

import re

from ..designs.registry import family_of
from ..errors import InputError
from ..exact.lattice import Size
from ..loading.inputs import load_either, spec_of
from ..loading.spec import build
from ..result import Result, figures_of
from ..search.targets import TYPE1_ERRORS, holds, only
from ..spec.models import Spec
from ..spec.reading.document import parse_value
from ..spec.values import scalars
from ..tasks.audit import corrections, evaluated
from ..tasks.fixed_spec import pinned
from ..tasks.other_sizes import Sizes
from .answer import with_design
from .spec_flags import Flags, with_flags, without_spec


def departed_spec(path: str | None, values: Flags) -> tuple[Spec, list[str]]:
    """The spec to evaluate, and any warning about it."""
    spec, sizes, warnings = _from_flags_alone(values) if path is None else _from_a_design(path, values)
    labels = {"looks": "--looks" if sizes.looks else "The sizes given"}
    labels |= {} if spec.has_rule or sizes == Sizes() else {"cohorts": labels["looks"]}
    labels |= dict.fromkeys(spec.counts_keys, "The planned counts")
    departed = build(with_flags(spec.source.changed(sizes.changes(spec), labels), values))
    are_for_one_size = spec.has_rule and (spec.counts_keys or not family_of(spec.design).thresholds_of(spec))
    are_spent_anew = departed.share_spent(1) and len(departed.sizes) != len(spec.sizes)
    if departed.sizes != spec.sizes and are_for_one_size and not are_spent_anew:
        warnings.append("The cut-offs are kept as planned, although the sizes differ.")
    return departed, warnings


def how_to_hold_type1(result: Result) -> list[str]:
    values, targets = figures_of(result), only(result.spec.targets.listed, TYPE1_ERRORS)
    if (
        not values
        or "actual" not in result.spec.options
        or all(holds(name, values[name], target) for name, target in targets.items())
    ):
        return []
    return [
        "To hold the type-I target in a trial that ran at these sizes, give them under actual in the planned "
        "spec, or run bfdesign analyze with --look and --earlier."
    ]


def read_looks(text: str, flag: str) -> object:
    """Read sample sizes written as 10,20,36, as first:last:step, or as `looks` is in a spec."""
    if re.fullmatch(r"[^:{]+(:[^:]+){2}", text):
        return dict(zip(("first", "last", "every"), text.split(":"), strict=True))
    return parse_value(text, flag) if text.lstrip().startswith(("[", "{")) else text.split(",")


def _from_flags_alone(values: Flags) -> tuple[Spec, Sizes, list[str]]:
    if all(values[name] is None for name in ("n1", "n2", "n", "looks")):
        raise InputError("No sizes are given. Write --n1 60 --n2 59, or --n 40 --p0 0.2, or give a spec.")
    two_arms = values["p0"] is None and values["n"] is None
    sizes, source = _sizes(two_arms, values), without_spec(two_arms, values)
    if sizes.interim and values["n1"]:  # The interim divides as the final size does.
        arms = {"control": values["n1"], "treatment": values["n2"]}
        source = source.changed({"allocation": arms}, {"allocation": "--n1 and --n2"})
    return build(source), sizes, []


def _from_a_design(path: str, values: Flags) -> tuple[Spec, Sizes, list[str]]:
    loaded = load_either(path)
    spec = spec_of(loaded)
    sizes = _sizes(spec.two_arms, values)
    if spec.two_arms and spec.groups > 1 and (values["n"] or values["interim"]):
        raise InputError(
            "--n and --interim are totals, which with several treatments have two readings. "
            "Give --n1 and --n2, "
            "or --looks '[{control: 20, treatment: 20}, {control: 40, treatment: 40}]'."
        )
    if sizes.settle(spec):
        return spec, sizes, []
    result = with_design(evaluated(loaded, path))
    return pinned(result), sizes, corrections(result)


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
