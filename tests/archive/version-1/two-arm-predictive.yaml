# The two-arm example of the R package ppseq, with both thresholds searched.
name: Predictive monitoring in two arms
design: two-arm-predictive
hypotheses:
  rates: {control: 0.1, treatment: 0.25}
  control_range: [0.1, 0.1]
priors:
  analysis: [0.5, 0.5]
looks: {first: 20, every: 20, last: 100}
targets: {power: 0.7, type1: 0.1}
