# bfbin2arm's two-arm vignette, one stage with stronger design priors.
design: two-arm-one-stage
hypotheses: {test: BF+0, rates: {control: 0.4, treatment: 0.6}}
priors: {design: {h1: {control: [1, 5], treatment: [5, 1]}}}
k: 1/10
k_f: 3
targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
