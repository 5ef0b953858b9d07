# Specs with the results that they must give. Each names the source of its figures; "computed independently"
# means by a separate exact program that shares no code with bfdesign. `args` is the command, if not calibrate.
# Those that `bfdesign qualify` runs are in bfdesign/tasks/qualification/cases.yaml.

- name: power-of-riociguat
  source: 'Kelter (2026): 71.04% and 0.017; further digits computed'
  args: [power, --n1, '60', --n2, '59']
  expect: {characteristics.power: 0.7104475, characteristics.type1: 0.01747015, characteristics.ce_h0: 0.7479512,
    characteristics.freq_type1: 0.02458748}

- name: five-per-arm
  source: 'Kelter (2026): 12 of 36 outcomes'
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF01}
    k: 1/3
    k_f: 3
    looks: [10]
  expect:
    status: feasible
    looks.*.total: [10]
    looks.*.control: [5]
    characteristics.power: 0.33333333
    characteristics.type1: 0.05772006
    characteristics.ce_h0: 0.18181818
    characteristics.freq_type1: 0.109375

- name: tie-counts-as-reached
  source: 9/9 against 0/9 gives BF01 = 10 exactly
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    k: 1/10
    k_f: 10
    looks: [18]
  expect:
    status: feasible
    looks.*.total: [18]
    looks.*.control: [9]
    characteristics.power: 0.29895863
    characteristics.type1: 0.00693672
    characteristics.ce_h0: 1.08e-06
    characteristics.freq_type1: 0.01544189

- name: riociguat-flat
  source: Kelter (2026), figure 4
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
    search: {n_min: 10, n_max: 340, sustain: 0}
  expect:
    status: feasible
    looks.*.total: [309]
    looks.*.control: [154]
    characteristics.power: 0.80012207
    characteristics.type1: 0.0109464
    characteristics.ce_h0: 0.85786442
    characteristics.freq_type1: 0.01526482
    characteristics.freq_power: 0.91601212
    search.first_reached.power: 309
    search.first_reached.type1: 10
    search.first_reached.ce_h0: 168
    search.first_reached.freq_power: 204

- name: riociguat-informed
  source: Kelter (2026), figure 5
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    priors:
      design:
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
    search: {n_min: 10, n_max: 200}
  expect:
    status: feasible
    looks.*.total: [178]
    looks.*.control: [89]
    characteristics.power: 0.82700552
    characteristics.type1: 0.00375723
    characteristics.ce_h0: 0.80785704
    characteristics.freq_type1: 0.00518988
    search.first_reached.power: 136
    search.first_reached.type1: 10
    search.first_reached.ce_h0: 168

- name: ict107-k3
  source: Kelter (2026), figure 6
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
    search: {n_min: 10, n_max: 120, sustain: 0}
  expect:
    status: feasible
    looks.*.total: [41]
    looks.*.control: [20]
    characteristics.power: 0.80485661
    characteristics.type1: 0.03497023
    characteristics.ce_h0: 0.80485661
    characteristics.freq_type1: 0.27278089
    characteristics.freq_power: 0.90971136
    search.first_reached.power: 41
    search.first_reached.type1: 16
    search.first_reached.ce_h0: 41
    search.first_reached.freq_power: 24

- name: ict107-k10
  source: Kelter (2026), figure 7
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    k: 1/10
    k_f: 10
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
    search: {n_min: 10, n_max: 120, sustain: 0}
  expect:
    status: feasible
    looks.*.total: [115]
    looks.*.control: [58]
    characteristics.power: 0.80116764
    characteristics.type1: 0.00596269
    characteristics.ce_h0: 0.80116764
    characteristics.freq_type1: 0.09631173
    characteristics.freq_power: 0.97731739
    search.first_reached.power: 115
    search.first_reached.freq_power: 50

- name: ict107-out-of-reach
  source: Kelter (2026), figure 8
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/30
    k_f: 30
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
    search: {n_min: 10, n_max: 100, sustain: 0}
  expect: {status: infeasible, search.first_reached.power: 72, search.first_reached.ce_h0: null}

- name: ict107-k30
  source: Kelter (2026), figure 9
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    priors:
      design:
        h0:
          control: [2, 1]
          treatment: [1, 2]
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/30
    k_f: 30
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8, freq_type1: 0.05}
    search: {n_min: 10, n_max: 120, sustain: 0}
  expect:
    status: feasible
    looks.*.total: [77]
    looks.*.control: [38]
    characteristics.power: 0.80623281
    characteristics.type1: 0.00106771
    characteristics.ce_h0: 0.80623281
    characteristics.freq_type1: 0.03404269
    characteristics.freq_power: 0.80134941
    search.first_reached.power: 72
    search.first_reached.ce_h0: 72
    search.first_reached.freq_power: 77

- name: ict107-one-to-two
  source: Kelter (2026), figure 10
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    priors:
      design:
        h0:
          control: [2, 1]
          treatment: [1, 2]
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/30
    k_f: 30
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
    search: {n_min: 10, n_max: 120, sustain: 0}
    allocation: {control: 1, treatment: 2}
  expect:
    status: feasible
    looks.*.total: [83]
    looks.*.control: [28]
    characteristics.power: 0.80181127
    characteristics.type1: 0.00106745
    characteristics.ce_h0: 0.80181127
    characteristics.freq_type1: 0.03696269
    characteristics.freq_power: 0.78286068
    search.first_reached.power: 83

- name: one-stage-53
  source: bfbin2arm's two-arm vignette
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
    search: {n_min: 10, n_max: 160}
  expect:
    status: feasible
    looks.*.total: [53]
    looks.*.control: [26]
    characteristics.power: 0.80023356
    characteristics.type1: 0.00653877
    characteristics.ce_h0: 0.62060213
    characteristics.freq_type1: 0.00985024
    characteristics.freq_power: 0.17101243
    search.first_feasible: 51

- name: one-stage-45
  source: bfbin2arm's two-arm vignette
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 5]
          treatment: [5, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {n_min: 10, n_max: 80}
  expect:
    status: feasible
    looks.*.total: [45]
    looks.*.control: [22]
    characteristics.power: 0.91704343
    characteristics.type1: 0.00609349
    characteristics.ce_h0: 0.60691266
    characteristics.freq_type1: 0.00927284
    characteristics.freq_power: 0.14625438
    search.first_feasible: 43

- name: one-stage-20
  source: bfbin2arm's two-arm vignette
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 5]
          treatment: [5, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025}
    search: {n_min: 10, n_max: 80}
  expect:
    status: feasible
    looks.*.total: [20]
    looks.*.control: [10]
    characteristics.power: 0.81499596
    characteristics.type1: 0.0096034
    characteristics.ce_h0: 0.44926642
    characteristics.freq_type1: 0.02069473
    characteristics.freq_power: 0.12559897

- name: one-stage-154
  source: bfbin2arm's two-arm vignette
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
    targets: {power: 0.9, type1: 0.025}
    search: {n_min: 10, n_max: 160}
  expect:
    status: feasible
    looks.*.total: [154]
    looks.*.control: [77]
    characteristics.power: 0.90142418
    characteristics.type1: 0.00407787
    characteristics.ce_h0: 0.77486647
    characteristics.freq_type1: 0.00611855
    characteristics.freq_power: 0.49563564

- name: fewer-failures
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF-0
      rates: {control: 0.6, treatment: 0.3}
    priors:
      analysis:
        h0: [0.5, 0.5]
        h1:
          control: [0.5, 0.5]
          treatment: [0.5, 0.5]
      design:
        h0: [0.5, 0.5]
        h1:
          control: [3.5, 1.5]
          treatment: [1.5, 3.5]
    k: 1/6
    k_f: 3
    targets: {power: 0.8, freq_type1: 0.025}
    search: {n_min: 10, n_max: 150}
  expect:
    status: feasible
    looks.*.total: [96]
    looks.*.control: [48]
    characteristics.power: 0.80168063
    characteristics.type1: 0.00660661
    characteristics.ce_h0: 0.78380165
    characteristics.freq_type1: 0.00976239
    characteristics.freq_power: 0.73587639

- name: two-stage-anchored-strong
  source: corrects bfbin2arm's two-arm vignette; computed independently
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 5]
          treatment: [5, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {interim_min: 20, n_max: 160, method: anchored, power_cushion: 0.03}
  expect:
    status: feasible
    looks.*.total: [20, 46]
    looks.*.control: [10, 23]
    characteristics.power: 0.92558462
    characteristics.type1: 0.00739178
    characteristics.ce_h0: 0.66184205
    characteristics.pet_h0: 0.44926642
    characteristics.pet_h1: 0.00588417
    characteristics.en_h0: 34.31907308
    characteristics.en_h1: 45.84701149
    characteristics.freq_type1: 0.01294526
    characteristics.freq_pet_h0: 0.28029267
    characteristics.freq_en_h0: 38.71239054
    characteristics.freq_power: 0.19210266
    characteristics.freq_en_h1: 44.39818266

- name: two-stage-anchored-no-ce
  source: corrects bfbin2arm's two-arm vignette; computed independently
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+0
      rates: {control: 0.4, treatment: 0.6}
    priors:
      design:
        h1:
          control: [1, 5]
          treatment: [5, 1]
    k: 1/10
    k_f: 3
    targets: {power: 0.8, type1: 0.025}
    search: {interim_min: 20, n_max: 160, method: anchored, power_cushion: 0.03}
  expect:
    status: feasible
    looks.*.total: [20, 26]
    looks.*.control: [10, 13]
    characteristics.power: 0.85313914
    characteristics.type1: 0.00789252
    characteristics.ce_h0: 0.52463452
    characteristics.pet_h0: 0.44926642
    characteristics.pet_h1: 0.00588417
    characteristics.en_h0: 23.30440148
    characteristics.en_h1: 25.96469496
    characteristics.freq_type1: 0.01451799
    characteristics.freq_pet_h0: 0.28029267
    characteristics.freq_en_h0: 24.31824397
    characteristics.freq_power: 0.12172847
    characteristics.freq_en_h1: 25.63034984

- name: two-stage-anchored-90
  source: corrects bfbin2arm's two-arm vignette; computed independently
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
    targets: {power: 0.9, type1: 0.025}
    search: {interim_min: 20, n_max: 300, method: anchored}
  expect:
    status: feasible
    looks.*.total: [82, 152]
    looks.*.control: [41, 76]
    characteristics.power: 0.90002448
    characteristics.type1: 0.00398825
    characteristics.ce_h0: 0.83586598
    characteristics.pet_h0: 0.70418915
    characteristics.pet_h1: 0.02768848
    characteristics.en_h0: 102.70675975
    characteristics.en_h1: 150.06180605
    characteristics.freq_type1: 0.00580705
    characteristics.freq_pet_h0: 0.63229152
    characteristics.freq_en_h0: 107.73959389
    characteristics.freq_power: 0.48122306
    characteristics.freq_en_h1: 147.34955841

- name: two-stage-joint-90
  source: computed independently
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
    targets: {power: 0.9, type1: 0.025}
    search: {interim_min: 20, n_max: 300}
  expect:
    status: feasible
    looks.*.total: [52, 156]
    looks.*.control: [26, 78]
    characteristics.power: 0.90081284
    characteristics.type1: 0.00389237
    characteristics.ce_h0: 0.84093906
    characteristics.pet_h0: 0.64220216
    characteristics.pet_h1: 0.0296718
    characteristics.en_h0: 89.21097579
    characteristics.en_h1: 152.91413248
    characteristics.freq_type1: 0.00618656
    characteristics.freq_pet_h0: 0.5562233
    characteristics.freq_en_h0: 98.15277645
    characteristics.freq_power: 0.49843598
    characteristics.freq_en_h1: 146.37186401

- name: two-stage-minimax-90
  source: computed independently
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
    targets: {power: 0.9, type1: 0.025}
    search: {interim_min: 20, n_max: 300, objective: n_max}
  expect:
    status: feasible
    looks.*.total: [82, 152]
    looks.*.control: [41, 76]
    characteristics.power: 0.90002448
    characteristics.type1: 0.00398825
    characteristics.ce_h0: 0.83586598
    characteristics.pet_h0: 0.70418915
    characteristics.pet_h1: 0.02768848
    characteristics.en_h0: 102.70675975
    characteristics.en_h1: 150.06180605
    characteristics.freq_type1: 0.00580705
    characteristics.freq_pet_h0: 0.63229152
    characteristics.freq_en_h0: 107.73959389
    characteristics.freq_power: 0.48122306
    characteristics.freq_en_h1: 147.34955841

- name: two-stage-ict107
  source: computed independently
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    priors:
      design:
        h0:
          control: [2, 1]
          treatment: [1, 2]
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/30
    k_f: 3
    allocation: {control: 1, treatment: 2}
    targets: {power: 0.8, freq_type1: 0.05}
    search: {interim_min: 15, n_max: 150}
  expect:
    status: feasible
    looks.*.total: [15, 87]
    looks.*.control: [5, 29]
    characteristics.power: 0.80121097
    characteristics.type1: 0.00100504
    characteristics.ce_h0: 0.93760203
    characteristics.pet_h0: 0.78101951
    characteristics.pet_h1: 0.03406507
    characteristics.en_h0: 30.76659501
    characteristics.en_h1: 84.5473146
    characteristics.freq_type1: 0.03555211
    characteristics.freq_pet_h0: 0.2701952
    characteristics.freq_en_h0: 67.54594568
    characteristics.freq_power: 0.77184697
    characteristics.freq_en_h1: 84.22473578

- name: single-arm-point-anchored
  source: bfbin2arm's single-arm vignette
  spec:
    design: single-arm-two-stage
    hypotheses: {test: point, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.6}
    search: {interim_min: 5, n_max: 200, method: anchored}
  expect:
    status: feasible
    looks.*.total: [36, 41]
    characteristics.power: 0.80002914
    characteristics.type1: 0.0168603
    characteristics.ce_h0: 0.83922803
    characteristics.pet_h0: 0.70552203
    characteristics.pet_h1: 0.08976317
    characteristics.en_h0: 37.47238983
    characteristics.en_h1: 40.55118414
    characteristics.freq_type1: 0.0168603
    characteristics.freq_pet_h0: 0.70552203
    characteristics.freq_en_h0: 37.47238983
    characteristics.freq_power: 0.72508114
    characteristics.freq_en_h1: 40.77623841

- name: single-arm-point-joint
  source: computed independently
  spec:
    design: single-arm-two-stage
    hypotheses: {test: point, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.6}
    search: {interim_min: 5, n_max: 200}
  expect:
    status: feasible
    looks.*.total: [19, 52]
    characteristics.power: 0.80013773
    characteristics.type1: 0.0106954
    characteristics.ce_h0: 0.92305217
    characteristics.pet_h0: 0.75407146
    characteristics.pet_h1: 0.13476812
    characteristics.en_h0: 27.11564173
    characteristics.en_h1: 47.55265215
    characteristics.freq_type1: 0.0106954
    characteristics.freq_pet_h0: 0.75407146
    characteristics.freq_en_h0: 27.11564173
    characteristics.freq_power: 0.74146563
    characteristics.freq_en_h1: 46.6510402

- name: single-arm-direction-given
  source: bfbin2arm's single-arm vignette; computed independently
  spec:
    design: single-arm-two-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    looks: [5, 11]
  expect:
    status: feasible
    looks.*.total: [5, 11]
    characteristics.power: 0.83762106
    characteristics.type1: 0.03873068
    characteristics.ce_h0: 0.88604835
    characteristics.pet_h0: 0.61488
    characteristics.pet_h1: 0.0469226
    characteristics.en_h0: 7.31072
    characteristics.en_h1: 10.71846441
    characteristics.freq_type1: 0.15558175
    characteristics.freq_pet_h0: 0.32768
    characteristics.freq_en_h0: 9.03392
    characteristics.freq_power: 0.68978115
    characteristics.freq_en_h1: 10.53344

- name: single-arm-direction-ce60
  source: computed independently
  spec:
    design: single-arm-two-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.6}
    search: {interim_min: 5, n_max: 200}
  expect:
    status: feasible
    looks.*.total: [5, 10]
    characteristics.power: 0.80336318
    characteristics.type1: 0.02865353
    characteristics.ce_h0: 0.76894306
    characteristics.pet_h0: 0.61488
    characteristics.pet_h1: 0.0469226
    characteristics.en_h0: 6.9256
    characteristics.en_h1: 9.76538701
    characteristics.freq_type1: 0.11867187
    characteristics.freq_pet_h0: 0.32768
    characteristics.freq_en_h0: 8.3616
    characteristics.freq_power: 0.61095117
    characteristics.freq_en_h1: 9.6112

- name: single-arm-direction-ce80
  source: computed independently
  spec:
    design: single-arm-two-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
    search: {interim_min: 5, n_max: 200}
  expect:
    status: feasible
    looks.*.total: [5, 11]
    characteristics.power: 0.83762106
    characteristics.type1: 0.03873068
    characteristics.ce_h0: 0.88604835
    characteristics.pet_h0: 0.61488
    characteristics.pet_h1: 0.0469226
    characteristics.en_h0: 7.31072
    characteristics.en_h1: 10.71846441
    characteristics.freq_type1: 0.15558175
    characteristics.freq_pet_h0: 0.32768
    characteristics.freq_en_h0: 9.03392
    characteristics.freq_power: 0.68978115
    characteristics.freq_en_h1: 10.53344

- name: lung-pp
  source: 'Kelter and Schnurr (2024), table 2: 0.088, 0.094, 0.86, 27.67'
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: {first: 10, every: 1, last: 36}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    theta_t: 0.922
    theta_l: 0.001
  expect:
    status: feasible
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36]
    characteristics.freq_type1: 0.08777926
    characteristics.freq_power: 0.9061815
    characteristics.freq_pet_h0: 0.85711647
    characteristics.freq_en_h0: 27.66766809
    characteristics.freq_en_h1: 35.65411211

- name: tongue-pev
  source: Kelter and Schnurr (2024), table 3 (simulated there)
  spec:
    design: predictive
    hypotheses: {p0: 0.6, p1: 0.8}
    priors:
      analysis: [0.6, 0.4]
    looks: {first: 10, every: 1, last: 43}
    targets: {freq_type1: 0.05, freq_power: 0.8}
    theta_t: 0.9
    theta_l: 0.07
    nu: 1.6
  expect:
    status: feasible
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43]
    characteristics.freq_type1: 0.02960697
    characteristics.freq_power: 0.81638474
    characteristics.freq_pet_h0: 0.96346267
    characteristics.freq_en_h0: 17.96636755
    characteristics.freq_en_h1: 39.68032165

- name: lung-exhaustive
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: {first: 10, every: 1, last: 36}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    search: {method: exhaustive}
  expect:
    status: feasible
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36]
    characteristics.freq_en_h0: 24.71880982

- name: tongue-exhaustive
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.6, p1: 0.8}
    priors:
      analysis: [0.6, 0.4]
    looks: {first: 10, every: 1, last: 43}
    targets: {freq_type1: 0.05, freq_power: 0.8}
    search: {method: exhaustive}
  expect:
    status: feasible
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43]
    characteristics.freq_en_h0: 16.50447001

- name: nine-at-a-time
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.3, p1: 0.5}
    looks: {first: 15, every: 9, last: 42}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    search: {method: exhaustive}
  expect:
    status: feasible
    looks.*.total: [15, 24, 33, 42]
    characteristics.freq_en_h0: 27.97327863

- name: prior-as-reference
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [2, 5]
    looks: [10, 20, 30, 40]
    theta_t: 0.8
    theta_l: 0.05
    nu: 1
    reference: [2, 5]
  expect:
    status: feasible
    looks.*.total: [10, 20, 30, 40]
    characteristics.freq_type1: 0.15600958
    characteristics.freq_power: 0.95892427
    characteristics.freq_pet_h0: 0.46211
    characteristics.freq_en_h0: 31.89835084
    characteristics.freq_en_h1: 39.72815971

- name: excellent-drug-is-not-futile
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.9}
    priors:
      analysis: [0.2, 0.8]
    looks: [20, 30, 40]
    theta_t: 0.7
    theta_l: 0.2
    theta_u: 0.75
  expect:
    status: feasible
    looks.*.total: [20, 30, 40]
    characteristics.freq_type1: 0.28911893
    characteristics.freq_power: 1.0
    characteristics.freq_pet_h0: 0.84899289
    characteristics.freq_en_h0: 25.43766037
    characteristics.freq_en_h1: 20.0

