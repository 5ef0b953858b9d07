# The published figures that papers.md and validation.md set beside ours. generate.py runs each command.
# A table of papers.md has columns, each with its path in our JSON, and a row has a published value for each, or ~.
# With `case`, published values come from that case of bfdesign/tasks/qualification/cases.yaml.
# A note is the heading that explains a difference.
# The expected sizes of Simon and BOP2 designs omit a final 0 that only pads the paper's column.
papers:
  observed:
    columns:
      BF01: bf01
      BF10: bf10
    rows:
      - name: Figure 2, first cell
        run: analyze --control 0/5 --treatment 0/5 --test BF01
        published: ["3.27", ~]
      - name: Table 2, riociguat
        run: analyze --control 38/60 --treatment 48/59
        case: riociguat-bayes-factor
      - name: Table 3, ICT-107
        run: analyze --control 12/43 --treatment 49/81 --test BF+-
        case: ict107-bayes-factor
  first_sizes:
    columns:
      power: search.first_reached.power
      type-I error: search.first_reached.type1
      compelling evidence: search.first_reached.ce_h0
      frequentist power: search.first_reached.freq_power
    rows:
      - name: Figure 4
        run: calibrate specs/papers/riociguat-figure-4.yaml
        published: ["309", ~, "168", "204"]
      - name: Figure 5
        run: calibrate specs/papers/riociguat-figure-5.yaml
        published: ["136", ~, "168", ~]
      - name: Figure 6
        run: calibrate specs/papers/ict107-figure-6.yaml
        published: ["41", "16", "41", "24"]
      - name: Figure 7
        run: calibrate specs/papers/ict107-figure-7.yaml
        published: ["115", ~, ~, "50"]
      - name: Figure 8
        run: calibrate specs/papers/ict107-figure-8.yaml
        published: ["72", ~, ~, "77"]
      - name: Figure 9
        run: calibrate specs/papers/ict107-figure-9.yaml
        case: ict107-sizes
      - name: Figure 10
        run: calibrate specs/papers/ict107-figure-10.yaml
        published: ["83", ~, ~, ~]
  given_sizes:
    columns:
      power: characteristics.power
      type-I error: characteristics.type1
      compelling evidence: characteristics.ce_h0
    rows:
      - name: Figure 2
        run: power --n1 5 --n2 5 --test BF01
        published: ["0.33", ~, ~]
      - name: Riociguat as it ran
        run: power --n1 60 --n2 59
        case: riociguat-power
      - name: Figure 8, footnote 11
        run: power specs/papers/ict107-figure-8.yaml --n 99
        published: [~, ~, "0.715"]
  greatest_errors:
    columns:
      frequentist type-I error: characteristics.freq_type1
    rows:
      - name: Figure 4
        run: power specs/papers/riociguat-figure-4.yaml --n 14
        published: ["0.09"]
      - name: Figure 5
        run: power specs/papers/riociguat-figure-5.yaml --n 20
        published: ["0.021"]
      - name: Figure 6
        run: power specs/papers/ict107-figure-6.yaml --n 15
        published: ["0.327"]
      - name: Figure 7
        run: power specs/papers/ict107-figure-7.yaml --n 11
        published: ["0.12"]
      - name: Figure 8
        run: power specs/papers/ict107-figure-8.yaml --n 33
        published: ["0.041"]
  vignette_one_stage:
    columns:
      size: looks.0.total
      power: characteristics.power
      type-I error: characteristics.type1
      compelling evidence: characteristics.ce_h0
      frequentist power: characteristics.freq_power
      frequentist type-I error: characteristics.freq_type1
    rows:
      - name: Figure 2
        run: calibrate specs/papers/riociguat-53.yaml
        case: riociguat-one-stage
      - name: Figure 2, compelling evidence
        run: calibrate specs/papers/riociguat-compelling-evidence.yaml
        published: ["45", ~, ~, ~, ~, ~]
      - name: Stronger priors
        run: calibrate specs/papers/riociguat-45.yaml
        published: ["45", ~, ~, ~, ~, ~]
      - name: The same without `ce_h0`
        run: calibrate specs/papers/riociguat-20.yaml
        published: ["20", "0.815", ~, ~, ~, ~]
      - name: Figure 6
        run: calibrate specs/papers/riociguat-154.yaml
        published: ["154", "0.9014", "0.0041", "0.7749", "0.4956", ~]
  vignette_two_stages:
    columns:
      interim: looks.0.total
      size: looks.1.total
      power: characteristics.power
      type-I error: characteristics.type1
      compelling evidence: characteristics.ce_h0
      early stop: characteristics.pet_h0
      E[N] H0: characteristics.en_h0
    rows:
      - name: Figure 3
        run: calibrate specs/papers/riociguat-20-68.yaml
        case: riociguat-two-stage-sizes
        published: [~, ~, "0.8331", "0.0058", "0.6928", "0.04", "66.04"]
        notes: [Interim rule]
      - name: Figure 4
        run: calibrate specs/papers/riociguat-20-46.yaml
        published: ["20", "46", "0.9258", "0.0074", "0.6325", "0.040", "44.94"]
        notes: [Interim rule]
      - name: Figure 5
        run: calibrate specs/papers/riociguat-20-26.yaml
        published: ["20", "26", ~, ~, ~, ~, "25.76"]
        notes: [Interim rule]
      - name: Figure 7
        run: calibrate specs/papers/riociguat-24-152.yaml
        published: ["24", "152", ~, ~, ~, ~, ~]
        notes: [Interim rule]
      - name: Figure 7 at its own sizes
        run: power specs/papers/riociguat-24-152.yaml --looks 24,152
        published: [~, ~, "0.9002", "0.0030", "0.8155", ~, "146.57"]
        notes: [Interim rule]
  single_arm:
    columns:
      interim: looks.0.total
      size: looks.1.total
      power: characteristics.power
      type-I error: characteristics.type1
      compelling evidence: characteristics.ce_h0
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
      frequentist power: characteristics.freq_power
      frequentist type-I error: characteristics.freq_type1
    rows:
      - name: Figures 2 and 3
        run: calibrate specs/papers/lung-point.yaml
        case: lung-two-stage
      - name: Figure 4
        run: calibrate specs/papers/lung-direction.yaml
        published: ["5", "11", ~, ~, ~, ~, ~, ~, ~]
        notes: [Directional test]
      - name: Figure 4 at its own sizes
        run: power specs/papers/lung-direction.yaml --looks 5,11
        published: [~, ~, "0.8374", "0.0388", "0.8860", "7.31", "10.72", "0.6898", "0.1556"]
        notes: [Directional test]
  tables_2_and_3:
    columns:
      interim: looks.0.total
      type-I error: characteristics.type1
      power: characteristics.power
      early stop: characteristics.pet_h0
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: Lung, minimax
        run: calibrate specs/papers/lung-minimax.yaml
        published: ["10", "0.086", "0.902", "0.46", "28.26", ~]
        notes: [Misprints]
      - name: Lung, PP
        run: calibrate specs/papers/lung-pp-as-published.yaml
        case: lung-predictive-probability
      - name: Lung, PEV
        run: calibrate specs/papers/lung-pev-as-published.yaml
        published: [~, "0.0904", "0.908", "0.9036", "24.40", "27.76"]
        notes: [Definitions, Simulation]
      - name: Lung, BOP2
        run: calibrate specs/papers/lung-bop2-as-published.yaml
        published: [~, "0.1005", "0.8618", "0.8995", "18.1", "33.5"]
        notes: [BOP2]
      - name: Tongue, minimax
        run: calibrate specs/papers/tongue-minimax.yaml
        published: ["13", "0.0499", "0.8082", "0.6470", "20.77", ~]
      - name: Tongue, optimal
        run: calibrate specs/papers/tongue-optimal.yaml
        case: simon-optimal
      - name: Tongue, PP
        run: calibrate specs/papers/tongue-pp-as-published.yaml
        published: [~, "0.033", "0.8663", "0.9675", "27.04", "39.67"]
        notes: [Definitions, Simulation, Thresholds]
      - name: Tongue, PEV
        run: calibrate specs/papers/tongue-pev-as-published.yaml
        published: [~, "0.024", "0.8180", "0.9760", "18.18", "37.34"]
        notes: [Definitions, Simulation]
      - name: Tongue, BOP2
        run: calibrate specs/papers/tongue-bop2-as-published.yaml
        published: [~, "0.0398", "0.8277", "0.9566", "17.4", "39.2"]
        notes: [BOP2]
  four_steps:
    columns:
      type-I error at the start: search.steps.0.type1
      power at the start: search.steps.0.power
      "`nu`": parameters.nu
      type-I error with it: search.steps.1.type1
      power with it: search.steps.1.power
      "`theta_l`": parameters.theta_l
    rows:
      - name: Lung, figures 3 to 5
        run: calibrate specs/papers/lung-four-step.yaml
        published: ["0.131", "0.887", "1.3", "0.071", "0.827", "0.010"]
        notes: [Simulation, Thresholds]
      - name: Tongue, figures 6 to 8
        run: calibrate specs/papers/tongue-four-step.yaml
        published: ["0.098", "0.929", "1.6", "0.021", "0.791", "0.07"]
        notes: [Simulation, Thresholds]
  table_4_minimax:
    columns:
      size: looks.-1.total
      type-I error: characteristics.type1
      power: characteristics.power
      early stop: characteristics.pet_h0
      E[N] H0: characteristics.en_h0
    rows:
      - name: 0.1/0.3
        run: calibrate specs/papers/table-4/minimax-1.yaml
        published: ["25", "0.0951", "0.9030", "0.5147", "20.4"]
      - name: 0.2/0.4
        run: calibrate specs/papers/table-4/minimax-2.yaml
        case: simon-minimax
      - name: 0.3/0.5
        run: calibrate specs/papers/table-4/minimax-3.yaml
        published: ["39", "0.0943", "0.9001", "0.3648", "35.0"]
      - name: 0.4/0.6
        run: calibrate specs/papers/table-4/minimax-4.yaml
        published: ["41", "0.0951", "0.9009", "0.5510", "33.8"]
      - name: 0.5/0.7
        run: calibrate specs/papers/table-4/minimax-5.yaml
        published: ["39", "0.0978", "0.9015", "0.5000", "31.0"]
      - name: 0.6/0.8
        run: calibrate specs/papers/table-4/minimax-6.yaml
        published: ["35", "0.0965", "0.9003", "0.8161", "28.5"]
      - name: 0.7/0.9
        run: calibrate specs/papers/table-4/minimax-7.yaml
        published: ["25", "0.0905", "0.9020", "0.5501", "20.0"]
  table_4_bop2:
    columns:
      type-I error: characteristics.type1
      power: characteristics.power
      early stop: characteristics.pet_h0
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: 0.1/0.3
        run: calibrate specs/papers/table-4/bop2-1.yaml
        published: ["0.0894", "0.8864", "0.720", "16.8", "24.3"]
      - name: 0.2/0.4
        run: calibrate specs/papers/table-4/bop2-2.yaml
        published: ["0.0741", "0.8524", "0.771", "19.8", "33.7"]
      - name: 0.3/0.5
        run: calibrate specs/papers/table-4/bop2-3.yaml
        published: ["0.0878", "0.8978", "0.7620", "27.2", "41"]
      - name: 0.4/0.6
        run: calibrate specs/papers/table-4/bop2-4.yaml
        published: ["0.0897", "0.8878", "0.7963", "27.9", "40.0"]
      - name: 0.5/0.7
        run: calibrate specs/papers/table-4/bop2-5.yaml
        published: ["0.0955", "0.8974", "0.7835", "28.4", "38.4"]
      - name: 0.6/0.8
        run: calibrate specs/papers/table-4/bop2-6.yaml
        published: ["0.0890", "0.9084", "0.6429", "26.7", "35.7"]
      - name: 0.7/0.9
        run: calibrate specs/papers/table-4/bop2-7.yaml
        published: ["0.0895", "0.8997", "0.7681", "16.8", "24.6"]
  table_4_cpp:
    columns:
      type-I error: characteristics.type1
      power: characteristics.power
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: 0.1/0.3
        run: power specs/papers/table-4/pp.yaml --p0 0.1 --p1 0.3 --looks 10:25:1
        published: ["0.0988", "0.9088", "21.80", "16.71"]
        notes: [Definitions, Simulation]
      - name: 0.2/0.4
        run: power specs/papers/table-4/pp.yaml --p0 0.2 --p1 0.4 --looks 10:36:1
        published: ["0.0876", "0.9095", "29.41", "28.75"]
        notes: [Definitions, Simulation]
      - name: 0.3/0.5
        run: power specs/papers/table-4/pp.yaml --p0 0.3 --p1 0.5 --looks 10:42:1
        published: ["0.0956", "0.9167", "33.37", "33.99"]
        notes: [Definitions, Simulation]
      - name: 0.4/0.6
        run: power specs/papers/table-4/pp.yaml --p0 0.4 --p1 0.6 --looks 10:41:1
        published: ["0.0902", "0.9091", "31.24", "35.26"]
        notes: [Definitions, Simulation]
      - name: 0.5/0.7
        run: power specs/papers/table-4/pp.yaml --p0 0.5 --p1 0.7 --looks 10:39:1
        published: ["0.0967", "0.9071", "28.95", "24.40"]
        notes: [Definitions, Simulation]
      - name: 0.6/0.8
        run: power specs/papers/table-4/pp.yaml --p0 0.6 --p1 0.8 --looks 10:36:1
        published: ["0.0901", "0.9122", "25.48", "32.38"]
        notes: [Definitions, Simulation]
      - name: 0.7/0.9
        run: power specs/papers/table-4/pp.yaml --p0 0.7 --p1 0.9 --looks 10:25:1
        published: ["0.0911", "0.9011", "16.32", "23.09"]
        notes: [Definitions, Simulation]
  table_4_pp:
    columns:
      type-I error: characteristics.type1
      power: characteristics.power
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: 0.1/0.3
        run: power specs/papers/table-4/pp.yaml --p0 0.1 --p1 0.3 --looks 10:25:5
        published: ["0.096", "0.9160", "24.13", "18.02"]
        notes: [Definitions, Simulation]
      - name: 0.2/0.4
        run: power specs/papers/table-4/pp.yaml --p0 0.2 --p1 0.4 --looks 9:36:9
        published: ["0.0905", "0.9095", "32.74", "35.95"]
        notes: [Simulation]
      - name: 0.3/0.5
        run: power specs/papers/table-4/pp.yaml --p0 0.3 --p1 0.5 --looks 15:42:9
        published: ["0.0957", "0.9171", "37.85", "39.23"]
        notes: [Definitions, Simulation]
      - name: 0.4/0.6
        run: power specs/papers/table-4/pp.yaml --p0 0.4 --p1 0.6 --looks 11:41:5
        published: ["0.0904", "0.9092", "33.41", "37.42"]
        notes: [Definitions, Simulation]
      - name: 0.5/0.7
        run: power specs/papers/table-4/pp.yaml --p0 0.5 --p1 0.7 --looks 23:39:4
        published: ["0.0969", "0.9076", "31.65", "37.20"]
        notes: [Definitions, Simulation]
      - name: 0.6/0.8
        run: power specs/papers/table-4/pp.yaml --p0 0.6 --p1 0.8 --looks 16:36:10
        published: ["0.0902", "0.9124", "29.80", "35.87"]
        notes: [Simulation]
      - name: 0.7/0.9
        run: power specs/papers/table-4/pp.yaml --p0 0.7 --p1 0.9 --looks 10:25:5
        published: ["0.1072", "0.9452", "22.00", "37.42"]
        notes: [Misprints]
  table_4_pev:
    columns:
      size: looks.-1.total
      type-I error: characteristics.type1
      power: characteristics.power
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: 0.1/0.3
        run: calibrate specs/papers/table-4/pev-1.yaml
        published: ["25", "0.095", "0.906", "17.58", "17.55"]
        notes: [Definitions, Thresholds]
      - name: 0.2/0.4
        run: calibrate specs/papers/table-4/pev-2.yaml
        published: ["36", "0.089", "0.907", "27.1", "35.59"]
        notes: [Thresholds]
      - name: 0.3/0.5
        run: calibrate specs/papers/table-4/pev-3.yaml
        published: ["42", "0.0890", "0.9220", "37.94", "39.13"]
        notes: [Definitions, Thresholds]
      - name: 0.4/0.6
        run: calibrate specs/papers/table-4/pev-4.yaml
        published: ["41", "0.0790", "0.9030", "27.93", "36.80"]
        notes: [Definitions, Thresholds]
      - name: 0.5/0.7
        run: calibrate specs/papers/table-4/pev-5.yaml
        published: ["43", "0.100", "0.9230", "29.23", "38.87"]
        notes: [Definitions, Thresholds]
      - name: 0.6/0.8
        run: calibrate specs/papers/table-4/pev-6.yaml
        published: ["36", "0.0850", "0.9010", "24.10", "35.32"]
        notes: [Thresholds]
      - name: 0.7/0.9
        run: calibrate specs/papers/table-4/pev-7.yaml
        published: ["30", "0.0630", "0.9350", "18.18", "29.36"]
        notes: [Thresholds]
  table_6:
    columns:
      type-I error: characteristics.type1
      power: characteristics.power
      E[N] H0: characteristics.en_h0
      E[N] H1: characteristics.en_h1
    rows:
      - name: "Lung, 1"
        run: power specs/papers/lung-pev-as-published.yaml --looks 10,36
        published: ["0.0940", "0.9140", "33.35", "35.86"]
        notes: [Simulation]
      - name: "Lung, 2"
        run: power specs/papers/lung-pev-as-published.yaml --looks 10:36:13
        published: ["0.0940", "0.9136", "30.68", "35.43"]
        notes: [Definitions, Simulation]
      - name: "Lung, 13"
        run: power specs/papers/lung-pev-as-published.yaml --looks 10:36:2
        published: ["0.0924", "0.9096", "25.44", "29.01"]
        notes: [Definitions, Simulation]
      - name: "Lung, 26"
        run: power specs/papers/lung-pev-as-published.yaml --looks 10:36:1
        published: ["0.0904", "0.9068", "24.23", "27.65"]
        notes: [Definitions, Simulation]
      - name: "Tongue, 2"
        run: power specs/papers/tongue-pev-as-published.yaml --looks 11:43:16
        published: ["0.028", "0.8350", "23.69", "41.13"]
        notes: [Simulation]
      - name: "Tongue, 4"
        run: power specs/papers/tongue-pev-as-published.yaml --looks 11:43:8
        published: ["0.027", "0.8290", "21.23", "40.57"]
        notes: [Simulation]
      - name: "Tongue, 8"
        run: power specs/papers/tongue-pev-as-published.yaml --looks 11:43:4
        published: ["0.027", "0.8280", "20.28", "40.06"]
        notes: [Definitions, Simulation]
      - name: "Tongue, 16"
        run: power specs/papers/tongue-pev-as-published.yaml --looks 11:43:2
        published: ["0.024", "0.8230", "18.91", "39.20"]
        notes: [Definitions, Simulation]
      - name: "Tongue, 32"
        run: power specs/papers/tongue-pev-as-published.yaml --looks 11:43:1
        published: ["0.024", "0.8180", "18.18", "37.34"]
        notes: [Definitions, Simulation]
  cut_short:
    columns:
      futility H0: stop_at.h0.futility
      futility H1: stop_at.h1.futility
      success H0: stop_at.h0.success
      success H1: stop_at.h1.success
      mean PP H0: stop_at.h0.mean_predictive_probability
      mean PP H1: stop_at.h1.mean_predictive_probability
    rows:
      - name: Lung
        run: power specs/papers/lung-pev-as-published.yaml --stop-at 20
        published: ["0.3276", "0.0196", "0.0004", "0.098", "0.18", "0.78"]
        notes: [Simulation]
      - name: Tongue
        run: power specs/papers/tongue-pev-as-published.yaml --stop-at 20
        published: ["0.7110", "0.080", "0.000", "0.000", "0.15", "0.72"]
        notes: [Simulation]

