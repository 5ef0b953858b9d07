# The cases of `bfdesign qualify`, which the tests and the manual read too. No value here comes from bfdesign.
# `kind` is that of the source: publication, package, or independent for a sum by a separate program.
# A figure is named by its path in the JSON of calibrate or, if the case has data to `analyze`, of analyze.
# `published` figures are as printed, and hold to their last digit. Those to `expect` hold to the `tolerance`.

- name: riociguat-bayes-factor
  kind: publication
  source: Kelter (2026), arXiv:2603.01715, table 2
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    k: 1/3
    k_f: 3
    looks:
    - {control: 60, treatment: 59}
  analyze: {control: 38/60, treatment: 48/59}
  published: {bf10: '4.32'}

- name: ict107-bayes-factor
  kind: publication
  source: Kelter (2026), arXiv:2603.01715, table 3
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+-}
    k: 1/3
    k_f: 3
    looks:
    - {control: 43, treatment: 81}
  analyze: {control: 12/43, treatment: 49/81}
  published: {bf10: '3702.65'}

- name: riociguat-power
  kind: publication
  source: Kelter (2026), arXiv:2603.01715, the riociguat trial as it ran
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    k: 1/3
    k_f: 3
    looks:
    - {control: 60, treatment: 59}
  published: {characteristics.power: '0.7104', characteristics.type1: '0.017'}

- name: ict107-sizes
  kind: publication
  source: Kelter (2026), arXiv:2603.01715, figure 9
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    k: 1/30
    k_f: 30
    priors:
      design:
        h0:
          control: [2, 1]
          treatment: [1, 2]
        h1:
          control: [1, 2]
          treatment: [2, 1]
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
    search: {sustain: 0, n_max: 100}
  published: {search.first_reached.power: '72', search.first_reached.ce_h0: '72', search.first_reached.freq_power: '77'}

- name: riociguat-one-stage
  kind: package
  source: bfbin2arm's two-arm vignette, figure 2
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
  published: {looks.0.total: '53', characteristics.power: '0.8002', characteristics.type1: '0.0065', characteristics.ce_h0: '0.6206',
    characteristics.freq_power: '0.1710', characteristics.freq_type1: '0.0099'}

- name: riociguat-two-stage-sizes
  kind: package
  source: 'bfbin2arm''s two-arm vignette, figure 3. Only the sizes: its other figures follow another interim rule,
    and differ'
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {method: anchored, power_cushion: 0.03}
  published: {looks.0.total: '20', looks.1.total: '68'}

- name: two-stage-anchored
  kind: independent
  source: A separate program, for the design of bfbin2arm's two-arm vignette
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {interim_min: 20, n_max: 160, method: anchored, power_cushion: 0.03}
  expect:
    looks.*.total: [20, 68]
    looks.*.control: [10, 34]
    characteristics.power: 0.83143186
    characteristics.type1: 0.00572557
    characteristics.ce_h0: 0.72212934
    characteristics.pet_h0: 0.44926642
    characteristics.pet_h1: 0.02560036
    characteristics.en_h0: 46.43521185
    characteristics.en_h1: 66.77118289
    characteristics.freq_type1: 0.01019901
    characteristics.freq_pet_h0: 0.28029267
    characteristics.freq_en_h0: 54.54595176
    characteristics.freq_power: 0.25241471
    characteristics.freq_en_h1: 65.04279875

- name: lung-two-stage
  kind: package
  source: bfbin2arm's single-arm vignette, figures 2 and 3
  spec:
    design: single-arm-two-stage
    hypotheses: {test: point, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.6}
    search: {method: anchored, interim_min: 5}
  published: {looks.0.total: '36', looks.1.total: '41', characteristics.power: '0.8000', characteristics.type1: '0.0169',
    characteristics.ce_h0: '0.8392', characteristics.en_h0: '37.47', characteristics.en_h1: '40.55', characteristics.freq_power: '0.7251',
    characteristics.freq_type1: '0.0169'}

- name: lung-predictive-probability
  kind: publication
  source: Kelter and Schnurr (2024), table 2
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: {first: 10, every: 1, last: 36}
    theta_t: 0.922
    theta_l: 0.001
  published: {characteristics.type1: '0.088', characteristics.power: '0.906', characteristics.pet_h0: '0.86', characteristics.en_h0: '27.67'}

