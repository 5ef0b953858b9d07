# Three equally spaced looks that may stop either way, with a stricter k early on.
name: Riociguat in systemic sclerosis
design: two-arm-sequential
hypotheses:
  test: BF+0                                # H0: equal rates; H1: treatment is higher
  rates: {control: 0.4, treatment: 0.6}     # true rates for the frequentist figures
priors:
  design:                                   # for planning; the analysis priors are flat
    h1: {control: [1, 3], treatment: [3, 1]}
k: [1/100, 1/30, 1/10]                      # one per look
k_f: 3                                      # futility is BF01 >= k_f
stop_for_efficacy: true
targets: {power: 0.8, type1: 0.025}
search: {fractions: [1/3, 2/3, 1]}
