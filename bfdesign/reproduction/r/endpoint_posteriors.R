# BOP2 (Zhou, Lee and Yuan 2017): each endpoint has a Beta(p0, 1 - p0) prior, and thresholds on P(rate > p0).
# At a look, futility needs both counts at or below their cut-offs, and efficacy either at or above its own.
# Among n patients, a cut-off of -1 or n + 1 is never met.
cutoffs <- function(design, look) {
  plan <- design$endpoints
  n <- design$treatment[look]
  share <- n / max(design$treatment)
  posterior <- sapply(plan$p0, function(p0) pbeta(p0, p0 + 0:n, 1 - p0 + n - 0:n, lower.tail = FALSE))
  low <- posterior * (1 + 1e-9) < plan$lambda * share^plan$gamma
  high <- !low & share == 1
  if (!is.null(plan$eta)) high <- !low & posterior * (1 + 1e-9) >= 1 - (1 - plan$lambda) * share^plan$eta
  futility <- colSums(low) - 1
  list(futility = if (min(futility) < 0) c(-1, -1) else futility, efficacy = n + 1 - colSums(high))
}
