# Kelter and Schnurr (2024), figures 3 to 5: the four steps of the calibration.
design: predictive
hypotheses: {p0: 0.2, p1: 0.4}
priors: {analysis: [0.2, 0.8]}
looks: {first: 10, every: 1, last: 36}
theta_t: 0.8 # The steps start from these two thresholds.
theta_l: 0.1
targets: {power: 0.9, type1: 0.1}
search: {method: four-step}
