# Two doses side by side. Each can stop for futility or toxicity, and one that succeeds is selected.
name: Dose optimisation
design: single-arm-sequential
treatments: [low, high]
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
k: 1/30
k_f: 3
looks: [15, 35]
toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1}
lead: 3                                       # a lead of fewer responders is a close call
scenarios:
  - {rates: [0.25, 0.45], toxicity: [0.1, 0.2]}   # only the high dose is active enough
  - {rates: [0.4, 0.45], toxicity: [0.15, 0.4]}   # the high dose is too toxic
  - {rates: [0.4, 0.4], toxicity: [0.1, 0.25]}    # the response has reached a plateau
