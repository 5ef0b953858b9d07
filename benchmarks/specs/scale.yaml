# Ten times the usual size: 1,318 patients in one stage.
design: two-arm-one-stage
hypotheses: {test: BF+0}
k: 1/10
k_f: 3
priors: {design: {h1: {control: [400, 600], treatment: [510, 490]}}}
search: {n_max: 2000, n_min: 10}
targets: {power: 0.8}
