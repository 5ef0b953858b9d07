# The endpoint is a complication, so the counts are events and fewer are better.
name: Preventing a complication
design: single-arm-two-stage
hypotheses: {test: direction, p0: 0.35, p1: 0.15, lower_is_better: true}
priors:
  design: {h1: {mean: 0.15, ess: 20}}       # priors are on the event rate
posterior: {efficacy: 0.95, futility: 0.4}
targets: {freq_power: 0.8, freq_type1: 0.05}
