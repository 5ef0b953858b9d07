# A Simon design with a stop that does not bind, in a trial that enrolled more than planned.
name: Lung cancer
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {power: 0.9, type1: 0.1}
binding: false
actual: {interims: [26], final: 48}
