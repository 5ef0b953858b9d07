# The same against a control arm. The two values are differences.
name: A randomised proof of concept
design: two-arm-go-no-go
hypotheses:
  lrv: 0.05
  tv: 0.2
  rates: {control: 0.3}
go: {lrv: 0.8}
no_go: {tv: 0.1}
looks: [40, 90]
