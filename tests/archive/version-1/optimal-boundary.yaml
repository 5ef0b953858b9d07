# The futility boundary that expects the fewest patients under p0 at these looks.
name: Lung cancer
design: optimal-boundary
hypotheses: {p0: 0.2, p1: 0.4}
looks: [9, 18, 27, 36]
targets: {power: 0.9, type1: 0.1}
