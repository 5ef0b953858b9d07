# Kelter and Schnurr (2024), table 4, setting 6: BOP2.
design: bop2
hypotheses: {p0: 0.6, p1: 0.8}
looks: {first: 16, every: 10, last: 36}
targets: {type1: 0.1}
search: {grid: {lambda: {first: 0.8, every: 0.005, last: 0.95}}} # The default steps of 0.01 pass over it.
