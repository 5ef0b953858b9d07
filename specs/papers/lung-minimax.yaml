# Kelter and Schnurr (2024), table 2: Simon's minimax design.
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {power: 0.9, type1: 0.1}
search: {objective: n_max, n_max: 50}
