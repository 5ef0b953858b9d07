design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {type1: 0.1, power: 0.9}
amendments:
  - at: 21
    reason: A smaller effect is now of interest.
    hypotheses: {p1: 0.36}
    targets: {power: 0.9}
    responders: 6
