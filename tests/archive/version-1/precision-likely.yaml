# A size at which the interval is likely to be as narrow as its target.
design: precision
hypotheses: {p1: 0.3}
interval: wilson
targets: {half_width: 0.15, confidence: 0.9, probability: 0.9}
