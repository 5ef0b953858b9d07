# For each trial its spec, and the documents to write from it. Each is stored as TRIAL/CASE.md.
#
# A case is the flags of `analyze`, or a mapping with some of these keys:
#   list      a patient list: the columns of each arm, one character per patient in the order of enrolment.
#             1 is yes, 0 is no, ? is pending and N is not evaluable.
#   flags     the flags of `analyze`
#   changes   keys that replace those of the trial's spec
#   amended   keys that replace those of the trial's spec in an amendment, whose document this is
# The case `protocol` is the text of the protocol, and `protocol-with-appendix` is all of it.

simon:
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.5}
    targets: {type1: 0.15, power: 0.85}
    looks: [8, 18]
    r1: 1
    r: 5
  cases:
    protocol-with-appendix:
    protocol: {changes: {dropout: 0.1, timeline: {accrual: 2, follow_up: 3, pause: false}}}
    continues: --responders 3/8
    pending: {list: {response: "0100?00?1"}}
    stops-and-went-on: {list: {response: "0000100011"}}
    stops-whatever-is-pending: {list: {response: "0000000?"}}
    a-non-binding-stop: {changes: {binding: false}, flags: --responders 1/8}
    ended-early: --responders 1/8 --ended
    succeeds: {list: {response: "0N1100100101000110011"}, flags: --not-evaluable exclude}
    fails: {list: {response: "0N1100100001000000"}, flags: --not-evaluable failure}
    departs-from-the-plan:
      changes: {analysis: {not_evaluable: failure, level: 0.9}, data: {columns: {outcome: response}}}
      list: {response: "0N11001001000000011"}
      flags: --not-evaluable exclude --level 0.95
    continues-at-another-size: --responders 3/10 --look interim
    succeeds-at-other-sizes: --responders 8/21 --look final --earlier 9
    went-past-a-stop: {list: {response: "00001000111111100101"}, flags: --look final}
    amendment-of-the-size: {amended: {looks: [8, 26], r: 7, hypotheses: {p0: 0.2, p1: 0.45}}}
    amendment-to-non-binding: {amended: {binding: false, targets: {type1: 0.13, power: 0.85}}}
    amendment-of-the-rates:
      changes: {looks: null, r1: null, r: null, targets: {type1: 0.05, power: 0.8}}
      amended: {hypotheses: {p0: 0.5, p1: 0.8}}
    results-after-known-outcomes:
      changes:
        amendments: [{at: 10, responders: 3, final: 26, reason: A smaller effect is now of interest.}]
      flags: --responders 10/28 --look final
    committee-after-an-amendment:
      changes:
        amendments: [{at: 10, final: 26, reason: A smaller effect is now of interest.}]
      flags: --responders 5/14
    protocol-as-amended: {changes: {amendments: [{at: 10, reason: Enrolment is fast., final: 25}]}}
    protocol-as-amended-on-known-outcomes:
      changes: &known
        amendments:
          - {at: 10, reason: A smaller effect matters., hypotheses: {p1: 0.45}, targets: {power: 0.9}, responders: 3, version: "2.0", date: 3 March 2026}
    amendment-on-known-outcomes: {changes: *known}

counts:
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.5}
    looks: [10, 18]
    futility: [1, 5]
  cases:
    amendment-adds-an-interim: {amended: {looks: [6, 10, 18], futility: [0, 1, 5]}}
    amendment-moves-an-interim: {amended: {looks: [10, 18], futility: [2, 5]}}
    amendment-of-the-direction: {amended: {hypotheses: {p0: 0.8, p1: 0.5, lower_is_better: true}}}

toxicity:
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.5}
    targets: {type1: 0.15}
    looks: [8, 18]
    r1: 1
    r: 5
    toxicity: {acceptable: 0.2, unacceptable: 0.5, false_stop: 0.1, looks: [4, 8, 12, 18]}
  cases:
    protocol:
    protocol-with-a-plan-of-analysis:
      changes:
        analysis: {not_evaluable: exclude, overrun: adapt, level: 0.9, interval: wilson}
        data: {where: {PARAMCD: CBOR}, responses: [CR, PR]}
        protocol: {toxicity: dose-limiting toxicity in the first cycle}
    continues: --responders 3/8 --toxicities 3/8
    pending: {list: {response: "11001", DLT: "11?00"}}
    stops: --toxicities 6/12
    stops-with-excluded-patients:
      list: {response: "1N0N10101", DLT: "010110100"}
      flags: --not-evaluable exclude
    stops-whatever-is-pending: {list: {response: "11001010", DLT: "11?01110"}}
    has-no-column-of-toxicity: {list: {response: "11001"}}
    stops-for-either-reason: {list: {response: "0000?0010000", DLT: "000010011111"}}
    succeeds: --responders 8/18 --toxicities 5/18
    too-toxic-at-the-end: {list: {response: "110010101100101010", DLT: "010010010010011011"}}
    amendment-of-the-boundary:
      amended: {toxicity: {acceptable: 0.2, unacceptable: 0.5, false_stop: 0.02, looks: [4, 8, 12, 18]}}

