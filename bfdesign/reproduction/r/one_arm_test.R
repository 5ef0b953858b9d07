# Each side of the test has an equal share of the level. A p-value within a relative 1e-9 of it rejects H0.
decisions <- function(design, look) {
  n <- design$treatment[look]
  p0 <- design$edge_of_h0
  level <- design$level / design$sides * (1 + 1e-9)
  # Where lower rates are better, count the patients without an event.
  good <- if (design$lower_is_better) n:0 else 0:n
  if (design$lower_is_better) p0 <- 1 - p0
  p <- p_values(design, good, n, p0)
  decision <- matrix("futility", 1, n + 1)
  decision[p$upper <= level & good > n * p0 + 1e-9] <- "efficacy"
  if (design$sides == 2) decision[p$lower <= level] <- "harm"
  decision
}
