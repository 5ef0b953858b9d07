# An exact test of non-inferiority, by the Farrington–Manning score.
design: two-arm-exact
hypotheses: {test: one-sided, margin: -0.2, rates: {control: 0.7, treatment: 0.75}}
targets: {alpha: 0.05, power: 0.8}
