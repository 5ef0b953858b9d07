# An exact two-stage test, with twice as many patients on treatment.
name: A randomised trial
design: two-arm-exact
hypotheses:
  rates: {control: 0.2, treatment: 0.6}
  control_range: [0.1, 0.3]
stages: 2
allocation: {control: 1, treatment: 2}
targets: {power: 0.8, type1: 0.05}
search: {interim_min: 10}
