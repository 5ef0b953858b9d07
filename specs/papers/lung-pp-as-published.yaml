# Kelter and Schnurr (2024), table 2: the predictive probability design.
design: predictive
hypotheses: {p0: 0.2, p1: 0.4}
priors: {analysis: [0.2, 0.8]}
looks: {first: 10, every: 1, last: 36}
theta_t: 0.922
theta_l: 0.001
