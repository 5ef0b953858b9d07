# bfbin2arm's single-arm vignette, figure 4: the directional test.
design: single-arm-two-stage
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
priors: {design: {h1: [2.5, 2]}}
k: 1/3
k_f: 3
targets: {power: 0.8, type1: 0.05, ce_h0: 0.6}
search: {method: anchored, interim_min: 5} # The package's search: a final size, then its interim.