- name: lung-pev
  kind: independent
  source: A separate program, for the design of Kelter and Schnurr (2024), table 2, whose own figures are simulated
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: {first: 10, every: 1, last: 36}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    theta_t: 0.8
    theta_l: 0.01
    nu: 1.3
  expect:
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36]
    characteristics.freq_type1: 0.08498092
    characteristics.freq_power: 0.89871231
    characteristics.freq_pet_h0: 0.86442485
    characteristics.freq_en_h0: 24.17203808
    characteristics.freq_en_h1: 35.29593816

- name: lung-four-step
  kind: independent
  source: A separate program; Kelter and Schnurr (2024) have the same nu
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: {first: 10, every: 1, last: 36}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    theta_t: 0.8
    theta_l: 0.1
    search: {method: four-step}
  expect: {parameters.nu: 1.3, characteristics.freq_en_h0: 24.71880982}

- name: two-stage-joint
  kind: independent
  source: A separate program
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {interim_min: 20, n_max: 160}
  expect:
    looks.*.total: [20, 54]
    looks.*.control: [10, 27]
    characteristics.power: 0.80144766
    characteristics.type1: 0.00617161
    characteristics.ce_h0: 0.69854957
    characteristics.pet_h0: 0.44926642
    characteristics.pet_h1: 0.02560036
    characteristics.en_h0: 38.72494172
    characteristics.en_h1: 53.12958788
    characteristics.freq_type1: 0.00990353
    characteristics.freq_pet_h0: 0.28029267
    characteristics.freq_en_h0: 44.47004916
    characteristics.freq_power: 0.19513039
    characteristics.freq_en_h1: 51.90531578

- name: four-looks-both-ways
  kind: independent
  source: A separate program
  spec:
    design: two-arm-sequential
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: 1/10
    k_f: 3
    looks: [20, 40, 60, 80]
    stop_for_efficacy: true
  expect:
    looks.*.total: [20, 40, 60, 80]
    looks.*.control: [10, 20, 30, 40]
    characteristics.power: 0.86293706
    characteristics.type1: 0.01921661
    characteristics.ce_h0: 0.80117864
    characteristics.pet_h0: 0.75257847
    characteristics.pet_h1: 0.8747487
    characteristics.en_h0: 42.85189617
    characteristics.en_h1: 33.23304542
    characteristics.freq_type1: 0.03320981
    characteristics.freq_pet_h0: 0.66017023
    characteristics.freq_en_h0: 50.42232455
    characteristics.freq_power: 0.36218309
    characteristics.freq_en_h1: 62.30644702

- name: single-arm-one-stage
  kind: independent
  source: A separate program
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/10
    k_f: 3
    targets: {freq_power: 0.8, freq_type1: 0.05}
    search: {n_min: 10, n_max: 100}
  expect:
    looks.*.total: [38]
    characteristics.power: 0.86598673
    characteristics.type1: 0.00314988
    characteristics.ce_h0: 0.88564765
    characteristics.freq_type1: 0.02879211
    characteristics.freq_power: 0.81363496

- name: stops-at-chosen-looks
  kind: independent
  source: A separate program
  spec:
    design: single-arm-sequential
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    looks: [15, 30, 45]
    stop_for_efficacy: true
    k: [none, 1/30, 1/10]
    k_f: [3, none, 3]
  expect:
    looks.*.total: [15, 30, 45]
    looks.*.futility:
    - - [0, 2]
    - []
    - - [0, 9]
    looks.*.efficacy:
    - []
    - - [12, 30]
    - - [15, 45]
    characteristics.freq_type1: 0.02707124
    characteristics.freq_en_h0: 32.91732424
    characteristics.freq_power: 0.85102081
    characteristics.freq_en_h1: 35.66474587

- name: two-arm-predictive
  kind: independent
  source: A separate program; ppseq's vignette simulates power 0.701
  spec:
    design: two-arm-predictive
    hypotheses:
      rates: {control: 0.1, treatment: 0.25}
    priors:
      analysis:
        control: [0.5, 0.5]
        treatment: [0.5, 0.5]
    looks: [20, 40, 60, 80, 100]
    theta_t: 0.92
    theta_l: 0.05
  expect:
    looks.*.total: [20, 40, 60, 80, 100]
    characteristics.freq_type1: 0.10136697
    characteristics.freq_en_h0: 57.76000678
    characteristics.freq_power: 0.70509872
    characteristics.freq_en_h1: 91.22906835

