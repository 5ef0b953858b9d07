# Kelter and Schnurr (2024), table 3: Simon's minimax design.
design: simon
hypotheses: {p0: 0.6, p1: 0.8}
targets: {power: 0.8, type1: 0.05}
search: {objective: n_max, n_max: 50}