- name: bop2-futility-only
  source: computed independently
  spec:
    design: bop2
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: {first: 10, every: 5, last: 40}
    lambda: 0.9
    gamma: 1
  expect:
    status: feasible
    looks.*.total: [10, 15, 20, 25, 30, 35, 40]
    characteristics.freq_type1: 0.06914032
    characteristics.freq_en_h0: 21.23161021
    characteristics.freq_pet_h0: 0.88150313
    characteristics.freq_power: 0.87520259
    characteristics.freq_en_h1: 37.8664458
    characteristics.freq_pet_h1: 0.10587454

- name: bop2-calibrated
  source: computed independently
  spec:
    design: bop2
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: {first: 10, every: 5, last: 40}
    targets: {freq_type1: 0.1}
  expect:
    status: feasible
    looks.*.total: [10, 15, 20, 25, 30, 35, 40]
    characteristics.freq_type1: 0.09742842
    characteristics.freq_en_h0: 20.29265431
    characteristics.freq_pet_h0: 0.8867797
    characteristics.freq_power: 0.88148713
    characteristics.freq_en_h1: 37.58145109
    characteristics.freq_pet_h1: 0.11562504

- name: four-looks-futility
  source: computed independently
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
  expect:
    status: feasible
    looks.*.total: [20, 40, 60, 80]
    looks.*.control: [10, 20, 30, 40]
    characteristics.power: 0.84751633
    characteristics.type1: 0.00529495
    characteristics.ce_h0: 0.80279814
    characteristics.pet_h0: 0.73624717
    characteristics.pet_h1: 0.04601218
    characteristics.en_h0: 43.64443573
    characteristics.en_h1: 77.79884479
    characteristics.freq_type1: 0.00905211
    characteristics.freq_pet_h0: 0.63349427
    characteristics.freq_en_h0: 51.81199854
    characteristics.freq_power: 0.28365742
    characteristics.freq_en_h1: 73.91293299

- name: single-arm-every-patient
  source: computed independently
  spec:
    design: single-arm-sequential
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    k: 1/30
    k_f: 3
    looks: {first: 10, every: 1, last: 40}
    stop_for_efficacy: true
  expect:
    status: feasible
    looks.*.total: [10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32,
      33, 34, 35, 36, 37, 38, 39, 40]
    characteristics.power: 0.82154659
    characteristics.type1: 0.00679752
    characteristics.ce_h0: 0.96649211
    characteristics.pet_h0: 0.96874613
    characteristics.pet_h1: 0.94231737
    characteristics.en_h0: 12.14423319
    characteristics.en_h1: 13.97388837
    characteristics.freq_type1: 0.04602312
    characteristics.freq_pet_h0: 0.84891842
    characteristics.freq_en_h0: 17.43577808
    characteristics.freq_power: 0.7579356
    characteristics.freq_en_h1: 19.08983693

- name: better-by-ten-points
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
      margin: 0.1
    priors:
      design:
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: 1/10
    k_f: 3
    looks: [120]
  expect:
    status: feasible
    looks.*.total: [120]
    looks.*.control: [60]
    characteristics.power: 0.87496418
    characteristics.type1: 0.0065019
    characteristics.ce_h0: 0.88693712
    characteristics.freq_type1: 0.12376193
    characteristics.freq_power: 0.85499527

- name: non-inferiority
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.7, treatment: 0.7}
      margin: -0.15
    posterior: {efficacy: 0.975, futility: 0.2}
    looks: [280]
  expect:
    status: feasible
    looks.*.total: [280]
    looks.*.control: [140]
    characteristics.power: 0.86402809
    characteristics.type1: 0.00121372
    characteristics.ce_h0: 0.88609793
    characteristics.freq_type1: 0.03341798
    characteristics.freq_power: 0.79321226

- name: ict107-auto-threshold
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+-}
    priors:
      design:
        h0:
          control: [2, 1]
          treatment: [1, 2]
        h1:
          control: [1, 2]
          treatment: [2, 1]
    k: auto
    k_f: 3
    targets: {power: 0.8, freq_type1: 0.05}
    search: {n_min: 10, n_max: 120}
  expect:
    status: feasible
    looks.*.total: [62]
    characteristics.power: 0.80042022
    characteristics.freq_type1: 0.04898411

- name: best-boundary-five-looks
  source: computed independently
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.25, p1: 0.45}
    looks: [8, 16, 24, 32, 44]
    targets: {freq_type1: 0.1, freq_power: 0.9}
  expect:
    status: feasible
    looks.*.total: [8, 16, 24, 32, 44]
    characteristics.freq_en_h0: 25.43363016
    search.lower_bound: 24.30355184
  tolerance: 1.0e-05

- name: riociguat
  source: 'Kelter (2026): 4.32'
  args: [analyze, --control, 38/60, --treatment, 48/59]
  expect: {bf10: 4.32223277}

- name: ict107
  source: 'Kelter (2026): 3702.65'
  args: [analyze, --control, 12/43, --treatment, 49/81, --test, BF+-]
  expect: {bf10: 3702.6585814}

- name: no-responders
  source: 'Kelter (2026): 3.27'
  args: [analyze, --control, 0/5, --treatment, 0/5, --test, BF01]
  expect: {bf01: 3.27272727}

- name: far-corner
  source: closed form
  args: [analyze, --control, 2000/2000, --treatment, 0/2000]
  expect: {bf01: 2001.0}

- name: beyond-floats
  source: closed form
  args: [analyze, --control, 0/2000, --treatment, 2000/2000, --test, BF+-]
  expect: {log_bf01: -2769.601888}

- name: interim-stop
  source: clinfun 1.1.5
  args: [analyze, SPEC, --responders, 3/17]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {freq_type1: 0.1, freq_power: 0.9}
    search: {n_max: 100}
  expect: {decision: futility}

- name: interim-go-on
  source: computed independently
  args: [analyze, SPEC, --control, 3/10, --treatment, 6/10]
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
  expect: {decision: continue}

- name: worse-is-not-efficacy
  source: computed independently
  args: [analyze, SPEC, --responders, 1/41]
  spec:
    design: single-arm-two-stage
    hypotheses: {test: point, p0: 0.2, p1: 0.4}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/3
    k_f: 3
    targets: {power: 0.8, type1: 0.05}
    search: {interim_min: 5, n_max: 200, method: anchored}
  expect: {decision: harm}

- name: ten-times-the-usual-size
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    priors:
      design:
        h1:
          control: [400, 600]
          treatment: [510, 490]
    k: 1/10
    k_f: 3
    targets: {power: 0.8}
    search: {n_min: 10, n_max: 2000}
  expect:
    status: feasible
    looks.*.total: [1318]
    search.first_feasible: 1308
    characteristics.power: 0.80167437

- name: efficacy-stops-only
  source: computed independently
  spec:
    design: single-arm-sequential
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    looks: [15, 30, 45]
    stop_for_efficacy: true
    posterior: {efficacy: 0.95, futility: none}
  expect:
    looks.*.total: [15, 30, 45]
    looks.*.efficacy: [[[6, 15]], [[10, 30]], [[14, 45]]]
    characteristics.freq_type1: 0.11337918
    characteristics.freq_en_h0: 42.65840868
    characteristics.freq_power: 0.93813536
    characteristics.freq_en_h1: 23.33045613

- name: posterior-probability
  source: computed independently
  args: [analyze, --responders, 7/20, --p0, '0.2', --analysis-h0, 'Beta(2,18)', --analysis-h1, 'Beta(2,18)']
  expect: {posterior.probability_h1: 0.62432338}

- name: exact-limits-with-no-design
  source: SciPy's binomtest
  args: [analyze, --responders, 36/154, --p0, '0.1']
  tolerance: 1.0e-06
  expect:
    estimate.p_value: 1.08e-06
    estimate.confidence_limits: [0.16941534, 0.30864897]

- name: two-sided-p-value
  source: computed independently
  args: [analyze, SPEC, --responders, 9/20]
  spec:
    design: single-arm-two-stage
    hypotheses: {test: point, p0: 0.5}
    k: 1/10
    k_f: 3
    looks: [20, 60]
  expect: {decision: futility, estimate.p_value: 0.88720819}

- name: simon-both-short
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: [11]
      final: 41
  expect:
    looks.*.total: [11, 41]
    looks.*.futility: [[[0, 1]], [[0, 14]]]
    looks.*.efficacy: [[], [[15, 41]]]
    characteristics.freq_type1: 0.06525309
    characteristics.freq_en_h0: 35.08708096
    characteristics.freq_power: 0.88656101
    characteristics.freq_en_h1: 40.58206298
    planned.looks.*.total: [14, 44]

- name: simon-end-over
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: [14]
      final: 47
  expect:
    looks.*.total: [14, 47]
    looks.*.futility: [[[0, 3]], [[0, 15]]]
    looks.*.efficacy: [[], [[16, 47]]]
    characteristics.freq_type1: 0.08936839
    characteristics.freq_en_h0: 29.79578131
    characteristics.freq_power: 0.90479835
    characteristics.freq_en_h1: 44.91389141
    planned.looks.*.total: [14, 44]

- name: simon-as-planned
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: [14]
      final: 44
  expect:
    looks.*.total: [14, 44]
    looks.*.futility: [[[0, 3]], [[0, 14]]]
    looks.*.efficacy: [[], [[15, 44]]]
    characteristics.freq_type1: 0.09675115
    characteristics.freq_en_h0: 28.35980119
    characteristics.freq_power: 0.90140826
    characteristics.freq_en_h1: 42.10353764
    planned.looks.*.total: [14, 44]

- name: simon-interim-skipped
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: []
      final: 44
  expect:
    looks.*.total: [44]
    looks.*.futility: [[[0, 15]]]
    looks.*.efficacy: [[[16, 44]]]
    characteristics.freq_type1: 0.06255484
    characteristics.freq_en_h0: 44.0
    characteristics.freq_power: 0.90463232
    characteristics.freq_en_h1: 44.0

- name: simon-still-running
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    actual:
      interims: [16]
  expect:
    looks.*.total: [16, 44]
    looks.*.futility: [[[0, 3]], [[0, 15]]]
    looks.*.efficacy: [[], [[16, 44]]]
    characteristics.freq_type1: 0.05965085
    characteristics.freq_en_h0: 32.66036092
    characteristics.freq_power: 0.89133261
    characteristics.freq_en_h1: 43.21249172

- name: simon-over-enrolled-16
  source: computed independently
  args: [analyze, SPEC, --responders, 16/47, --look, final]
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
  tolerance: 1.0e-06
  expect:
    decision: efficacy
    estimate.p_value: 0.08936839
    estimate.confidence_limits: [0.21301214, 0.5244777]

- name: simon-over-enrolled-15
  source: computed independently
  args: [analyze, SPEC, --responders, 15/47, --look, final]
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
  tolerance: 1.0e-06
  expect:
    decision: futility
    estimate.p_value: 0.14155298
    estimate.confidence_limits: [0.19661835, 0.51642692]

- name: simon-both-short-analysed
  source: computed independently
  args: [analyze, SPEC, --responders, 15/41, --look, final, --earlier, '11']
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
  expect: {decision: efficacy, estimate.p_value: 0.06525309}

- name: conditional-power
  source: computed independently
  args: [analyze, SPEC, --responders, 6/14]
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
  expect: {conditional_power.h0: 0.32640085, conditional_power.h1: 0.96879435, conditional_power.observed: 0.94844702}

- name: simon-stop-ignored
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
  expect: {characteristics.freq_type1_nonbinding: 0.11353928}

- name: simon-non-binding
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.45}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    binding: false
  expect:
    looks.*.total: [20, 43]
    looks.*.futility: [[[0, 5]], [[0, 14]]]
    looks.*.efficacy: [[], [[15, 43]]]
    characteristics.freq_type1: 0.09615822
    characteristics.freq_en_h0: 28.80502895
    characteristics.freq_power: 0.90156229
    characteristics.freq_en_h1: 41.72731368

- name: bop2-moved-looks
  source: computed independently; bop2flex prints the same efficacy counts
  spec:
    design: bop2
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: {first: 10, every: 5, last: 40}
    targets: {type1: 0.1}
    lambda: 0.87
    gamma: 0.94
    eta: 2.4
    actual:
      interims: [12, 16, 19, 25, 31, 37]
      final: 39
  expect:
    looks.*.total: [12, 16, 19, 25, 31, 37, 39]
    looks.*.futility: [[[0, 1]], [[0, 2]], [[0, 3]], [[0, 5]], [[0, 7]], [[0, 9]], [[0, 11]]]
    looks.*.efficacy: [[[7, 12]], [[8, 16]], [[9, 19]], [[9, 25]], [[11, 31]], [[12, 37]], [[12, 39]]]
    characteristics.freq_type1: 0.08497249
    characteristics.freq_en_h0: 22.57411534
    characteristics.freq_power: 0.89710566
    characteristics.freq_en_h1: 23.19223168

- name: bop2-non-binding
  source: computed independently
  spec:
    design: bop2
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: {first: 10, every: 5, last: 40}
    targets: {type1: 0.1}
    binding: false
  expect: {characteristics.freq_type1: 0.08750524, characteristics.freq_en_h0: 21.49558792, characteristics.freq_power: 0.88004568,
    characteristics.freq_en_h1: 37.94272921}

- name: two-arm-moved-looks
  source: computed independently
  spec:
    design: two-arm-sequential
    hypotheses:
      test: BF+-
      rates: {control: 0.3, treatment: 0.6}
    k: 1/50
    k_f: 2
    looks: [20, 40, 60]
    stop_for_efficacy: true
    targets: {freq_type1: 0.042}
    actual:
      interims: [{control: 8, treatment: 9}, {control: 14, treatment: 16}, {control: 19, treatment: 22}]
      final: {control: 33, treatment: 30}
  expect:
    looks.*.total: [17, 30, 41, 63]
    characteristics.freq_type1: 0.04191673
    characteristics.freq_en_h0: 42.13632148
    characteristics.freq_power: 0.65834906
    characteristics.freq_en_h1: 44.36751993

- name: two-arm-adjusted
  source: computed independently
  args: [analyze, SPEC, --control, 9/27, --treatment, 19/27]
  spec:
    design: two-arm-two-stage
    hypotheses: {test: BF+0}
    k: 1/10
    k_f: 3
    looks: [20, 54]
  expect: {estimate.p_value: 0.00453348, estimate.unbiased_control: 0.33303377, estimate.unbiased_treatment: 0.70396642,
    estimate.unbiased: 0.37093265}

- name: single-stage-0.05
  source: computed independently; clinfun's ph2single agrees
  spec:
    design: single-stage
    hypotheses: {p0: 0.05, p1: 0.15}
    targets: {type1: 0.2, power: 0.8}
  expect:
    looks.*.total: [28]
    looks.*.futility: [[[0, 2]]]
    looks.*.efficacy: [[[3, 28]]]
    characteristics.freq_type1: 0.1626649
    characteristics.freq_en_h0: 28.0
    characteristics.freq_power: 0.81292437
    characteristics.freq_en_h1: 28.0

- name: single-stage-0.4
  source: computed independently; clinfun's ph2single agrees
  spec:
    design: single-stage
    hypotheses: {p0: 0.4, p1: 0.6}
    targets: {type1: 0.1, power: 0.9}
  expect:
    looks.*.total: [41]
    looks.*.futility: [[[0, 20]]]
    looks.*.efficacy: [[[21, 41]]]
    characteristics.freq_type1: 0.09651722
    characteristics.freq_en_h0: 41.0
    characteristics.freq_power: 0.90348278
    characteristics.freq_en_h1: 41.0

- name: counts-three-outcomes
  source: computed independently
  spec:
    design: counts
    hypotheses: {p0: 0.5, p1: 0.65}
    looks: [57]
    futility: [32]
    efficacy: [34]
  expect:
    looks.*.total: [57]
    looks.*.futility: [[[0, 32]]]
    looks.*.efficacy: [[[34, 57]]]
    characteristics.freq_type1: 0.09242524
    characteristics.freq_en_h0: 57.0
    characteristics.freq_power: 0.83804614
    characteristics.freq_en_h1: 57.0
    characteristics.freq_inconclusive_h0: 0.05219663
    characteristics.freq_inconclusive_h1: 0.0575607

- name: counts-of-events
  source: computed independently
  spec:
    design: counts
    hypotheses: {p0: 0.5, p1: 0.25, lower_is_better: true}
    looks: [12, 30]
    futility: [6, 11]
    efficacy: [1, 10]
  expect: {characteristics.freq_type1: 0.04632493, characteristics.freq_en_h0: 18.91259766, characteristics.freq_power: 0.87032979,
    characteristics.freq_en_h1: 26.16988814}

- name: simon-efficacy-0.05-en_h0
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.05, p1: 0.25}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 50, objective: en_h0}
    stop_for_efficacy: true
  expect:
    status: feasible
    looks.*.total: [9, 17]
    characteristics.freq_en_h0: 11.89111641

- name: simon-efficacy-0.3-en_h0
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.3, p1: 0.5}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 50, objective: en_h0}
    stop_for_efficacy: true
  expect:
    status: feasible
    looks.*.total: [20, 47]
    characteristics.freq_en_h0: 29.28876384

- name: simon-efficacy-0.3-en_h1
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.3, p1: 0.5}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 50, objective: en_h1}
    stop_for_efficacy: true
  expect:
    status: feasible
    looks.*.total: [21, 45]
    characteristics.freq_en_h1: 28.64424133

- name: exact-difference
  source: computed independently
  spec:
    design: two-arm-exact
    statistic: difference
    allocation: {control: 1, treatment: 1}
    targets: {type1: 0.1, power: 0.9}
    hypotheses:
      rates: {control: 0.1, treatment: 0.5}
      control_range: [0.1, 0.1]
    search: {step: 2}
  expect:
    looks.*.total: [28]
    characteristics.freq_type1: 0.05447999
    characteristics.freq_en_h0: 28.0
    characteristics.freq_power: 0.92135205
    characteristics.freq_en_h1: 28.0

- name: exact-two-stage-barnard
  source: computed independently
  spec:
    design: two-arm-exact
    statistic: barnard
    allocation: {control: 1, treatment: 2}
    targets: {type1: 0.05, power: 0.8}
    hypotheses:
      rates: {control: 0.2, treatment: 0.6}
      control_range: [0.2, 0.2]
    stages: 2
    search: {interim_min: 10, n_max: 90}
  expect:
    looks.*.total: [12, 45]
    characteristics.freq_type1: 0.04297823
    characteristics.freq_en_h0: 26.04689862
    characteristics.freq_power: 0.80154218
    characteristics.freq_en_h1: 41.45267683

- name: exact-two-stage-difference
  source: computed independently
  spec:
    design: two-arm-exact
    statistic: difference
    allocation: {control: 1, treatment: 1}
    targets: {type1: 0.15, power: 0.8}
    hypotheses:
      rates: {control: 0.2, treatment: 0.45}
      control_range: [0.1, 0.3]
    stages: 2
    search: {interim_min: 10, n_max: 90}
  expect:
    looks.*.total: [24, 60]
    characteristics.freq_type1: 0.13250542
    characteristics.freq_en_h0: 38.32599183
    characteristics.freq_power: 0.80260981
    characteristics.freq_en_h1: 55.35945923

- name: thresholds-searched-riociguat
  source: computed independently
  spec:
    design: two-arm-two-stage
    hypotheses: {test: BF+0}
    priors:
      design:
        h1:
          control: [1, 3]
          treatment: [3, 1]
    k: auto
    k_f: auto
    k_ce: 3
    targets: {power: 0.8, type1: 0.025, ce_h0: 0.6}
    search: {interim_min: 20, n_max: 160}
  expect:
    status: feasible
    looks.*.total: [20, 36]
    characteristics.power: 0.80844376
    characteristics.type1: 0.02486981
    characteristics.en_h0: 28.31638125
    characteristics.ce_h0: 0.60395441

- name: thresholds-searched-lung
  source: computed independently
  spec:
    design: single-arm-two-stage
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    k: auto
    k_f: auto
    k_ce: 3
    targets: {freq_power: 0.8, freq_type1: 0.05}
    search: {interim_min: 10, n_max: 60, objective: freq_en_h0}
  expect:
    status: feasible
    looks.*.total: [13, 43]
    characteristics.power: 0.8362293
    characteristics.type1: 0.00589407
    characteristics.en_h0: 15.01571532
    characteristics.ce_h0: 0.85236088

- name: robust-prior
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.6}
      control_range: [0.1, 0.4]
    priors:
      analysis:
        h1:
          control: [{weight: 0.49339704, a: 19.1916387, b: 57.7779318}, {weight: 0.30660296, a: 3.5278745, b: 9.373598},
            {weight: 0.2, a: 1, b: 1}]
          treatment: [0.5, 1]
    posterior: {efficacy: 0.95}
    looks: [{control: 6, treatment: 24}]
  expect:
    looks.*.total: [30]
    characteristics.freq_type1: 0.12526214
    characteristics.freq_en_h0: 30.0
    characteristics.freq_power: 0.76990292
    characteristics.freq_en_h1: 30.0

