at_rates <- function(control, treatment) {
  function(n_c, n_t) outer(dbinom(0:n_c, n_c, control), dbinom(0:n_t, n_t, treatment))
}
rejection <- function(design, rule, mass, shares = ending_shares(design, rule)) {
  sum(unlist(ending_chances(design, shares, mass))[unlist(rule) %in% c("efficacy", "harm")])
}
