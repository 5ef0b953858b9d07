# Kelter (2026), two-arm power, figure 8: ICT-107 with very strong evidence and a design prior under H1.
design: two-arm-one-stage
hypotheses: {test: BF+-, rates: {control: 0.3, treatment: 0.6}}
k: 1/30
k_f: 30
priors: {design: {h1: {control: [1, 2], treatment: [2, 1]}}}
targets: {power: 0.8, type1: 0.05, freq_power: 0.8} # No size in the figure reaches ce_h0: 0.8.
search: {sustain: 0, n_max: 100} # The paper's sizes are the first that meet a target.