- name: robust-prior-at-a-point
  source: computed independently; RBesT's oc2S agrees
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.6}
      control_range: [0.25, 0.25]
    priors:
      analysis:
        h1:
          control: [{weight: 0.49339704, a: 19.1916387, b: 57.7779318}, {weight: 0.30660296, a: 3.5278745, b: 9.373598},
            {weight: 0.2, a: 1, b: 1}]
          treatment: [0.5, 1]
    posterior: {efficacy: 0.95}
    looks: [{control: 6, treatment: 24}]
  expect:
    looks.*.total: [30]
    characteristics.freq_type1: 0.01794624
    characteristics.freq_en_h0: 30.0
    characteristics.freq_power: 0.76990292
    characteristics.freq_en_h1: 30.0

- name: informative-control
  source: computed independently
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.6}
      control_range: [0.1, 0.4]
    priors:
      analysis:
        h1:
          control: [11, 32]
          treatment: [0.5, 1]
    posterior: {efficacy: 0.95}
    looks: [{control: 6, treatment: 24}]
  expect:
    looks.*.total: [30]
    characteristics.freq_type1: 0.23449338
    characteristics.freq_en_h0: 30.0
    characteristics.freq_power: 0.92010328
    characteristics.freq_en_h1: 30.0

- name: mixtures-in-a-bayes-factor
  source: computed independently
  spec:
    design: two-arm-two-stage
    hypotheses: {test: BF+0}
    k: 1/5
    k_f: 2
    looks: [24, 62]
    priors:
      analysis:
        h0: [{weight: 0.7, a: 2, b: 5}, {weight: 0.3, a: 1, b: 1}]
        h1:
          control: [{weight: 0.7, a: 2, b: 5}, {weight: 0.3, a: 1, b: 1}]
          treatment: [1, 1]
      design:
        h1:
          control: [{weight: 0.7, a: 2, b: 5}, {weight: 0.3, a: 1, b: 1}]
          treatment: [{weight: 0.6, a: 9, b: 4}, {weight: 0.4, a: 3, b: 3}]
  expect: {characteristics.power: 0.67635038, characteristics.type1: 0.01171126, characteristics.ce_h0: 0.8725418,
    characteristics.en_h0: 35.4687542, characteristics.freq_type1: 0.02542138}

- name: mixture-predictive
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.6, p1: 0.8}
    priors:
      analysis: [{weight: 0.75, a: 1, b: 1}, {weight: 0.25, a: 25, b: 15}]
    looks: [15, 23, 40]
    theta_t: 0.9
    theta_l: 0.1
  expect:
    looks.*.total: [15, 23, 40]
    looks.*.futility: [[[0, 9]], [[0, 14]], [[0, 28]]]
    looks.*.efficacy: [[], [], [[29, 40]]]
    characteristics.freq_type1: 0.0620779
    characteristics.freq_en_h0: 23.36612392
    characteristics.freq_power: 0.87705496
    characteristics.freq_en_h1: 38.3362284

- name: mixture-analysed
  source: computed independently
  args: [analyze, SPEC, --responders, 17/23]
  spec:
    design: predictive
    hypotheses: {p0: 0.6, p1: 0.8}
    priors:
      analysis: [{weight: 0.75, a: 1, b: 1}, {weight: 0.25, a: 25, b: 15}]
    looks: [15, 23, 40]
    theta_t: 0.9
    theta_l: 0.1
  expect: {predictive_probability: 0.57475392, posterior.probability_h1: 0.88819253}

- name: prior-from-studies
  source: computed independently; the placebo arms in ankylosing spondylitis of Baeten and others (2013), as in
    RBesT's introduction
  args: [prior, --study, 23/107, --study, 12/44, --study, 19/51, --study, 9/39, --study, 39/139, --study, 6/20,
    --study, 9/78, --study, 10/35, --heterogeneity, '1']
  tolerance: 0.0002
  expect:
    mean: 0.25827754
    sd: 0.08741418
    interval: [0.1108511, 0.47143593]

- name: go-no-go-one-look
  source: computed independently
  spec:
    design: go-no-go
    hypotheses: {lrv: 0.2, tv: 0.35}
    go: {lrv: 0.8, tv: 0.1}
    no_go: {lrv: 0.65, tv: 0.1}
    looks: [80]
  expect:
    looks.*.total: [80]
    looks.*.futility: [[[0, 17]]]
    looks.*.efficacy: [[[23, 80]]]
    characteristics.freq_type1: 0.03881935
    characteristics.freq_en_h0: 80.0
    characteristics.freq_power: 0.90294506
    characteristics.freq_en_h1: 80.0
    characteristics.freq_inconclusive_h0: 0.29042992
    characteristics.freq_inconclusive_h1: 0.09154754

- name: go-no-go-size
  source: computed independently
  spec:
    design: go-no-go
    hypotheses: {lrv: 0.2, tv: 0.35}
    go: {lrv: 0.9}
    no_go: {tv: 0.1}
    targets: {power: 0.8, type1: 0.15, inconclusive: 0.15}
  expect:
    looks.*.total: [45]
    looks.*.futility: [[[0, 11]]]
    looks.*.efficacy: [[[13, 45]]]
    characteristics.freq_type1: 0.09945419
    characteristics.freq_en_h0: 45.0
    characteristics.freq_power: 0.84531889
    characteristics.freq_en_h1: 45.0

- name: uncertain-standard
  source: computed independently; ph2bayes gives the same futility counts
  spec:
    design: go-no-go
    hypotheses: {lrv: 0, tv: 0.2}
    priors:
      analysis: [0.6, 1.4]
      standard: [15, 35]
    go: {lrv: 0.95}
    no_go: {lrv: 0.05}
    looks: {first: 1, every: 1, last: 40}
  expect:
    looks.*.total: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26,
      27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40]
    looks.*.futility: [[], [], [], [], [], [[0, 0]], [[0, 0]], [[0, 0]], [[0, 0]], [[0, 0]], [[0, 0]], [[0, 0]],
      [[0, 1]], [[0, 1]], [[0, 1]], [[0, 1]], [[0, 1]], [[0, 2]], [[0, 2]], [[0, 2]], [[0, 2]], [[0, 2]], [[0, 2]],
      [[0, 3]], [[0, 3]], [[0, 3]], [[0, 3]], [[0, 3]], [[0, 4]], [[0, 4]], [[0, 4]], [[0, 4]], [[0, 4]], [[0, 4]],
      [[0, 5]], [[0, 5]], [[0, 5]], [[0, 5]], [[0, 5]], [[0, 6]]]
    looks.*.efficacy: [[], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [],
      [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [], [[19, 40]]]
    characteristics.freq_type1: 0.01460081
    characteristics.freq_en_h0: 34.73821578
    characteristics.freq_power: 0.67729265
    characteristics.freq_en_h1: 39.44355394

- name: two-arm-predictive-calibrated
  source: computed independently
  spec:
    design: two-arm-predictive
    hypotheses:
      rates: {control: 0.1, treatment: 0.25}
      control_range: [0.1, 0.1]
    priors:
      analysis:
        control: [0.5, 0.5]
        treatment: [0.5, 0.5]
    looks: [20, 40, 60, 80, 100]
    targets: {type1: 0.1, power: 0.7}
  expect: {status: feasible, characteristics.freq_en_h0: 45.8499943}

- name: piecewise-reference
  source: computed independently
  spec:
    design: predictive
    hypotheses: {p0: 0.2, p1: 0.4}
    priors:
      analysis: [0.2, 0.8]
    looks: [12, 24, 36]
    theta_t: 0.8
    theta_l: 0.05
    nu: 0.5
    reference:
      points: [[0, 1], [0.2, 1], [1, 5]]
  expect:
    looks.*.total: [12, 24, 36]
    looks.*.futility: [[[0, 1]], [[0, 4]], [[0, 9]]]
    looks.*.efficacy: [[], [], [[10, 36]]]
    characteristics.freq_type1: 0.15627042
    characteristics.freq_en_h0: 26.61488933
    characteristics.freq_power: 0.93970669
    characteristics.freq_en_h1: 35.42696055

- name: single-arm-equivalence
  source: computed independently; bfbin2arm has the same region, but does not truncate the design priors
  spec:
    design: single-arm-one-stage
    hypotheses: {test: equivalence, p0: 0.3, margin: 0.12}
    posterior: {efficacy: 0.8}
    priors:
      design:
        h0: [60, 40]
        h1: [36, 84]
    looks: [94]
  expect:
    looks.*.efficacy: [[[20, 35]]]
    characteristics.power: 0.82575316
    characteristics.type1: 0.00088134
    characteristics.freq_type1: 0.23961913

- name: two-arm-equivalence
  source: computed independently
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: equivalence
      margin: 0.2
      rates: {control: 0.4, treatment: 0.4}
    k: 1/30
    k_f: 3
    looks: [60, 160]
  expect: {characteristics.power: 0.50094723, characteristics.type1: 0.00442046, characteristics.en_h0: 89.54529686,
    characteristics.freq_power: 0.70557074, characteristics.freq_type1: 0.07090929}

- name: safety-posterior
  source: computed independently; stoppingrule prints the same
  spec:
    design: safety
    looks: {first: 1, every: 1, last: 30}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      rule: posterior
      prior: [0.6, 2.4]
  expect:
    toxicity.boundary: [null, null, 3, 3, 4, 4, 5, 5, 5, 5, 6, 6, 6, 7, 7, 7, 7, 8, 8, 8, 9, 9, 9, 9, 10, 10, 10,
      10, 11, 11]
    toxicity.false_stop: 0.09957367
    toxicity.true_stop: 0.81491087

- name: simon-with-toxicity-1
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: {first: 1, every: 1}
      odds_ratio: 1
  expect:
    looks.*.total: [17, 37]
    looks.*.futility: [[[0, 3]], [[0, 10]]]
    looks.*.efficacy: [[], [[11, 37]]]
    characteristics.freq_type1: 0.09478437
    characteristics.freq_en_h0: 26.02247591
    characteristics.freq_power: 0.90327429
    characteristics.freq_en_h1: 36.07154138
    toxicity.boundary: [null, null, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 9, 10, 10, 10, 10,
      11, 11, 11, 11, 12, 12, 12, 13, 13, 13]
    toxicity.scenarios.h0_acceptable.efficacy: 0.08564944
    toxicity.scenarios.h0_acceptable.futility: 0.83604326
    toxicity.scenarios.h0_acceptable.toxicity: 0.07830729
    toxicity.scenarios.h0_acceptable.en: 24.70630874
    toxicity.scenarios.h0_unacceptable.efficacy: 0.01325495
    toxicity.scenarios.h0_unacceptable.futility: 0.29352618
    toxicity.scenarios.h0_unacceptable.toxicity: 0.69321886
    toxicity.scenarios.h0_unacceptable.en: 14.75979191
    toxicity.scenarios.h1_acceptable.efficacy: 0.8162204
    toxicity.scenarios.h1_acceptable.futility: 0.08893189
    toxicity.scenarios.h1_acceptable.toxicity: 0.0948477
    toxicity.scenarios.h1_acceptable.en: 33.93289414
    toxicity.scenarios.h1_unacceptable.efficacy: 0.1263168
    toxicity.scenarios.h1_unacceptable.futility: 0.02764573
    toxicity.scenarios.h1_unacceptable.toxicity: 0.84603746
    toxicity.scenarios.h1_unacceptable.en: 17.43117808

- name: simon-with-toxicity-3
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: {first: 1, every: 1}
      odds_ratio: 3
  expect:
    looks.*.total: [17, 37]
    looks.*.futility: [[[0, 3]], [[0, 10]]]
    looks.*.efficacy: [[], [[11, 37]]]
    characteristics.freq_type1: 0.09478437
    characteristics.freq_en_h0: 26.02247591
    characteristics.freq_power: 0.90327429
    characteristics.freq_en_h1: 36.07154138
    toxicity.boundary: [null, null, 3, 3, 4, 4, 5, 5, 5, 6, 6, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 9, 10, 10, 10, 10,
      11, 11, 11, 11, 12, 12, 12, 13, 13, 13]
    toxicity.scenarios.h0_acceptable.efficacy: 0.07971064
    toxicity.scenarios.h0_acceptable.futility: 0.83858908
    toxicity.scenarios.h0_acceptable.toxicity: 0.08170027
    toxicity.scenarios.h0_acceptable.en: 24.48211681
    toxicity.scenarios.h0_unacceptable.efficacy: 0.00631682
    toxicity.scenarios.h0_unacceptable.futility: 0.31755096
    toxicity.scenarios.h0_unacceptable.toxicity: 0.67613222
    toxicity.scenarios.h0_unacceptable.en: 14.25930966
    toxicity.scenarios.h1_acceptable.efficacy: 0.8115871
    toxicity.scenarios.h1_acceptable.futility: 0.09280201
    toxicity.scenarios.h1_acceptable.toxicity: 0.09561089
    toxicity.scenarios.h1_acceptable.en: 33.88773619
    toxicity.scenarios.h1_unacceptable.efficacy: 0.11575615
    toxicity.scenarios.h1_unacceptable.futility: 0.0422386
    toxicity.scenarios.h1_unacceptable.toxicity: 0.84200525
    toxicity.scenarios.h1_unacceptable.en: 17.27748458

- name: toxicities-toxicity
  source: computed independently
  args: [analyze, SPEC, --responders, 6/17, --toxicities, 8/17]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: {first: 1, every: 1}
  expect: {decision: toxicity}

- name: toxicities-continue
  source: computed independently
  args: [analyze, SPEC, --responders, 6/17, --toxicities, 7/17]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    search: {n_max: 60}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: {first: 1, every: 1}
  expect: {decision: continue}

- name: joint-power
  source: computed independently
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, joint_power: 0.8}
    search: {n_max: 60}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: {first: 1, every: 1}
  expect:
    status: feasible
    toxicity.scenarios.h1_acceptable.efficacy: {at_least: 0.8}
    characteristics.en_h0: {at_most: 24.43918016}

- name: fishers-own-p-value
  source: independent exact computation
  args: [analyze, SPEC, --control, 12/20, --treatment, 18/20]
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      rates: {control: 0.5, treatment: 0.9}
    looks:
    - {control: 20, treatment: 20}
    targets: {type1: 0.025}
  expect: {decision: futility, estimate.p_value: 0.03241658}

- name: no-success-without-an-advantage
  source: the definition in the manual
  spec:
    design: two-arm-exact
    hypotheses:
      rates: {control: 0.2, treatment: 0.45}
    looks:
    - {control: 35, treatment: 35}
    - {control: 40, treatment: 40}
    targets: {type1: 0.1, power: 0.8}
  expect:
    looks.1.efficacy.14.0.0: {at_least: 15}
    characteristics.power: {at_least: 0.8}

- name: limits-need-no-p0
  source: Clopper and Pearson, by SciPy
  args: [analyze, --responders, 0/14]
  expect:
    observed.rate: 0.0
    observed.rate_limits: [0.0, 0.23163576]

- name: observed-0-0
  source: independent exact computation
  args: [analyze, --control, 0/105, --treatment, 0/101]
  tolerance: 1.0e-06
  expect:
    observed.difference: 0.0
    observed.difference_limits: [-0.03546014, 0.0368128]
    observed.fisher_p: 1.0
    observed.chi_square_p: 1.0

- name: observed-38-48
  source: independent exact computation
  args: [analyze, --control, 38/60, --treatment, 48/59]
  tolerance: 1.0e-06
  expect:
    observed.difference: 0.18022599
    observed.difference_limits: [0.01905159, 0.33455966]
    observed.fisher_p: 0.0400088
    observed.chi_square_p: 0.0281086

- name: yates-120-120
  source: independent exact computation; the trial in PMC3503684 gives 80%
  spec:
    design: two-arm-exact
    statistic: yates
    hypotheses:
      test: two-sided
      rates: {control: 0.55, treatment: 0.713}
    targets: {alpha: 0.1}
    looks:
    - {control: 120, treatment: 120}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.8002682, characteristics.freq_type1: 0.08114541}

- name: fisher-38-38
  source: independent exact computation; the trial in PMC3907426 gives 84%
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      test: two-sided
      rates: {control: 0.61, treatment: 0.91}
    targets: {alpha: 0.05}
    looks:
    - {control: 38, treatment: 38}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.84317475, characteristics.freq_type1: 0.02983787}

- name: fisher-10-20
  source: independent exact computation; half the level on one side would give 0.8510
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      test: two-sided
      rates: {control: 0.2, treatment: 0.8}
    targets: {alpha: 0.05}
    looks:
    - {control: 10, treatment: 20}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.87466997, characteristics.freq_type1: 0.0326395}

- name: barnard-15-30
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: barnard
    hypotheses:
      test: two-sided
      rates: {control: 0.2, treatment: 0.6}
    targets: {alpha: 0.05}
    looks:
    - {control: 15, treatment: 30}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.73570772, characteristics.freq_type1: 0.04465458}

- name: wald-117-117
  source: independent exact computation; the trial in PMC5841574 gives 93%
  spec:
    design: two-arm-exact
    statistic: wald
    hypotheses:
      test: one-sided
      rates: {control: 0.97, treatment: 0.97}
      margin: -0.07
    targets: {alpha: 0.05}
    looks:
    - {control: 117, treatment: 117}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.92156869}

- name: chi-square-215-215
  source: independent exact computation; the trial in PMC3427491 gives 80%
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      test: one-sided
      rates: {control: 0.5, treatment: 0.5}
      margin: -0.12
    targets: {alpha: 0.05}
    looks:
    - {control: 215, treatment: 215}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.7940631, characteristics.freq_type1: 0.05283057}

- name: barnard-50-50
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: barnard
    hypotheses:
      test: one-sided
      rates: {control: 0.8, treatment: 0.8}
      margin: -0.2
    targets: {alpha: 0.05}
    looks:
    - {control: 50, treatment: 50}
  tolerance: 1.0e-06
  expect: {status: feasible, characteristics.freq_power: 0.79007748, characteristics.freq_type1: 0.04956319}

- name: chi-square-size-0.5
  source: independent exact computation; R's power.prop.test gives 76.7 an arm
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      test: two-sided
      rates: {control: 0.5, treatment: 0.75}
    targets: {alpha: 0.05, power: 0.9}
    dropout: 0.1
  expect:
    looks.*.control: [76]
    looks.*.treatment: [76]
    characteristics.freq_power: 0.90218723
    search.formula_size: 154
    enrol.total: 170

- name: fisher-size-0.25
  source: independent exact computation; the trial in PMC4893099 has 49 an arm
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      test: two-sided
      rates: {control: 0.25, treatment: 0.6}
    targets: {alpha: 0.0125, power: 0.8}
    dropout: 0.1
  expect:
    looks.*.control: [49]
    looks.*.treatment: [49]
    characteristics.freq_power: 0.80309411
    search.formula_size: 98
    enrol.total: 110

- name: barnard-size-0.35
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: barnard
    hypotheses:
      test: one-sided
      rates: {control: 0.35, treatment: 0.55}
    targets: {alpha: 0.05, power: 0.8}
    dropout: 0.1
  expect:
    looks.*.control: [79]
    looks.*.treatment: [79]
    characteristics.freq_power: 0.80696071
    search.formula_size: 152
    enrol.total: 176

- name: chi-square-size-0.8
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      test: one-sided
      rates: {control: 0.8, treatment: 0.85}
      margin: -0.1
    targets: {alpha: 0.025, power: 0.8}
    allocation: {control: 1, treatment: 2}
    dropout: 0.1
  expect:
    looks.*.control: [68]
    looks.*.treatment: [136]
    characteristics.freq_power: 0.80031698
    search.formula_size: 209
    enrol.total: 228

- name: yates-size-0.2
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: yates
    hypotheses:
      test: two-sided
      rates: {control: 0.2, treatment: 0.5}
    targets: {alpha: 0.05, power: 0.8}
    dropout: 0.1
  expect:
    looks.*.control: [44]
    looks.*.treatment: [44]
    characteristics.freq_power: 0.80208939
    search.formula_size: 90
    enrol.total: 98

- name: fewer-events
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      test: one-sided
      rates: {control: 0.6, treatment: 0.4}
      lower_is_better: true
    targets: {alpha: 0.2}
    looks:
    - {control: 25, treatment: 75}
  expect: {characteristics.freq_power: 0.81188868}

- name: one-arm-two-sided
  source: independent exact computation; the trial in PMC3522547 has the formula's 27
  spec:
    design: single-stage
    hypotheses: {test: two-sided, p0: 0.45, p1: 0.75}
    targets: {alpha: 0.05, power: 0.9}
  expect:
    looks.*.total: [29]
    characteristics.freq_type1: 0.03822386
    search.formula_size: 27

