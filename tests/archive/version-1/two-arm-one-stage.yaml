# The riociguat trial with no interim look, from bfbin2arm's two-arm vignette.
name: Riociguat in systemic sclerosis
design: two-arm-one-stage
hypotheses:
  test: BF+0                                # H0: equal rates; H1: treatment is higher
  rates: {control: 0.4, treatment: 0.6}     # true rates for the frequentist figures
priors:
  design:                                   # for planning; the analysis priors are flat
    h1: {control: [1, 3], treatment: [3, 1]}
k: 1/10                                     # efficacy is BF01 <= k
k_f: 3                                      # futility is BF01 >= k_f
targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
search: {n_min: 10, n_max: 160}
