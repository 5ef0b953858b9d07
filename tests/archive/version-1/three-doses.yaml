# Three doses against one control arm, with the threshold chosen to hold the family-wise error.
name: Three doses
design: two-arm-one-stage
treatments: [low, middle, high]
hypotheses:
  test: BF+-
  rates: {control: 0.2, treatment: 0.5}
k: auto
targets: {familywise: 0.1, freq_power: 0.8}
scenarios:
  - [0.3, 0.4, 0.5]
