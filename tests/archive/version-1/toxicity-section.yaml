# Simon's design with a look at toxicity after every patient, and enough power with those stops counted.
name: Lung cancer
design: simon
hypotheses: {p0: 0.2, p1: 0.4}
targets: {type1: 0.1, joint_power: 0.8}
toxicity:
  acceptable: 0.2
  unacceptable: 0.4
  false_stop: 0.1
  looks: {first: 1, every: 1}
