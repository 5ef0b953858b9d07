# bfbin2arm's two-arm vignette, figure 6: one stage with a power of 0.90.
design: two-arm-one-stage
hypotheses: {test: BF+0, rates: {control: 0.4, treatment: 0.6}}
priors: {design: {h1: {control: [1, 3], treatment: [3, 1]}}}
k: 1/10
k_f: 3
targets: {power: 0.9, type1: 0.025}
