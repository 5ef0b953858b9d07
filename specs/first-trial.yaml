# A randomised trial with one interim analysis, whose Bayes factor also holds frequentist error rates.
name: Drug X against standard care
design: two-arm-two-stage
hypotheses:
  test: BF+-                                # H0: no better than control; H1: better
  rates: {control: 0.2, treatment: 0.45}    # the response rates to detect
priors:
  design:                                   # for planning; the analysis priors are flat
    h1: {control: {mean: 0.2, ess: 40}, treatment: {mean: 0.45, ess: 40}}
k: 1/30                                     # efficacy is BF01 <= k
k_f: 3                                      # futility is BF01 >= k_f
targets: {freq_power: 0.8, freq_type1: 0.05}
search: {step: 2, objective: freq_en_h0}    # equal arms; fewest patients if the rates are equal
