# The one-sided p-values of a large-sample test, for y of n. Wald's test has the observed rate in its
# variance, and Fleming's is the score test with a continuity correction.
p_values <- function(design, y, n, p0) {
  rate <- if (design$statistic == "wald") y / n else p0
  correction <- if (design$statistic == "fleming") 0.5 else 0
  deviation <- sqrt(n * rate * (1 - rate))
  list(
    upper = pnorm((y - n * p0 - correction) / deviation, lower.tail = FALSE),
    lower = pnorm((y - n * p0 + correction) / deviation)
  )
}
