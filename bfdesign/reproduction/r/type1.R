# The maximum of f: on a grid, and then refined around each high peak.
highest <- function(f, from, to, points = 101) {
  grid <- unique(from + (to - from) * sin(seq(0, pi / 2, length.out = points))^2)
  y <- sapply(grid, f)
  peaks <- which(diff(c(0, y)) > 0 & diff(c(y, 0)) <= 0 & y > 0.9 * max(y) & from < to)
  refined <- function(i) optimize(f, grid[c(max(i - 1, 1), min(i + 1, points))], maximum = TRUE, tol = 1e-7)
  max(y, vapply(peaks, function(i) refined(i)$objective, 0))
}

# The type-I error at its maximum over H0. Stops for futility that are not binding are ignored.
type1_figures <- function(design, rule) {
  unbound <- c(lapply(head(rule, -1), function(decision) sub("futility", "", decision)), tail(rule, 1))
  worst <- function(rule) max(sapply(design$h0, function(h0) worst_error(design, rule, h0)))
  list(freq_type1 = worst(if (design$binding) rule else unbound), freq_type1_nonbinding = worst(unbound))
}
