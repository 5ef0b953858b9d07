# The two-sided test of bfbin2arm's single-arm vignette. A low count is harm, not futility.
name: Lung cancer
design: single-arm-two-stage
hypotheses: {test: point, p0: 0.2, p1: 0.4}
priors:
  design: {h1: [2.5, 2]}
k: 1/3
k_f: 3
targets: {power: 0.8, type1: 0.05}
search: {method: anchored, interim_min: 5}
