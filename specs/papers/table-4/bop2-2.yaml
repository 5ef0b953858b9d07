# Kelter and Schnurr (2024), table 4, setting 2: BOP2.
design: bop2
hypotheses: {p0: 0.2, p1: 0.4}
looks: {first: 9, every: 9, last: 36}
targets: {type1: 0.1}
