# The trial as it stood before the amendment: its probability of a false success from the known outcomes on,
# which bounds that of the amended trial, and its type-I error from the start.
amendment_figures <- function(design) {
  stood <- design
  stood[names(design$before_amendment)] <- design$before_amendment
  rule <- lapply(seq_along(stood$treatment), function(look) decisions(stood, look))
  mass <- at_rates(0, design$rates$h0$treatment)
  conditional <- rejection(stood, if (design$binding) rule else without_futility(rule), mass)
  stood$given <- list(responders = 0, patients = 0)
  list(conditional_error = conditional, freq_type1_before_amendment = type1_figures(stood, rule)$freq_type1)
}