- name: spending-obrien-fleming
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: barnard
    hypotheses:
      test: one-sided
      rates: {control: 0.3, treatment: 0.55}
    targets: {alpha: 0.025}
    spending: obrien-fleming
    looks:
    - {control: 20, treatment: 20}
    - {control: 40, treatment: 40}
    - {control: 60, treatment: 60}
  tolerance: 1.0e-06
  expect: {characteristics.freq_power: 0.7871516, characteristics.freq_en_h1: 104.12743953, characteristics.freq_type1: 0.02477806}

- name: spending-pocock
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: barnard
    hypotheses:
      test: one-sided
      rates: {control: 0.7, treatment: 0.8}
      margin: -0.2
    targets: {alpha: 0.025}
    spending: pocock
    looks:
    - {control: 25, treatment: 25}
    - {control: 50, treatment: 50}
  tolerance: 1.0e-06
  expect: {characteristics.freq_power: 0.89819182, characteristics.freq_en_h1: 72.56654205, characteristics.freq_type1: 0.02491891}

- name: own-p-value
  source: SciPy's chi2_contingency
  args: [analyze, SPEC, --control, 12/40, --treatment, 22/40]
  spec:
    design: two-arm-exact
    statistic: yates
    hypotheses:
      test: two-sided
      rates: {control: 0.3, treatment: 0.6}
    targets: {alpha: 0.05}
    looks:
    - {control: 40, treatment: 40}
  expect: {statistics.p_value: 0.04180152, decision: efficacy}

- name: alpha-in-simon
  source: Simon (1989), table 1
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {alpha: 0.05, power: 0.8}
    search: {n_max: 60}
  expect:
    looks.*.total: [13, 43]

- name: alpha-needs-its-sides
  source: the documented interface
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      rates: {control: 0.3, treatment: 0.6}
    targets: {alpha: 0.05, power: 0.8}
  refused: two-sided

- name: select-of-2-lead-1
  source: independent exact computation; Simon, Wittes and Ellenberg (1985) have the same size
  spec:
    design: selection
    treatments: 2
    hypotheses: {p0: 0.2, p1: 0.35}
    lead: 1
    targets: {selection: 0.9}
  expect:
    looks.*.total: [29]
    groups.n_max: 58
    groups.scenarios.1.selected: [0.90054451, 0.09945549]
    groups.scenarios.1.clear: [0.8749804, 0.07389138]

- name: select-of-2-lead-4
  source: independent exact computation
  spec:
    design: selection
    treatments: 2
    hypotheses: {p0: 0.3, p1: 0.5}
    lead: 4
    targets: {selection: 0.9}
  expect:
    looks.*.total: [35]
    groups.n_max: 70
    groups.scenarios.1.selected: [0.90210299, 0.09789701]
    groups.scenarios.1.clear: [0.80899457, 0.00478858]

- name: select-with-a-minimum
  source: independent exact computation; clinfun's pselect agrees
  spec:
    design: selection
    treatments: 3
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [26]
    r: 2
    lead: 2
  expect:
    groups.scenarios.1.clear: [0.79860522, 0.01536975, 0.01536975]

- name: simon-in-each-arm
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.45}
    targets: {familywise: 0.15, power: 0.8}
    search: {n_max: 45}
    treatments: 3
    scenarios:
    - [0.45, 0.3, 0.2]
  expect:
    looks.*.total: [9, 27]
    groups.familywise: 0.14986856
    groups.scenarios.0.efficacy: [0.05268294, 0.05268294, 0.05268294]
    groups.scenarios.0.any: 0.14986856
    groups.scenarios.0.all: 0.00014622
    groups.scenarios.0.en: 41.13733478
    groups.scenarios.0.selected: [0.04995619, 0.04995619, 0.04995619]
    groups.scenarios.0.clear: [0.04891795, 0.04891795, 0.04891795]
    groups.scenarios.1.efficacy: [0.81414414, 0.05268294, 0.05268294]
    groups.scenarios.1.any: 0.83321117
    groups.scenarios.1.all: 0.00225965
    groups.scenarios.1.en: 51.73383334
    groups.scenarios.1.selected: [0.80543103, 0.01389007, 0.01389007]
    groups.scenarios.1.clear: [0.80171909, 0.01191453, 0.01191453]
    groups.scenarios.3.efficacy: [0.81414414, 0.81414414, 0.81414414]
    groups.scenarios.3.any: 0.99358009
    groups.scenarios.3.all: 0.53963972
    groups.scenarios.3.en: 72.92683044
    groups.scenarios.3.selected: [0.33119336, 0.33119336, 0.33119336]
    groups.scenarios.3.clear: [0.28522103, 0.28522103, 0.28522103]
    groups.scenarios.4.efficacy: [0.81414414, 0.32410888, 0.05268294]
    groups.scenarios.4.any: 0.88099962
    groups.scenarios.4.all: 0.01390152
    groups.scenarios.4.en: 56.69042742
    groups.scenarios.4.selected: [0.75762795, 0.11185666, 0.01151501]
    groups.scenarios.4.clear: [0.74173664, 0.09693196, 0.00943883]

- name: an-earlier-success-leads
  source: independent exact computation
  spec:
    design: counts
    treatments: [low, high]
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [15, 25]
    futility: [3, 8]
    efficacy: [7, 9]
  expect:
    groups.names: [low, high]
    groups.scenarios.0.efficacy: [0.05053529, 0.05053529]
    groups.scenarios.0.any: 0.09851677
    groups.scenarios.0.all: 0.00255382
    groups.scenarios.0.en: 36.67558177
    groups.scenarios.0.selected: [0.04925838, 0.04925838]
    groups.scenarios.0.clear: [0.04886879, 0.04886879]
    groups.scenarios.1.efficacy: [0.72359383, 0.05053529]
    groups.scenarios.1.any: 0.7375621
    groups.scenarios.1.all: 0.03656703
    groups.scenarios.1.en: 38.53090342
    groups.scenarios.1.selected: [0.71209686, 0.02546524]
    groups.scenarios.1.clear: [0.70886752, 0.0222359]
    groups.scenarios.2.efficacy: [0.72359383, 0.72359383]
    groups.scenarios.2.any: 0.92359963
    groups.scenarios.2.all: 0.52358803
    groups.scenarios.2.en: 40.38622507
    groups.scenarios.2.selected: [0.46179981, 0.46179981]
    groups.scenarios.2.clear: [0.42196634, 0.42196634]

- name: bonferroni
  source: independent exact computation; the trial in PMC4893099
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      test: two-sided
      rates: {control: 0.25, treatment: 0.6}
    targets: {alpha: 0.0125}
    treatments: 4
    looks:
    - {control: 49, treatment: 49}
  tolerance: 1.0e-06
  expect:
    groups.n_max: 245
    groups.familywise: 0.02504841
    groups.scenarios.0.efficacy: [0.00310458, 0.00310458, 0.00310458, 0.00310458]
    groups.scenarios.0.any: 0.01075282
    groups.scenarios.0.all: 4.569e-05
    groups.scenarios.0.en: 245.0
    groups.scenarios.1.efficacy: [0.80309411, 0.00310458, 0.00310458, 0.00310458]
    groups.scenarios.1.any: 0.80311784
    groups.scenarios.1.all: 0.00010413
    groups.scenarios.1.en: 245.0
    groups.scenarios.4.efficacy: [0.80309411, 0.80309411, 0.80309411, 0.80309411]
    groups.scenarios.4.any: 0.96813125
    groups.scenarios.4.all: 0.56756838
    groups.scenarios.4.en: 245.0

- name: exact-dunnett
  source: independent exact computation
  spec:
    design: two-arm-exact
    treatments: 3
    allocation: {control: 2, treatment: 1}
    hypotheses:
      rates: {control: 0.2, treatment: 0.55}
    targets: {familywise: 0.1, power: 0.8}
  tolerance: 1.0e-06
  expect:
    looks.*.control: [46]
    looks.*.treatment: [23]
    groups.familywise: 0.06720794
    characteristics.freq_power: 0.82169066

- name: fixed-sequence
  source: independent exact computation
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      test: one-sided
      rates: {control: 0.2, treatment: 0.75}
    targets: {alpha: 0.025}
    treatments: 2
    fixed_sequence: true
    scenarios:
    - [0.75, 0.5]
    looks:
    - {control: 12, treatment: 36}
  tolerance: 1.0e-06
  expect:
    groups.familywise: 0.01197772
    groups.scenarios.0.efficacy: [0.00307515, 0.00012383]
    groups.scenarios.0.any: 0.00307515
    groups.scenarios.0.all: 0.00012383
    groups.scenarios.0.en: 84.0
    groups.scenarios.1.efficacy: [0.89584431, 0.00307515]
    groups.scenarios.1.any: 0.89584431
    groups.scenarios.1.all: 0.00307515
    groups.scenarios.1.en: 84.0
    groups.scenarios.2.efficacy: [0.89584431, 0.84590036]
    groups.scenarios.2.any: 0.89584431
    groups.scenarios.2.all: 0.84590036
    groups.scenarios.2.en: 84.0
    groups.scenarios.3.efficacy: [0.89584431, 0.33488261]
    groups.scenarios.3.any: 0.89584431
    groups.scenarios.3.all: 0.33488261
    groups.scenarios.3.en: 84.0

- name: arms-drop-out-and-the-control-stays
  source: independent exact computation
  spec:
    design: two-arm-sequential
    treatments: 2
    hypotheses:
      test: BF+-
      rates: {control: 0.2, treatment: 0.5}
    posterior: {efficacy: 0.95, futility: 0.35}
    looks:
    - {control: 10, treatment: 10}
    - {control: 22, treatment: 22}
  tolerance: 1.0e-06
  expect:
    groups.familywise: 0.08738287
    groups.scenarios.0.efficacy: [0.04878529, 0.04878529]
    groups.scenarios.0.any: 0.08353262
    groups.scenarios.0.all: 0.01403795
    groups.scenarios.0.en: 53.83770195
    groups.scenarios.0.selected: [0.04176631, 0.04176631]
    groups.scenarios.0.clear: [0.03963487, 0.03963487]
    groups.scenarios.1.efficacy: [0.66252515, 0.04878529]
    groups.scenarios.1.any: 0.66414731
    groups.scenarios.1.all: 0.04716313
    groups.scenarios.1.en: 60.38815316
    groups.scenarios.1.selected: [0.65973032, 0.00441699]
    groups.scenarios.1.clear: [0.65840625, 0.00309293]
    groups.scenarios.2.efficacy: [0.66252515, 0.66252515]
    groups.scenarios.2.any: 0.81704321
    groups.scenarios.2.all: 0.50800709
    groups.scenarios.2.en: 64.83262088
    groups.scenarios.2.selected: [0.40852161, 0.40852161]
    groups.scenarios.2.clear: [0.36792628, 0.36792628]

- name: a-total-has-two-readings
  source: the documented interface
  spec:
    design: two-arm-sequential
    treatments: 2
    hypotheses:
      test: BF+-
      rates: {control: 0.2, treatment: 0.5}
    posterior: {efficacy: 0.95, futility: 0.35}
    looks: [60, 120]
  refused: control

- name: basket-analysis
  source: independent exact computation on the data of Chugh and others (2009); bhmbasket's means agree to its Monte
    Carlo error
  args: [analyze, SPEC, --responders, 2/15, --responders, 0/13, --responders, 1/12, --responders, 6/28, --responders,
    7/29, --responders, 3/29, --responders, 5/26, --responders, 1/5, --responders, 0/2, --responders, 3/20]
  spec:
    design: basket
    hypotheses: {p0: 0.15, p1: 0.35}
    cohorts:
    - looks: [15]
    - looks: [13]
    - looks: [12]
    - looks: [28]
    - looks: [29]
    - looks: [29]
    - looks: [26]
    - looks: [5]
    - looks: [2]
    - looks: [20]
    posterior: {efficacy: 0.8}
    borrowing:
      mean: {sd: 2.617}
      alone: {sd: 2.795}
  tolerance: 0.0001
  expect:
    cohorts.*.probability_h1: [0.48338316, 0.09102144, 0.36498098, 0.72971137, 0.80675914, 0.3546438, 0.65916668,
      0.57008717, 0.37854289, 0.5265074]
    cohorts.*.mean: [0.1506214, 0.0531425, 0.12752712, 0.1882586, 0.20470083, 0.13139235, 0.17658977, 0.17836419,
      0.13105075, 0.15716899]
    cohorts.*.decision: [futility, futility, futility, futility, efficacy, futility, futility, futility, futility,
      futility]

- name: basket-no-borrowing
  source: independent exact computation
  spec:
    design: basket
    hypotheses: {p0: 0.1, p1: 0.3}
    cohorts:
    - looks: [20]
    - looks: [20]
    - looks: [10]
    - looks: [10]
    posterior: {efficacy: 0.9}
    borrowing: none
  tolerance: 0.0002
  expect:
    groups.scenarios.0.efficacy: [0.0431745, 0.0431745, 0.07019083, 0.07019083]
    groups.scenarios.0.any: 0.20849595
    groups.scenarios.0.familywise: 0.20849595
    groups.scenarios.0.en: 60.0
    groups.scenarios.1.efficacy: [0.76249222, 0.0431745, 0.07019083, 0.07019083]
    groups.scenarios.1.any: 0.8035291
    groups.scenarios.1.familywise: 0.1727812
    groups.scenarios.1.en: 60.0
    groups.scenarios.4.efficacy: [0.76249222, 0.76249222, 0.61721721, 0.61721721]
    groups.scenarios.4.any: 0.99173466
    groups.scenarios.4.en: 60.0
    characteristics.type1: 0.07019083
    characteristics.power: 0.61721721
    groups.familywise: 0.20849595
    groups.power_alone: 0.61721721
    groups.type1_among_working: 0.07019083
    groups.method: exact

- name: basket-hierarchical-with-own-nulls
  source: independent exact computation
  spec:
    design: basket
    cohorts:
    - p0: 0.05
      p1: 0.25
      looks: [9, 17]
      futility: [0]
    - p0: 0.2
      p1: 0.4
      looks: [24]
    - p0: 0.3
      p1: 0.55
      looks: [15]
    borrowing:
      exchangeable: 1
      heterogeneity: 0.5
      mean: {centre: -0.5, sd: 1.5}
    targets: {type1: 0.1}
  tolerance: 0.0042
  expect:
    groups.scenarios.0.efficacy: [0.05181803, 0.09880934, 0.09972427]
    groups.scenarios.0.any: 0.15822978
    groups.scenarios.0.familywise: 0.15822978
    groups.scenarios.0.en: 50.95800472
    groups.scenarios.1.efficacy: [0.70726598, 0.22493664, 0.24154653]
    groups.scenarios.1.any: 0.72499352
    groups.scenarios.1.familywise: 0.34886738
    groups.scenarios.1.en: 55.39932251
    groups.scenarios.3.efficacy: [0.91847189, 0.95996674, 0.95892237]
    groups.scenarios.3.any: 0.99402843
    groups.scenarios.3.en: 55.39932251
    characteristics.type1: 0.09972427
    characteristics.power: 0.91847189
    groups.familywise: 0.15822978
    groups.power_alone: 0.69418304
    groups.type1_among_working: 0.43190725
    groups.method: exact
    parameters.efficacy: {at_least: 0.8409999, at_most: 0.8410001}

- name: basket-interims-and-familywise
  source: independent exact computation
  spec:
    design: basket
    cohorts: 5
    hypotheses: {p0: 0.15, p1: 0.45}
    looks: [7, 19]
    futility: [1]
    targets: {familywise: 0.15}
  tolerance: 0.0009
  expect:
    groups.scenarios.0.efficacy: [0.03210223, 0.03210223, 0.03210223, 0.03210223, 0.03210223]
    groups.scenarios.0.any: 0.14272827
    groups.scenarios.0.familywise: 0.14272827
    groups.scenarios.0.en: 52.00495522
    groups.scenarios.1.efficacy: [0.82730376, 0.04167132, 0.04167132, 0.04167132, 0.04167132]
    groups.scenarios.1.any: 0.84516792
    groups.scenarios.1.familywise: 0.15487919
    groups.scenarios.1.en: 59.37494373
    groups.scenarios.5.efficacy: [0.8666553, 0.8666553, 0.8666553, 0.8666553, 0.8666553]
    groups.scenarios.5.any: 0.99991304
    groups.scenarios.5.en: 88.85489778
    characteristics.type1: 0.03210223
    characteristics.power: 0.8666553
    groups.familywise: 0.14272827
    groups.power_alone: 0.82730376
    groups.type1_among_working: 0.06504004
    groups.method: exact
    parameters.efficacy: {at_least: 0.9319999, at_most: 0.9320001}

- name: basket-size
  source: independent exact computation
  spec:
    design: basket
    cohorts: 3
    hypotheses: {p0: 0.2, p1: 0.45}
    targets: {type1: 0.1, power: 0.85}
  tolerance: 0.0003
  expect: {groups.n_max: 36, parameters.efficacy: 0.834}

- name: stop-at-the-interim
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'id,response

      P01,1

      P02,0

      P03,0

      P04,1

      P05,0

      P06,0

      P07,0

      P08,1

      P09,0

      P10,0

      P11,0

      P12,0

      P13,0

      '}
  expect:
    history.*.total: [13]
    history.*.responders: [3]
    history.*.decision: [futility]
    decision: futility

- name: a-pending-patient-decides
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'id,response

      P01,1

      P02,0

      P03,0

      P04,1

      P05,0

      P06,

      P07,0

      P08,0

      P09,1

      P10,0

      P11,0

      P12,0

      P13,0

      P14,1

      '}
  expect:
    data.pending: 1
    history.*.decision: [pending]
    decision: pending

- name: pending-cannot-matter
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'id,response

      P01,1

      P02,1

      P03,0

      P04,0

      P05,1

      P06,0

      P07,0

      P08,0

      P09,1

      P10,0

      P11,0

      P12,0

      P13,pending

      '}
  expect:
    data.pending: 1
    history.*.decision: [continue]

- name: not-evaluable-left-out
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv, --not-evaluable, exclude]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'USUBJID,AVALC

      P01,PR

      P02,SD

      P03,NE

      P04,PD

      P05,CR

      P06,SD

      P07,PD

      P08,PD

      P09,pr

      P10,SD

      P11,PD

      P12,SD

      P13,PD

      P14,PR

      '}
  expect:
    data.not_evaluable: 1
    history.*.responders: [4]
    decision: continue

- name: not-evaluable-as-failures
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv, --not-evaluable, failure]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'USUBJID,AVALC

      P01,PR

      P02,SD

      P03,NE

      P04,PD

      P05,CR

      P06,SD

      P07,PD

      P08,PD

      P09,pr

      P10,SD

      P11,PD

      P12,SD

      P13,PD

      P14,PR

      '}
  expect:
    history.*.responders: [3]
    history.*.decision: [futility]
    decision: futility

- name: disease-control
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv, --not-evaluable, exclude, --responses, 'CR,PR,SD']
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'USUBJID,AVALC

      P01,PR

      P02,SD

      P03,NE

      P04,PD

      P05,CR

      P06,SD

      P07,PD

      P08,PD

      P09,pr

      P10,SD

      P11,PD

      P12,SD

      P13,PD

      P14,PR

      '}
  expect:
    history.*.responders: [8]

- name: not-evaluable-needs-a-rule
  source: docs/commands.md
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'USUBJID,AVALC

      P01,PR

      P02,SD

      P03,NE

      P04,PD

      P05,CR

      P06,SD

      P07,PD

      P08,PD

      P09,pr

      P10,SD

      P11,PD

      P12,SD

      P13,PD

      P14,PR

      '}
  refused: --not-evaluable

- name: an-unknown-outcome
  source: docs/commands.md
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'id,response

      P01,1

      P02,0

      P03,0

      P04,1

      P05,0

      P06,0

      P07,0

      P08,1

      P09,0

      P10,0

      P11,0

      P12,0

      P13,maybe

      '}
  refused: maybe

