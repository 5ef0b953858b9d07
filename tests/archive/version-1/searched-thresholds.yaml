# The targets of riociguat.yaml, with both thresholds searched.
name: Riociguat in systemic sclerosis
design: two-arm-two-stage
hypotheses:
  test: BF+0
  rates: {control: 0.4, treatment: 0.6}
priors:
  design:
    h1: {control: [1, 3], treatment: [3, 1]}
k: auto
k_f: auto
targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
search: {interim_min: 20, n_max: 160}
