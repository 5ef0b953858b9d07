# A look rejects H0 if the statistic reaches its efficacy cut-off, and otherwise stops at its futility
# cut-off. NA is no cut-off. In a two-sided test, a rejection with the treatment behind is harm.
decisions <- function(design, look) {
  n_c <- design$control[look]
  n_t <- design$treatment[look]
  # Where lower rates are better, count the patients without an event.
  good <- function(n) if (design$lower_is_better) n:0 else 0:n
  y_c <- matrix(good(n_c), n_c + 1, n_t + 1)
  y_t <- matrix(good(n_t), n_c + 1, n_t + 1, byrow = TRUE)
  # A p-value is compared by minus its logarithm, so that more is always stronger. Within 1e-9 is a tie.
  strength <- if (design$cutoffs_are_p_values) function(p) -log(p) else identity
  observed <- strength(test_statistic(design, y_c, n_c, y_t, n_t))
  decision <- matrix(if (look == length(design$treatment)) "futility" else "", n_c + 1, n_t + 1)
  decision[which(observed <= strength(design$futility_cutoff[look]) + 1e-9)] <- "futility"
  decision[which(observed >= strength(design$efficacy_cutoff[look]) - 1e-9)] <- "efficacy"
  if (design$sides == 2) decision[decision == "efficacy" & y_t * n_c <= y_c * n_t] <- "harm"
  decision
}
