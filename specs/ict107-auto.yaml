# The ICT-107 trial with the threshold chosen, in place of trying 1/3, 1/10 and 1/30.
name: ICT-107 in glioblastoma
design: two-arm-one-stage
hypotheses:
  test: BF+-                                # H0: treatment is no better; H1: it is better
  rates: {control: 0.3, treatment: 0.6}
priors:
  design:
    h0: {control: [2, 1], treatment: [1, 2]}
    h1: {control: [1, 2], treatment: [2, 1]}
k: auto                                     # the least strict k that holds the type-I target
targets: {power: 0.8, freq_type1: 0.05}
search: {n_max: 120}
