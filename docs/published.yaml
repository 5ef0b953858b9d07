# The published figures that validation.md sets beside ours. generate.py runs each case.
# A figure is [its name, its path in our JSON, the published value], then the number of the note on any difference.
- source: Kelter (2026), on two-arm designs
  cases:
    - name: Riociguat, observed
      run: analyze --control 38/60 --treatment 48/59
      figures: [[BF+0, bf10, "4.32"]]
    - name: ICT-107, observed
      run: analyze --control 12/43 --treatment 49/81 --test BF+-
      figures: [[BF+-, bf10, "3702.65"]]
    - name: Riociguat at 60 and 59
      run: power --n1 60 --n2 59
      figures:
        - [power, characteristics.power, "0.7104"]
        - [type-I error, characteristics.type1, "0.017"]
        - [frequentist type-I error, characteristics.freq_type1, "0.09", 2]
    - name: Riociguat, figure 4
      spec: &figure4
        design: two-arm-one-stage
        hypotheses: {test: BF+0}
        k: 1/3
        targets: {power: 0.8, type1: 0.05, ce_h0: 0.8}
        search: {sustain: 0}
      figures:
        - [size for power, search.first_reached.power, "309"]
        - [size for compelling evidence, search.first_reached.ce_h0, "168"]
    - name: Riociguat, figure 5
      spec: {<<: *figure4, k: 1/10, priors: {design: {h1: {control: [1, 2], treatment: [2, 1]}}}}
      figures:
        - [size for power, search.first_reached.power, "136"]
        - [frequentist type-I error, characteristics.freq_type1, "0.021", 2]
    - name: ICT-107, figure 6
      spec: &figure6
        <<: *figure4
        hypotheses: {test: BF+-, rates: {control: 0.3, treatment: 0.6}}
        targets: {power: 0.8, type1: 0.05, ce_h0: 0.8, freq_power: 0.8}
      figures:
        - [size for power, search.first_reached.power, "41"]
        - [size for type-I error, search.first_reached.type1, "16"]
        - [size for frequentist power, search.first_reached.freq_power, "24"]
        - [frequentist type-I error, characteristics.freq_type1, "0.327", 2]
    - name: ICT-107, figure 7
      spec: {<<: *figure6, k: 1/10, k_f: 10}
      figures:
        - [size for power, search.first_reached.power, "115"]
        - [size for frequentist power, search.first_reached.freq_power, "50"]
        - [frequentist type-I error, characteristics.freq_type1, "0.12", 2]
    - name: ICT-107, figure 9
      example: ict107-one-stage
      figures:
        - [size for power, search.first_reached.power, "72"]
        - [size for frequentist power, search.first_reached.freq_power, "77"]
        - [frequentist type-I error, characteristics.freq_type1, "0.041", 2]
    - name: ICT-107 at 1:2, figure 10
      example: ict107-one-stage
      spec: {allocation: {control: 1, treatment: 2}}
      figures: [[size for power, search.first_reached.power, "83"]]

- source: bfbin2arm's two-arm vignette
  cases:
    - name: One stage
      example: riociguat-one-stage
      figures:
        - [size, looks.0.total, "53"]
        - [power, characteristics.power, "0.8002"]
        - [type-I error, characteristics.type1, "0.0065"]
        - [compelling evidence, characteristics.ce_h0, "0.6206"]
        - [frequentist power, characteristics.freq_power, "0.1710"]
    - name: One stage, stronger priors
      example: riociguat-one-stage
      spec: &stronger {priors: {design: {h1: {control: [1, 5], treatment: [5, 1]}}}}
      figures: [[size, looks.0.total, "45"]]
    - name: One stage, power 0.90
      example: riociguat-one-stage
      spec: {targets: {power: 0.9, type1: 0.025}}
      figures: [[size, looks.0.total, "154"], [power, characteristics.power, "0.9014"]]
    - name: Two stages
      example: riociguat-anchored
      figures:
        - [interim, looks.0.total, "20"]
        - [final size, looks.1.total, "68"]
        - [power, characteristics.power, "0.8331", 1]
        - [compelling evidence, characteristics.ce_h0, "0.6928", 1]
        - [early stop under H0, characteristics.pet_h0, "0.0408", 1]
        - [expected size under H0, characteristics.en_h0, "66.04", 1]
    - name: Two stages, stronger priors
      example: riociguat-anchored
      spec: {<<: *stronger, targets: {power: 0.8, type1: 0.025}}
      figures: [[interim, looks.0.total, "20"], [final size, looks.1.total, "26"]]
    - name: Two stages, power 0.90
      example: riociguat-anchored
      spec: {targets: {power: 0.9, type1: 0.025}, search: {method: anchored, n_max: 300}}
      figures: [[interim, looks.0.total, "24", 1], [final size, looks.1.total, "152"]]

