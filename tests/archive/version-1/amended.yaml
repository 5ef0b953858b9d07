design: single-arm-two-stage
hypotheses: {test: direction, p0: 0.2, p1: 0.45}
k: 1/30
k_f: 3
looks: [12, 30]
toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1}
protocol: {toxicity: a treatment-related adverse event of grade 3 or more}
amendments:
  - at: 15
    reason: A smaller effect is now of interest.
    date: 3 March 2026
    version: "2"
    hypotheses: {p1: 0.4}
    targets: {freq_power: 0.8}
