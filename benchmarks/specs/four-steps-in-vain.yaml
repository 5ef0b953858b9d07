design: predictive
hypotheses: {p0: 0.2, p1: 0.25}
looks: {first: 10, every: 1, last: 36}
theta_t: 0.8
theta_l: 0.1
targets: {power: 0.9, type1: 0.05}
search: {method: four-step}
