# P(an arm ends with 0 to `final` responders | 0 to n responders now), which is beta-binomial.
forecast <- function(prior, n, final) {
  left <- final - n
  chances <- matrix(0, n + 1, final + 1)
  for (y in 0:n) {
    rate <- posterior(prior, y, n)
    for (more in 0:left) {
      log_chance <- lchoose(left, more) + lbeta(rate$a + more, rate$b + left - more) - lbeta(rate$a, rate$b)
      chances[y + 1, y + more + 1] <- sum(rate$weight * exp(log_chance))
    }
  }
  chances
}

# The trial succeeds if the final statistic exceeds theta_t. Every look needs this, so it is kept.
success <- local({
  kept <- list()
  function(design) {
    if (!identical(kept$design, design)) {
      kept <<- list(design = design, outcomes = is_above(final_statistic(design), design$theta_t))
    }
    kept$outcomes
  }
})

# An interim analysis stops if the predictive probability of success is below theta_l or above theta_u
# (Lee and Liu 2008).
decisions <- function(design, look) {
  last <- length(design$treatment)
  if (look == last) return(ifelse(success(design), "efficacy", "futility"))
  on_treatment <- forecast(design$prior_treatment, design$treatment[look], design$treatment[last])
  chance <- success(design) %*% t(on_treatment)
  if (design$control[last] > 0) {
    chance <- forecast(design$prior_control, design$control[look], design$control[last]) %*% chance
  }
  decision <- ifelse(is_above(chance, design$theta_u), "efficacy", "")
  replace(decision, is_below(chance, design$theta_l), "futility")
}
