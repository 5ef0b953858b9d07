# Futility and efficacy stops after every five patients, with the least expected size under H0.
name: Ten against thirty per cent
design: optimal-boundary
hypotheses: {p0: 0.1, p1: 0.3}
looks: {first: 5, every: 5, last: 35}
stop_for_efficacy: true
targets: {type1: 0.05, power: 0.85}
