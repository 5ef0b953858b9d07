# P(the rate is better than `cut` | data), for 0 to n responders.
prob_better <- function(design, look, cut) {
  n <- design$treatment[look]
  rbind(sapply(0:n, function(y) {
    rate <- posterior(design$prior_treatment, y, n)
    sum(rate$weight * pbeta(cut, rate$a, rate$b, lower.tail = design$lower_is_better))
  }))
}