- name: simon-minimax
  kind: publication
  source: Kelter and Schnurr (2024), tables 2 and 4; the boundaries also from clinfun 1.1.5
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {power: 0.9, type1: 0.1}
    search: {objective: n_max, n_max: 50}
  published: {looks.-1.total: '36', characteristics.type1: '0.0861', characteristics.power: '0.9024', characteristics.pet_h0: '0.4551',
    characteristics.en_h0: '28.26'}
  expect:
    looks.*.futility:
    - - [0, 3]
    - - [0, 10]

- name: simon-optimal
  kind: publication
  source: Kelter and Schnurr (2024), table 3; the boundaries also from clinfun 1.1.5
  spec:
    design: simon
    hypotheses: {p0: 0.6, p1: 0.8}
    targets: {power: 0.8, type1: 0.05}
    search: {n_max: 50}
  published: {looks.0.total: '11', characteristics.type1: '0.0489', characteristics.power: '0.8024', characteristics.pet_h0: '0.7037',
    characteristics.en_h0: '20.48'}
  expect:
    looks.*.futility:
    - - [0, 7]
    - - [0, 30]

- name: after-simon
  kind: package
  source: clinfun 1.1.5, twostage.inference
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    search: {n_max: 100}
  analyze: {responders: 12/37}
  expect: {decision: efficacy, estimate.unbiased: 0.33770252, estimate.p_value: 0.04878369}

- name: simon-both-over
  kind: independent
  source: A separate program
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: [16]
      final: 48
  expect:
    looks.*.total: [16, 48]
    looks.*.futility:
    - - [0, 3]
    - - [0, 16]
    looks.*.efficacy:
    - []
    - - [17, 48]
    characteristics.freq_type1: 0.06623259
    characteristics.freq_en_h0: 35.04041248
    characteristics.freq_power: 0.91526844
    characteristics.freq_en_h1: 47.09999053
    planned.looks.*.total: [14, 44]

- name: single-stage
  kind: package
  source: clinfun's ph2single
  spec:
    design: single-stage
    hypotheses: {p0: 0.05, p1: 0.15}
    targets: {type1: 0.2, power: 0.8}
  published: {looks.0.total: '28', characteristics.type1: '0.1626649'}

- name: bop2-with-efficacy
  kind: independent
  source: A separate program; the boundaries are from BOP2FE 1.0.3
  spec:
    design: bop2
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: {first: 10, every: 5, last: 40}
    lambda: 0.9
    gamma: 1
    eta: 2.1
  expect:
    looks.*.total: [10, 15, 20, 25, 30, 35, 40]
    characteristics.freq_type1: 0.09090443
    characteristics.freq_en_h0: 20.2700033
    characteristics.freq_pet_h0: 0.96026094
    characteristics.freq_power: 0.88419564
    characteristics.freq_en_h1: 22.29410999
    characteristics.freq_pet_h1: 0.9693769
    looks.*.futility:
    - - [0, 1]
    - - [0, 2]
    - - [0, 3]
    - - [0, 5]
    - - [0, 7]
    - - [0, 9]
    - - [0, 11]
    looks.*.efficacy:
    - - [6, 10]
    - - [8, 15]
    - - [9, 20]
    - - [10, 25]
    - - [10, 30]
    - - [11, 35]
    - - [12, 40]

- name: mixture-bop2
  kind: independent
  source: A separate program
  spec:
    design: bop2
    hypotheses: {p0: 0.6, p1: 0.8}
    priors:
      analysis:
      - {weight: 0.75, a: 1, b: 1}
      - {weight: 0.25, a: 25, b: 15}
    looks: [15, 23, 40]
    lambda: 0.9
    gamma: 1
  expect:
    looks.*.total: [15, 23, 40]
    looks.*.futility:
    - - [0, 7]
    - - [0, 13]
    - - [0, 28]
    looks.*.efficacy:
    - []
    - []
    - - [29, 40]
    characteristics.freq_type1: 0.07036651
    characteristics.freq_en_h0: 30.52010399
    characteristics.freq_power: 0.91097857
    characteristics.freq_en_h1: 39.78261229

- name: best-boundary-four-looks
  kind: independent
  source: A separate program
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [9, 18, 27, 36]
    targets: {freq_type1: 0.1, freq_power: 0.9}
  tolerance: 1.0e-05
  expect:
    looks.*.total: [9, 18, 27, 36]
    characteristics.freq_en_h0: 26.91657094
    search.lower_bound: 23.86821791

