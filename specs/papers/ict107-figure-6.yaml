# Kelter (2026), two-arm power, figure 6: ICT-107 with flat priors and moderate evidence.
design: two-arm-one-stage
hypotheses: {test: BF+-, rates: {control: 0.3, treatment: 0.6}}
k: 1/3
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
search: {sustain: 0, n_max: 100} # The paper's sizes are the first that meet a target.
