# Kelter and Schnurr (2024), table 3: the predictive probability design.
design: predictive
hypotheses: {p0: 0.6, p1: 0.8}
priors: {analysis: [0.6, 0.4]} # The paper states none; this one is centred on p0, as for lung cancer.
looks: {first: 10, every: 1, last: 43}
theta_t: 0.96 # The paper states no thresholds; these come close to its figures.
theta_l: 0.001
