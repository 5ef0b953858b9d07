# Kelter and Schnurr (2024), table 3: Simon's optimal design.
design: simon
hypotheses: {p0: 0.6, p1: 0.8}
targets: {power: 0.8, type1: 0.05}
search: {n_max: 50}