- name: in-order-of-enrolment
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files: {patients.csv: 'id,enrolled,response

      P01,2026-03-27,1

      P02,2026-03-26,0

      P03,2026-03-25,0

      P04,2026-03-24,0

      P05,2026-03-23,0

      P06,2026-03-22,0

      P07,2026-03-21,1

      P08,2026-03-20,0

      P09,2026-03-19,0

      P10,2026-03-18,0

      P11,2026-03-17,1

      P12,2026-03-16,0

      P13,2026-03-15,0

      P14,2026-03-14,1

      '}
  expect:
    history.*.responders: [3]
    history.*.decision: [futility]
    decision: futility

- name: two-arms
  source: counted from the file
  args: [analyze, SPEC, --data, patients.csv]
  spec:
    design: two-arm-exact
    statistic: fisher
    hypotheses:
      rates: {control: 0.2, treatment: 0.8}
    looks: [20]
    targets: {type1: 0.05}
  files: {patients.csv: 'id,arm,response

      P01,control,0

      P02,treatment,1

      P03,control,1

      P04,treatment,1

      P05,control,0

      P06,treatment,1

      P07,control,0

      P08,treatment,0

      P09,control,0

      P10,treatment,1

      P11,control,0

      P12,treatment,1

      P13,control,0

      P14,treatment,0

      P15,control,0

      P16,treatment,1

      P17,control,0

      P18,treatment,1

      P19,control,0

      P20,treatment,1

      '}
  expect:
    history.*.responders:
    - [1, 8]
    decision: efficacy

- name: studies
  source: independent exact computation
  args: [prior, --data, studies.csv]
  tolerance: 0.0005
  files: {studies.csv: 'study,patients,responders

      S0,39,9

      S1,139,39

      S2,20,6

      S3,78,9

      '}
  expect: {mean: 0.24716992}

- name: timeline-paused
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
    dropout: 0.1
    timeline: {accrual: 2, follow_up: 4, pause: true}
  tolerance: 1.0e-06
  expect:
    timeline.months: [11.22222222, 31.88888889]
    timeline.enrolled: [14.44444444, 47.77777778]
    timeline.h0.months: 16.44418649
    timeline.h0.enrolled: 22.86696746

- name: timeline-running-on
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
    dropout: 0.1
    timeline: {accrual: 2, follow_up: 4, pause: false}
  tolerance: 1.0e-06
  expect:
    timeline.months: [11.22222222, 27.88888889]
    timeline.enrolled: [22.44444444, 47.77777778]
    timeline.h0.months: 15.43348373
    timeline.h0.enrolled: 28.84556194

- name: every-1-to-27-en_h0
  source: a Lagrangian bound, and a rule from that search; the curtailment package 0.2.6 finds 18.36
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.1, p1: 0.3}
    looks: {first: 1, every: 1, last: 27}
    stop_for_efficacy: true
    targets: {type1: 0.05, power: 0.85}
    search: {objective: en_h0}
  expect:
    status: feasible
    characteristics.en_h0: {at_least: 16.46587388, at_most: 17.20638277}
    search.lower_bound: {at_least: 16.41587388, at_most: 17.20638277}

- name: every-1-to-35-en_h0
  source: a Lagrangian bound, and a rule from that search; the curtailment package 0.2.6 finds 15.74
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.1, p1: 0.3}
    looks: {first: 1, every: 1, last: 35}
    stop_for_efficacy: true
    targets: {type1: 0.05, power: 0.85}
    search: {objective: en_h0}
  expect:
    status: feasible
    characteristics.en_h0: {at_least: 14.24610662, at_most: 14.30643715}
    search.lower_bound: {at_least: 14.19610662, at_most: 14.30643715}

- name: every-1-to-35-en_h1
  source: a Lagrangian bound, and a rule from that search; the curtailment package 0.2.6 finds 15.5
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.1, p1: 0.3}
    looks: {first: 1, every: 1, last: 35}
    stop_for_efficacy: true
    targets: {type1: 0.05, power: 0.85}
    search: {objective: en_h1}
  expect:
    status: feasible
    characteristics.en_h1: {at_least: 14.41064304, at_most: 14.65021439}
    search.lower_bound: {at_least: 14.36064304, at_most: 14.65021439}

- name: every-5-to-35-en_h0
  source: a Lagrangian bound, and a rule from that search and a walk over the counts; the curtailment package 0.2.6
    finds 19.38
  spec:
    design: optimal-boundary
    hypotheses: {p0: 0.1, p1: 0.3}
    looks: {first: 5, every: 5, last: 35}
    stop_for_efficacy: true
    targets: {type1: 0.05, power: 0.85}
    search: {objective: en_h0}
  expect:
    status: feasible
    characteristics.en_h0: {at_least: 15.57704093, at_most: 16.14116477}
    search.lower_bound: {at_least: 15.52704093, at_most: 16.14116477}
- name: no-design-with-toxicity
  source: docs/commands.md; without --json it must print the reason too
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.9}
    search: {n_max: 30}
    toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1}
  expect: {status: infeasible}

- name: selection-tests-nothing
  source: the documented interface
  args: [analyze, SPEC, --responders, 0/30, --responders, 9/30]
  spec:
    design: selection
    treatments: 2
    hypotheses: {p0: 0.2, p1: 0.35}
    looks: [30]
  expect:
    cohorts.*.decision: [null, null]
    selected: '2'

- name: not-tested-in-a-sequence
  source: the documented interface
  args: [analyze, SPEC, --responders, 2/20, --responders, 18/20]
  spec:
    design: single-stage
    treatments: 2
    fixed_sequence: true
    hypotheses: {p0: 0.2, p1: 0.5}
    looks: [20]
    targets: {familywise: 0.05}
  expect:
    cohorts.*.decision: [futility, not-tested]

- name: power-keeps-the-planned-ratio
  source: the documented interface
  args: [power, SPEC, --n, '126']
  spec:
    design: two-arm-exact
    hypotheses:
      test: one-sided
      rates: {control: 0.3, treatment: 0.55}
    statistic: fisher
    looks:
    - {control: 40, treatment: 80}
    targets: {alpha: 0.025}
  expect: {looks.0.control: 42}

- name: pending-at-the-interim
  source: independent exact computation
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,response
      P0,1
      P1,1
      P2,1
      P3,0
      P4,0
      P5,0
      P6,0
      P7,0
      P8,0
      P9,0
      P10,0
      P11,
      P12,
  expect: {decision: pending, predictive_probability_with_stops: 0.33209417, conditional_power.h0: 0.05073662, conditional_power.h1: 0.58791076}

- name: pending-with-later-outcomes
  source: independent exact computation
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,response
      P0,1
      P1,1
      P2,1
      P3,
      P4,0
      P5,0
      P6,0
      P7,0
      P8,0
      P9,0
      P10,0
      P11,0
      P12,0
      P13,1
      P14,1
      P15,0
  expect: {decision: pending, predictive_probability_with_stops: 0.29714428, conditional_power.h0: 0.05732196, conditional_power.h1: 0.38316293}
- name: order-by-first-dose
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      USUBJID,TRTSDT,AVALC
      S00,2025-08-15,PR
      S01,2025-09-01,PR
      S02,2025-04-01,PD
      S03,2025-02-09,PD
      S04,2025-04-18,SD
      S05,2025-01-06,PR
      S06,2025-01-23,SD
      S07,2025-05-22,PR
      S08,2025-07-12,SD
      S09,2025-03-15,SD
      S10,2025-06-08,SD
      S11,2025-05-05,PD
      S12,2025-07-29,PD
      S13,2025-06-25,PD
      S14,2025-02-26,CR
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: another-column-of-dates
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,Seen,response
      0,2025-08-15,PR
      1,2025-09-01,PR
      2,2025-04-01,PD
      3,2025-02-09,PD
      4,2025-04-18,SD
      5,2025-01-06,PR
      6,2025-01-23,SD
      7,2025-05-22,PR
      8,2025-07-12,SD
      9,2025-03-15,SD
      10,2025-06-08,SD
      11,2025-05-05,PD
      12,2025-07-29,PD
      13,2025-06-25,PD
      14,2025-02-26,CR
  warns: Seen
  expect: {decision: continue}

- name: one-parameter-of-many
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv, --where, PARAMCD=BOR, --where, FASFL=Y]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      USUBJID,RANDDT,PARAMCD,AVALC,FASFL
      S99,NA,BOR,MISSING,N
      S00,2025-08-15,OVR,SD,Y
      S00,2025-08-15,OVR,PR,Y
      S00,2025-08-15,BOR,PR,Y
      S01,2025-09-01,OVR,SD,Y
      S01,2025-09-01,OVR,PR,Y
      S01,2025-09-01,BOR,PR,Y
      S02,2025-04-01,OVR,SD,Y
      S02,2025-04-01,OVR,PD,Y
      S02,2025-04-01,BOR,PD,Y
      S03,2025-02-09,OVR,SD,Y
      S03,2025-02-09,OVR,PD,Y
      S03,2025-02-09,BOR,PD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,BOR,SD,Y
      S05,2025-01-06,OVR,SD,Y
      S05,2025-01-06,OVR,PR,Y
      S05,2025-01-06,BOR,PR,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,BOR,SD,Y
      S07,2025-05-22,OVR,SD,Y
      S07,2025-05-22,OVR,PR,Y
      S07,2025-05-22,BOR,PR,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,BOR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,BOR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,BOR,SD,Y
      S11,2025-05-05,OVR,SD,Y
      S11,2025-05-05,OVR,PD,Y
      S11,2025-05-05,BOR,PD,Y
      S12,2025-07-29,OVR,SD,Y
      S12,2025-07-29,OVR,PD,Y
      S12,2025-07-29,BOR,PD,Y
      S13,2025-06-25,OVR,SD,Y
      S13,2025-06-25,OVR,PD,Y
      S13,2025-06-25,BOR,PD,Y
      S14,2025-02-26,OVR,SD,Y
      S14,2025-02-26,OVR,CR,Y
      S14,2025-02-26,BOR,CR,Y
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: which-parameter
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      USUBJID,RANDDT,PARAMCD,AVALC,FASFL
      S00,2025-08-15,OVR,SD,Y
      S00,2025-08-15,OVR,PR,Y
      S00,2025-08-15,BOR,PR,Y
      S01,2025-09-01,OVR,SD,Y
      S01,2025-09-01,OVR,PR,Y
      S01,2025-09-01,BOR,PR,Y
      S02,2025-04-01,OVR,SD,Y
      S02,2025-04-01,OVR,PD,Y
      S02,2025-04-01,BOR,PD,Y
      S03,2025-02-09,OVR,SD,Y
      S03,2025-02-09,OVR,PD,Y
      S03,2025-02-09,BOR,PD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,BOR,SD,Y
      S05,2025-01-06,OVR,SD,Y
      S05,2025-01-06,OVR,PR,Y
      S05,2025-01-06,BOR,PR,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,BOR,SD,Y
      S07,2025-05-22,OVR,SD,Y
      S07,2025-05-22,OVR,PR,Y
      S07,2025-05-22,BOR,PR,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,BOR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,BOR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,BOR,SD,Y
      S11,2025-05-05,OVR,SD,Y
      S11,2025-05-05,OVR,PD,Y
      S11,2025-05-05,BOR,PD,Y
      S12,2025-07-29,OVR,SD,Y
      S12,2025-07-29,OVR,PD,Y
      S12,2025-07-29,BOR,PD,Y
      S13,2025-06-25,OVR,SD,Y
      S13,2025-06-25,OVR,PD,Y
      S13,2025-06-25,BOR,PD,Y
      S14,2025-02-26,OVR,SD,Y
      S14,2025-02-26,OVR,CR,Y
      S14,2025-02-26,BOR,CR,Y
  refused: --where PARAMCD=

- name: a-filter-that-keeps-nobody
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv, --where, PARAMCD=BEST]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      USUBJID,RANDDT,PARAMCD,AVALC,FASFL
      S99,NA,BOR,MISSING,N
      S00,2025-08-15,OVR,SD,Y
      S00,2025-08-15,OVR,PR,Y
      S00,2025-08-15,BOR,PR,Y
      S01,2025-09-01,OVR,SD,Y
      S01,2025-09-01,OVR,PR,Y
      S01,2025-09-01,BOR,PR,Y
      S02,2025-04-01,OVR,SD,Y
      S02,2025-04-01,OVR,PD,Y
      S02,2025-04-01,BOR,PD,Y
      S03,2025-02-09,OVR,SD,Y
      S03,2025-02-09,OVR,PD,Y
      S03,2025-02-09,BOR,PD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,OVR,SD,Y
      S04,2025-04-18,BOR,SD,Y
      S05,2025-01-06,OVR,SD,Y
      S05,2025-01-06,OVR,PR,Y
      S05,2025-01-06,BOR,PR,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,OVR,SD,Y
      S06,2025-01-23,BOR,SD,Y
      S07,2025-05-22,OVR,SD,Y
      S07,2025-05-22,OVR,PR,Y
      S07,2025-05-22,BOR,PR,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,OVR,SD,Y
      S08,2025-07-12,BOR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,OVR,SD,Y
      S09,2025-03-15,BOR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,OVR,SD,Y
      S10,2025-06-08,BOR,SD,Y
      S11,2025-05-05,OVR,SD,Y
      S11,2025-05-05,OVR,PD,Y
      S11,2025-05-05,BOR,PD,Y
      S12,2025-07-29,OVR,SD,Y
      S12,2025-07-29,OVR,PD,Y
      S12,2025-07-29,BOR,PD,Y
      S13,2025-06-25,OVR,SD,Y
      S13,2025-06-25,OVR,PD,Y
      S13,2025-06-25,BOR,PD,Y
      S14,2025-02-26,OVR,SD,Y
      S14,2025-02-26,OVR,CR,Y
      S14,2025-02-26,BOR,CR,Y
  refused: BOR

- name: numeric-codes
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv, --responses, '1,2', --non-responses, '3,4']
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,enrol_date,best_response
      1,2025-08-15,2
      2,2025-09-01,2
      3,2025-04-01,4
      4,2025-02-09,4
      5,2025-04-18,3
      6,2025-01-06,2
      7,2025-01-23,3
      8,2025-05-22,2
      9,2025-07-12,3
      10,2025-03-15,3
      11,2025-06-08,3
      12,2025-05-05,4
      13,2025-07-29,4
      14,2025-06-25,4
      15,2025-02-26,1
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: codes-left-unexplained
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv, --responses, '1,2']
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,enrol_date,best_response
      1,2025-08-15,2
      2,2025-09-01,2
      3,2025-04-01,4
      4,2025-02-09,4
      5,2025-04-18,3
      6,2025-01-06,2
      7,2025-01-23,3
      8,2025-05-22,2
      9,2025-07-12,3
      10,2025-03-15,3
      11,2025-06-08,3
      12,2025-05-05,4
      13,2025-07-29,4
      14,2025-06-25,4
      15,2025-02-26,1
  refused: --non-responses

- name: a-code-for-not-evaluable
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv, --responses, '1,2', --non-responses, '3,4', --not-evaluable-values, '9',
    --pending-values, '8', --not-evaluable, exclude]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,enrol_date,best_response
      1,2025-08-15,2
      2,2025-09-01,2
      3,2025-04-01,4
      4,2025-02-09,4
      5,2025-04-18,3
      6,2025-01-06,2
      7,2025-01-23,3
      8,2025-05-22,2
      9,2025-07-12,3
      10,2025-03-15,3
      11,2025-06-08,3
      12,2025-05-05,4
      13,2025-07-29,4
      14,2025-06-25,4
      15,2025-02-26,1
      16,2025-01-01,9
      17,2026-01-01,8
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 17
    data.not_evaluable: 1
    data.pending: 1

- name: a-row-per-event
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,redcap_event_name,enrol_date,response
      1,baseline_arm_1,2025-08-15,
      1,week_12_arm_1,,PR
      2,baseline_arm_1,2025-09-01,
      2,week_12_arm_1,,PR
      3,baseline_arm_1,2025-04-01,
      3,week_12_arm_1,,PD
      4,baseline_arm_1,2025-02-09,
      4,week_12_arm_1,,PD
      5,baseline_arm_1,2025-04-18,
      5,week_12_arm_1,,SD
      6,baseline_arm_1,2025-01-06,
      6,week_12_arm_1,,PR
      7,baseline_arm_1,2025-01-23,
      7,week_12_arm_1,,SD
      8,baseline_arm_1,2025-05-22,
      8,week_12_arm_1,,PR
      9,baseline_arm_1,2025-07-12,
      9,week_12_arm_1,,SD
      10,baseline_arm_1,2025-03-15,
      10,week_12_arm_1,,SD
      11,baseline_arm_1,2025-06-08,
      11,week_12_arm_1,,SD
      12,baseline_arm_1,2025-05-05,
      12,week_12_arm_1,,PD
      13,baseline_arm_1,2025-07-29,
      13,week_12_arm_1,,PD
      14,baseline_arm_1,2025-06-25,
      14,week_12_arm_1,,PD
      15,baseline_arm_1,2025-02-26,
      15,week_12_arm_1,,CR
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: two-outcomes-for-one-patient
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,redcap_event_name,enrol_date,response
      1,baseline_arm_1,2025-08-15,
      1,week_12_arm_1,,PR
      2,baseline_arm_1,2025-09-01,
      2,week_12_arm_1,,PR
      3,baseline_arm_1,2025-04-01,
      3,week_12_arm_1,,PD
      4,baseline_arm_1,2025-02-09,
      4,week_12_arm_1,,PD
      5,baseline_arm_1,2025-04-18,
      5,week_12_arm_1,,SD
      6,baseline_arm_1,2025-01-06,
      6,week_12_arm_1,,PR
      7,baseline_arm_1,2025-01-23,
      7,week_12_arm_1,,SD
      8,baseline_arm_1,2025-05-22,
      8,week_12_arm_1,,PR
      9,baseline_arm_1,2025-07-12,
      9,week_12_arm_1,,SD
      10,baseline_arm_1,2025-03-15,
      10,week_12_arm_1,,SD
      11,baseline_arm_1,2025-06-08,
      11,week_12_arm_1,,SD
      12,baseline_arm_1,2025-05-05,
      12,week_12_arm_1,,PD
      13,baseline_arm_1,2025-07-29,
      13,week_12_arm_1,,PD
      14,baseline_arm_1,2025-06-25,
      14,week_12_arm_1,,PD
      15,baseline_arm_1,2025-02-26,
      15,week_12_arm_1,,CR
      1,week_24_arm_1,,PD
  refused: --where

- name: choosing-an-event-keeps-the-dates
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv, --where, redcap_event_name=week_12_arm_1]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      record_id,redcap_event_name,enrol_date,response
      1,baseline_arm_1,2025-08-15,
      1,week_12_arm_1,,PR
      2,baseline_arm_1,2025-09-01,
      2,week_12_arm_1,,PR
      3,baseline_arm_1,2025-04-01,
      3,week_12_arm_1,,PD
      4,baseline_arm_1,2025-02-09,
      4,week_12_arm_1,,PD
      5,baseline_arm_1,2025-04-18,
      5,week_12_arm_1,,SD
      6,baseline_arm_1,2025-01-06,
      6,week_12_arm_1,,PR
      7,baseline_arm_1,2025-01-23,
      7,week_12_arm_1,,SD
      8,baseline_arm_1,2025-05-22,
      8,week_12_arm_1,,PR
      9,baseline_arm_1,2025-07-12,
      9,week_12_arm_1,,SD
      10,baseline_arm_1,2025-03-15,
      10,week_12_arm_1,,SD
      11,baseline_arm_1,2025-06-08,
      11,week_12_arm_1,,SD
      12,baseline_arm_1,2025-05-05,
      12,week_12_arm_1,,PD
      13,baseline_arm_1,2025-07-29,
      13,week_12_arm_1,,PD
      14,baseline_arm_1,2025-06-25,
      14,week_12_arm_1,,PD
      15,baseline_arm_1,2025-02-26,
      15,week_12_arm_1,,CR
      1,week_24_arm_1,,PD
      16,baseline_arm_1,2026-01-05,
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 16
    data.pending: 1

- name: one-means-no
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv, --responses, '2']
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,response
      0,2
      1,1
      2,1
      3,2
      4,1
      5,1
      6,1
      7,1
      8,2
      9,1
      10,1
      11,1
      12,1
      13,2
      14,2
  refused: --non-responses

- name: the-newest-patient-is-no-footer
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,record_id,response
      101-00,0,PR
      101-01,1,SD
      101-02,2,PD
      101-03,3,CR
      101-04,4,SD
      101-05,5,PD
      101-06,6,SD
      101-07,7,PD
      101-08,8,PR
      101-09,9,SD
      101-10,10,PD
      101-11,11,SD
      101-12,12,PD
      101-13,13,PR
      101-14,14,PR
      UK7,99,
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 16

