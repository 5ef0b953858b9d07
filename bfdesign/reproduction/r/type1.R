# The type-I error at its maximum over the effects in design$h0, found on a grid whose high peaks are refined.
# Stops for futility that are not binding are ignored.
highest <- function(f, from, to, points = 101) {
  grid <- unique(from + (to - from) * sin(seq(0, pi / 2, length.out = points))^2)
  y <- sapply(grid, f)
  peaks <- which(diff(c(Inf, y)) > 0 & diff(c(y, Inf)) <= 0 & y > 0.9 * max(y))
  max(y, vapply(peaks, function(i) optimize(f, grid[i + c(-1, 1)], maximum = TRUE, tol = 1e-6)$objective, 0))
}
without_futility <- function(rule) lapply(rule, function(decision) sub("futility", "", decision))
type1_figures <- function(design, rule) {
  worst <- function(rule) max(sapply(design$h0, function(h0) worst_error(design, rule, h0)))
  unbound <- worst(without_futility(rule))
  list(freq_type1 = if (design$binding) worst(rule) else unbound, freq_type1_nonbinding = unbound)
}
