# Is the rate within 12 points of 0.3?
name: A biosimilar in one arm
design: single-arm-one-stage
hypotheses: {test: equivalence, p0: 0.3, margin: 0.12, p1: 0.3}
k: auto
targets: {freq_power: 0.8, freq_type1: 0.05}
