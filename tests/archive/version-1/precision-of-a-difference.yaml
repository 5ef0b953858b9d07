# A difference between unequal arms, estimated with Newcombe's limits.
design: two-arm-precision
hypotheses: {rates: {control: 0.2, treatment: 0.45}}
allocation: {control: 1, treatment: 2}
interval: newcombe
targets: {half_width: 0.25}
