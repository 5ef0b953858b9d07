# Simon's design with its duration, where enrolment goes on while the interim waits for its outcomes.
name: Lung cancer
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {power: 0.9, type1: 0.1}
dropout: 0.1
timeline: {accrual: 2, follow_up: 4, pause: false}
