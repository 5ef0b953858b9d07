"""The one table of the figures that describe a trial, and how a figure is written."""

from dataclasses import dataclass, replace

from .wording import number, probability


@dataclass(frozen=True)
class Figure:
    """Its names may hold {sides}, {futility}, {rejection} or {inconclusive}, for a design's own words.

    A figure of one rule is the attribute `ending` of its `Endings` in the scenario `under`.
    """

    # Its name in a table or on an axis.
    label: str = ""
    under: str = ""
    ending: str = ""
    # Whether its target is a minimum.
    more_is_better: bool = False
    # Its decimal places, if it is a number of patients or of months and not a probability.
    places: int | None = None
    # What a protocol calls its target, and what a sentence calls the figure if that differs.
    as_target: str = ""
    in_prose: str = ""


_OVER_THE_PRIORS = {
    "power": Figure("Power", "h1", "rejection", more_is_better=True, as_target="power"),
    "type1": Figure("Type-I error ({sides})", "h0", "rejection", as_target="type-I error ({sides})"),
    "ce_h0": Figure(
        "P(compelling evidence for H0)",
        "h0",
        "compelling",
        more_is_better=True,
        as_target="probability of compelling evidence for H0",
    ),
    "pet_h0": Figure(under="h0", ending="early_stop"),
    "pet_h1": Figure(under="h1", ending="early_stop"),
    "en_h0": Figure("Expected sample size under H0", "h0", "expected_size", places=1),
    "en_h1": Figure("Expected sample size under H1", "h1", "expected_size", places=1),
    "sd_n_h0": Figure("SD of sample size under H0", "h0", "size_deviation", places=1),
    "sd_n_h1": Figure("SD of sample size under H1", "h1", "size_deviation", places=1),
    "early_futility_h0": Figure("P(early {futility}) under H0", "h0", "early_futility"),
    "early_futility_h1": Figure("P(early {futility}) under H1", "h1", "early_futility"),
    "early_efficacy_h0": Figure("P(early {rejection}) under H0", "h0", "early_rejection"),
    "early_efficacy_h1": Figure("P(early {rejection}) under H1", "h1", "early_rejection"),
    "inconclusive_h0": Figure("P({inconclusive}) under H0", "h0", "undecided"),
    "inconclusive_h1": Figure("P({inconclusive}) under H1", "h1", "undecided"),
    "type1_nonbinding": Figure("  if {futility} is non-binding", "h0", "rejection"),
}
_AT_FIXED_RATES = {
    f"freq_{name}": replace(each, under=f"freq_{each.under}") for name, each in _OVER_THE_PRIORS.items()
}
# The names of a rule's operating characteristics.
OF_A_RULE = (*_OVER_THE_PRIORS, *_AT_FIXED_RATES)

OF_THE_WHOLE_TRIAL = {
    "n_max": Figure("Patients in the whole trial", places=0),
    "familywise": Figure("Family-wise error", as_target="family-wise error"),
    "selection": Figure(
        "Probability of correct selection", more_is_better=True, as_target="probability of correct selection"
    ),
    "power_alone": Figure(
        "Power if only that cohort works", more_is_better=True, as_target="power of a cohort that alone works"
    ),
    "type1_among_working": Figure(
        "Type-I error if the others work", as_target="type-I error among working cohorts"
    ),
}
_OF_TOXICITY = {
    "false_stop": Figure(as_target="probability of a false stop for toxicity"),
    "true_stop": Figure(),
    "joint_power": Figure(
        "Power with toxicity stops", more_is_better=True, as_target="power with the stops for toxicity"
    ),
    "type1_toxicity": Figure(as_target="probability of success at the unacceptable toxicity rate"),
}
OF_AN_INTERVAL = {
    "half_width": Figure("Half-width as planned", as_target="half-width"),
    "expected_half_width": Figure("Expected half-width"),
    "probability": Figure(
        "P(half-width within target)", more_is_better=True, as_target="probability of that half-width"
    ),
    "coverage": Figure("Coverage", as_target="coverage"),
}
_OF_TWO_ENDPOINTS = {
    "type1_any_association": Figure("Type-I error at any association"),
    "power_both": Figure("Power if both work"),
}
_EXPECTED_TIMES = {
    f"{kind}{name}_{under}": Figure(f"Expected {what} under {under.upper()}", places=1)
    for kind in ("", "freq_")
    for name, what in (("months", "months"), ("enrolled", "enrolment"))
    for under in ("h0", "h1")
}

FIGURES = {
    **_OVER_THE_PRIORS,
    **_AT_FIXED_RATES,
    "freq_power": replace(
        _AT_FIXED_RATES["freq_power"], as_target="frequentist power", in_prose="power at the fixed rates"
    ),
    "freq_type1": replace(
        _AT_FIXED_RATES["freq_type1"],
        as_target="frequentist type-I error ({sides})",
        in_prose="maximum type-I error ({sides})",
    ),
    # The larger of inconclusive_h0 and inconclusive_h1.
    "inconclusive": Figure(
        as_target='probability of the conclusion "consider"', in_prose="probability of consider"
    ),
    **OF_THE_WHOLE_TRIAL,
    **_OF_TOXICITY,
    **OF_AN_INTERVAL,
    **_OF_TWO_ENDPOINTS,
    "months": Figure("Months to the final analysis", places=1),
    **_EXPECTED_TIMES,
    "simulated_trials": Figure(places=0),
}


def figure(name: str, value: float | None, target: float | None = None) -> str:
    """A figure's value as text. One that just misses its target gets the digits that show it."""
    if value is None:
        return "–"
    if (places := FIGURES[name].places) is not None:
        return f"{value:.{places}f}"
    places = 4
    if target is not None and (value < target if FIGURES[name].more_is_better else value > target):
        places = next((more for more in range(4, 10) if round(value, more) != round(target, more)), 4)
    return probability(value, places)


def bound(name: str, target: float) -> str:
    """A target with its direction: ≥ 0.80."""
    written = f"{target:.2f}" if round(target, 2) == target else number(target)
    if len(written) > 12:  # It was computed, like Šidák's level.
        written = f"{target:.4g}"
    return f"{'≥' if FIGURES[name].more_is_better else '≤'} {written}"
