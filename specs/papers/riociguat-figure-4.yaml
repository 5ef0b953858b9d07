# Kelter (2026), two-arm power, figure 4: riociguat with flat priors and moderate evidence.
design: two-arm-one-stage
hypotheses: {test: BF+0, rates: {control: 0.4, treatment: 0.6}}
k: 1/3
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
search: {sustain: 0} # The paper's sizes are the first that meet a target.
