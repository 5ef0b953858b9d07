# The lung cancer trial with one futility look, from bfbin2arm's single-arm vignette.
name: Lung cancer
design: single-arm-two-stage
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
priors:
  design: {h1: [2.5, 2]}                    # truncated to rates above p0
k: 1/3
k_f: 3
targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
search: {interim_min: 5}
