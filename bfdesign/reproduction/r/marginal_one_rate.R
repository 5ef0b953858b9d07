# All patients share one rate, which is the effect.
one_rate_inside <- function(prior, range, n_c, n_t) {
  ways <- outer(lchoose(n_c, 0:n_c), lchoose(n_t, 0:n_t), "+")
  Reduce(`+`, lapply(parts(prior$rate), function(part) {
    a <- part$a + outer(0:n_c, 0:n_t, "+")
    b <- part$b + outer(n_c:0, n_t:0, "+")
    part$weight * exp(ways + lbeta(a, b) - lbeta(part$a, part$b)) * beta_between(range[1], range[2], a, b)
  }))
}
