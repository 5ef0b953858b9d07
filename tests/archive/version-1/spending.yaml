# Barnard's test with two interim analyses for efficacy, by O'Brien–Fleming-type alpha spending.
design: two-arm-exact
hypotheses:
  test: one-sided
  rates: {control: 0.3, treatment: 0.55}
spending: obrien-fleming
looks: [40, 80, 120]
targets: {alpha: 0.025}
