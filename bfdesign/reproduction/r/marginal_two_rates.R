# Each arm has its own rate, and the effect is the treatment rate less the control rate. Control rates above
# 1/2 are integrated as rates of non-response, which keep their digits near 1.
two_rates_within <- function(prior, range, n_c, n_t) {
  mirror <- function(part) list(weight = part$weight, a = part$b, b = part$a)
  total <- 0
  for (control in prior$control) {
    for (treatment in prior$treatment) {
      upper <- lower_half(mirror(control), mirror(treatment), -rev(range), n_c, n_t)
      total <- total + lower_half(control, treatment, range, n_c, n_t) + upper[1 + n_c:0, 1 + n_t:0]
    }
  }
  total
}

# The integral over control rates x < 1/2 of prior(x) P(control's count | x) P(treatment's count, and its
# rate in x + range). One tanh-sinh rule serves all counts, on pieces that end where x + range meets 0 or 1.
lower_half <- function(control, treatment, range, n_c, n_t) {
  step <- min(0.05, 0.6 / sqrt(n_c + n_t + control$a + control$b + treatment$a + treatment$b))
  u <- seq(-6, 3.2, by = step)
  cuts <- sort(unique(c(0, 0.5, pmin(pmax(c(-range, 1 - range), 0), 0.5))))
  x <- c(outer(plogis(pi * sinh(u)), diff(cuts))) + rep(head(cuts, -1), each = length(u))
  dx <- c(outer(dlogis(pi * sinh(u)) * pi * cosh(u) * step, diff(cuts)))
  of_control <- sapply(0:n_c, function(y) dbinom(y, n_c, x) * dbeta(x, control$a, control$b) * dx)
  of_treatment <- sapply(0:n_t, function(y) {
    a <- treatment$a + y
    b <- treatment$b + (n_t - y)
    beta_binomial <- exp(lchoose(n_t, y) + lbeta(a, b) - lbeta(treatment$a, treatment$b))
    beta_binomial * beta_between(x + range[1], x + range[2], a, b)
  })
  control$weight * treatment$weight * t(of_control) %*% of_treatment
}
