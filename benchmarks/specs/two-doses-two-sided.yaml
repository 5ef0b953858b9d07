design: two-arm-exact
statistic: boschloo
stages: 2
treatments: 2
hypotheses: {test: two-sided, rates: {control: 0.35, treatment: 0.5}}
targets: {familywise: 0.025, power: 0.8}
search: {n_max: 800}
