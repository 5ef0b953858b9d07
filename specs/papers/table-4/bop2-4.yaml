# Kelter and Schnurr (2024), table 4, setting 4: BOP2.
design: bop2
hypotheses: {p0: 0.4, p1: 0.6}
looks: {first: 21, every: 5, last: 41}
targets: {type1: 0.1}
