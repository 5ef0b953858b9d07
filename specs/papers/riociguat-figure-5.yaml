# Kelter (2026), two-arm power, figure 5: riociguat with informative design priors and strong evidence.
design: two-arm-one-stage
hypotheses: {test: BF+0}
k: 1/10
priors: {design: {h1: {control: [1, 2], treatment: [2, 1]}}}
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
search: {sustain: 0} # The paper's sizes are the first that meet a target.
