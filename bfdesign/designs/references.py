"""The publications that the reports cite."""

TWO_ARM = (
    "Kelter R (2026). Power and sample size calculations for Bayes factors in two-arm clinical phase II "
    "trials with binary endpoints. arXiv:2603.01715."
)
VIGNETTES = "Kelter R (2026). bfbin2arm, R package version 0.1.4: the vignettes on two-stage designs."
EVIDENCE_VALUE = (
    "Kelter R, Schnurr A (2024). The Bayesian group-sequential predictive evidence value design for phase II "
    "clinical trials with binary endpoints. Statistics in Biosciences."
)
PREDICTIVE = (
    "Lee JJ, Liu DD (2008). A predictive probability design for phase II cancer clinical trials. "
    "Clinical Trials 5(2):93–106."
)
SIMON = (
    "Simon R (1989). Optimal two-stage designs for phase II clinical trials. "
    "Controlled Clinical Trials 10(1):1–10."
)
BOP2 = (
    "Zhou H, Lee JJ, Yuan Y (2017). BOP2: Bayesian optimal design for phase II clinical trials with simple "
    "and complex endpoints. Statistics in Medicine 36(21):3302–3314."
)
