# Kelter and Schnurr (2024), table 4: the CPP and PP rows. Flags give the rates and looks of each.
design: predictive
hypotheses: {p0: 0.1, p1: 0.3}
looks: {first: 10, every: 5, last: 25}
theta_t: 0.9 # The paper states no thresholds; these come close to its figures.
theta_l: 0.001