# A figure is [its name, its path in our JSON, the published value], then the note on any difference.
# A `case` has the spec and the values.
packages:
  - name: clinfun's ph2single, 0.05 against 0.15
    case: single-stage
    figures:
      - [size, looks.0.total]
      - [type-I error, characteristics.type1]
  - name: ph2rand, two equal stages of Barnard's test
    spec:
      design: two-arm-exact
      stages: 2
      hypotheses: {rates: {control: 0.2, treatment: 0.5}, control_range: [0.2, 0.2]}
      targets: {type1: 0.1, power: 0.8}
      search: {interim_min: 2, interim_fraction: [0.5, 0.5]}
    figures:
      - [size, looks.1.total, "52"]
      - [expected size under H0, characteristics.en_h0, "32.18262", A tie in Barnard's statistic]
  - name: EurosarcBayes, Bryant and Day
    case: bryant-day
    figures:
      - [power, characteristics.power]
      - [greater expected size, search.en_worst]
  - name: phase1b's predprobDist, 18 of 25
    case: go-no-go-forecast
    figures:
      - [predictive probability, predictive_probability]
  - name: ppseq's two-arm vignette
    example: two-arm-predictive
    spec: {theta_t: 0.92, theta_l: 0.05}
    figures: [[power, characteristics.power, "0.701", ppseq's figures]]
  - name: stoppingrule, the posterior boundary
    case: safety-boundary
    figures:
      - [toxicities that stop at 7, toxicity.boundary.6]
      - [toxicities that stop at 30, toxicity.boundary.29]
