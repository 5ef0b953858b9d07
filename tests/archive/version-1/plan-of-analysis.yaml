design: two-arm-one-stage
hypotheses: {test: BF+-, rates: {control: 0.2, treatment: 0.6}}
k: 1/10
looks: [28]
analysis: {not_evaluable: failure, overrun: adapt, level: 0.9, interval: miettinen-nurminen, strata: [region]}
data:
  columns: {patient: USUBJID, arm: TRT01P, order: TRTSDT, outcome: AVALC}
  where: {PARAMCD: CBOR, FASFL: Y}
  responses: [CR, PR]
  control_arm: Placebo
