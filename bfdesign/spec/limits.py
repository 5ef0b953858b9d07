"""What bfdesign refuses at once. Each limit is far above what a trial needs."""

SPEC_BYTES = 1_000_000
RESULT_BYTES = 100_000_000
NESTING = 20
SPEC_VALUES = 50_000
NAME_LENGTH = 500
REASON_LENGTH = 5_000

ARM_SIZE = 5_000
LOOKS = 1_000
# Outcomes summed over all looks, which sets the memory that one design needs.
OUTCOMES = 60_000_000
TREATMENTS = 10
SCENARIOS = 50
# The likely paths of a shared control; and those up to the last interim, times one treatment's outcomes.
PATHS, PATH_OUTCOMES = 10_000_000, 30_000_000
GRID_POINTS = 1_000_000
SWEEP_POINTS = 10_000
# Past this many points, a sweep's page holds only its table, so that it can still be sent by email.
PAGE_POINTS = 500
TRIALS = 1_000_000_000

MIXTURE_PARTS = 10
ODDS_RATIOS = (1e-6, 1e6)
# With an odds ratio other than 1 the work grows with the cube of the size.
CORRELATED_PATIENTS = 1_000
# So it does with two efficacy endpoints, and a search repeats that work.
TWO_ENDPOINTS_GIVEN, TWO_ENDPOINTS_SEARCHED = 500, 200
STUDIES = 200
STUDY_SIZE = 1_000_000
HETEROGENEITY = 5
SHAPES = (1e-6, 1e6)
RATE_EDGE = 1e-6
THRESHOLDS = (1e-100, 1e100)
PRIOR_MASS = 1e-6
COHORTS = 30
COHORT_SIZE = 500
# A basket's distinct outcomes times its cohorts. Past this its figures come from so many simulated trials.
BASKET_OUTCOMES = 10_000_000
BASKET_TRIALS = 10_000
DATA_BYTES = 20_000_000
DATA_ROWS = 100_000
UNPACKED_BYTES = 100_000_000
# The rows of a sheet times its columns, up to the last that hold a value.
SHEET_CELLS = 5_000_000
