# The futility boundary that expects the fewest patients under p0 at these looks.
name: Tongue cancer
design: optimal-boundary
hypotheses: {p0: 0.6, p1: 0.8}
looks: [11, 19, 27, 35, 43]
targets: {power: 0.8, type1: 0.05}
