# All patients share one rate, which is the effect.
one_rate_within <- function(prior, range, n_c, n_t) {
  responders <- outer(0:n_c, 0:n_t, "+")
  ways <- outer(lchoose(n_c, 0:n_c), lchoose(n_t, 0:n_t), "+")
  Reduce(`+`, lapply(prior$rate, function(part) {
    a <- part$a + responders
    b <- part$b + (n_c + n_t - responders)
    part$weight * exp(ways + lbeta(a, b) - lbeta(part$a, part$b)) * beta_between(range[1], range[2], a, b)
  }))
}
