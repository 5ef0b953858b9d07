# The tongue cancer trial as a BOP2 design: the most power within the type-I target.
name: Tongue cancer
design: bop2
hypotheses: {p0: 0.6, p1: 0.8}
looks: {first: 10, every: 5, last: 43}
stop_for_efficacy: true
targets: {power: 0.8, type1: 0.05}
