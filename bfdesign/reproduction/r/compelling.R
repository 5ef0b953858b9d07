# The probability of ending with compelling evidence for H0, BF01 >= k_ce, over its prior and at its rates.
compelling_figures <- function(design, rule) {
  compelling <- unlist(lapply(seq_along(rule), function(i) bf01(design, i) >= design$k_ce[i] * (1 - 1e-9)))
  shares <- ending_shares(design, rule)
  chance <- function(mass) sum(unlist(ending_chances(design, shares, mass))[which(compelling)])
  list(ce_h0 = chance(marginal(design$design_prior$h0)),
       freq_ce_h0 = if (!is.null(design$rates$h0)) chance(do.call(at_rates, design$rates$h0)))
}