- name: exact-fisher
  kind: independent
  source: A separate program
  spec:
    design: two-arm-exact
    statistic: fisher
    allocation: {control: 1, treatment: 2}
    targets: {type1: 0.05, power: 0.8}
    hypotheses:
      rates: {control: 0.3, treatment: 0.7}
    search: {step: 3}
  expect:
    looks.*.total: [51]
    characteristics.freq_type1: 0.02974629
    characteristics.freq_en_h0: 51.0
    characteristics.freq_power: 0.8129459
    characteristics.freq_en_h1: 51.0

- name: exact-barnard
  kind: independent
  source: A separate program
  spec:
    design: two-arm-exact
    statistic: barnard
    allocation: {control: 1, treatment: 2}
    targets: {type1: 0.05, power: 0.8}
    hypotheses:
      rates: {control: 0.3, treatment: 0.7}
      control_range: [0.1, 0.3]
    search: {step: 3}
  expect:
    looks.*.total: [42]
    characteristics.freq_type1: 0.04737854
    characteristics.freq_en_h0: 42.0
    characteristics.freq_power: 0.81302699
    characteristics.freq_en_h1: 42.0

- name: exact-boschloo
  kind: independent
  source: A separate program
  spec:
    design: two-arm-exact
    statistic: boschloo
    allocation: {control: 1, treatment: 1}
    targets: {type1: 0.025, power: 0.8}
    hypotheses:
      rates: {control: 0.4, treatment: 0.6}
    search: {step: 2}
  expect:
    looks.*.total: [204]
    characteristics.freq_type1: 0.02453364
    characteristics.freq_en_h0: 204.0
    characteristics.freq_power: 0.80140107
    characteristics.freq_en_h1: 204.0

- name: searched-en_h0-2-1
  kind: independent
  source: A separate program, over all sizes and cut-offs
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    stages: 2
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 55, objective: en_h0}
  expect:
    looks.*.total: [21, 39]
    characteristics.type1: 0.09984353
    characteristics.en_h0: 30.05480212
    characteristics.power: 0.90305403
    endpoints.scenarios.both.efficacy: 0.99178521
    endpoints.efficacy.-1: [8, 12]

- name: select-of-3-lead-1
  kind: independent
  source: A separate program; Simon, Wittes and Ellenberg (1985) have the same size
  spec:
    design: selection
    treatments: 3
    hypotheses: {p0: 0.2, p1: 0.35}
    lead: 1
    targets: {selection: 0.9}
  expect:
    looks.*.total: [44]
    groups.n_max: 132
    groups.scenarios.1.selected: [0.90278278, 0.04860861, 0.04860861]
    groups.scenarios.1.clear: [0.8814931, 0.0363856, 0.0363856]

- name: basket-exnex
  kind: independent
  source: A separate program
  spec:
    design: basket
    hypotheses: {p0: 0.1, p1: 0.3}
    cohorts:
    - looks: [20]
    - looks: [20]
    - looks: [10]
    - looks: [10]
    posterior: {efficacy: 0.9}
  tolerance: 0.0002
  expect:
    groups.scenarios.0.efficacy: [0.05061423, 0.05061423, 0.06059669, 0.06059669]
    groups.scenarios.0.any: 0.19210089
    groups.scenarios.0.familywise: 0.19210089
    groups.scenarios.0.en: 60.0
    groups.scenarios.1.efficacy: [0.77329987, 0.07570393, 0.06971251, 0.06971251]
    groups.scenarios.1.any: 0.80594094
    groups.scenarios.1.familywise: 0.19294536
    groups.scenarios.1.en: 60.0
    groups.scenarios.4.efficacy: [0.88535879, 0.88535879, 0.61720018, 0.61720018]
    groups.scenarios.4.any: 0.99460743
    groups.scenarios.4.en: 60.0
    characteristics.type1: 0.06059669
    characteristics.power: 0.61720018
    groups.familywise: 0.19210089
    groups.power_alone: 0.5726148
    groups.type1_among_working: 0.12775304
    groups.method: exact

- name: precision-clopper-pearson-1
  kind: independent
  source: A separate program
  spec:
    design: precision
    hypotheses: {p1: 0.3}
    interval: clopper-pearson
    targets: {half_width: 0.15, confidence: 0.95}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [40]
    precision.half_width: 0.14984454
    precision.expected_half_width: 0.14782239
    precision.probability: 0.57718114
    precision.coverage: 0.96146201

