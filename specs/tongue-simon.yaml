# Simon's optimal design for the tongue cancer trial. The minimax design is listed beside it.
name: Tongue cancer
design: simon
hypotheses: {p0: 0.6, p1: 0.8}
targets: {power: 0.8, type1: 0.05}
search: {n_max: 100}
