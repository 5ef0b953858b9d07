# Kelter and Schnurr (2024), table 3: the predictive evidence value design, with the paper's thresholds.
design: predictive
hypotheses: {p0: 0.6, p1: 0.8}
priors: {analysis: [0.6, 0.4]} # The paper states none; this one is centred on p0, as for lung cancer.
looks: {first: 11, every: 1, last: 43} # The text and table 6 start at 11, and table 3 at 10.
theta_t: 0.9
theta_l: 0.07
nu: 1.6
