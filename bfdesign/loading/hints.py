"""What to say about a key that does not belong. No hint may lead to another trial than the one meant."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from ..common.wording import listed
from ..designs.registry import DESIGNS, family_of, model_of
from ..spec.fields import DeclaredKey
from ..spec.reading.source import KeyPath, Problem
from ..spec.values.compounds import ARMS
from ..spec.values.not_offered import not_offered
from ..spec.values.scalars import misspelt

_NOT_NEEDED = (
    *("nsim", "seed", "cores", "ncores", "progress", "max_iter", "coarse_step", "algorithm", "output"),
    *("p1_grid", "p2_grid", "p_null_grid", "report_freq_type1", "compute_freq_t1e"),
)


class _Hint(NamedTuple):
    """What to write in place of a key, and the keys that this names."""

    text: str
    meant: tuple[str, ...] = ()


# The words of protocols and of other programs, by a pattern for the key.
_OTHER_WORDS = {
    "sides?|sided(ness)?|tails?|alternative|(one|two)_?(sided|tailed)": _Hint(
        "Say whether the test is one-sided or two-sided under hypotheses.test.", ("hypotheses.test",)
    ),
    "alpha|level|sig(nificance)?[_.]level": _Hint(
        "Give the level under targets.alpha, and say in hypotheses.test whether it is one-sided or "
        "two-sided. A design with design priors takes targets.freq_type1 or targets.type1 instead.",
        ("targets.alpha", "hypotheses.test", "targets.freq_type1", "targets.type1"),
    ),
    "(accrual|recruitment|enrol+ment)_rate|recruitment": _Hint(
        "Give the patients a month under timeline.accrual.", ("timeline.accrual",)
    ),
    "attrition|loss_to_follow_?up|drop_?out_rate": _Hint(
        "Give the share of patients lost under dropout.", ("dropout",)
    ),
    "(alpha|error)_spending|spending_function|sfu": _Hint(
        "Efficacy stops by a spending function go under spending.", ("spending",)
    ),
    "(primary_)?endpoint": _Hint(
        "Name it for the documents under protocol.endpoint.", ("protocol.endpoint",)
    ),
    "not_evaluable|overrun": _Hint("The plan of analysis goes under analysis.", ("analysis",)),
    "beta|type_?(2|ii)(_error)?": _Hint(
        "Give 1 minus the type-II error under targets.power.", ("targets.power",)
    ),
    "higher_is_better": _Hint(
        "Higher rates are better unless you write hypotheses.lower_is_better: true.",
        ("hypotheses.lower_is_better",),
    ),
    "(non|not|un)_?binding": _Hint("For non-binding futility stops write binding: false.", ("binding",)),
    "n[12]?|interim|final|(sample_)?size|n_(per_)?arm": _Hint(
        "Planned sizes go under looks, as cumulative totals over all arms, like looks: [20, 60].", ("looks",)
    ),
}
_OTHER_NUMBER_OF_ARMS = {
    True: "It has two arms: write rates: {control: 0.2, treatment: 0.4}, or choose a single-arm design.",
    False: "It has one arm: write p0 and p1, or choose a two-arm design for a randomised control.",
}
_RATE_KEYS = ("hypotheses.p0", "hypotheses.p1", "hypotheses.rates")


def _keys_of(design: str) -> dict[str, DeclaredKey]:
    model = model_of(design)
    return model.all_keys(model.requested())


def _r_hint(key: str, design: str, of_designs: Iterable[str]) -> _Hint | None:
    if key in _NOT_NEEDED:
        return _Hint("This argument of the R packages is not needed, as every figure is exact. Remove it.")
    matches = [
        (package, *ours.partition(", "))
        for each in of_designs
        for package, arguments in family_of(each).r_arguments.items()
        for names, ours in arguments.items()
        if key in names.lower().split()
    ]
    # Packages share some names. The design's own package comes first, and then one whose key it has.
    for package, ours, comma, how in matches:
        remedy = None if ours in _keys_of(design) else _of_other_designs(ours, design)
        if not remedy:
            return _Hint(f"{package}'s {key} goes under {ours} here{comma}{how}.", (ours,))
        if package in family_of(design).r_arguments:
            return _Hint(f"{package}'s {key} is {ours} here, which {design} does not use. {remedy}", (ours,))
    return None


def _of_other_designs(dotted: str, design: str) -> str | None:
    """Removing such a key would change the trial, so the hint leads to the designs that have it."""
    two_arms = model_of(design).two_arms
    if pointer := family_of(design).pointers.get(dotted):
        return pointer
    if dotted == "amendments":
        return "It has no boundary that could be adapted. Write a new spec, and run bfdesign report --amends."
    if dotted == "toxicity":
        return (
            "It is for single-arm designs. For one arm or cohort of this trial, use design: safety in a "
            "spec of its own."
        )
    if dotted in _RATE_KEYS:
        return _OTHER_NUMBER_OF_ARMS[two_arms]
    if not (owners := [other for other in DESIGNS if dotted in _keys_of(other)]):
        return None
    alike = [other for other in owners if model_of(other).two_arms == two_arms]
    which = "" if alike else f", with {'one arm' if two_arms else 'two arms'}"
    names = alike or owners
    shown = names if len(names) <= 4 else [*names[:3], "others"]
    return f"If the trial needs it, choose a design that has it{which}: {listed(shown, 'or')}."


def _elsewhere(key: str, design: str) -> list[str]:
    """The design's keys that this may be, but for the sections that are never guessed."""
    keys = _keys_of(design)
    optional = tuple(
        f"{name}." for name, entry in keys.items() if entry.section and entry.section.is_never_guessed
    )
    leaves = {dotted: dotted.rsplit(".", 1)[-1] for dotted in keys if not dotted.startswith(optional)}
    meant = misspelt(key, set(leaves.values()))
    return [dotted for dotted, leaf in leaves.items() if leaf == meant]


