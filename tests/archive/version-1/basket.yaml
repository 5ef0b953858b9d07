# One drug in four tumour types. The numbers are made up.
name: Four tumour types
design: basket
cohorts: [Lung, Colon, Thyroid, Ovary]
hypotheses: {p0: 0.15, p1: 0.45}
looks: [7, 19]
futility: [1]
targets: {familywise: 0.15, power: 0.8}
