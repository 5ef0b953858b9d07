# Kelter and Schnurr (2024), table 3: BOP2, with the most power that the type-I target allows.
design: bop2
hypotheses: {p0: 0.6, p1: 0.8}
looks: {first: 10, every: 1, last: 43}
targets: {type1: 0.05}
