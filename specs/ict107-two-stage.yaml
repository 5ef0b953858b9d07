# The ICT-107 trial with two treated patients per control and a futility look.
name: ICT-107 in glioblastoma
design: two-arm-two-stage
hypotheses:
  test: BF+-                                # H0: treatment is no better; H1: it is better
  rates: {control: 0.3, treatment: 0.6}
priors:
  design:
    h0: {control: [2, 1], treatment: [1, 2]}
    h1: {control: [1, 2], treatment: [2, 1]}
k: 1/30
k_f: 3
allocation: {control: 1, treatment: 2}
targets: {power: 0.8, freq_type1: 0.05}     # the papers' hybrid calibration
search: {interim_min: 15, n_max: 150}
