# The difference from control, to within 25 points in nine trials of ten.
name: A difference to within 25 points
design: two-arm-precision
hypotheses: {rates: {control: 0.2, treatment: 0.4}}
allocation: {control: 1, treatment: 2}
targets: {half_width: 0.25, probability: 0.9}
