# Simon's design with an early success, for the fewest patients if the treatment works.
name: Lung cancer
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
stop_for_efficacy: true
targets: {power: 0.9, type1: 0.1}
search: {objective: en_h1}