bayes-factor:
  spec:
    design: single-arm-two-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.5}
    priors: {analysis: {h0: [1, 3], h1: [2, 2]}, design: {h1: [5, 5]}}
    k: 1/30
    k_f: 3
    looks: [8, 20]
  cases:
    protocol:
    stops: --responders 0/8
    succeeds: --responders 10/20
    inconclusive: --responders 5/20

two-arms:
  spec:
    name: Drug X against standard care
    design: two-arm-two-stage
    hypotheses: {test: BF+-, rates: {control: 0.2, treatment: 0.6}}
    k: 1/30
    k_f: 3
    looks: [16, 40]
    protocol: {treatment: drug X, control: standard care, endpoint: objective response at 12 weeks}
  cases:
    protocol-with-appendix:
    continues: --control 2/8 --treatment 4/8
    pending: {list: {control: {response: "0100?01?"}, drug X: {response: "0?100100?"}}}
    stops: {list: {control: {response: "01101010"}, drug X: {response: "00100000"}}}
    open-form:
      list: {control: {response: "01101010?"}, drug X: {response: "00100000?"}}
      flags: --cutoff 2026-06-30
    succeeds: --control 4/20 --treatment 12/20
    fails-at-other-sizes: --control 8/19 --treatment 6/23 --look final
    amendment: {amended: {looks: [16, 52], k: 1/20}}

tests:
  spec:
    design: two-arm-exact
    statistic: yates
    hypotheses: {test: one-sided, rates: {control: 0.2, treatment: 0.55}}
    targets: {alpha: 0.1}
    looks: [20, 40]
    futility_cutoff: 0.5
  cases:
    protocol:
      changes:
        hypotheses: {test: one-sided, rates: {control: 0.2, treatment: 0.55}, control_range: [0.1, 0.3]}
    fails-narrowly: --control 3/20 --treatment 7/20
    stratified:
      changes: {analysis: {strata: [region]}}
      list:
        control: {response: "01000100000010000100", region: "ABABABAABBABAABABABA"}
        drug: {response: "11011010110100110101", region: "BAABABBACABAABBACABA"}
    succeeds: --control 3/20 --treatment 11/20
    fewer-events:
      changes:
        statistic: difference
        hypotheses: {test: one-sided, rates: {control: 0.55, treatment: 0.2}, lower_is_better: true}
        looks: [40]
        futility_cutoff: null
      flags: --control 11/20 --treatment 4/20

go-no-go:
  spec:
    design: go-no-go
    hypotheses: {lrv: 0.2, tv: 0.5}
    go: {lrv: 0.9}
    no_go: {tv: 0.02}
    looks: [9, 18]
  cases:
    stops: --responders 1/9
    consider: --responders 5/18

treatments:
  spec:
    design: simon
    treatments: [low, high]
    hypotheses: {p0: 0.2, p1: 0.5}
    targets: {type1: 0.15}
    looks: [8, 18]
    r1: 1
    r: 5
  cases:
    protocol: {changes: {r2: 5}}
    one-stops: --responders 1/8 --responders 4/8
    both-stop: --responders 1/8 --responders 0/8
    pending: {list: {low: {response: "0100?00?"}, high: {response: "0110100110"}}}
    open-form-of-counts: --responders 1/8 --responders 4/8
    with-toxicity:
      changes: {toxicity: {acceptable: 0.2, unacceptable: 0.5, false_stop: 0.1, looks: [4, 8, 12, 18]}}
      list: {low: {response: "01001001?", DLT: "00100?000"}, high: {response: "0110", DLT: "1101"}}
    one-is-selected: --responders 1/8 --responders 9/18
    continue-at-another-size:
      list: {low: {response: "00001000110"}, high: {response: "01101001100"}}
      flags: --look interim
    fail-at-another-size: --responders 6/26 --responders 7/26 --look final
    one-stopped-at-a-moved-interim:
      list: {low: {response: "0000100000"}, high: {response: "01101001100110100110"}}
      flags: --look final --earlier 10
    at-unequal-sizes: --responders 6/17 --responders 10/22 --look final
    a-two-sided-test:
      changes:
        design: single-arm-one-stage
        hypotheses: {test: point, p0: 0.5, p1: 0.8}
        k: 1/10
        looks: [20]
        r1: null
        r: null
        targets: null
      flags: --responders 3/20 --responders 17/20
    amendment-of-the-lead: {amended: {lead: 3}}

