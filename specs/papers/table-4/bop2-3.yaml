# Kelter and Schnurr (2024), table 4, setting 3: BOP2.
design: bop2
hypotheses: {p0: 0.3, p1: 0.5}
looks: {first: 15, every: 9, last: 42}
targets: {type1: 0.1}
