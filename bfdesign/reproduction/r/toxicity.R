# Whether each of 1, ..., n toxicities among n patients stops the trial. Pocock's rule uses the binomial
# p-value, and the posterior rule P(rate > acceptable | data) under a Beta prior or a mixture of them.
is_too_toxic <- function(plan, n) {
  if (is.null(plan$prior)) {
    p_value <- pbinom(seq_len(n) - 1, n, plan$acceptable, lower.tail = FALSE)
    return(p_value <= plan$threshold * (1 + 1e-9))
  }
  posterior <- sapply(seq_len(n), function(y) {
    a <- plan$prior$a + y
    b <- plan$prior$b + n - y
    log_weight <- log(plan$prior$weight) + lbeta(a, b) - lbeta(plan$prior$a, plan$prior$b)
    weighted.mean(pbeta(plan$acceptable, a, b, lower.tail = FALSE), exp(log_weight - max(log_weight)))
  })
  posterior >= plan$threshold * (1 - 1e-9)
}

# The fewest toxicities that stop the trial after 1, 2, ... patients. After n patients, n + 1 means no stop.
toxicity_boundary <- function(plan) {
  boundary <- seq_len(max(plan$looks)) + 1
  boundary[plan$given$looks] <- as.numeric(plan$given$counts)
  for (n in setdiff(plan$looks, plan$given$looks)) {
    boundary[n] <- min(which(is_too_toxic(plan, n)), n + 1)
  }
  boundary
}

# The probability that toxicity has not stopped the trial after 1, 2, ... patients.
not_stopped <- function(boundary, rate) {
  mass <- 1
  going <- numeric(length(boundary))
  for (n in seq_along(boundary)) {
    mass <- c(mass * (1 - rate), 0) + c(0, mass * rate)
    mass[0:n >= boundary[n]] <- 0
    going[n] <- sum(mass)
  }
  going
}

toxicity_figures <- function(design) {
  plan <- design$toxicity
  boundary <- toxicity_boundary(plan)
  list(
    toxicity_boundary = boundary[plan$looks],
    false_stop = 1 - tail(not_stopped(boundary, plan$acceptable), 1),
    true_stop = 1 - tail(not_stopped(boundary, plan$unacceptable), 1)
  )
}