- name: recist-words
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      PatientID,BOR
      A0,PR
      A1,NON-CR/NON-PD
      A2,PROGRESSION
      A3,CR
      A4,NON-CR/NON-PD
      A5,PROGRESSION
      A6,NON-CR/NON-PD
      A7,PROGRESSION
      A8,PR
      A9,NON-CR/NON-PD
      A10,PROGRESSION
      A11,NON-CR/NON-PD
      A12,PROGRESSION
      A13,PR
      A14,PR
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: a-footer-is-no-patient
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      Subject,Enrolled,Response
      S00,2025-01-06,PR
      S01,2025-01-23,SD
      S02,2025-02-09,PD
      S03,2025-02-26,CR
      S04,2025-03-15,SD
      S05,2025-04-01,PD
      S06,2025-04-18,SD
      S07,2025-05-05,PD
      S08,2025-05-22,PR
      S09,2025-06-08,SD
      S10,2025-06-25,PD
      S11,2025-07-12,SD
      Data cut-off,2026-06-30,
  refused: row 14

- name: ditto-marks
  source: counted from the file; Simon's design stops at 3 of 13
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: "id\tnote\tresponse\nX0\tok\tPR\nX1\t\"\tSD\nX2\tok\tPD\nX3\tok\tCR\nX4\t\"\tSD\nX5\tok\tPD\nX6\tok\t\
      SD\nX7\tok\tPD\nX8\tok\tPR\nX9\tok\tSD\nX10\tok\tPD\nX11\tok\tSD\nX12\tok\tPD\nX13\tok\tPR\nX14\tok\tPR\n"
  expect:
    history.*.responders: [3]
    decision: futility
    data.patients: 15

- name: dates-without-a-year
  source: docs/patient-lists.md
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 60}
  files:
    p.csv: |
      id,enrolment date,response
      0,06.01,PR
      1,23.01,SD
      2,09.02,PD
      3,26.02,CR
      4,15.03,SD
      5,01.04,PD
      6,18.04,SD
      7,05.05,PD
      8,22.05,PR
      9,08.06,SD
      10,25.06,PD
      11,12.07,SD
      12,29.07,PD
      13,15.08,PR
      14,01.09,PR
  refused: year


- name: prior-from-an-interval
  source: computed independently
  args: [prior, --interval, '0.3,0.6', --no-plots]
  tolerance: 0.002
  expect: {mixture.0.a: 18.23686497, mixture.0.b: 22.51043558}

- name: one-prior-as-interval
  source: computed independently
  args: [analyze, SPEC, --responders, 9/30]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2}
    priors:
      analysis:
        interval: [0.3, 0.6]
    k: 1/10
    looks: [30]
  tolerance: 0.001
  expect: {log_bf01: -0.04636326}

- name: one-prior-as-mean-and-sd
  source: computed independently
  args: [analyze, SPEC, --responders, 9/30]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2}
    priors:
      analysis: {mean: 0.4, sd: 0.1}
    k: 1/10
    looks: [30]
  tolerance: 0.001
  expect: {log_bf01: -0.66277438}

- name: one-prior-as-discounted-study
  source: computed independently
  args: [analyze, SPEC, --responders, 9/30]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2}
    priors:
      analysis: {study: 20/71, discount: 0.5}
    k: 1/10
    looks: [30]
  tolerance: 0.001
  expect: {log_bf01: -1.13899367}

- name: no-short-form-for-a-common-rate
  source: docs/spec.md
  args: [calibrate, SPEC, --no-plots]
  spec:
    design: two-arm-one-stage
    hypotheses: {test: BF+0}
    priors:
      analysis:
        control:
        - {weight: 0.4448, a: 23.665, b: 68.644}
        - {weight: 0.2904, a: 3.8747, b: 10.812}
        - {weight: 0.0648, a: 1.1054, b: 1.8725}
        - {weight: 0.2, a: 1, b: 1}
    k: 1/30
    looks:
    - {control: 27, treatment: 55}
  refused: h0

- name: tipping-points-with-borrowed-controls
  source: computed independently
  args: [analyze, SPEC, --control, 8/27, --treatment, 27/55]
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.5}
    priors:
      analysis:
        control:
        - {weight: 0.4448, a: 23.665, b: 68.644}
        - {weight: 0.2904, a: 3.8747, b: 10.812}
        - {weight: 0.0648, a: 1.1054, b: 1.8725}
        - {weight: 0.2, a: 1, b: 1}
    k: 1/30
    looks:
    - {control: 27, treatment: 55}
  tolerance: 1.0e-06
  expect:
    decision: efficacy
    sensitivity.by_scepticism.*.bf01: [0.02411064, 0.02242413, 0.0218526, 0.02209045, 0.02423832, 0.03025621, 0.05281738]
    sensitivity.tipping_patients: 25
    sensitivity.tipping_responders: 26
    sensitivity.by_weight.*.bf01: [0.05229894, 0.04577565, 0.04095958, 0.03724858, 0.03429256, 0.03187382, 0.02984963,
      0.02812222, 0.02662202, 0.02529783, 0.02411064]
    sensitivity.tipping_weight: 0.43

- name: tipping-points-point
  source: computed independently
  args: [analyze, SPEC, --responders, 17/36]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: point, p0: 0.2}
    priors:
      analysis: [1, 1]
    k: 1/10
    looks: [36]
  tolerance: 1.0e-06
  expect:
    decision: efficacy
    sensitivity.by_scepticism.*.bf01: [0.00600888, 0.00502793, 0.00482695, 0.00534492, 0.00745083, 0.01425193, 0.05032652]
    sensitivity.tipping_patients: 80
    sensitivity.tipping_responders: 14
    sensitivity.by_weight: null

- name: tipping-points-direction
  source: computed independently
  args: [analyze, SPEC, --responders, 14/36]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2}
    priors:
      analysis: [2, 6]
    k: 1/10
    looks: [36]
  tolerance: 1.0e-06
  expect:
    decision: efficacy
    sensitivity.by_scepticism.*.bf01: [0.00926212, 0.00973163, 0.01023396, 0.01189151, 0.01501944, 0.02219326, 0.04727532]
    sensitivity.tipping_patients: 112
    sensitivity.tipping_responders: 11
    sensitivity.by_weight.*.bf01: [0.01352924, 0.0134249, 0.01315566, 0.01278037, 0.01233756, 0.01185304, 0.0113444,
      0.01082377, 0.01029956, 0.00977765, 0.00926212]
    sensitivity.tipping_weight: null

- name: estimation-with-borrowed-controls
  source: computed independently
  args: [report, SPEC, --no-plots]
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.5}
    priors:
      analysis:
        control:
        - {weight: 0.4448, a: 23.665, b: 68.644}
        - {weight: 0.2904, a: 3.8747, b: 10.812}
        - {weight: 0.0648, a: 1.1054, b: 1.8725}
        - {weight: 0.2, a: 1, b: 1}
    k: 1/10
    k_f: 3
    looks:
    - {control: 10, treatment: 10}
    - {control: 25, treatment: 25}
  tolerance: 1.0e-06
  expect: {review.estimation.h0.bias: -0.00816919, review.estimation.h0.rmse: 0.10459452, review.estimation.h0.coverage: 0.97852067,
    review.estimation.h1.bias: -0.01327588, review.estimation.h1.rmse: 0.1168549, review.estimation.h1.coverage: 0.9519587,
    review.prior_h1: 0.68529962, review.posterior_at_k: 0.95609463}

- name: how-often-a-decision-is-right
  source: computed independently
  args: [report, SPEC, --no-plots]
  spec:
    design: single-arm-one-stage
    hypotheses: {test: direction, p0: 0.2}
    priors:
      design:
        h1: [2.5, 2]
    k: 1/10
    looks: [38]
  expect:
    review.decisions.*.success: [0.21885909, 0.4345683, 0.65027752]
    review.decisions.*.h1_given_success: [0.98920581, 0.99637586, 0.99878903]
    review.decisions.*.h0_given_no_success: [0.95710977, 0.88149474, 0.71260083]

- name: a-new-final-size
  source: computed independently
  args: [report, SPEC, --amends, old.yaml, --no-plots]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 35]
    r1: 3
    targets: {type1: 0.05}
  files:
    old.yaml: |
      design: simon
      hypotheses:
        p0: 0.2
        p1: 0.4
      search:
        n_max: 60
      targets:
        power: 0.8
        type1: 0.05
  expect:
    amendment.before.looks.*.total: [13, 43]
    amendment.after.looks.*.total: [13, 35]
    amendment.before.characteristics.type1: 0.04958145
    amendment.after.characteristics.power: 0.72465351
    amendment.old_rule.characteristics.type1: 0.04958145

- name: a-new-null-rate
  source: computed independently
  args: [report, SPEC, --amends, old.yaml, --no-plots]
  spec:
    design: simon
    hypotheses: {p0: 0.25, p1: 0.4}
    looks: [13, 35]
    r1: 3
    targets: {type1: 0.05}
  files:
    old.yaml: |
      design: simon
      hypotheses:
        p0: 0.2
        p1: 0.4
      search:
        n_max: 60
      targets:
        power: 0.8
        type1: 0.05
  expect:
    amendment.before.looks.*.total: [13, 43]
    amendment.after.looks.*.total: [13, 35]
    amendment.before.characteristics.type1: 0.04958145
    amendment.after.characteristics.power: 0.53250339
    amendment.old_rule.characteristics.type1: 0.18604627

- name: precision-wald-1
  source: computed independently; the trial in PMC3804675 rounds 92.2 down
  spec:
    design: precision
    hypotheses: {p1: 0.6}
    interval: wald
    targets: {half_width: 0.1, confidence: 0.95}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [93]
    precision.half_width: 0.09956627
    precision.expected_half_width: 0.09900361
    precision.probability: 0.61097893
    precision.coverage: 0.94343261

- name: precision-wilson-1
  source: computed independently
  spec:
    design: precision
    hypotheses: {p1: 0.05}
    interval: wilson
    targets: {half_width: 0.05, confidence: 0.9}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [59]
    precision.half_width: 0.04971909
    precision.expected_half_width: 0.04809878
    precision.probability: 0.42892803
    precision.coverage: 0.87768873

- name: precision-wald-2
  source: computed independently; the trial in PMC4710681 has 31 an arm
  spec:
    design: two-arm-precision
    hypotheses:
      rates: {control: 0.3, treatment: 0.45}
    allocation: {control: 1, treatment: 1}
    interval: wald
    targets: {half_width: 0.2, confidence: 0.9}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [62]
    precision.half_width: 0.19982138
    precision.expected_half_width: 0.19640144
    precision.probability: 0.63426189
    precision.coverage: 0.88744117

- name: precision-with-a-probability
  source: computed independently
  spec:
    design: precision
    hypotheses: {p1: 0.2}
    interval: wilson
    targets: {half_width: 0.12, probability: 0.9}
  expect:
    looks.*.total: [51]

- name: no-width-is-no-precision
  source: docs/estimation.md
  spec:
    design: precision
    hypotheses: {p1: 0.01}
    interval: wald
    targets: {half_width: 0.03, probability: 0.8}
    search: {n_max: 400}
  expect:
    precision.coverage: {at_least: 0.7}

- name: one-arm-fleming
  source: computed independently; as in NCT02705820
  spec:
    design: single-stage
    statistic: fleming
    hypotheses: {test: one-sided, p0: 0.12, p1: 0.25}
    targets: {alpha: 0.05}
    looks: [48]
  expect:
    status: feasible
    looks.0.efficacy:
    - [10, 48]
    characteristics.type1: 0.05600987
    characteristics.power: 0.79516623

- name: one-arm-chi-square
  source: computed independently; as in NCT01517776
  spec:
    design: single-stage
    statistic: chi-square
    hypotheses: {test: one-sided, p0: 0.44, p1: 0.59}
    targets: {alpha: 0.05}
    looks: [33]
  expect:
    status: feasible
    looks.0.efficacy:
    - [20, 33]
    characteristics.type1: 0.04083566
    characteristics.power: 0.50006977

- name: one-arm-wald
  source: computed independently
  spec:
    design: single-stage
    statistic: wald
    hypotheses: {test: one-sided, p0: 0.1, p1: 0.3}
    targets: {alpha: 0.05}
    looks: [25]
  expect:
    status: feasible
    looks.0.efficacy:
    - [7, 25]
    characteristics.type1: 0.00947636
    characteristics.power: 0.6593451

- name: a-rule-with-no-p1
  source: computed independently; as in NCT03492138
  spec:
    design: simon
    r1: 0
    r: 3
    hypotheses: {p0: 0.05}
    looks: [9, 30]
  expect: {characteristics.type1: 0.04887205, characteristics.power: null}

- name: a-reference-arm
  source: docs/estimation.md; as in PMC5830087
  spec:
    design: single-stage
    hypotheses: {p0: 0.3, p1: 0.5}
    targets: {type1: 0.05}
    looks: [60]
    reference_arm: 0.5
  expect:
    looks.*.total: [60]
    enrol.total: 90
    enrol.control: 30

- name: a-reference-arm-decides-nothing
  source: docs/estimation.md
  args: [analyze, SPEC, --control, 12/15, --treatment, 29/60]
  spec:
    design: single-stage
    hypotheses: {p0: 0.3, p1: 0.5}
    targets: {type1: 0.05}
    looks: [60]
    reference_arm: 0.5
  expect: {decision: efficacy, observed.difference: -0.31666667}

- name: arms-side-by-side
  source: docs/estimation.md
  args: [analyze, SPEC, --responders, 21/40, --responders, 15/40]
  spec:
    design: single-stage
    treatments: 2
    select: false
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [40]
    targets: {type1: 0.05}
  expect:
    selected: null
    cohorts.*.decision: [efficacy, efficacy]

- name: odds-ratio-and-other-limits
  source: computed independently; CAMIS has 1.6525, from 0.810 to 3.363
  args: [analyze, --control, 12/77, --treatment, 36/154, --interval, newcombe]
  tolerance: 1.0e-06
  expect:
    observed.odds_ratio: 1.65254237
    observed.odds_ratio_limits: [0.81025789, 3.36343689]
    observed.difference_limits: [-0.03614191, 0.17512541]
    observed.treatment_limits: [0.17390341, 0.30658796]

- name: searched-n_max-2-1
  source: computed independently, over all sizes and cut-offs
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.25, p1: 0.5}
    stages: 2
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 55, objective: n_max}
  expect:
    looks.*.total: [25, 29]
    characteristics.type1: 0.04805968
    characteristics.en_h0: 26.03625732
    characteristics.power: 0.80318755
    endpoints.scenarios.both.efficacy: 0.9721523
    endpoints.efficacy.-1: [7, 12]

- name: searched-en_h0-2-4
  source: computed independently, over all sizes and cut-offs
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.15, p1: 0.35}
    odds_ratio: 4
    stages: 2
    targets: {type1: 0.1, power: 0.8}
    search: {n_max: 55, objective: en_h0}
  expect:
    looks.*.total: [15, 31]
    characteristics.type1: 0.082407
    characteristics.en_h0: 19.97462748
    characteristics.power: 0.80345851
    endpoints.scenarios.both.efficacy: 0.94157811
    endpoints.efficacy.-1: [7, 8]

- name: searched-en_h0-1-1
  source: computed independently, over all sizes and cut-offs
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    stages: 1
    targets: {type1: 0.05, power: 0.8}
    search: {n_max: 55}
  expect:
    looks.*.total: [36]
    characteristics.type1: 0.049775
    characteristics.en_h0: 36.0
    characteristics.power: 0.80496438
    endpoints.scenarios.both.efficacy: 0.967003
    endpoints.efficacy.-1: [9, 12]

- name: bop2-5
  source: computed independently; the boundaries are those in BOP2FE's README, whose error rates are simulated
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.35}
    odds_ratio: 5
    looks: [10, 15, 20, 25, 30, 35, 40]
    lambda: 0.9
    gamma: 0.3
    eta: 2.3
  expect:
    looks.*.total: [10, 15, 20, 25, 30, 35, 40]
    characteristics.type1: 0.09575064
    characteristics.en_h0: 16.26164562
    characteristics.power: 0.60005828
    endpoints.scenarios.both.efficacy: 0.88364891
    endpoints.futility:
    - [1, 2]
    - [2, 3]
    - [3, 5]
    - [4, 6]
    - [4, 8]
    - [5, 9]
    - [6, 11]
    endpoints.efficacy:
    - [5, 7]
    - [6, 8]
    - [6, 9]
    - [6, 10]
    - [7, 11]
    - [7, 11]
    - [7, 12]

- name: bop2-nested
  source: computed independently; the boundaries are those in BOP2FE's README, whose error rates are simulated
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.15, p1: 0.25}
    - {name: benefit, p0: 0.3, p1: 0.5}
    nested: true
    looks: [10, 15, 20, 25, 30, 35, 40]
    lambda: 0.9
    gamma: 0.3
    eta: 2
  expect:
    looks.*.total: [10, 15, 20, 25, 30, 35, 40]
    characteristics.type1: 0.10325963
    characteristics.en_h0: 15.88482261
    characteristics.power: 0.39428054
    endpoints.scenarios.both.efficacy: 0.77065012
    endpoints.futility:
    - [1, 3]
    - [3, 5]
    - [4, 7]
    - [5, 9]
    - [6, 11]
    - [7, 13]
    - [9, 15]
    endpoints.efficacy:
    - [6, 8]
    - [6, 9]
    - [7, 11]
    - [8, 12]
    - [9, 14]
    - [9, 15]
    - [10, 16]

- name: given-counts
  source: computed independently
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    looks: [21, 39]
    futility:
    - [3, 4]
    - null
    efficacy:
    - null
    - [8, 12]
  tolerance: 1.0e-05
  expect:
    looks.*.total: [21, 39]
    characteristics.type1: 0.09984353
    characteristics.en_h0: 30.05480212
    characteristics.power: 0.90305403
    endpoints.scenarios.both.efficacy: 0.99178521
    endpoints.type1_any_association: 0.10142922

- name: no-success-without-an-effect
  source: docs/methods.md
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    looks: [20, 80]
    futility:
    - [4, 7]
    - null
    targets: {type1: 0.1}
  expect:
    endpoints.efficacy.1.0: {at_least: 9}
    endpoints.efficacy.1.1: {at_least: 17}

- name: analysis-futility
  source: docs/two-endpoints.md
  args: [analyze, SPEC, --responders, 3/21, --responders, 4/21]
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    looks: [21, 39]
    futility:
    - [3, 4]
    - null
    efficacy:
    - null
    - [8, 12]
  expect: {decision: futility}

- name: analysis-continue
  source: docs/two-endpoints.md
  args: [analyze, SPEC, --responders, 0/21, --responders, 5/21]
  spec:
    design: two-endpoints
    endpoints:
    - {name: response, p0: 0.1, p1: 0.3}
    - {name: benefit, p0: 0.2, p1: 0.4}
    looks: [21, 39]
    futility:
    - [3, 4]
    - null
    efficacy:
    - null
    - [8, 12]
  expect: {decision: continue}

- name: toxicities-of-excluded-patients-stop
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --not-evaluable, exclude]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      id,response,dlt
      P0,PR,0
      P1,NE,1
      P2,SD,1
      P3,PR,0
      P4,NE,1
      P5,SD,0
      P6,PD,0
      P7,PR,1
      P8,SD,0
      P9,PD,1
      P10,SD,0
      P11,PR,0
      P12,PD,0
      P13,SD,0
  expect: {decision: toxicity, toxicity.reached_at: 12}

- name: toxicities-of-excluded-patients-count
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --not-evaluable, exclude]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      id,response,dlt
      P0,PR,0
      P1,NE,1
      P2,SD,0
      P3,PR,0
      P4,NE,1
      P5,SD,0
      P6,PD,0
      P7,PR,0
      P8,SD,0
      P9,PD,0
      P10,SD,0
      P11,PR,0
      P12,PD,0
      P13,SD,1
  expect: {toxicity.toxicities: 3, toxicity.patients: 14, toxicity.stops: false}

- name: a-replacement-is-not-moved-up
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --not-evaluable, exclude]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      id,response,dlt
      P0,NE,0
      P1,NE,0
      P2,PR,1
      P3,PR,0
      P4,PR,0
      P5,PR,0
      P6,PR,0
      P7,PR,1
      P8,PR,0
      P9,PR,1
      P10,PR,0
      P11,PR,0
      P12,PR,1
      P13,PR,1
      P14,PR,0
  expect: {decision: continue, toxicity.stops: false}

- name: a-certain-stop-after-a-pending-look
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      id,response,dlt
      P0,PR,1
      P1,PR,1
      P2,PR,
      P3,PR,0
      P4,PR,1
      P5,PR,0
      P6,PR,1
      P7,PR,1
      P8,PR,0
      P9,PR,0
      P10,PR,1
      P11,PR,0
  expect: {decision: toxicity}

