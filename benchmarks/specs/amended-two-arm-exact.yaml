# An exact two-stage test that is extended to about 400 patients.
design: two-arm-exact
hypotheses:
  rates: {control: 0.3, treatment: 0.45}
looks: [100, 300]
targets: {type1: 0.05, power: 0.8}
amendments:
  - at: 120
    reason: A smaller effect is now of interest.
    hypotheses:
      rates: {control: 0.3, treatment: 0.435}
    targets: {power: 0.8}
