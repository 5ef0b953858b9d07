# A Bayes factor design with a look after every patient, extended for a smaller effect.
design: single-arm-sequential
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
k: 1/100
k_f: 10
stop_for_efficacy: true
looks: {first: 10, every: 1, last: 50}
targets: {freq_type1: 0.05}
amendments:
  - at: 21
    reason: A smaller effect is now of interest.
    hypotheses: {p1: 0.31}
    targets: {freq_power: 0.7}
