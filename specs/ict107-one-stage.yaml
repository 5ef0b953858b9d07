# The ICT-107 trial of Kelter (2026), held to Bayesian and frequentist targets at once.
name: ICT-107 in glioblastoma
design: two-arm-one-stage
hypotheses:
  test: BF+-                                # H0: treatment is no better; H1: it is better
  rates: {control: 0.3, treatment: 0.6}
priors:
  design:
    h0: {control: [2, 1], treatment: [1, 2]}
    h1: {control: [1, 2], treatment: [2, 1]}
k: 1/30
k_f: 30
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8, freq_type1: 0.05}
search: {n_max: 120, sustain: 0}            # the first size that will do