def unknown_key(path: KeyPath, value: object, design: str, neighbours: list[str]) -> Problem:
    key, dotted = str(path[-1]), ".".join(map(str, path))

    def unknown(hint: _Hint, where: str = "") -> Problem:
        return Problem(path, f"unknown key{where}. {hint.text}", meant=hint.meant)

    if path[:-1] == ("analysis",) and key in ("h0", "h1", *ARMS) and "priors" in _keys_of(design):
        return unknown(_Hint("The analysis priors go under priors.analysis.", ("priors.analysis",)), " here")
    if ":" in key:
        return unknown(_Hint("Put a space after the colon."))
    if dotted in _keys_of(design):
        return unknown(_Hint("Nest its parts in place of the dots, like search: {n_max: 100}.", (dotted,)))
    if message := not_offered(dotted) or not_offered(key) or not_offered(value):
        return Problem(path, message)
    if remedy := _of_other_designs(dotted, design):
        return Problem(path, f"{design} does not use this key. {remedy}", suits_another_design=True)
    if key in ARMS and "h1" in neighbours:
        like = f"{'.'.join(map(str, path[:-1]))}.h1.{key}"
        return unknown(_Hint(f"A prior belongs to a hypothesis, like {like}.", (like,)), " here")
    if hint := next((hint for words, hint in _OTHER_WORDS.items() if re.fullmatch(words, key)), None):
        return unknown(hint)
    if len(path) == 1 and (hint := _r_hint(key, design, [design])):
        return unknown(hint)
    if meant := misspelt(key, neighbours):
        return unknown(_Hint(f"Did you mean {meant}?", (meant,)))
    if moved := _elsewhere(key, design):
        return unknown(_Hint(f"Did you mean {listed(moved, 'or')}?", tuple(moved)), " here")
    return unknown(_r_hint(key, design, DESIGNS) or _Hint(f"The keys here are {listed(neighbours)}."))