- name: precision-miettinen-nurminen-2
  kind: independent
  source: A separate program
  spec:
    design: two-arm-precision
    hypotheses:
      rates: {control: 0.2, treatment: 0.4}
    allocation: {control: 1, treatment: 2}
    interval: miettinen-nurminen
    targets: {half_width: 0.25, confidence: 0.95}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [54]
    precision.half_width: 0.2462051
    precision.expected_half_width: 0.24105972
    precision.probability: 0.63793774
    precision.coverage: 0.95512609

- name: go-no-go-three-looks
  kind: independent
  source: A separate program
  spec:
    design: go-no-go
    hypotheses: {lrv: 0.2, tv: 0.35}
    go: {lrv: 0.8, tv: 0.1}
    no_go: {lrv: 0.65, tv: 0.1}
    looks: [15, 30, 50]
  expect:
    looks.*.total: [15, 30, 50]
    looks.*.futility:
    - - [0, 2]
    - - [0, 6]
    - - [0, 10]
    looks.*.efficacy:
    - []
    - []
    - - [14, 50]
    characteristics.freq_type1: 0.0957401
    characteristics.freq_en_h0: 30.95801856
    characteristics.freq_power: 0.83735926
    characteristics.freq_en_h1: 47.16856994
    characteristics.freq_inconclusive_h0: 0.17456907
    characteristics.freq_inconclusive_h1: 0.06365444

- name: go-no-go-forecast
  kind: package
  source: phase1b's predprobDist
  spec:
    design: go-no-go
    hypotheses: {lrv: 0.15, tv: 0.3}
    priors:
      analysis: [5.75, 4.25]
      standard: [75, 75]
    go: {lrv: 0.6}
    looks: [25, 80]
  analyze: {responders: 18/25}
  published: {predictive_probability: '0.5755374'}

- name: two-arm-go-no-go
  kind: independent
  source: A separate program
  spec:
    design: two-arm-go-no-go
    hypotheses:
      lrv: 0.05
      tv: 0.2
      rates: {control: 0.3}
    go: {lrv: 0.8}
    no_go: {tv: 0.1}
    looks:
    - {control: 20, treatment: 20}
    - {control: 45, treatment: 45}
  expect:
    looks.*.total: [40, 90]
    characteristics.freq_type1: 0.17532837
    characteristics.freq_en_h0: 68.08237755
    characteristics.freq_power: 0.6804874
    characteristics.freq_en_h1: 83.75029663

- name: safety-boundary
  kind: package
  source: stoppingrule's posterior boundary
  spec:
    design: safety
    looks: {first: 1, every: 1, last: 30}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      prior: [0.6, 2.4]
  published: {toxicity.boundary.6: '5', toxicity.boundary.29: '11'}

- name: safety-pocock
  kind: independent
  source: A separate program
  spec:
    design: safety
    looks: {first: 1, every: 1, last: 30}
    toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1, rule: pocock}
  expect:
    toxicity.boundary: [null, null, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10,
      11, 11, 11]
    toxicity.false_stop: 0.09915263
    toxicity.true_stop: 0.80576733

- name: bryant-day
  kind: package
  source: EurosarcBayes
  spec:
    design: bryant-day
    hypotheses: {p0: 0.1, p1: 0.3}
    toxicity: {acceptable: 0.1, unacceptable: 0.3}
    targets: {power: 0.8, type1: 0.1, type1_toxicity: 0.1}
  published: {characteristics.power: '0.8033088', search.en_worst: '18.4357'}
  expect:
    looks.*.total: [16, 27]

- name: counts-two-sided-stops
  kind: independent
  source: A separate program
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [15, 25]
    futility: [3, 8]
    efficacy: [7, 9]
  expect:
    looks.*.total: [15, 25]
    looks.*.futility:
    - - [0, 3]
    - - [0, 8]
    looks.*.efficacy:
    - - [7, 15]
    - - [9, 25]
    characteristics.freq_type1: 0.05053529
    characteristics.freq_en_h0: 18.33779088
    characteristics.freq_power: 0.72359383
    characteristics.freq_en_h1: 20.19311253
    characteristics.freq_inconclusive_h0: 0
    characteristics.freq_inconclusive_h1: 0.0

- name: doses-with-toxicity
  kind: independent
  source: A separate program
  spec:
    design: counts
    treatments: [low, high]
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [15, 25]
    futility: [3, 8]
    efficacy: [7, 9]
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      boundary: [5, 8]
  expect:
    groups.scenarios.2.efficacy: [0.59393065, 0.59393065]
    groups.scenarios.2.en: 38.68045665
    groups.scenarios.2.selected: [0.41755384, 0.41755384]
