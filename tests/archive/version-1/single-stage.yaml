# The smallest exact binomial test.
name: Lung cancer
design: single-stage
hypotheses: {p0: 0.2, p1: 0.4}
targets: {power: 0.9, type1: 0.1}
