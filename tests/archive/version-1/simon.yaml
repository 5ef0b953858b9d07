# Simon's optimal design for the lung cancer trial. The minimax design is listed beside it.
name: Lung cancer
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {power: 0.9, type1: 0.1}
search: {n_max: 100}
