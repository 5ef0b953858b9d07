# Kelter and Schnurr (2024), table 4, setting 7: BOP2.
design: bop2
hypotheses: {p0: 0.7, p1: 0.9}
looks: {first: 10, every: 5, last: 25}
targets: {type1: 0.1}
