# Non-inferiority by 15 points, decided by P(treatment - control > -0.15 | data).
name: A shorter regimen
design: two-arm-one-stage
hypotheses:
  test: BF+-
  margin: -0.15                             # negative: the treatment may be this much worse
  rates: {control: 0.7, treatment: 0.7}
posterior: {efficacy: 0.975, futility: 0.2} # in place of k and k_f
looks: [280]                                # to search the size, drop this and add a freq_power target
targets: {freq_type1: 0.05}
