# Kelter and Schnurr (2024), table 2: the predictive evidence value design, with the paper's thresholds.
design: predictive
hypotheses: {p0: 0.2, p1: 0.4}
priors: {analysis: [0.2, 0.8]}
looks: {first: 10, every: 1, last: 36}
theta_t: 0.8
theta_l: 0.01
nu: 1.3
