# Six controls, helped by a robust prior from the eight earlier placebo arms of Baeten and others (2013).
name: Ankylosing spondylitis
design: two-arm-one-stage
hypotheses:
  test: BF+-
  rates: {control: 0.25, treatment: 0.6}
  control_range: [0.1, 0.4]
priors:
  analysis:
    h1:
      control:
        - {weight: 0.4682, a: 6.6689, b: 19.56}
        - {weight: 0.2496, a: 36.403, b: 110.94}
        - {weight: 0.0822, a: 2.1871, b: 4.7408}
        - {weight: 0.2, a: 1, b: 1}
      treatment: [0.5, 1]
posterior: {efficacy: 0.95}
looks: [{control: 6, treatment: 24}]
