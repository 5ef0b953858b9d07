"""What to say about a key that does not belong."""

from ..spec.fields import Entry, Section
from ..spec.models import MODELS
from ..spec.reading.source import KeyPath
from ..spec.values.scalars import nearest
from ..wording import listed

# The arguments of the R packages, and our key for each.
R_ARGUMENTS = {
    "bfbin2arm": {
        "a_0_a b_0_a": "priors.analysis.h0",
        "a_1_a b_1_a": "priors.analysis.h1.control",
        "a_2_a b_2_a": "priors.analysis.h1.treatment",
        "a_0_d b_0_d": "priors.design.h0",
        "a_1_d b_1_d": "priors.design.h1.control",
        "a_2_d b_2_d": "priors.design.h1.treatment",
        "a_1_a_Hminus b_1_a_Hminus": "priors.analysis.h0.control",
        "a_2_a_Hminus b_2_a_Hminus": "priors.analysis.h0.treatment",
        "a_1_d_Hminus b_1_d_Hminus": "priors.design.h0.control",
        "a_2_d_Hminus b_2_d_Hminus": "priors.design.h0.treatment",
        "a0 b0": "priors.analysis.h0",
        "a1 b1": "priors.analysis.h1",
        "da0 db0": "priors.design.h0",
        "da1 db1": "priors.design.h1",
        "type": "hypotheses.test",
        "dp": "hypotheses.p1",
        "p1_power p1_en_h0": "hypotheses.rates.control",
        "p2_power": "hypotheses.rates.treatment",
        "alloc1": "allocation.control",
        "alloc2": "allocation.treatment",
        "target_power": "targets.power",
        "target_type1 alpha": "targets.type1",
        "target_ce_h0 pce_H0": "targets.ce_h0",
        "target_freq_power": "targets.freq_power",
        "target_freq_type1": "targets.freq_type1",
        "calibration": "targets",
        "n1_min": "search.interim_min",
        "n2_max nrange": "search.n_max",
        "n_step grid_step": "search.step",
        "sustain_n": "search.sustain",
        "calibration_en": "search.objective",
        "n_total interim final": "looks",
    },
    "brada": {
        "a0 b0": "priors.analysis",
        "nInit": "looks.first",
        "batchsize": "looks.every",
        "Nmax": "looks.last",
        "p_true": "hypotheses.p1",
        "refFunc shape1 shape2": "reference",
    },
    "clinfun": {
        "pu": "hypotheses.p0",
        "pa": "hypotheses.p1",
        "ep1": "targets.type1",
        "ep2": "targets.power",
        "nmax": "search.n_max",
    },
}
CONVERSIONS = {"ep2": "as 1 − ep2", "n1_min": "as a total", "n2_max": "as a total"}
_NOT_NEEDED = (
    *("nsim", "seed", "cores", "ncores", "progress", "max_iter", "coarse_step", "algorithm", "output"),
    *("p1_grid", "p2_grid", "p_null_grid", "p2_en_h0", "report_freq_type1", "compute_freq_t1e"),
)
_PEERS = {"predictive": "brada", "simon": "clinfun"}
_COUNTERPARTS = {"hypotheses.p0": "rates", "hypotheses.p1": "rates", "hypotheses.rates": "p1"}


def all_keys(model: type[Section], design: str, prefix: str = "") -> dict[str, Entry]:
    """Every key of a design, by its dotted path."""
    found = {}
    for name, entry in model.entries(design).items():
        found[prefix + name] = entry
        if entry.section:
            found |= all_keys(entry.section, design, f"{prefix}{name}.")
    return found


def _r_hint(key: str, design: str) -> str | None:
    if key in _NOT_NEEDED:
        return (
            "unknown key. This argument of the R packages is not needed, as every figure is exact. Remove it."
        )
    own = "clinfun" if key == "nmax" and design != "predictive" else _PEERS.get(design, "bfbin2arm")
    for package in sorted(R_ARGUMENTS, key=lambda package: package != own):
        for names, ours in R_ARGUMENTS[package].items():
            if key in names.lower().split():
                how = f", {CONVERSIONS[key]}" if key in CONVERSIONS else ""
                how += "; for two arms, hypotheses.rates" if key == "dp" and design.startswith("two") else ""
                return f"unknown key. {package}'s {key} goes under {ours} here{how}."
    return None


def unknown_key(path: KeyPath, design: str, neighbours: list[str]) -> str:
    key, dotted = str(path[-1]), ".".join(map(str, path))
    ours, close = all_keys(MODELS[design], design), nearest(key, neighbours)
    if ":" in key:
        return "unknown key. Put a space after the colon."
    if dotted in ours:
        return "unknown key. Nest its parts in place of the dots, like search: {n_max: 100}."
    if others := [other for other, model in MODELS.items() if dotted in all_keys(model, other)]:
        instead = _COUNTERPARTS.get(dotted, close)
        owners = f"; it is for {listed(others)}" if len(others) <= 4 else ""
        remedy = f"Did you mean {instead}?" if instead else "Remove it."
        return f"{design} does not use this key{owners}. {remedy}"
    if moved := [other for other in ours if other.rsplit(".", 1)[-1] == key]:
        return f"unknown key here. Did you mean {listed(moved, 'or')}?"
    if hint := _r_hint(key, design):
        return hint
    leaves = {other.rsplit(".", 1)[-1]: other for other in ours}
    if guess := close or leaves.get(nearest(key, leaves) or ""):
        return f"unknown key. Did you mean {guess}?"
    return f"unknown key. The keys here are {listed(neighbours)}."
