# Kelter and Schnurr (2024), figures 6 to 8: the four steps of the calibration.
design: predictive
hypotheses: {p0: 0.6, p1: 0.8}
priors: {analysis: [0.6, 0.4]} # The paper states none; this one is centred on p0, as for lung cancer.
looks: {first: 11, every: 1, last: 43} # The text and table 6 start at 11, and table 3 at 10.
theta_t: 0.9 # The steps start from these two thresholds.
theta_l: 0.1
targets: {power: 0.8, type1: 0.05}
search: {method: four-step}
