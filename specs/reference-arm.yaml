# Simon's design in a randomised trial whose control arm decides nothing.
name: Simon's design with a reference arm
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {type1: 0.05, power: 0.8}
reference_arm: 0.5
