# The lung cancer trial as a BOP2 design: the most power within the type-I target.
name: Lung cancer
design: bop2
hypotheses: {p0: 0.2, p1: 0.4}
looks: {first: 10, every: 5, last: 45}
stop_for_efficacy: true
targets: {power: 0.9, type1: 0.1}
