# Superiority by ten points, not just by any amount.
name: Better by ten points
design: two-arm-one-stage
hypotheses:
  test: BF+-
  margin: 0.1
  rates: {control: 0.3, treatment: 0.6}
priors:
  design:
    h1: {control: [1, 2], treatment: [2, 1]}
k: 1/10
targets: {power: 0.85, type1: 0.025}
