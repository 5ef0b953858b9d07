# About 1,000 patients an arm.
design: two-arm-precision
hypotheses: {rates: {control: 0.3, treatment: 0.45}}
targets: {half_width: 0.042}