- name: a-certain-stop-for-either-reason
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      id,response,dlt
      P0,PR,0
      P1,PR,0
      P2,PR,1
      P3,SD,0
      P4,SD,0
      P5,,0
      P6,SD,0
      P7,SD,0
      P8,SD,0
      P9,SD,1
      P10,SD,0
      P11,SD,0
      P12,SD,0
      P13,SD,0
      P14,SD,0
      P15,SD,1
      P16,SD,1
      P17,SD,1
      P18,SD,1
      P19,SD,1
      P20,SD,1
      P21,SD,1
      P22,SD,1
      P23,SD,1
  expect: {decision: toxicity}

- name: endpoints-are-found-by-name
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: two-endpoints
    endpoints:
    - {name: PFS6, p0: 0.2, p1: 0.4}
    - {name: response, p0: 0.1, p1: 0.3}
    looks: [39]
    efficacy:
    - [13, 8]
  files:
    p.csv: |
      id,response,PFS6
      P0,1,1
      P1,1,1
      P2,1,1
      P3,1,1
      P4,0,1
      P5,0,1
      P6,0,1
      P7,0,1
      P8,0,1
      P9,0,0
      P10,0,0
      P11,0,0
      P12,0,0
      P13,0,0
      P14,0,0
      P15,0,0
      P16,0,0
      P17,0,0
      P18,0,0
      P19,0,0
      P20,0,0
      P21,0,0
      P22,0,0
      P23,0,0
      P24,0,0
      P25,0,0
      P26,0,0
      P27,0,0
      P28,0,0
      P29,0,0
      P30,0,0
      P31,0,0
      P32,0,0
      P33,0,0
      P34,0,0
      P35,0,0
      P36,0,0
      P37,0,0
      P38,0,0
  expect: {decision: futility}

- name: a-moved-interim-of-two-treatments
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --look, interim]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    treatments: 2
  files:
    p.csv: |
      id,arm,response
      P10,1,1
      P20,2,1
      P11,1,1
      P21,2,1
      P12,1,1
      P22,2,1
      P13,1,0
      P23,2,1
      P14,1,0
      P24,2,1
      P15,1,0
      P25,2,1
      P16,1,0
      P26,2,0
      P17,1,0
      P27,2,0
      P18,1,0
      P28,2,0
      P19,1,0
      P29,2,0
      P110,1,0
      P210,2,0
      P111,1,0
      P211,2,0
      P112,1,0
      P212,2,0
      P113,1,1
      P213,2,1
      P114,1,1
      P214,2,1
  expect:
    cohorts.*.decision: [continue, continue]

- name: one-of-them-stopped-there
  source: the manual
  args: [analyze, SPEC, --responders, 1/15, --responders, 20/45, --look, final, --earlier, '15']
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    treatments: 2
  expect:
    cohorts.*.decision: [futility, efficacy]

- name: simulate-with-a-margin
  source: docs/commands.md
  args: [simulate, SPEC, --trials, '20000']
  spec:
    design: two-arm-exact
    hypotheses:
      test: one-sided
      margin: -0.1
      rates: {control: 0.3, treatment: 0.5}
    looks: [40]
    targets: {alpha: 0.1}
    statistic: barnard
  expect: {agrees: true}

- name: a-range-of-looks-stays-a-range
  source: release 1.0.0
  args: [power, SPEC, --looks, '10:43:5']
  spec:
    design: single-arm-sequential
    hypotheses: {test: direction, p0: 0.2, p1: 0.4}
    k: 0.1
    k_f: 3
    looks: [15, 30]
  expect: {spec.looks.first: 10, spec.looks.every: 5, spec.looks.last: 43}

- name: the-plan-says-failure
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {not_evaluable: failure}
  files:
    p.csv: |
      id,response
      P0,PR
      P1,SD
      P2,NE
      P3,PD
      P4,PR
      P5,SD
      P6,PD
      P7,PR
      P8,SD
      P9,PD
      P10,SD
      P11,PD
      P12,SD
      P13,PR
  expect:
    decision: futility
    departures: []
    other_handling.not_evaluable: exclude
    other_handling.decision: continue

- name: the-plan-says-exclude
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {not_evaluable: exclude}
  files:
    p.csv: |
      id,response
      P0,PR
      P1,SD
      P2,NE
      P3,PD
      P4,PR
      P5,SD
      P6,PD
      P7,PR
      P8,SD
      P9,PD
      P10,SD
      P11,PD
      P12,SD
      P13,PR
  expect:
    decision: continue
    departures: []
    other_handling.not_evaluable: failure
    other_handling.decision: futility

- name: a-flag-departs-from-the-plan
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --not-evaluable, failure]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {not_evaluable: exclude}
  files:
    p.csv: |
      id,response
      P0,PR
      P1,SD
      P2,NE
      P3,PD
      P4,PR
      P5,SD
      P6,PD
      P7,PR
      P8,SD
      P9,PD
      P10,SD
      P11,PD
      P12,SD
      P13,PR
  warns: not_evaluable
  expect:
    decision: futility
    departures.*.key: [not_evaluable]
    departures.*.planned: [exclude]
    departures.*.used: [failure]

- name: the-planned-number-decides
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {overrun: planned}
  files:
    p.csv: |
      id,response
      P0,1
      P1,1
      P2,1
      P3,1
      P4,1
      P5,1
      P6,1
      P7,1
      P8,1
      P9,1
      P10,1
      P11,1
      P12,0
      P13,0
      P14,0
      P15,0
      P16,0
      P17,0
      P18,0
      P19,0
      P20,0
      P21,0
      P22,0
      P23,0
      P24,0
      P25,0
      P26,0
      P27,0
      P28,0
      P29,0
      P30,0
      P31,0
      P32,0
      P33,0
      P34,0
      P35,0
      P36,0
      P37,0
      P38,0
      P39,0
      P40,0
      P41,0
      P42,0
      P43,0
      P44,1
      P45,1
  expect: {decision: futility}

- name: all-patients-decide
  source: independent exact computation
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {overrun: adapt}
  files:
    p.csv: |
      id,response
      P0,1
      P1,1
      P2,1
      P3,1
      P4,1
      P5,1
      P6,1
      P7,1
      P8,1
      P9,1
      P10,1
      P11,1
      P12,0
      P13,0
      P14,0
      P15,0
      P16,0
      P17,0
      P18,0
      P19,0
      P20,0
      P21,0
      P22,0
      P23,0
      P24,0
      P25,0
      P26,0
      P27,0
      P28,0
      P29,0
      P30,0
      P31,0
      P32,0
      P33,0
      P34,0
      P35,0
      P36,0
      P37,0
      P38,0
      P39,0
      P40,0
      P41,0
      P42,0
      P43,0
      P44,1
      P45,1
  expect:
    decision: efficacy
    departures: []
    error_rates.actual.type1: 0.04165646

- name: the-level-is-planned
  source: independent exact computation
  args: [analyze, SPEC, --responders, 14/43]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    analysis: {level: 0.9}
  expect:
    level: 0.9
    estimate.confidence_limits: [0.21738943, 0.50637462]

- name: the-spec-says-how-to-read
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    data:
      columns: {outcome: Bestes Ansprechen}
      where:
        Status: [aktiv, beendet]
      responses: [1, 2]
      non_responses: [3, 4]
  files:
    p.csv: |
      Nr;Status;Bestes Ansprechen
      1;aktiv;1
      2;beendet;3
      3;aktiv;4
      4;Screening;2
      5;aktiv;3
      6;beendet;3
      7;aktiv;4
      8;beendet;1
      9;aktiv;4
      10;beendet;3
      11;aktiv;3
      12;beendet;4
      13;aktiv;2
      14;beendet;2
  expect: {decision: continue, history.0.responders: 4, disposition.filtered: 1}

- name: strata
  source: the example of metalite.ae's rate_compare, and R's mantelhaen.test
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: two-arm-exact
    statistic: chi-square
    hypotheses:
      test: one-sided
      rates: {control: 0.2, treatment: 0.5}
    looks:
    - {control: 100, treatment: 100}
    targets: {alpha: 0.025}
    analysis:
      strata: [region]
  files:
    p.csv: |
      arm,region,response
      drug,R0,1
      drug,R2,0
      drug,R1,1
      control,R0,0
      control,R0,0
      drug,R2,1
      control,R0,0
      drug,R3,1
      control,R3,0
      drug,R0,1
      drug,R1,1
      control,R2,0
      control,R2,0
      control,R3,0
      drug,R0,0
      control,R3,0
      drug,R3,1
      drug,R0,1
      drug,R0,1
      control,R0,0
      drug,R3,1
      control,R0,0
      control,R2,0
      drug,R0,1
      control,R1,0
      control,R3,0
      drug,R1,0
      control,R3,0
      control,R3,0
      drug,R0,0
      drug,R0,0
      control,R0,0
      control,R3,0
      control,R3,1
      control,R2,0
      control,R3,0
      control,R0,0
      control,R0,0
      control,R1,0
      drug,R0,1
      drug,R1,1
      drug,R3,1
      control,R0,1
      control,R3,0
      drug,R1,1
      control,R2,1
      control,R3,0
      control,R3,0
      drug,R0,1
      drug,R0,1
      control,R0,0
      drug,R0,1
      control,R0,0
      drug,R3,0
      drug,R2,1
      drug,R0,1
      drug,R1,0
      control,R2,1
      control,R2,0
      control,R2,0
      control,R2,0
      control,R1,0
      drug,R1,1
      drug,R1,1
      drug,R1,0
      drug,R3,1
      drug,R1,1
      control,R2,0
      control,R1,1
      control,R2,1
      control,R3,0
      drug,R3,0
      drug,R2,1
      drug,R0,0
      control,R1,0
      control,R3,0
      control,R1,1
      drug,R3,1
      control,R1,0
      drug,R3,0
      drug,R3,0
      drug,R1,0
      drug,R0,0
      drug,R3,1
      drug,R2,1
      drug,R2,0
      control,R2,0
      drug,R3,0
      drug,R3,1
      drug,R0,0
      control,R1,0
      drug,R2,1
      drug,R3,1
      control,R1,1
      drug,R2,1
      control,R1,0
      control,R1,0
      drug,R2,0
      drug,R1,0
      control,R0,1
      drug,R0,1
      control,R1,0
      drug,R2,1
      control,R0,0
      drug,R1,1
      control,R2,0
      control,R3,1
      drug,R2,0
      drug,R1,1
      drug,R2,0
      drug,R1,0
      drug,R0,1
      control,R3,1
      control,R1,0
      control,R0,1
      drug,R2,1
      drug,R2,1
      drug,R2,0
      drug,R0,0
      control,R2,0
      control,R1,0
      control,R0,0
      drug,R3,1
      control,R0,0
      drug,R3,0
      drug,R1,1
      drug,R3,1
      control,R0,0
      drug,R1,0
      drug,R1,0
      drug,R0,0
      drug,R3,1
      control,R2,1
      control,R1,0
      control,R2,0
      control,R0,0
      control,R2,1
      drug,R2,0
      drug,R2,1
      control,R1,0
      drug,R1,1
      drug,R0,0
      drug,R2,1
      control,R3,0
      drug,R2,1
      drug,R1,1
      drug,R3,0
      drug,R1,1
      drug,R0,0
      control,R0,0
      drug,R2,0
      control,R2,0
      control,R3,0
      control,R1,0
      control,R2,0
      control,R3,0
      control,R3,0
      drug,R1,1
      control,R1,0
      drug,R2,0
      drug,R3,0
      control,R2,0
      control,R1,0
      drug,R2,1
      control,R3,0
      control,R2,0
      control,R1,1
      drug,R3,1
      control,R0,1
      drug,R2,1
      drug,R3,0
      control,R0,0
      control,R0,0
      drug,R3,1
      drug,R1,1
      drug,R0,1
      control,R3,1
      control,R1,0
      control,R1,0
      control,R2,0
      drug,R3,1
      control,R0,1
      control,R3,1
      control,R2,0
      drug,R1,0
      control,R0,0
      control,R2,0
      control,R0,0
      control,R1,1
      drug,R1,0
      control,R3,0
      control,R2,0
      control,R2,0
      drug,R2,1
      drug,R0,1
      control,R1,0
      control,R0,0
      drug,R3,0
      drug,R2,0
      drug,R0,1
  tolerance: 2.0e-06
  expect:
    decision: efficacy
    stratified.difference: 0.39983987
    stratified.difference_limits: [0.2684384, 0.51727819]
    stratified.odds_ratio: 5.994
    stratified.cmh_p: 1.0e-08

- name: a-filter-on-a-repeating-field
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --where, timepoint=late]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      record_id,redcap_repeat_instrument,redcap_repeat_instance,enrolled,timepoint,response,dlt
      1,,,2026-01-01,,,
      1,scan,1,,early,SD,1
      1,scan,2,,late,PD,0
      2,,,2026-01-02,,,
      2,scan,1,,early,SD,0
      2,scan,2,,late,PD,0
      3,,,2026-01-03,,,
      3,scan,1,,early,SD,0
      3,scan,2,,late,PR,0
      4,,,2026-01-04,,,
      4,scan,1,,early,SD,1
      4,scan,2,,late,SD,0
      5,,,2026-01-05,,,
      5,scan,1,,early,SD,0
      5,scan,2,,late,PD,0
      6,,,2026-01-06,,,
      6,scan,1,,early,SD,0
      6,scan,2,,late,PR,0
      7,,,2026-01-07,,,
      7,scan,1,,early,SD,1
      7,scan,2,,late,PD,0
      8,,,2026-01-08,,,
      8,scan,1,,early,SD,0
      8,scan,2,,late,PD,0
      9,,,2026-01-09,,,
      9,scan,1,,early,SD,1
      9,scan,2,,late,PD,0
      10,,,2026-01-10,,,
      10,scan,1,,early,SD,0
      10,scan,2,,late,PR,0
      11,,,2026-01-11,,,
      11,scan,1,,early,SD,1
      11,scan,2,,late,PD,0
      12,,,2026-01-12,,,
      12,scan,1,,early,SD,0
      13,,,2026-01-13,,,
      13,scan,1,,early,SD,0
      14,,,2026-01-14,,,
      14,scan,1,,early,SD,0
      14,scan,2,,late,SD,0
      15,,,2026-01-15,,,
      15,scan,1,,early,SD,0
      15,scan,2,,late,PD,0
      16,,,2026-01-16,,,
      16,scan,1,,early,SD,0
      16,scan,2,,late,SD,0
      17,,,2026-01-17,,,
      17,scan,1,,early,SD,0
      17,scan,2,,late,SD,0
      18,,,2026-01-18,,,
      18,scan,1,,early,SD,0
      18,scan,2,,late,PD,0
      19,,,2026-01-19,,,
      19,scan,1,,early,SD,0
      19,scan,2,,late,SD,0
      20,,,2026-01-20,,,
      20,scan,1,,early,SD,0
      20,scan,2,,late,PD,0
  expect: {decision: toxicity, disposition.filtered: 0, disposition.no_row: 0, disposition.pending: 2, disposition.not_evaluable: 0,
    disposition.patients: 20, disposition.known: 18}

- name: those-who-never-reach-the-scan
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --where, redcap_event_name=week_12_arm_1]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      looks: [6, 12, 24, 43]
      boundary: [4, 5, 9, 14]
  files:
    p.csv: |
      record_id,redcap_event_name,response,dlt
      1,week_4_arm_1,,0
      1,week_12_arm_1,PR,
      2,week_4_arm_1,,1
      3,week_4_arm_1,,1
      4,week_4_arm_1,,1
      5,week_4_arm_1,,0
      5,week_12_arm_1,PR,
      6,week_4_arm_1,,1
      7,week_4_arm_1,,0
      7,week_12_arm_1,PR,
      8,week_4_arm_1,,0
      8,week_12_arm_1,PR,
      9,week_4_arm_1,,0
      9,week_12_arm_1,PR,
      10,week_4_arm_1,,0
      10,week_12_arm_1,PR,
      11,week_4_arm_1,,0
      11,week_12_arm_1,PR,
      12,week_4_arm_1,,0
      12,week_12_arm_1,PR,
      13,week_4_arm_1,,0
      13,week_12_arm_1,PR,
  expect: {decision: toxicity, disposition.filtered: 0, disposition.no_row: 0, disposition.pending: 4, disposition.not_evaluable: 0,
    disposition.patients: 13, disposition.known: 9}

- name: no-row-of-that-assessor
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --where, PARQUAL=CENTRAL, --where, FASFL=Y]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      USUBJID,TRTSDT,FASFL,PARAMCD,PARQUAL,AVALC
      S0,2026-01-01,Y,BOR,INVESTIGATOR,PD
      S0,2026-01-01,Y,BOR,CENTRAL,PD
      S1,2026-01-02,Y,BOR,INVESTIGATOR,PD
      S1,2026-01-02,Y,BOR,CENTRAL,PD
      S2,2026-01-03,Y,BOR,INVESTIGATOR,PR
      S2,2026-01-03,Y,BOR,CENTRAL,PR
      S3,2026-01-04,Y,BOR,INVESTIGATOR,SD
      S3,2026-01-04,Y,BOR,CENTRAL,SD
      S4,2026-01-05,Y,BOR,INVESTIGATOR,PD
      S4,2026-01-05,Y,BOR,CENTRAL,PD
      S5,2026-01-06,Y,BOR,INVESTIGATOR,PR
      S5,2026-01-06,Y,BOR,CENTRAL,PR
      S6,2026-01-07,Y,BOR,INVESTIGATOR,PD
      S6,2026-01-07,Y,BOR,CENTRAL,PD
      S7,2026-01-08,Y,BOR,INVESTIGATOR,PD
      S7,2026-01-08,Y,BOR,CENTRAL,PD
      S8,2026-01-09,Y,BOR,INVESTIGATOR,PD
      S8,2026-01-09,Y,BOR,CENTRAL,PD
      S9,2026-01-10,Y,BOR,INVESTIGATOR,PR
      S9,2026-01-10,Y,BOR,CENTRAL,PR
      S10,2026-01-11,Y,BOR,INVESTIGATOR,PD
      S10,2026-01-11,Y,BOR,CENTRAL,PD
      S11,2026-01-12,Y,BOR,INVESTIGATOR,PD
      S12,2026-01-13,Y,BOR,INVESTIGATOR,SD
      S13,2026-01-14,Y,BOR,INVESTIGATOR,SD
      S13,2026-01-14,Y,BOR,CENTRAL,SD
      S14,2026-01-15,Y,BOR,INVESTIGATOR,PD
      S14,2026-01-15,Y,BOR,CENTRAL,PD
      S15,2026-01-16,Y,BOR,INVESTIGATOR,SD
      S15,2026-01-16,Y,BOR,CENTRAL,SD
      S16,2026-01-17,Y,BOR,INVESTIGATOR,SD
      S16,2026-01-17,Y,BOR,CENTRAL,SD
      S17,2026-01-18,Y,BOR,INVESTIGATOR,PD
      S17,2026-01-18,Y,BOR,CENTRAL,PD
      S18,2026-01-19,Y,BOR,INVESTIGATOR,SD
      S18,2026-01-19,Y,BOR,CENTRAL,SD
      S19,2026-01-20,N,BOR,INVESTIGATOR,PD
      S19,2026-01-20,N,BOR,CENTRAL,PD
  warns: 2 patients
  expect: {disposition.filtered: 1, disposition.no_row: 2, disposition.pending: 0, disposition.not_evaluable: 0,
    disposition.patients: 20, disposition.known: 17}

- name: sdtm-offers-its-assessor
  source: the manual
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      USUBJID,RSTESTCD,RSEVAL,RSSTRESC
      S0,BESTRESP,INVESTIGATOR,PD
      S0,BESTRESP,INDEPENDENT ASSESSOR,PD
      S1,BESTRESP,INVESTIGATOR,PD
      S1,BESTRESP,INDEPENDENT ASSESSOR,PD
      S2,BESTRESP,INVESTIGATOR,PR
      S2,BESTRESP,INDEPENDENT ASSESSOR,PR
      S3,BESTRESP,INVESTIGATOR,SD
      S3,BESTRESP,INDEPENDENT ASSESSOR,SD
      S4,BESTRESP,INVESTIGATOR,PD
      S4,BESTRESP,INDEPENDENT ASSESSOR,PD
      S5,BESTRESP,INVESTIGATOR,PR
      S5,BESTRESP,INDEPENDENT ASSESSOR,PR
      S6,BESTRESP,INVESTIGATOR,PD
      S6,BESTRESP,INDEPENDENT ASSESSOR,PD
      S7,BESTRESP,INVESTIGATOR,PD
      S7,BESTRESP,INDEPENDENT ASSESSOR,PD
      S8,BESTRESP,INVESTIGATOR,PD
      S8,BESTRESP,INDEPENDENT ASSESSOR,PD
      S9,BESTRESP,INVESTIGATOR,PR
      S9,BESTRESP,INDEPENDENT ASSESSOR,PR
      S10,BESTRESP,INVESTIGATOR,PD
      S10,BESTRESP,INDEPENDENT ASSESSOR,PD
      S11,BESTRESP,INVESTIGATOR,PD
      S11,BESTRESP,INDEPENDENT ASSESSOR,PD
      S12,BESTRESP,INVESTIGATOR,SD
      S12,BESTRESP,INDEPENDENT ASSESSOR,SD
  refused: --where RSEVAL=