- source: bfbin2arm's single-arm vignette
  cases:
    - name: Two-sided test
      example: lung-two-sided
      figures:
        - [interim, looks.0.total, "36"]
        - [final size, looks.1.total, "41"]
        - [power, characteristics.power, "0.8000"]
        - [type-I error, characteristics.type1, "0.0169"]
        - [compelling evidence, characteristics.ce_h0, "0.8392"]
        - [expected size under H0, characteristics.en_h0, "37.47"]
        - [frequentist power, characteristics.freq_power, "0.7251"]
    - name: Directional test at 5 and 11
      example: lung-two-stage
      figures:
        - [power, characteristics.power, "0.8374", 4]
        - [type-I error, characteristics.type1, "0.0388", 4]
        - [compelling evidence, characteristics.ce_h0, "0.8860"]
        - [expected size under H0, characteristics.en_h0, "7.31"]
        - [frequentist type-I error, characteristics.freq_type1, "0.1556"]

- source: Kelter and Schnurr (2024)
  cases:
    - name: Lung cancer, Simon minimax
      example: lung-simon
      spec: {search: {objective: n_max}}
      figures:
        - [interim in table 2, looks.0.total, "10", 5]
        - [interim in table 4, looks.0.total, "19"]
        - [type-I error, characteristics.type1, "0.0861"]
        - [expected size, characteristics.en_h0, "28.26"]
    - name: Lung cancer, PP
      example: lung-pp
      spec: {theta_t: 0.922, theta_l: 0.001}
      figures:
        - [type-I error, characteristics.type1, "0.088"]
        - [power, characteristics.power, "0.906"]
        - [early stop, characteristics.pet_h0, "0.86"]
        - [expected size, characteristics.en_h0, "27.67"]
    - name: Lung cancer, four steps
      example: lung-pev
      figures: [[nu, parameters.nu, "1.3"], [theta_l, parameters.theta_l, "0.010", 5]]
    - name: Lung cancer, PEV
      example: lung-pp
      spec: {theta_t: 0.8, theta_l: 0.01, nu: 1.3}
      figures:
        - [type-I error, characteristics.type1, "0.0904", 5]
        - [power, characteristics.power, "0.9068", 5]
        - [early stop, characteristics.pet_h0, "0.9036", 5]
        - [expected size under H0, characteristics.en_h0, "24.40", 5]
        - [expected size under H1, characteristics.en_h1, "27.76", 5]
    - name: Tongue cancer, Simon optimal
      example: tongue-simon
      figures:
        - [interim, looks.0.total, "11"]
        - [final size, looks.1.total, "43"]
        - [expected size, characteristics.en_h0, "20.48"]
    - name: Tongue cancer, PEV
      example: tongue-pev
      figures:
        - [type-I error, characteristics.type1, "0.024", 5]
        - [power, characteristics.power, "0.818", 5]
        - [expected size, characteristics.en_h0, "18.18", 5]
- source: Other designs, in the packages that compute them
  cases:
    - name: clinfun's ph2single, 0.05 against 0.15
      spec: {design: single-stage, hypotheses: {p0: 0.05, p1: 0.15}, targets: {type1: 0.2, power: 0.8}}
      figures:
        - [size, looks.0.total, "28"]
        - [type-I error, characteristics.type1, "0.1626649"]
    - name: ph2rand, two equal stages of Barnard's test
      spec:
        design: two-arm-exact
        stages: 2
        hypotheses: {rates: {control: 0.2, treatment: 0.5}, control_range: [0.2, 0.2]}
        targets: {type1: 0.1, power: 0.8}
        search: {interim_min: 2, interim_fraction: [0.5, 0.5]}
      figures:
        - [size, looks.1.total, "52"]
        - [expected size under H0, characteristics.en_h0, "32.18262", 7]
    - name: EurosarcBayes, Bryant and Day
      example: bryant-day
      figures:
        - [power, characteristics.power, "0.8033088"]
        - [greater expected size, search.en_worst, "18.4357"]
    - name: phase1b's predprobDist, 18 of 25
      spec:
        design: go-no-go
        hypotheses: {lrv: 0.15, tv: 0.3}
        priors: {analysis: [5.75, 4.25], standard: [75, 75]}
        go: {lrv: 0.6}
        looks: [25, 80]
      run: analyze spec.yaml --responders 18/25
      figures: [[predictive probability, predictive_probability, "0.5755374"]]
    - name: ppseq's two-arm vignette
      example: two-arm-predictive
      spec: {theta_t: 0.92, theta_l: 0.05}
      figures: [[power, characteristics.power, "0.701", 6]]
    - name: stoppingrule, the posterior boundary
      example: safety
      spec: {toxicity: {acceptable: 0.2, unacceptable: 0.4, false_stop: 0.1, prior: [0.6, 2.4]}}
      figures:
        - [toxicities that stop at 7, toxicity.boundary.6, "5"]
        - [toxicities that stop at 30, toxicity.boundary.29, "11"]
