# Three regimens with no control and no test: the one with the most responders goes forward.
name: Pick the winner
design: selection
treatments: 3
hypotheses: {p0: 0.2, p1: 0.35}
targets: {selection: 0.9}
