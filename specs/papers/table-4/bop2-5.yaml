# Kelter and Schnurr (2024), table 4, setting 5: BOP2.
design: bop2
hypotheses: {p0: 0.5, p1: 0.7}
looks: {first: 23, every: 4, last: 39}
targets: {type1: 0.1}
