# Each arm has its own rate, and the effect is treatment - control. The integral is over control rates x < 1/2,
# of response and then of non-response, by the tanh-sinh rule on pieces that end where x + range meets 0 or 1.
two_rates_inside <- function(prior, range, n_c, n_t) {
  mirror <- function(arm) modifyList(arm, list(a = arm$b, b = arm$a))
  upper <- lower_half(mirror(prior$control), mirror(prior$treatment), -rev(range), n_c, n_t)
  lower_half(prior$control, prior$treatment, range, n_c, n_t) + upper[1 + n_c:0, 1 + n_t:0]
}
lower_half <- function(control, treatment, range, n_c, n_t) {
  step <- min(0.05, 0.6 / sqrt(n_c + n_t + max(control$a + control$b) + max(treatment$a + treatment$b)))
  u <- seq(-6, 3.2, by = step)
  cuts <- sort(unique(c(0, 0.5, pmin(pmax(c(-range, 1 - range), 0), 0.5))))
  x <- c(outer(plogis(pi * sinh(u)), diff(cuts))) + rep(head(cuts, -1), each = length(u))
  dx <- c(outer(dlogis(pi * sinh(u)) * pi * cosh(u) * step, diff(cuts)))
  by_count <- function(arm, n, f) Reduce(`+`, lapply(parts(arm), function(p) p$weight * sapply(0:n, f, p)))
  of_control <- by_count(control, n_c, function(y, p) dbinom(y, n_c, x) * dbeta(x, p$a, p$b) * dx)
  t(of_control) %*% by_count(treatment, n_t, function(y, p) {
    beta_binomial <- exp(lchoose(n_t, y) + lbeta(p$a + y, p$b + (n_t - y)) - lbeta(p$a, p$b))
    beta_binomial * beta_between(x + range[1], x + range[2], p$a + y, p$b + (n_t - y))
  })
}