benefit-and-risk:
  spec:
    design: counts
    treatments: [200 mg, 400 mg]
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [24]
    futility: [7]
    efficacy: [8]
    toxicity: {acceptable: 0.2, unacceptable: 0.4, boundary: [10], cost: 0.6}
    lead: 2
    prefer: first
  cases:
    protocol:
    the-lower-dose-is-preferred: --responders 11/24 --toxicities 2/24 --responders 14/24 --toxicities 7/24
    later-patients-do-not-count:
      changes: {looks: [10], futility: [2], efficacy: [3], toxicity: {acceptable: 0.2, unacceptable: 0.4, boundary: [4], cost: 0.6}}
      list:
        200 mg: {response: "1101001010000", DLT: "0010000100111"}
        400 mg: {response: "1101101010", DLT: "0010010100"}
    a-close-call-on-stated-grounds:
      changes: {prefer: null, protocol: {grounds: exposure and the convenience of dosing}}
      flags: --responders 11/24 --toxicities 2/24 --responders 14/24 --toxicities 7/24
    amendment: {amended: {prefer: last, toxicity: {acceptable: 0.2, unacceptable: 0.4, boundary: [10]}}}

doses:
  spec:
    design: two-arm-two-stage
    treatments: [low, high]
    hypotheses: {test: BF+-, rates: {control: 0.2, treatment: 0.6}}
    k: 1/30
    k_f: 3
    looks: [{control: 8, treatment: 8}, {control: 16, treatment: 16}]
    fixed_sequence: true
  cases:
    continue: --control 2/8 --treatment 3/8 --treatment 5/8
    the-second-is-not-tested: --control 3/16 --treatment 5/16 --treatment 12/16

selection:
  spec:
    design: selection
    treatments: [A, B]
    hypotheses: {p0: 0.2, p1: 0.5}
    looks: [10]
  cases:
    protocol:
    pending: {list: {A: {response: "01001000??"}, B: {response: "0110000100"}}}
    a-close-call: --responders 4/10 --responders 4/10
    at-another-size: --responders 3/12 --responders 6/12 --look final
    amendment-of-the-rates: {amended: {hypotheses: {p0: 0.5, p1: 0.8}}}

basket:
  spec:
    design: basket
    cohorts:
      - {name: Lung, p0: 0.2, p1: 0.6, looks: [4, 12], futility: [0]}
      - {name: Colon, p0: 0.1, p1: 0.4, looks: [4, 8], futility: [0]}
    posterior: {efficacy: 0.9}
  cases:
    protocol:
    one-stops: --responders 2/4 --responders 0/4
    pending: {list: {Lung: {response: "0100100101??"}, Colon: {response: "00100"}}}
    one-succeeds: --responders 7/12 --responders 1/8
    at-other-sizes: --responders 8/14 --responders 0/4
    amendment:
      amended:
        cohorts:
          - {name: Lung, p0: 0.2, p1: 0.6, looks: [4, 14], futility: [0]}
          - {name: Colon, p0: 0.1, p1: 0.4, looks: [5, 8], futility: [0]}

two-endpoints:
  spec:
    design: two-endpoints
    endpoints: [{name: PFS6, p0: 0.2, p1: 0.5}, {name: response, p0: 0.1, p1: 0.4}]
    looks: [8, 18]
    futility: [[1, 0]]
    efficacy: [null, [7, 5]]
  cases:
    protocol:
    continues: --responders 2/8 --responders 1/8
    pending: {list: {PFS6: "0100000?", response: "000?0000"}}
    ended-early: --responders 1/8 --responders 0/8 --ended
    succeeds: --responders 8/18 --responders 3/18
    fails-at-another-size: --responders 5/20 --responders 3/20 --look final

estimation:
  spec:
    design: precision
    hypotheses: {p1: 0.4}
    targets: {half_width: 0.25}
    reference_arm: 0.5
  cases:
    protocol:
    runs: --responders 3/8 --control 1/4
    ends:
      list: {control: {response: "010000100"}, treated: {response: "0N1100100101000110"}}
      flags: --not-evaluable failure

safety:
  spec:
    design: safety
    looks: [4, 8, 12]
    toxicity: {acceptable: 0.2, unacceptable: 0.5, false_stop: 0.1}
  cases:
    protocol:
    continues: {list: {DLT: "010000"}}
    stops: --toxicities 5/8
    ends-at-another-size: --toxicities 3/14 --look final
