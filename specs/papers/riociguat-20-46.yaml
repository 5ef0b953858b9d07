# bfbin2arm's two-arm vignette, figure 4: stronger design priors.
design: two-arm-two-stage
hypotheses: {test: BF+0, rates: {control: 0.4, treatment: 0.6}}
priors: {design: {h1: {control: [1, 5], treatment: [5, 1]}}}
k: 1/10
k_f: 3
targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
search: {method: anchored, power_cushion: 0.03} # The package's search: a final size, then its interim.
