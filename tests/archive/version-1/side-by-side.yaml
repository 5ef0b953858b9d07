# Two treatments that are each judged by themselves, beside a control arm that decides nothing.
design: simon
hypotheses: {p0: 0.1, p1: 0.35}
treatments: [low, high]
select: false
reference_arm: 0.5
targets: {type1: 0.1, power: 0.8}
