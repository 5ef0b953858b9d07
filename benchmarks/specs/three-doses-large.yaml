design: two-arm-exact
treatments: 3
spending: pocock
hypotheses: {test: two-sided, rates: {control: 0.3, treatment: 0.445}}
search: {n_max: 700, fractions: [1/3, 2/3, 1]}
targets: {familywise: 0.05, power: 0.8}
