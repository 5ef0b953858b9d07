mixture_density <- function(mixture, p) {
  Reduce(`+`, Map(function(weight, a, b) weight * dbeta(p, a, b), mixture$weight, mixture$a, mixture$b))
}

# The reference is a mixture of Betas, or a line through points that jumps where a rate is listed twice.
reference_density <- function(reference, p) {
  if (is.null(reference$height)) return(mixture_density(reference, p))
  approx(reference$rate, reference$height, p, rule = 2, ties = "ordered")$y
}

# The evidence value (Kelter and Schnurr 2024): the posterior probability of the rates in H1 at which
# the posterior density is at least nu times the reference density.
evidence_value <- function(design, rate) {
  excess <- function(p) {
    mixture_density(rate, p) - design$nu * (1 - 1e-9) * reference_density(design$reference, p)
  }
  h1 <- if (design$lower_is_better) c(0, design$edge_of_h0) else c(design$edge_of_h0, 1)
  grid <- seq(h1[1] + 1e-15, h1[2] - 1e-15, length.out = 5001)
  inside <- excess(grid) >= 0
  changes <- which(diff(inside) != 0)
  crossings <- vapply(changes, function(i) uniroot(excess, grid[c(i, i + 1)], tol = 1e-14)$root, 0)
  below <- sapply(c(h1[1], crossings, h1[2]), function(p) sum(rate$weight * pbeta(p, rate$a, rate$b)))
  sum(diff(below)[inside[c(1, changes + 1)]])
}

final_statistic <- function(design) {
  n <- max(design$treatment)
  rbind(sapply(0:n, function(y) evidence_value(design, posterior(design$prior_treatment, y, n))))
}
