# A test as a protocol states it: a two-sided chi-square test at its nominal level, with dropout.
design: two-arm-exact
statistic: chi-square
hypotheses:
  test: two-sided
  rates: {control: 0.5, treatment: 0.75}
targets: {alpha: 0.05, power: 0.9}
dropout: 10%
