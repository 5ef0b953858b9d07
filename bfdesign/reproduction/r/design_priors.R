# The Bayesian figures: averages over the design priors.
design_prior_figures <- function(design, rule) {
  mass <- lapply(design$design_prior, marginal)
  unbound <- rejection(design, without_futility(rule), mass$h0)
  c(power = rejection(design, rule, mass$h1), type1_nonbinding = unbound,
    type1 = if (design$binding) rejection(design, rule, mass$h0) else unbound,
    characteristics(design, rule, mass$h0, "", "_h0"), characteristics(design, rule, mass$h1, "", "_h1"))
}
