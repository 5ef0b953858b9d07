# A randomised trial that is extended to about 400 patients.
design: two-arm-two-stage
hypotheses:
  test: BF+-
  rates: {control: 0.3, treatment: 0.45}
k: 1/30
k_f: 3
looks: [100, 300]
targets: {freq_type1: 0.03}
amendments:
  - at: 120
    reason: A smaller effect is now of interest.
    hypotheses:
      rates: {control: 0.3, treatment: 0.433}
    targets: {freq_power: 0.8}
