# Kelter and Schnurr (2024), table 4, setting 2: the predictive evidence value design.
design: predictive
hypotheses: {p0: 0.2, p1: 0.4}
looks: {first: 9, every: 9, last: 36}
theta_t: 0.8 # The paper states no thresholds. The steps start as in its lung cancer example.
theta_l: 0.1
targets: {power: 0.9, type1: 0.1}
search: {method: four-step}
