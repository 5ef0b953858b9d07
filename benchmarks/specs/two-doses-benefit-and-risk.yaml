design: single-arm-sequential
treatments: [200 mg, 400 mg]
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
k: 1/30
k_f: 3
looks: [20, 50]
toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1, cost: 0.6, looks: {first: 1, every: 1}}
lead: 3
prefer: first
