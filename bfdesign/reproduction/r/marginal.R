# P(from < rate < to) under Beta(a, b), from the nearer tail so that a small probability keeps its digits.
beta_between <- function(from, to, a, b) {
  above <- pbeta(from, a, b, lower.tail = FALSE) - pbeta(to, a, b, lower.tail = FALSE)
  ifelse(from > a / (a + b), above, pbeta(to, a, b) - pbeta(from, a, b))
}

# A prior is a mixture of Betas, truncated to the ranges in `kept`. This is the probability of each outcome
# together with an effect in those ranges, and then that of each outcome under the truncated prior.
joint <- function(prior, n_c, n_t) {
  within <- if (is.null(prior$rate)) two_rates_within else one_rate_within
  Reduce(`+`, lapply(prior$kept, function(range) within(prior, range, n_c, n_t)))
}
marginal <- function(prior, n_c, n_t) {
  if (!is.null(prior$point)) return(t(dbinom(0:n_t, n_t, prior$point)))
  joint(prior, n_c, n_t) / c(joint(prior, 0, 0))
}

# The Bayes factor for H0 against H1.
bf01 <- function(design, look) {
  under <- function(prior) marginal(prior, design$control[look], design$treatment[look])
  under(design$analysis_prior$h0) / under(design$analysis_prior$h1)
}
