"""Specs to start from: for `init`, for flags alone, and for people who come from R."""

from ...search.fixed_rates_wording import EXAMPLE_POINTS, EXAMPLE_STEP
from .spec import BayesFactorSpec, design_name

_TWO_ARMS = """\
hypotheses:
  test: BF+0                # H0: equal rates. H1: treatment is higher.
                            # BF+- is for H0: treatment is no better.
  # margin: -0.1            # with BF+-: non-inferiority by ten points
  rates: {control: 0.3, treatment: 0.6}   # true rates for freq_power
  # lower_is_better: true   # if the counts are adverse events (with BF+-)
"""
_SINGLE_ARM = f"""\
hypotheses:
  test: direction           # H0: the rate is p0 or less. H1: it is more.
{EXAMPLE_POINTS}"""
_BORROWING = """\
  # To borrow controls, change the test to BF+-, and add here, for example,
  # "analysis: {control: {studies: [11/45, 9/40], robust: 20%}}".
"""


def example(model: type[BayesFactorSpec]) -> str:
    two_arms, looks = model.two_arms, model.looks_taken
    keys = "allocation: {control: 1, treatment: 1}\n" if two_arms else ""
    search = EXAMPLE_STEP if two_arms and looks == 1 else ""
    if looks == 2:
        search = (
            f"  interim_min: {20 if two_arms else 10}           # minimum total sample size at the interim\n"
        )
        search += "  objective: en_h0          # minimise expected sample size under H0; or n_max\n"
    elif not looks:
        keys += "stop_for_efficacy: false    # true also allows early stopping for efficacy\n"
        search = "  fractions: [1/3, 2/3, 1]  # analyses, as fractions of the maximum sample size\n"
    return f"""{_TWO_ARMS if two_arms else _SINGLE_ARM}
priors:                     # Beta(a, b) is [a, b], or {{mean: 0.3, ess: 10}}
  design:                   # for planning; the analysis priors are flat
    h1: {"{control: [3, 7], treatment: [6, 4]}" if two_arms else "[4, 6]"}
{_BORROWING if two_arms else ""}
k: 1/10                     # efficacy is BF01 <= k
k_f: 3                      # futility is BF01 >= k_f
# posterior: {{efficacy: 0.975, futility: 0.2}}   # in their place{", for BF+-" if two_arms else ""}
{keys}
targets:                    # every target listed must be met
  power: 0.8                # averaged over the design prior
  freq_type1: 0.05          # one-sided with this test; halve a two-sided alpha
  # freq_power: 0.8         # at {"the true rates above" if two_arms else "p1"}

search:                     # or fix the sample sizes, like looks: {[60] if looks == 1 else [20, 60]}
  n_max: {500 if two_arms else 200}                # the largest total sample size to try
{search}"""


def plain_spec(two_arms: bool, has_margin: bool, lower_is_better: bool) -> dict[str, object]:
    test = "direction" if has_margin or not two_arms else "BF-0" if lower_is_better else "BF+0"
    return {"design": design_name(two_arms, 1), "hypotheses": {"test": test}, "k": "1/3", "k_f": "3"}


R_ARGUMENTS = {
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
    "delta": "hypotheses.margin",
    "gamma_eq": "posterior.efficacy",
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
    "n1_min": "search.interim_min, as a total",
    "n2_max nrange": "search.n_max, as a total",
    "n_step": "search.step",
    "grid_step": "search.step, which spaces the final size too, and not only the interim",
    "sustain_n": "search.sustain, but as sustain_n − 1 for the ROPE functions",
    "calibration_en": "search.objective",
    "n_total interim final": "looks",
}
