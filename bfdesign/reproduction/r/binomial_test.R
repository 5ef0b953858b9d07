# The exact binomial test's two one-sided p-values, for y of n.
p_values <- function(design, y, n, p0) {
  list(upper = pbinom(y - 1, n, p0, lower.tail = FALSE), lower = pbinom(y, n, p0))
}
