# The lung cancer trial as a Bayes factor design with frequentist targets.
name: Lung cancer
design: single-arm-one-stage
hypotheses: {test: direction, p0: 0.2, p1: 0.4}
priors:
  design: {h1: [2.5, 2]}                    # truncated to rates above p0
k: 1/10
targets: {freq_power: 0.8, freq_type1: 0.05}
search: {n_min: 10, n_max: 100}
