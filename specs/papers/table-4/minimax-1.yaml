# Kelter and Schnurr (2024), table 4, setting 1: Simon's minimax design.
design: simon
hypotheses: {p0: 0.1, p1: 0.3}
targets: {power: 0.9, type1: 0.1}
search: {objective: n_max, n_max: 50}
