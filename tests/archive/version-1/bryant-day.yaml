# Two stages for response and toxicity together.
name: Sarcoma
design: bryant-day
hypotheses: {p0: 0.1, p1: 0.3}
toxicity: {acceptable: 0.1, unacceptable: 0.3}
targets: {power: 0.8, type1: 0.1, type1_toxicity: 0.1}
