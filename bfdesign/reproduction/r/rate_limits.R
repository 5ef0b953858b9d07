# The two-sided confidence limits of a rate, with a row for each observed rate among n patients.
rate_limits <- function(method, level, n, rate) {
  z <- qnorm((1 + level) / 2)
  if (method == "wald") {
    return(rate + outer(z * sqrt(rate * (1 - rate) / n), c(-1, 1)))
  }
  if (method == "wilson") {
    reach <- z * sqrt(rate * (1 - rate) / n + z^2 / (4 * n^2))
    return((rate + z^2 / (2 * n) + outer(reach, c(-1, 1))) / (1 + z^2 / n))
  }
  y <- n * rate # Clopper and Pearson's limits
  cbind(qbeta((1 - level) / 2, y, n - y + 1), qbeta((1 + level) / 2, y + 1, n - y))
}
