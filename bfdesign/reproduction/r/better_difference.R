# P(Y - X > gap) for X ~ Beta(a, b) and Y ~ Beta(a_y, b_y), integrated over the logit of X.
prob_gap <- function(a, b, a_y, b_y, gap) {
  # Rates near 0 keep more digits than rates near 1.
  if (a > b) return(1 - prob_gap(b, a, b_y, a_y, -gap))
  integrand <- function(logit) {
    log_density <- a * plogis(logit, log.p = TRUE) + b * plogis(-logit, log.p = TRUE) - lbeta(a, b)
    exp(log_density) * pbeta(plogis(logit) + gap, a_y, b_y, lower.tail = FALSE)
  }
  from <- max(qbeta(1e-14, a, b), -gap)
  to <- min(1 - qbeta(1e-14, b, a), 1 - gap)
  certain <- pbeta(-gap, a, b)
  if (from >= to) return(certain)
  certain + integrate(integrand, qlogis(from), qlogis(to), rel.tol = 1e-10, abs.tol = 1e-12)$value
}

# The same for two mixtures of Betas.
prob_exceeds <- function(y, x, gap) {
  total <- 0
  for (i in seq_along(x$weight)) {
    for (j in seq_along(y$weight)) {
      total <- total + x$weight[i] * y$weight[j] * prob_gap(x$a[i], x$b[i], y$a[j], y$b[j], gap)
    }
  }
  total
}

# P(treatment is better than control by more than `cut` | data), for every outcome.
# A historical standard is a control arm with no patients.
prob_better <- function(design, look, cut) {
  n_c <- design$control[look]
  n_t <- design$treatment[look]
  controls <- lapply(0:n_c, posterior, prior = design$prior_control, n = n_c)
  treatments <- lapply(0:n_t, posterior, prior = design$prior_treatment, n = n_t)
  outer(controls, treatments, Vectorize(function(control, treatment) {
    if (design$lower_is_better) return(prob_exceeds(control, treatment, cut))
    prob_exceeds(treatment, control, cut)
  }))
}
