# A published two-stage rule that claims a power of 0.80. Add that target to have the claim checked.
name: A Fleming design, audited
design: counts
hypotheses: {p0: 0.2, p1: 0.4}
looks: [15, 25]
futility: [3, 8]
efficacy: [7, 9]
