# The maximum of f: on a grid, and then refined around each high peak.
highest <- function(f, from, to, points = 101) {
  grid <- unique(from + (to - from) * sin(seq(0, pi / 2, length.out = points))^2)
  y <- sapply(grid, f)
  peaks <- which(diff(c(0, y)) > 0 & diff(c(y, 0)) <= 0 & y > 0.9 * max(y) & to - from > 1e-9)
  refined <- function(i) optimize(f, grid[c(max(i - 1, 1), min(i + 1, points))], maximum = TRUE, tol = 1e-7)
  max(y, vapply(peaks, function(i) refined(i)$objective, 0))
}

# The type-I error at its maximum over the ranges in design$h0. Stops that are not binding are ignored.
without_futility <- function(rule) lapply(rule, function(decision) sub("futility", "", decision))
type1_figures <- function(design, rule) {
  worst <- function(rule) max(sapply(design$h0, function(h0) worst_error(design, rule, h0)))
  unbound <- worst(without_futility(rule))
  list(freq_type1 = if (design$binding) worst(rule) else unbound, freq_type1_nonbinding = unbound)
}
