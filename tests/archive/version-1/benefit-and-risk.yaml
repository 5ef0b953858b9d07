design: simon
treatments: [low, high]
hypotheses: {p0: 0.2, p1: 0.45}
targets: {type1: 0.1, power: 0.8}
toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1, cost: 0.6}
lead: 2
prefer: first
