# Kelter and Schnurr (2024), table 2: BOP2, with the most power that the type-I target allows.
design: bop2
hypotheses: {p0: 0.2, p1: 0.4}
looks: {first: 10, every: 1, last: 36}
targets: {type1: 0.1}
