# Given a look's counts, all orders of the patients are equally likely, whatever the rates. These are the
# shares of those orders in which the trial ends at that look. Earlier counts are hypergeometric.
ending_shares <- function(design, rule) {
  earlier <- function(n) outer(0:n[2], 0:n[1], function(now, then) dhyper(then, now, n[2] - now, n[1]))
  shares <- list(array(1, dim(rule[[1]])))
  for (i in seq_len(length(rule) - 1)) {
    going <- shares[[i]] * (rule[[i]] == "")
    shares[[i]] <- shares[[i]] - going
    shares[[i + 1]] <- earlier(design$control[i + 0:1]) %*% going %*% t(earlier(design$treatment[i + 0:1]))
  }
  shares
}
# The probability of ending with each look's counts. mass(n_c, n_t) is that of the counts if nothing stops.
ending_chances <- function(design, shares, mass) Map(`*`, shares, Map(mass, design$control, design$treatment))
