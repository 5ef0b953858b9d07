"""What to say about a key that does not belong."""

from ..designs.registry import DESIGNS, family_of, model_of
from ..spec.fields import Entry
from ..spec.reading.source import KeyPath
from ..spec.values.compounds import ARMS
from ..spec.values.scalars import nearest
from ..wording import listed

_NOT_NEEDED = (
    *("nsim", "seed", "cores", "ncores", "progress", "max_iter", "coarse_step", "algorithm", "output"),
    *("p1_grid", "p2_grid", "p_null_grid", "p2_en_h0", "report_freq_type1", "compute_freq_t1e"),
)
_COUNTERPARTS = {"hypotheses.p0": "rates", "hypotheses.p1": "rates", "hypotheses.rates": "p1"}


def _keys_of(design: str) -> dict[str, Entry]:
    model = model_of(design)
    return model.all_keys(model.requested())


def _r_hint(key: str, design: str) -> str | None:
    if key in _NOT_NEEDED:
        return (
            "unknown key. This argument of the R packages is not needed, as every figure is exact. Remove it."
        )
    matches = [
        (package, *ours.partition(", "))
        for each in (design, *DESIGNS)
        for package, arguments in family_of(each).r_arguments.items()
        for names, ours in arguments.items()
        if key in names.lower().split()
    ]
    if not matches:
        return None
    # Packages share some names. The design's own package comes first, and then one whose key it has.
    own, keys = family_of(design).r_arguments, _keys_of(design)
    package, ours, comma, how = min(matches, key=lambda match: (match[0] not in own, match[1] not in keys))
    two_arms = "; for two arms, hypotheses.rates" if ours == "hypotheses.p1" and ours not in keys else ""
    return f"unknown key. {package}'s {key} goes under {ours} here{comma}{how}{two_arms}."


def unknown_key(path: KeyPath, design: str, neighbours: list[str]) -> str:
    key, dotted = str(path[-1]), ".".join(map(str, path))
    ours, close = _keys_of(design), nearest(key, neighbours)
    if ":" in key:
        return "unknown key. Put a space after the colon."
    if dotted in ours:
        return "unknown key. Nest its parts in place of the dots, like search: {n_max: 100}."
    if dotted == "toxicity":
        return (
            f"{design} does not use this key; it is for single-arm designs. For one arm of this trial, "
            "use design: safety in a spec of its own."
        )
    if pointer := family_of(design).pointers.get(dotted):
        return f"{design} does not use this key. {pointer}"
    if others := [other for other in DESIGNS if dotted in _keys_of(other)]:
        instead = _COUNTERPARTS.get(dotted, close)
        owners = f"; it is for {listed(others if len(others) <= 4 else [*others[:3], 'others'])}"
        remedy = f"Did you mean {instead}?" if instead else "Remove it."
        return f"{design} does not use this key{owners}. {remedy}"
    if key in ARMS and "h1" in neighbours:
        return (
            "unknown key here. A prior belongs to a hypothesis, "
            f"like {'.'.join(map(str, path[:-1]))}.h1.{key}."
        )
    if moved := [other for other in ours if other.rsplit(".", 1)[-1] == key]:
        return f"unknown key here. Did you mean {listed(moved, 'or')}?"
    if hint := _r_hint(key, design):
        return hint
    leaves = {other.rsplit(".", 1)[-1]: other for other in ours}
    if guess := close or leaves.get(nearest(key, leaves) or ""):
        return f"unknown key. Did you mean {guess}?"
    return f"unknown key. The keys here are {listed(neighbours)}."
