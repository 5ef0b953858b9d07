# Controls borrowed from three studies, and a plan that rests on a clinician's belief (docs/borrowing.md).
design: two-arm-one-stage
hypotheses:
  test: BF+-
  rates: {control: 0.25, treatment: 0.5}
  control_range: [0.15, 0.35]
priors:
  analysis:                 # one prior for both hypotheses; the treatment's stays flat
    control:
      studies: {Alpha: 11/45, Beta: 9/40, Gamma: 20/71}
      robust: 20%
  design:                   # for planning only
    h1:
      control: {interval: [0.15, 0.35]}
      treatment: {interval: [0.3, 0.6]}
k: 1/30
looks: [{control: 27, treatment: 55}]
