# A drug is of interest if it shrinks tumours or if it holds them still.
name: Response or freedom from progression
design: two-endpoints
endpoints:
  - {name: response, p0: 0.1, p1: 0.3}
  - {name: progression-free at 6 months, p0: 0.2, p1: 0.4}
targets: {type1: 0.1, power: 0.9}
