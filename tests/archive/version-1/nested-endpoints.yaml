# Two efficacy endpoints, of which the first implies the second, with BOP2's boundaries.
design: two-endpoints
endpoints:
  - {name: complete response, p0: 0.1, p1: 0.3}
  - {name: any response, p0: 0.25, p1: 0.5}
nested: true
looks: [10, 20, 30]
targets: {type1: 0.1}
