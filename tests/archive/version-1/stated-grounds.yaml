design: selection
treatments: 2
hypotheses: {p0: 0.2, p1: 0.45}
targets: {selection: 0.9}
lead: 2
protocol: {grounds: tolerability and the convenience of dosing}
