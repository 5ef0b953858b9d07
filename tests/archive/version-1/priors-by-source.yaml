# Priors stated by where they come from, and the names that the documents use.
design: two-arm-one-stage
hypotheses:
  test: BF+-
  rates: {control: 0.25, treatment: 0.5}
  control_range: [0.15, 0.35]
priors:
  analysis:
    control: {studies: {Alpha: 11/45, Beta: 9/40, Gamma: 20/71}, robust: 20%}
  design:
    h1:
      control: {study: 20/71, discount: 0.5}
      treatment: {interval: [0.3, 0.6]}
k: 1/30
looks: [{control: 14, treatment: 28}]
protocol: {id: ONC-21, version: "2.0", date: 2026-03-01, endpoint: objective response, treatment: drug X, control: placebo}
