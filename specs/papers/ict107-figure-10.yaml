# Kelter (2026), two-arm power, figure 10: figure 9 with the trial's own allocation.
design: two-arm-one-stage
hypotheses: {test: BF+-, rates: {control: 0.3, treatment: 0.6}}
allocation: {control: 1, treatment: 2}
k: 1/30
k_f: 30
priors:
  design:
    h0: {control: [2, 1], treatment: [1, 2]}
    h1: {control: [1, 2], treatment: [2, 1]}
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
search: {sustain: 0, n_max: 100} # The paper's sizes are the first that meet a target.
