# The posterior after y responders among n. A prior is a mixture of Betas, often of just one.
posterior <- function(prior, y, n) {
  a <- prior$a + y
  b <- prior$b + n - y
  log_weight <- log(prior$weight) + lbeta(a, b) - lbeta(prior$a, prior$b)
  weight <- exp(log_weight - max(log_weight))
  list(weight = weight / sum(weight), a = a, b = b)
}

# A statistic within a relative 1e-9 of a threshold counts as equal to it.
is_above <- function(value, threshold) value > threshold * (1 + 1e-9)
is_below <- function(value, threshold) value < threshold * (1 - 1e-9)
