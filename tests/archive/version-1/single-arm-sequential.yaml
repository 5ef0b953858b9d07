# A look after every patient from the tenth. Everything is fixed, so it is only evaluated.
name: Lung cancer
design: single-arm-sequential
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
k: 1/30
k_f: 3
stop_for_efficacy: true
looks: {first: 10, every: 1, last: 40}
