# The two-sided exact binomial test.
design: single-stage
hypotheses: {test: two-sided, p0: 0.45, p1: 0.75}
targets: {alpha: 0.05, power: 0.9}
