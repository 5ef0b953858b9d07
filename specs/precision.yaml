# A trial that only estimates: the smallest size whose interval reaches 10 points to either side.
name: Response rate to within ten points
design: precision
hypotheses: {p1: 0.6}
interval: wald
targets: {half_width: 0.1, confidence: 0.95}
