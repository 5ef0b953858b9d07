# The tongue cancer trial of Kelter and Schnurr (2024) as a predictive probability design.
name: Tongue cancer
design: predictive
hypotheses: {p0: 0.6, p1: 0.8}
priors: {analysis: [0.6, 0.4]}
looks: {first: 10, every: 1, last: 43}
targets: {power: 0.8, type1: 0.05}   # theta_t and theta_l are searched exhaustively
