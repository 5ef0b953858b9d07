# Go, no-go or consider, with two looks that can stop at no-go.
name: A proof of concept
design: go-no-go
hypotheses: {lrv: 0.2, tv: 0.35}
go: {lrv: 0.8, tv: 0.1}
no_go: {lrv: 0.65, tv: 0.1}
looks: [15, 30, 50]
targets: {power: 0.8, type1: 0.1}
