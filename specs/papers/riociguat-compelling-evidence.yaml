# bfbin2arm's two-arm vignette, figure 2: the size that compelling evidence needs, with no target for power.
design: two-arm-one-stage
hypotheses: {test: BF+0, rates: {control: 0.4, treatment: 0.6}}
priors: {design: {h1: {control: [1, 3], treatment: [3, 1]}}}
k: 1/10
k_f: 3
targets: {type1: 0.025, ce_h0: 0.6}
