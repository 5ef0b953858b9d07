"""Methods that people ask for and bfdesign does not have, each with the nearest that it has."""

import re

_NOT_OFFERED = {
    r"(response |outcome )?adaptive( randomi[sz]ation| allocation)?|rar|thompson( sampling)?": (
        "adaptive randomisation",
        "a fixed allocation, with treatments that stop for futility at interim analyses",
    ),
    r"(cochran )?armitage( test)?|(linear )?trend( test)?|jonckheere( terpstra)?|mcp ?mod|dose response": (
        "trend tests",
        "to test each dose against control, with treatments and fixed_sequence: true",
    ),
    r"(bonferroni )?holm('?s)?( procedure| bonferroni)?|hochberg|hommel|step (down|up)": (
        "Holm's procedure or other stepwise ones",
        "targets.familywise, which holds the family-wise error exactly, or fixed_sequence: true",
    ),
    r"strat(a|um|ified|ification|ify)( by| factors?| test)?|cmh|(cochran )?mantel haenszel( test)?": (
        "designs that decide by a stratified test",
        "analysis.strata, which supports the result of two arms with one, or design: basket for a decision "
        "in each stratum",
    ),
    r"equivalence( test)?|tost|bioequivalence": (
        "frequentist tests of equivalence",
        "hypotheses.test: equivalence in a Bayes factor design, where targets.freq_type1 holds the type-I "
        "error",
    ),
    r"hypotheses\.(odds )?ratio|(risk|rate) ratio|relative risk|rr|ratio margin|margin ratio": (
        "a margin on the ratio of the rates",
        "hypotheses.margin, which is a difference in rates: a ratio of 0.8 at a control rate of 0.5 is −0.1",
    ),
    r"continuous|t test|mean difference|effect size|standard deviation|sigma|ancova": (
        "continuous endpoints",
        "a binary one, such as an improvement by at least some amount",
    ),
    r"(overall )?survival|time to event|hazard( ratio)?|hr|log ?rank( test)?|cox|median (os|pfs|survival)": (
        "survival endpoints",
        "a binary one, such as being alive and free of progression at six months",
    ),
}


def not_offered(written: object) -> str | None:
    """What to say if a key or a value names one of these methods."""
    if not isinstance(written, str):
        return None
    words = re.sub(r"[\s_–-]+", " ", written[:100].lower()).strip()
    for pattern, (method, nearest) in _NOT_OFFERED.items():
        if re.fullmatch(pattern, words):
            return f"bfdesign does not offer {method}. The nearest is {nearest}."
    return None
