# The predictive evidence value design of Kelter and Schnurr (2024), with their thresholds.
name: Tongue cancer
design: predictive
hypotheses: {p0: 0.6, p1: 0.8}
priors: {analysis: [0.6, 0.4]}
looks: {first: 10, every: 1, last: 43}
theta_t: 0.9
theta_l: 0.07
nu: 1.6
targets: {power: 0.8, type1: 0.05}
