# The lung cancer trial of Kelter and Schnurr (2024) as a predictive probability design.
name: Lung cancer
design: predictive
hypotheses: {p0: 0.2, p1: 0.4}
priors: {analysis: [0.2, 0.8]}
looks: {first: 10, every: 1, last: 36}
targets: {power: 0.9, type1: 0.1}   # theta_t and theta_l are searched exhaustively
