# A trial that can only be stopped, and has no criterion for success.
design: go-no-go
hypotheses: {lrv: 0.2, tv: 0.35}
no_go: {tv: 0.1}
looks: [15, 30]