- name: sdtm-is-read
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --where, RSEVAL=INVESTIGATOR]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      USUBJID,RSTESTCD,RSEVAL,RSSTRESC
      S0,BESTRESP,INVESTIGATOR,PD
      S0,BESTRESP,INDEPENDENT ASSESSOR,PD
      S1,BESTRESP,INVESTIGATOR,PD
      S1,BESTRESP,INDEPENDENT ASSESSOR,PD
      S2,BESTRESP,INVESTIGATOR,PR
      S2,BESTRESP,INDEPENDENT ASSESSOR,PR
      S3,BESTRESP,INVESTIGATOR,SD
      S3,BESTRESP,INDEPENDENT ASSESSOR,SD
      S4,BESTRESP,INVESTIGATOR,PD
      S4,BESTRESP,INDEPENDENT ASSESSOR,PD
      S5,BESTRESP,INVESTIGATOR,PR
      S5,BESTRESP,INDEPENDENT ASSESSOR,PR
      S6,BESTRESP,INVESTIGATOR,PD
      S6,BESTRESP,INDEPENDENT ASSESSOR,PD
      S7,BESTRESP,INVESTIGATOR,PD
      S7,BESTRESP,INDEPENDENT ASSESSOR,PD
      S8,BESTRESP,INVESTIGATOR,PD
      S8,BESTRESP,INDEPENDENT ASSESSOR,PD
      S9,BESTRESP,INVESTIGATOR,PR
      S9,BESTRESP,INDEPENDENT ASSESSOR,PR
      S10,BESTRESP,INVESTIGATOR,PD
      S10,BESTRESP,INDEPENDENT ASSESSOR,PD
      S11,BESTRESP,INVESTIGATOR,PD
      S11,BESTRESP,INDEPENDENT ASSESSOR,PD
      S12,BESTRESP,INVESTIGATOR,SD
      S12,BESTRESP,INDEPENDENT ASSESSOR,SD
  expect: {decision: futility, disposition.filtered: 0, disposition.no_row: 0, disposition.pending: 0, disposition.not_evaluable: 0,
    disposition.patients: 13, disposition.known: 13}

- name: comment-rows-above-the-header
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: "#Patient\tBest response\n#Who it is\tBy RECIST\n#STRING\tSTRING\n#1\t1\nPATIENT_ID\tBEST_RESPONSE\n\
      X-0\tPD\nX-1\tPD\nX-2\tPR\nX-3\tSD\nX-4\tPD\nX-5\tPR\nX-6\tPD\nX-7\tPD\nX-8\tPD\nX-9\tPR\nX-10\tPD\nX-11\t\
      PD\nX-12\tSD\n"
  expect: {decision: futility, disposition.filtered: 0, disposition.no_row: 0, disposition.pending: 0, disposition.not_evaluable: 0,
    disposition.patients: 13, disposition.known: 13}

- name: arms-under-any-heading
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,rx,response
      P0,drug,PD
      P1,placebo,PD
      P2,drug,PR
      P3,placebo,SD
      P4,drug,PD
      P5,placebo,PR
      P6,drug,PD
      P7,placebo,PD
      P8,drug,PD
      P9,placebo,PR
      P10,drug,PD
      P11,placebo,PD
      P12,drug,SD
      P13,placebo,SD
      P14,drug,PD
      P15,placebo,SD
      P16,drug,SD
      P17,placebo,PD
      P18,drug,SD
      P19,placebo,PD
  warns: rx
  expect: {}

- name: arms-in-the-events
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      record_id,redcap_event_name,response
      1,baseline_arm_1,
      1,week_12_arm_1,PD
      2,baseline_arm_2,
      2,week_12_arm_2,PD
      3,baseline_arm_1,
      3,week_12_arm_1,PR
      4,baseline_arm_2,
      4,week_12_arm_2,SD
      5,baseline_arm_1,
      5,week_12_arm_1,PD
      6,baseline_arm_2,
      6,week_12_arm_2,PR
      7,baseline_arm_1,
      7,week_12_arm_1,PD
      8,baseline_arm_2,
      8,week_12_arm_2,PD
      9,baseline_arm_1,
      9,week_12_arm_1,PD
      10,baseline_arm_2,
      10,week_12_arm_2,PR
      11,baseline_arm_1,
      11,week_12_arm_1,PD
      12,baseline_arm_2,
      12,week_12_arm_2,PD
      13,baseline_arm_1,
      13,week_12_arm_1,SD
      14,baseline_arm_2,
      14,week_12_arm_2,SD
  warns: redcap_event_name
  expect: {}

- name: an-archived-record
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      record_id;archived;response
      110000;False;PD
      110001;False;PD
      110002;False;PR
      ARCHIVED-110003;True;SD
      110004;False;PD
      110005;False;PR
      110006;False;PD
      110007;False;PD
      110008;False;PD
      110009;False;PR
      110010;False;PD
      110011;False;PD
      110012;False;SD
      110013;False;SD
      110014;False;PD
      110015;False;SD
      110016;False;SD
      110017;False;PD
      110018;False;SD
      110019;False;PD
  warns: archived
  expect: {}

- name: an-unticked-box-on-an-open-form
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv, --column, outcome=response___1]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      record_id,response___1,assessment_complete
      1,0,2
      2,0,2
      3,1,2
      4,0,2
      5,0,2
      6,1,2
      7,0,2
      8,0,2
      9,0,2
      10,1,2
      11,0,2
      12,0,0
      13,0,0
      14,0,2
      15,0,2
      16,0,2
      17,0,2
      18,0,2
      19,0,2
      20,0,2
  warns: assessment_complete
  expect: {}

- name: numbered-within-centres
  source: the manual
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      site,id,response
      1,1,PD
      2,1,PD
      1,2,PR
      2,2,SD
      1,3,PD
      2,3,PR
      1,4,PD
      2,4,PD
      1,5,PD
      2,5,PR
      1,6,PD
      2,6,PD
      1,7,SD
      2,7,SD
      1,8,PD
      2,8,SD
      1,9,SD
      2,9,PD
      1,10,SD
      2,10,PD
  refused: patient=none

- name: a-zero-from-sas
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,response
      P0,5.397605346934028e-79
      P1,5.397605346934028e-79
      P2,1.0
      P3,5.397605346934028e-79
      P4,5.397605346934028e-79
      P5,1.0
      P6,5.397605346934028e-79
      P7,5.397605346934028e-79
      P8,5.397605346934028e-79
      P9,1.0
      P10,5.397605346934028e-79
      P11,5.397605346934028e-79
      P12,5.397605346934028e-79
  expect: {decision: futility}

- name: other-response-criteria
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,response
      P0,PMD
      P1,PMD
      P2,CMR
      P3,NMR
      P4,PMD
      P5,CMR
      P6,PMD
      P7,PMD
      P8,PMD
      P9,CMR
      P10,PMD
      P11,PMD
      P12,NMR
  expect: {decision: futility, history.0.responders: 3}

- name: an-order-in-numbers
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,Enrolment order,response
      P2,3,PR
      P5,6,PR
      P9,10,PR
      P13,14,PR
      P14,15,PR
      P15,16,PR
      P16,17,PR
      P17,18,PR
      P18,19,PR
      P19,20,PR
      P0,1,PD
      P1,2,PD
      P3,4,SD
      P4,5,PD
      P6,7,PD
      P7,8,PD
      P8,9,PD
      P10,11,PD
      P11,12,PD
      P12,13,SD
  expect: {decision: futility}

- name: a-rival-order
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,Position,response
      P2,3,PR
      P5,6,PR
      P9,10,PR
      P13,14,PR
      P14,15,PR
      P15,16,PR
      P16,17,PR
      P17,18,PR
      P18,19,PR
      P19,20,PR
      P0,1,PD
      P1,2,PD
      P3,4,SD
      P4,5,PD
      P6,7,PD
      P7,8,PD
      P8,9,PD
      P10,11,PD
      P11,12,PD
      P12,13,SD
  warns: Position
  expect: {}

- name: a-rival-identifier
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      Case,Visit,response
      A-00,1,PD
      A-00,2,PD
      A-01,1,PD
      A-01,2,PD
      A-02,1,PR
      A-02,2,PR
      A-03,1,SD
      A-03,2,SD
      A-04,1,PD
      A-04,2,PD
      A-05,1,PR
      A-05,2,PR
      A-06,1,PD
      A-06,2,PD
      A-07,1,PD
      A-07,2,PD
  warns: Case
  expect: {}

- name: a-subheading
  source: the manual
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      id,response
      P0,PD
      P1,PD
      P2,PR
      P3,SD
      P4,PD
      P5,PR
      P6,PD
      P7,PD
      P8,PD
      Stage 2,
      P9,PR
      P10,PD
      P11,PD
      P12,SD
      P13,SD
      P14,PD
  refused: row

- name: a-table-of-frequencies
  source: the manual
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
  files:
    p.csv: |
      response,n
      CR,1
      PR,5
      SD,4
      PD,3
  refused: --responders

- name: a-rival-arm
  source: counted from the file
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: two-arm-exact
    hypotheses:
      test: one-sided
      rates: {control: 0.2, treatment: 0.6}
    looks: [20]
    targets: {alpha: 0.1}
  files:
    p.csv: |
      id,Group,Randomised arm,response
      P0,Standard,Placebo,0
      P1,Standard,Drug,1
      P2,Standard,Placebo,0
      P3,Standard,Drug,1
      P4,Standard,Placebo,0
      P5,Standard,Drug,1
      P6,Standard,Placebo,0
      P7,Standard,Drug,1
      P8,Standard,Placebo,0
      P9,Standard,Drug,1
      P10,High risk,Placebo,0
      P11,High risk,Drug,1
      P12,High risk,Placebo,0
      P13,High risk,Drug,1
      P14,High risk,Placebo,0
      P15,High risk,Drug,1
      P16,High risk,Placebo,0
      P17,High risk,Drug,1
      P18,High risk,Placebo,0
      P19,High risk,Drug,1
  warns: Randomised arm
  expect: {}

- name: studies-with-both-arms
  source: counted from the file
  args: [prior, --data, p.csv]
  files:
    p.csv: |
      study,arm,patients,responders
      A,placebo,45,11
      A,drug,44,25
      B,placebo,40,9
      B,drug,41,22
  warns: arm
  expect: {}

- name: the-final-size-is-searched
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      targets: {power: 0.88}
  expect:
    looks.*.total: [17, 63]
    looks.*.futility:
    - - [0, 3]
    - - [0, 16]
    looks.-1.efficacy:
    - [17, 63]
    characteristics.type1: 0.08998067
    characteristics.power: 0.88031952
    given: null
    amendments.0.total: 63
    amendments.0.conditional_error: null

- name: its-results
  source: independent exact computation
  args: [analyze, SPEC, --responders, 17/63]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      targets: {power: 0.88}
  expect: {decision: efficacy, estimate.p_value: 0.08998067}

- name: the-interim-caps-the-power
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      targets: {power: 0.95}
  expect: {status: infeasible, amendments.0.power_limit: 0.91145758}

- name: twice-amended
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      targets: {power: 0.88}
    - {at: 24, reason: Enrolment is slow., final: 31}
  expect:
    looks.*.total: [17, 31]
    looks.*.futility:
    - - [0, 3]
    - - [0, 9]
    looks.-1.efficacy:
    - [10, 31]
    characteristics.type1: 0.07132573
    characteristics.power: 0.71403323
    status: feasible
    amendments.*.total: [63, 31]

- name: after-seeing-the-outcomes
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 6
      targets: {power: 0.9}
  expect:
    looks.*.total: [17, 58]
    looks.*.futility:
    - - [0, 3]
    - - [0, 15]
    looks.-1.efficacy:
    - [16, 58]
    characteristics.type1: 0.19088855
    characteristics.power: 0.90711198
    status: feasible
    amendments.0.conditional_error: 0.20175456
    given.responders: 6
    given.patients: 21

- name: and-then-over-enrolled-efficacy
  source: independent exact computation
  args: [analyze, SPEC, --responders, 17/61, --look, final]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 6
      targets: {power: 0.9}
  expect: {decision: efficacy, estimate.p_value: 0.08057805}

- name: and-then-over-enrolled-futility
  source: independent exact computation
  args: [analyze, SPEC, --responders, 16/61, --look, final]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 6
      targets: {power: 0.9}
  expect: {decision: futility, estimate.p_value: 0.11739494}

- name: the-interim-had-moved
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 6
      targets: {power: 0.9}
    actual:
      interims: [19]
  expect: {looks.0.total: 19, amendments.0.conditional_error: 0.08168789}

- name: the-trial-had-stopped
  source: the manual
  args: [calibrate, SPEC, --no-plots]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 17
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 3
      final: 60
  refused: stop

- name: the-null-rate-cannot-move
  source: the manual
  args: [calibrate, SPEC, --no-plots]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p0: 0.15}
      final: 60
  refused: --amends

- name: the-list-contradicts-the-amendment
  source: the manual
  args: [analyze, SPEC, --data, p.csv]
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    targets: {type1: 0.1, power: 0.9}
    amendments:
    - at: 21
      reason: A smaller effect is now of interest.
      hypotheses: {p1: 0.36}
      responders: 6
      targets: {power: 0.9}
  files:
    p.csv: |
      id,response
      P0,1
      P1,1
      P2,1
      P3,1
      P4,1
      P5,1
      P6,1
      P7,0
      P8,0
      P9,0
      P10,0
      P11,0
      P12,0
      P13,0
      P14,0
      P15,0
      P16,0
      P17,0
      P18,0
      P19,0
      P20,0
      P21,0
      P22,0
  refused: responders

- name: conditional-error
  source: independent exact computation
  spec:
    design: counts
    hypotheses: {p0: 0.3, p1: 0.5}
    looks: [19, 39]
    futility: [6, 16]
    efficacy: [null, 17]
    amendments:
    - {at: 19, responders: 7, reason: More patients., final: 42}
  expect:
    looks.*.total: [19, 42]
    looks.*.futility:
    - - [0, 6]
    - - [0, 18]
    looks.-1.efficacy:
    - [19, 42]
    amendments.0.conditional_error: 0.0479619

- name: inference-after-it
  source: Koyama and Chen (2008), who give 0.0828 and 0.282; their upper limit is 0.546, as docs/methods.md explains
  args: [analyze, SPEC, --responders, 17/42, --level, '0.9']
  spec:
    design: counts
    hypotheses: {p0: 0.3, p1: 0.5}
    looks: [19, 39]
    futility: [6, 16]
    efficacy: [null, 17]
    amendments:
    - {at: 19, responders: 7, reason: More patients., final: 42}
  tolerance: 1.0e-06
  expect:
    estimate.p_value: 0.08278661
    estimate.unbiased: null
    estimate.confidence_limits: [0.28207201, 0.55821668]

- name: a-randomised-bayes-factor-trial
  source: independent exact computation
  spec:
    design: two-arm-two-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.2, treatment: 0.45}
    k: 1/30
    k_f: 3
    looks: [28, 100]
    targets: {freq_type1: 0.05}
    amendments:
    - at: 48
      reason: A smaller effect is now of interest.
      hypotheses:
        rates: {control: 0.2, treatment: 0.42}
      targets: {freq_power: 0.8}
  tolerance: 1.0e-06
  expect:
    looks.*.total: [28, 130]
    characteristics.freq_power: 0.80323754
    characteristics.freq_type1: 0.03139696

- name: toxicity-is-not-loosened
  source: independent exact computation
  spec:
    design: simon
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [13, 43]
    r1: 3
    r: 12
    targets: {type1: 0.05}
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      false_stop: 0.1
      looks: [10, 20, 30, 40]
    amendments:
    - {at: 20, reason: A smaller effect is now of interest., final: 64}
  expect:
    toxicity.boundary.0: 5
    toxicity.boundary.1: 8
    toxicity.boundary.2: 11
    toxicity.boundary.3: 13
    toxicity.boundary.4: 14
    status: feasible
    toxicity.totals: [10, 20, 30, 40, 43, 50, 60, 64]
    toxicity.boundary.-1: {at_most: 21}

- name: from-no-borrowing-to-the-plan
  source: independent exact computation
  args: [report, SPEC, --no-plots]
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.5}
      control_range: [0.15, 0.35]
    k: 1/30
    looks:
    - {control: 27, treatment: 55}
    priors:
      analysis:
        control:
        - {weight: 0.8, a: 11, b: 32}
        - {weight: 0.2, a: 1, b: 1}
  tolerance: 1.0e-06
  expect:
    review.by_weight.*.weight: [0, 0.25, 0.5, 0.75, 1]
    review.by_weight.*.freq_type1: [0.02930075, 0.03183045, 0.03489796, 0.03272518, 0.03382813]
    review.by_weight.*.freq_power: [0.62597677, 0.6698385, 0.70893883, 0.71954595, 0.73790345]
    review.ess_moments.control: 6.14024427

- name: a-robust-weight-of-one-is-flat
  source: independent exact computation
  spec:
    design: two-arm-one-stage
    hypotheses:
      test: BF+-
      rates: {control: 0.25, treatment: 0.5}
      control_range: [0.15, 0.35]
    k: 1/30
    looks:
    - {control: 27, treatment: 55}
    priors:
      analysis:
        control:
          studies: [11/45, 9/40]
          robust: 1
  tolerance: 1.0e-06
  expect: {characteristics.freq_type1: 0.02930075, characteristics.freq_power: 0.62597677}

- name: the-lower-dose-unless-clearly-worse
  source: independent exact computation
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [24]
    futility: [7]
    efficacy: [8]
    treatments: 2
    scenarios:
    - rates: [0.4, 0.45]
      toxicity: [0.1, 0.3]
    lead: 3
    prefer: first
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      boundary: [10]
  expect:
    groups.scenarios.-1.selected: [0.63687331, 0.3197585]
    groups.scenarios.-1.clear: [0.25672129, 0.3197585]

- name: toxicities-count-against-a-dose
  source: independent exact computation
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [24]
    futility: [7]
    efficacy: [8]
    treatments: 2
    scenarios:
    - rates: [0.4, 0.45]
      toxicity: [0.1, 0.3]
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      boundary: [10]
      cost: 0.6
  expect:
    groups.scenarios.-1.selected: [0.61909366, 0.33753815]
    groups.scenarios.-1.clear: [0.55830794, 0.27675242]

- name: both-with-an-association
  source: independent exact computation
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [24]
    futility: [7]
    efficacy: [8]
    treatments: 2
    scenarios:
    - rates: [0.4, 0.45]
      toxicity: [0.1, 0.3]
    lead: 2
    prefer: first
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      boundary: [10]
      cost: 1
      odds_ratio: 3
  expect:
    groups.scenarios.-1.selected: [0.76613653, 0.18898561]
    groups.scenarios.-1.clear: [0.63829365, 0.18898561]

- name: the-dose-that-is-chosen
  source: the scores worked out by hand, 9 against 7
  args: [analyze, SPEC, --responders, 11/24, --toxicities, 2/24, --responders, 14/24, --toxicities, 7/24]
  spec:
    design: counts
    hypotheses: {p0: 0.2, p1: 0.4}
    looks: [24]
    futility: [7]
    efficacy: [8]
    treatments: 2
    scenarios:
    - rates: [0.4, 0.45]
      toxicity: [0.1, 0.3]
    lead: 2
    prefer: first
    toxicity:
      acceptable: 0.2
      unacceptable: 0.4
      boundary: [10]
      cost: 1
      odds_ratio: 3
  expect: {selected: '1'}

- name: what-one-arm-can-detect
  source: independent exact computation
  args: [suggest, --p0, '0.2', --alpha, '0.05', --power, '0.8', --n-max, '40', --no-plots]
  expect:
    detectable: 0.38
    designs.0.n_max: {at_most: 40}

- name: what-it-can-reach
  source: independent exact computation
  args: [suggest, --p0, '0.2', --alpha, '0.05', --power, '0.8', --n-max, '40', --no-plots, --p1, '0.3']
  exit: 1
  expect:
    detectable: 0.38
    attainable_power: 0.42281908
    designs: []

- name: what-two-arms-can-detect
  source: independent exact computation
  args: [suggest, --rate-control, '0.35', --alpha, '0.1', --one-sided, --power, '0.8', --n-max, '80', --no-plots]
  expect: {detectable: 0.61}
