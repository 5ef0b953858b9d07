# The probability of ending with compelling evidence for H0, BF01 >= k_ce: over H0's design prior, and at its
# fixed rates.
compelling_figures <- function(design, rule) {
  compelling <- unlist(lapply(seq_along(rule), function(i) bf01(design, i) >= design$k_ce[i] * (1 - 1e-9)))
  shares <- ending_shares(design, rule)
  chance <- function(mass) sum(unlist(ending_chances(design, shares, mass))[which(compelling)])
  fixed <- design$rates$h0
  list(
    ce_h0 = chance(function(n_c, n_t) marginal(design$design_prior$h0, n_c, n_t)),
    freq_ce_h0 = if (!is.null(fixed)) chance(at_rates(fixed$control, fixed$treatment))
  )
}
