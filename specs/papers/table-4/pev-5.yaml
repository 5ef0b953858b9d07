# Kelter and Schnurr (2024), table 4, setting 5: the predictive evidence value design.
design: predictive
hypotheses: {p0: 0.5, p1: 0.7}
looks: {first: 23, every: 4, last: 43}
theta_t: 0.8 # The paper states no thresholds. The steps start as in its lung cancer example.
theta_l: 0.1
targets: {power: 0.9, type1: 0.1}
search: {method: four-step}
