# Kelter and Schnurr (2024), table 4, setting 1: BOP2.
design: bop2
hypotheses: {p0: 0.1, p1: 0.3}
looks: {first: 10, every: 5, last: 25}
targets: {type1: 0.1}
