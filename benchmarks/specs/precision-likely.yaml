# About 300 patients an arm.
design: two-arm-precision
hypotheses: {rates: {control: 0.1, treatment: 0.2}}
targets: {half_width: 0.06, probability: 0.9}
